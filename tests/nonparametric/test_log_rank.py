import runpy

import numpy as np
import pytest
from places import ROOT
from scipy import stats

from bathtub.data.lifetimes import Lifetimes
from bathtub.errors import InputError
from bathtub.nonparametric.log_rank import difference
from bathtub.randomness import stream

SIMULATION = runpy.run_path(str(ROOT / "benchmarks" / "shape_simulation.py"))
observe, weibull = SIMULATION["observe"], SIMULATION["weibull"]


@pytest.mark.parametrize("cells", ["exact", "ceil"])
def test_log_rank_with_ties_matches_scipy(cells):
    rng = stream(1, "log-rank")
    samples = {
        name: (np.ceil(rng.exponential(scale, 50)), rng.random(50) < 0.8) for name, scale in (("a", 5), ("b", 8))
    }
    expected = stats.logrank(*(stats.CensoredData.right_censored(time, ~failed) for time, failed in samples.values()))
    test = difference({name: Lifetimes(*sample, cells=cells) for name, sample in samples.items()})
    assert (test.method, test.degrees) == ("log-rank", 1)
    assert (test.statistic, test.p_value) == pytest.approx((expected.statistic**2, expected.pvalue))


def test_one_inspection_of_three_groups_is_a_contingency_table():
    table = np.array([[10, 30], [20, 25], [5, 40]])
    test = difference({str(row): Lifetimes.between([0, 1], [1, np.inf], row) for row in table})
    assert test.degrees == 2
    assert test.statistic == pytest.approx(stats.chi2_contingency(table).statistic * 129 / 130)


def test_splitting_a_life_at_a_late_entry_changes_nothing():
    other = Lifetimes([1, 2, 3, 4.5, 6])
    split = Lifetimes([2.5, 3, 5, 3, 7], [1, 0, 1, 0, 1], entry=[0, 0, 3, 0, 3])
    whole = difference({"a": other, "b": Lifetimes([2.5, 5, 7])})
    assert difference({"a": other, "b": split}).statistic == pytest.approx(whole.statistic)


@pytest.mark.parametrize("schemes", [("censored", "late entry"), ("ten visits", "one visit")])
def test_size_and_power_when_the_groups_are_observed_differently(schemes):
    rng = stream(1, "test", *schemes)

    def rejections(scale, samples):
        laws = {"a": (weibull(1.5), schemes[0]), "b": (weibull(1.5, scale), schemes[1])}
        tests = (difference({name: observe(*laws[name], rng, 100) for name in laws}) for _ in range(samples))
        return sum(test.p_value <= 0.05 for test in tests)

    assert stats.binomtest(rejections(1, 600), 600, 0.05).pvalue > 0.01
    assert rejections(0.5, 20) >= 18


def test_nothing_to_compare():
    running, early, late = Lifetimes([5, 6], [0, 0]), Lifetimes([1, 2]), Lifetimes([8, 9], entry=[5, 5])
    for groups in ({"a": running, "b": running}, {"a": early, "b": late}):
        assert (difference(groups).degrees, difference(groups).p_value) == (0, 1)
    with pytest.raises(InputError, match="two groups"):
        difference({"a": early})
