"""The bootstrap on data that are counted in steps of age."""

import numpy as np
import pytest

import bathtub
from bathtub import Lifetimes
from bathtub.assess.goodness import Goodness, estimates, resample
from bathtub.assess.sharing import shared_among_steps


def inspected_once(size, random):
    lives, ages = 10 * random.weibull(2.5, size), random.uniform(0, 18, size)
    return Lifetimes.between(np.where(lives > ages, ages, 0), np.where(lives > ages, np.inf, ages))


def own_visits(size, random):
    lives, pace = 10 * random.weibull(2.5, size), random.uniform(0.3, 4, size)
    lower = lives - pace * random.random(size)
    return Lifetimes.between(np.maximum(lower, 0), lower + pace)


def test_each_kind_of_row_is_shared_as_the_law_expects():
    # Under this law half the units survive each unit of time.
    law = bathtub.family("exponential")(scale=1 / np.log(2))
    data = Lifetimes.between([2, 1, 3, 1], [2, 3, np.inf, 1], count=[1, 3, 4, 5], entry=[0, 0, 1, 0.5])
    sample = shared_among_steps(data, np.array([0.0, 2, 4]), law)
    assert sample.interval.weight[0] == pytest.approx([1 + 2, 1 + 2])
    assert (sample.survived.age.item(), sample.survived.weight.item()) == pytest.approx((4, 2))
    assert (sample.entered.age.item(), sample.entered.weight.item()) == pytest.approx((2, 4))


@pytest.mark.parametrize("observe", [inspected_once, own_visits])
def test_the_grid_neither_shifts_the_resamples_nor_rejects_the_truth(observe):
    random = np.random.default_rng(1)
    fits = [bathtub.fit(observe(50_000, random), "weibull") for _ in range(6)]
    rows = [resample(fit, 99, seed) for seed, fit in enumerate(fits)]
    assert sum(Goodness.of(own).rejected for own in rows) <= 1
    refits = [estimates(own, 2) for own in rows]
    shifts = [(r.mean(axis=0) - fit.values) / r.std(axis=0) for fit, r in zip(fits, refits, strict=True)]
    assert np.abs(np.mean(shifts, axis=0)).max() < 0.3


def test_a_wrong_family_is_rejected_though_each_unit_is_inspected_once():
    random = np.random.default_rng(1)
    fits = [bathtub.fit(inspected_once(200, random), "exponential") for _ in range(20)]
    assert sum(Goodness.of(resample(fit, 99, seed)).rejected for seed, fit in enumerate(fits)) >= 17
