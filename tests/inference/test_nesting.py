import numpy as np
import pytest
from scipy import stats

from bathtub.families.catalogue import lookup
from bathtub.families.constructions import series
from bathtub.inference.fit import fit
from bathtub.inference.nesting import nesting, ratio_test
from bathtub.lifetimes import Lifetimes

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


def test_on_a_simple_boundary_the_statistic_is_half_zero_and_half_chi_square():
    data = Lifetimes(np.random.default_rng(1).exponential(size=300))
    test = ratio_test(fit(data, EXPONENTIAL), fit(data, GOMPERTZ), 1500)
    assert test.failed == 0
    # The score for growth at 0 is negative when the coefficient of variation exceeds 1: half the time, in the limit.
    on_edge = (stats.variation(np.random.default_rng(2).exponential(size=(300, 5000))) > 1).mean()
    assert (test.usable < 1e-4).mean() == pytest.approx(on_edge, abs=0.04)
    assert (test.usable > stats.chi2.ppf(0.9, 1)).mean() == pytest.approx(0.05, abs=0.02)


def test_the_bootstrap_test_holds_its_size_under_censoring():
    random, rejected = np.random.default_rng(2), []
    for seed in range(80):
        life = random.exponential(size=25)
        data = Lifetimes(np.minimum(life, 1.5), life < 1.5)
        rejected.append(ratio_test(fit(data, EXPONENTIAL), fit(data, GOMPERTZ), 19, seed).p_value <= 0.2)
    assert np.mean(rejected) == pytest.approx(0.2, abs=0.11)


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
