"""Least squares on cells, and the two-stage fit of the quadratic hazard."""

import numpy as np
import pytest
from places import times
from scipy import optimize

from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.families.continuous import loglogistic, quadratic_hazard, weibull
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import discrete_hjorth, discrete_quadratic_hazard
from bathtub.inference.estimators import fit_by
from bathtub.inference.estimators.lattice_least_squares import CURVES, least_squares_on, quadratic_regression, target
from bathtub.inference.estimators.two_stage import first_stage
from bathtub.inference.fit import fit
from bathtub.models.population.model import Population


def on_cells(name):
    return Lifetimes(np.floor(times(name)), cells="floor")


def least_squares(data, family, curve, over="values", fixed=None):
    return fit_by(Population(family, data, fixed), least_squares_on(curve, over))


def two_stage(data):
    return fit_by(Population(quadratic_hazard, data), "two_stage")


def test_the_target_counts_censoring_and_late_entry():
    data = Lifetimes([0, 1, 1, 2, 3, 3], [1, 1, 0, 1, 1, 0], entry=[0, 0, 0, 1, 2, 0], cells="floor")
    assert target(data, "hazard", "cells").y == pytest.approx([1 / 4, 1 / 3, 1 / 3, 1])
    assert target(data, "survival").y == pytest.approx([1, 3 / 4, 1 / 2, 1 / 3])
    assert target(data, "step").x.tolist() == [0, 1, 2]


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("cells", ["floor", "ceil"])
def test_each_curve_recovers_the_truth(curve, cells):
    x = getattr(np, cells)(12 * np.random.default_rng(1).weibull(1.6, 40_000))
    found = least_squares(Lifetimes(np.minimum(x, 20), x < 20, cells=cells), weibull, curve, "units")
    assert found.params == pytest.approx({"shape": 1.6, "scale": 12}, rel=0.06 if cells == "ceil" else 0.02)


def test_a_fixed_parameter_stays_and_the_others_are_best():
    x = np.floor(times("aarset"))
    cells = np.arange(87)
    hazard = (x == cells[:, None]).sum(1) / (x >= cells[:, None]).sum(1)
    (wear, decay), _ = optimize.curve_fit(
        lambda x, a, b: a * x + 0.04 / (1 + b * x), cells, hazard, [1e-3, 1], ftol=1e-14
    )
    found = least_squares(on_cells("aarset"), discrete_hjorth, "hazard", "cells", {"initial": 0.04})
    assert found.params == pytest.approx({"initial": 0.04, "decay": decay, "wear": wear}, rel=1e-3)


def test_the_summed_hazard_of_aarsets_data():
    aim = target(on_cells("aarset"), "summed_hazard")
    found = least_squares(on_cells("aarset"), discrete_quadratic_hazard, "summed_hazard")
    # The reference asks for h >= 0 at whole numbers only, and the family at every age: a slightly tighter bound.
    assert Quadratic.of(**found.params) == pytest.approx((4.43430e-2, -2.59361e-3, 3.79235e-5), rel=3e-4)
    assert 0 < aim.error(found.distribution) - 2.498906 < 2e-5
    assert quadratic_regression(aim)[1] == pytest.approx(2.4918, abs=5e-5)


@pytest.mark.parametrize(("curve", "alpha", "c"), [("survival", 2.110, 9.96e-6), ("cumulative_hazard", 2.355, 2.48e-6)])
def test_the_log_logistic_on_the_leukaemia_data(curve, alpha, c):
    shape, scale = least_squares(on_cells("leukaemia"), loglogistic, curve, "units").params.values()
    assert (shape, scale**-shape) == pytest.approx((alpha, c), rel=1e-3)


def test_the_two_stages_on_the_devices():
    found = two_stage(on_cells("devices"))
    assert first_stage(on_cells("devices")) == pytest.approx((5.322722e-3, -3.03786e-5, 1.37231e-7), rel=1e-6, abs=0)
    assert Quadratic.of(**found.params) == pytest.approx((6.950728e-3, -5.856851e-5, 2.421786e-7), rel=1e-6, abs=0)
    assert found.loglik == pytest.approx(-108.21273, abs=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_two_stages_reach_the_maximum_from_any_regression(seed):
    data = Lifetimes(np.floor(40 * np.random.default_rng(seed).weibull(0.6 + 0.4 * seed, 25)), cells="floor")
    assert two_stage(data).loglik == pytest.approx(fit(data, quadratic_hazard).loglik, abs=1e-4)


def test_bad_requests_say_what_is_wrong():
    few = Lifetimes([1, 4], cells="floor")
    assert np.isnan(quadratic_regression(target(few, "hazard"))[0]).all()
    for call, message in (
        (lambda: target(Lifetimes([1.5, 2.5]), "hazard"), "whole numbers"),
        (lambda: target(few, "hazzard"), "hazard"),
        (lambda: target(few, "hazard", "rows"), "rows"),
        (lambda: quadratic_regression(target(few, "survival")), "not linear"),
        (lambda: least_squares(few, weibull, "hazard", fixed={"shap": 1}), "shap"),
    ):
        with pytest.raises(InputError, match=message):
            call()
