import numpy as np
import pytest
from places import times

import bathtub
from bathtub import Lifetimes
from bathtub.analysis.analysis import Analysis
from bathtub.assess.goodness import QUICK, resample_all
from bathtub.assess.ranking import fit_all


def recommended(table):
    return table["family"][table["recommended"]].tolist()


def test_aarsets_ranking():
    table = bathtub.compare(Lifetimes(times("aarset")))
    assert len(table) == 19
    assert table["aic"].is_monotonic_increasing
    assert table["weight"].sum() == pytest.approx(1)
    assert table["weight"][1] / table["weight"][0] == pytest.approx(np.exp(-208.3411 + 206.0963 + 1), rel=1e-3)
    assert recommended(table) == ["additive_weibull"]


@pytest.mark.parametrize("seed", range(5))
def test_a_close_pair_of_failures_does_not_buy_a_recommendation(seed):
    ages = np.sort(np.random.default_rng(seed).weibull(1.5, 40))
    ages[-1] = ages[-2] * 1.004
    table = bathtub.compare(Lifetimes(ages), ["weibull", "additive_weibull", "weibull_mixture"])
    assert recommended(table) == ["weibull"]


def test_a_real_second_cause_is_recommended():
    ages = bathtub.family("additive_weibull")(shape1=0.5, scale1=100, shape2=8, scale2=50).rvs(500, random_state=1)
    assert recommended(bathtub.compare(Lifetimes(ages), ["weibull", "gompertz", "additive_weibull"])) == [
        "additive_weibull"
    ]


def test_few_failures_rule_out_rich_families_and_the_exponential_and_none_rule_out_all():
    table = bathtub.compare(Lifetimes([3, 9, 10, 22, 30], [1, 1, 1, 1, 0])).set_index("family")
    assert "Too few failures, or" in table["caution"]["hjorth"]
    assert "Too few failures to show" in table["caution"]["exponential"]
    assert table["recommended"]["weibull"]
    assert recommended(bathtub.compare(Lifetimes([5, 6], [0, 0]))) == []


def test_a_leader_gets_every_resample_even_if_it_leads_only_after_the_tests():
    ages = np.sort(np.random.default_rng(1).weibull(2, 40))
    fits = fit_all(Lifetimes(ages), ["weibull", "gamma", "exponential"])
    rows = resample_all(fits, 200, 1, thorough=[])
    assert rows.groupby("family").size().tolist() == [1 + QUICK] * 3
    refits = Analysis(fits[0].data, fits, rows, {}, 1, 200).refits[0]
    assert len(refits.laws.params["scale"]) == 200


def test_a_family_that_the_data_reject_is_not_recommended():
    two_lots = np.concatenate((np.linspace(1, 2, 40), np.linspace(20, 30, 40)))
    assert recommended(bathtub.compare(two_lots, ["weibull", "lognormal"], resamples=99)) == []
