"""Many failures on a few ages, given as exact."""

import numpy as np
import pytest
from places import times

import bathtub
from bathtub import Lifetimes
from bathtub.assess.goodness import Goodness, estimates, resample
from bathtub.assess.rounding import rounding_caution


def rounded_up(step, limit, cells="exact"):
    ages = step * np.ceil(8 * np.random.default_rng(1).weibull(1.5, 5000) / step)
    return Lifetimes(np.minimum(ages, limit), ages <= limit, cells=cells)


def test_only_rounding_that_matters_is_mentioned():
    assert "set cells" in rounding_caution(rounded_up(1, 5))
    assert "lower and upper" in rounding_caution(rounded_up(0.25, 12))
    for data in (rounded_up(0.01, 12), rounded_up(1, 5, "ceil"), Lifetimes(times("aarset")), Lifetimes([3], [False])):
        assert not rounding_caution(data)


@pytest.mark.parametrize(("step", "limit"), [(1, 2), (1, 5), (0.25, 12), (1e-6, 12)])
def test_resamples_centre_on_the_fit_that_is_shown(step, limit):
    fit = bathtub.fit(rounded_up(step, limit), "weibull")
    refits = estimates(resample(fit, 400, 1), 2)
    assert (np.abs(np.median(refits, axis=0) - fit.values) < 0.3 * refits.std(axis=0)).all()


def test_ties_count_against_a_continuous_model_in_large_data_too():
    exact, declared = (bathtub.fit(rounded_up(1, 5, cells), "weibull") for cells in ("exact", "ceil"))
    assert Goodness.of(resample(exact, 199, 1)).rejected
    assert not Goodness.of(resample(declared, 199, 1)).rejected
