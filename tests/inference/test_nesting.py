import numpy as np
import pytest
from scipy import stats

from bathtub.data import Lifetimes
from bathtub.families.catalogue import lookup
from bathtub.families.constructions import series
from bathtub.inference.fit import fit
from bathtub.inference.nesting import nesting, ratio_test

EXPONENTIAL, GOMPERTZ = lookup("exponential"), lookup("gompertz")
BOTH = series("both", EXPONENTIAL, lookup("weibull"))


@pytest.mark.parametrize(
    ("smaller", "larger", "kind"),
    [
        ("exponential", "weibull", "interior"),
        ("weibull", "exponentiated_weibull", "interior"),
        (BOTH, "additive_weibull", "interior"),
        ("exponential", "gompertz", "boundary"),
        ("weibull", BOTH, "boundary"),
        ("exponential", "lognormal", ""),
        ("gamma", "exponentiated_weibull", ""),
        ("weibull", "exponential", ""),
    ],
)
def test_known_relations_are_found(smaller, larger, kind):
    assert nesting(lookup(smaller), lookup(larger)) == kind


def test_the_simulated_statistics_follow_the_law_that_a_grid_search_gives():
    random = np.random.default_rng(1)
    ages, growth = random.exponential(size=(30, 1500, 1)), np.append(1e-9, np.linspace(0.02, 2, 100))
    profile = growth * ages.sum(axis=0) - 30 * np.log(np.expm1(growth * ages).sum(axis=0) / growth)
    expected = 2 * (profile.max(axis=1) - profile[:, 0])
    data = Lifetimes(random.exponential(size=30))
    test = ratio_test(fit(data, EXPONENTIAL), fit(data, GOMPERTZ), 1000)
    assert test.failed == 0
    assert stats.ks_2samp(test.usable.round(2), expected.round(2)).pvalue > 0.01


def test_the_bootstrap_test_holds_its_size_under_censoring():
    random, rejected = np.random.default_rng(2), []
    for seed in range(50):
        life = random.exponential(size=25)
        data = Lifetimes(np.minimum(life, 1.5), life < 1.5)
        rejected.append(ratio_test(fit(data, EXPONENTIAL), fit(data, GOMPERTZ), 19, seed).p_value <= 0.2)
    assert np.mean(rejected) == pytest.approx(0.2, abs=0.13)


def test_a_null_that_is_far_from_the_data_is_rejected_without_losing_resamples():
    random = np.random.default_rng(3)
    data = Lifetimes(np.minimum(random.exponential(size=50), random.weibull(60, 50)))
    test = ratio_test(fit(data, EXPONENTIAL), fit(data, BOTH), 99)
    assert (test.p_value, test.failed) == (0.01, 0)


def test_a_family_whose_likely_starts_all_run_into_a_spike_still_has_an_estimate():
    random = np.random.default_rng(4)
    for _ in range(8):
        data = Lifetimes(random.exponential(45, 50))
        assert fit(data, BOTH).loglik >= fit(data, EXPONENTIAL).loglik - 1e-4
