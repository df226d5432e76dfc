import numpy as np
import pytest
from scipy import optimize, stats

import bathtub
from bathtub import Lifetimes
from bathtub.decide.policies import Policies

BATHTUB = bathtub.family("additive_weibull")(shape1=0.5, scale1=100, shape2=5, scale2=50)
weibull = bathtub.family("weibull")


def test_burn_in_for_mean_life():
    best = bathtub.burn_in(BATHTUB)
    assert (best.time, best.before, best.after) == pytest.approx((2.5269, 29.394, 31.792), rel=2e-5)
    assert best.lost == pytest.approx(1 - np.exp(-np.sqrt(0.025269)), rel=1e-4)


def test_burn_in_for_a_mission_ends_where_the_hazard_is_the_same_at_both_ends():
    time = optimize.brentq(lambda t: BATHTUB.hazard(t) - BATHTUB.hazard(t + 10), 1, 20)
    best = bathtub.burn_in(BATHTUB, mission=10)
    assert (best.time, best.before, best.after) == pytest.approx(
        (time, BATHTUB.sf(10), BATHTUB.sf(time + 10) / BATHTUB.sf(time))
    )


def test_replacement():
    best = bathtub.replacement(weibull(shape=2.5, scale=1000), 1, 5)
    assert (best.age, best.cost_rate) == pytest.approx((493.05, 0.0034620), rel=2e-5)
    assert best.run_to_failure_rate == pytest.approx(5 / stats.weibull_min(2.5, scale=1000).mean())


def test_doing_nothing_is_an_answer():
    assert [bathtub.burn_in(weibull(shape=shape, scale=9)).time for shape in (1, 2)] == [0, 0]
    assert bathtub.burn_in(weibull(shape=0.5, scale=9)).at_limit
    for shape, costs in ((1, (1, 5)), (0.7, (1, 50)), (3, (5, 5)), (3, (6, 5))):
        assert bathtub.replacement(weibull(shape=shape, scale=9), *costs).age == np.inf


def test_the_age_of_lowest_hazard():
    assert Policies(BATHTUB).safest_age(60) == pytest.approx((0.25 * 50**5 / (20 * 10)) ** (1 / 4.5))
    assert [Policies(weibull(shape=shape, scale=9)).safest_age(20) for shape in (2, 1, 0.5)] == [0, 0, 20]


def test_a_batch_gives_each_laws_own_answer():
    values = np.array([[0.5, 100, 5, 50], [0.7, 60, 9, 80], [1.2, 60, 3, 80]])
    batch, singles = Policies(BATHTUB.family.at(values)), [Policies(BATHTUB.family.at(row)) for row in values]
    assert batch.burn_in().time == pytest.approx([single.burn_in().time for single in singles], rel=0.01)
    assert batch.replacement(1, 5).age == pytest.approx([single.replacement(1, 5).age for single in singles], rel=0.01)


@pytest.mark.slow
def test_intervals_and_forecasts_cover():
    random, law, repeats = np.random.default_rng(1), weibull(shape=2.5, scale=1000), 150
    truth = [law.ppf(0.1), law.mean(), law.sf(400), 493.05, law.hazard(300)]
    covered = []
    for seed in range(repeats):
        lives, limits = law.rvs(80, random), 100.0 * random.integers(2, 15, 80)
        fit = bathtub.fit(Lifetimes(np.minimum(lives, limits), lives <= limits), "weibull")
        table = fit.decisions(b_lives=[10], ages=[400], planned_cost=1, failure_cost=5, resamples=119, seed=seed)
        bounds = table.set_index("quantity").loc[
            ["b_life", "mean_life", "reliability", "replacement_age"], ["lower", "upper"]
        ]
        band = fit.bands([300], resamples=119, seed=seed)[["hazard_lower", "hazard_upper"]]
        outlook = fit.forecast(300, resamples=119, seed=seed)
        lower, upper = np.vstack((bounds, band, [outlook.lower, outlook.upper])).T
        actual = np.array([*truth, ((lives > limits) & (lives <= limits + 300)).sum()])
        covered.append((lower <= actual) & (actual <= upper))
    assert (np.sum(covered, axis=0) >= stats.binom.ppf(0.001, repeats, 0.95)).all()
    assert np.mean(covered) < 0.985


def test_the_forecast_of_an_exponential_fleet_and_what_it_extrapolates():
    fit = bathtub.fit(Lifetimes([1, 2, 3, 4, 10, 2], [1, 1, 1, 1, 0, 0], [1, 1, 1, 1, 3, 5]), "exponential")
    outlook = fit.forecast(5, resamples=99)
    assert outlook.expected == pytest.approx(8 * (1 - np.exp(-5 / 12.5)))
    assert outlook.units["median_remaining_life"].tolist() == pytest.approx([12.5 * np.log(2)] * 2)
    assert outlook.units["chance_extrapolated"].tolist() == [False, True]
    table = fit.decisions(b_lives=[10, 90], ages=[5, 20], resamples=99)
    assert table["extrapolated"].tolist()[:5] == [False, True, True, False, True]


def test_with_no_unit_watched_young_the_answers_are_for_those_that_reach_the_first_entry():
    fit = bathtub.fit(Lifetimes([51, 53, 58, 60], entry=[50] * 4), "exponential")
    table = fit.decisions(b_lives=[50], ages=[55], resamples=19).set_index("quantity")["estimate"]
    assert table[["b_life", "mean_life", "reliability"]].tolist() == pytest.approx(
        [50 + 5.5 * np.log(2), 55.5, np.exp(-5 / 5.5)]
    )
    assert "burn_in_time" not in table


@pytest.mark.parametrize("questions", [{"b_lives": [100]}, {"planned_cost": 1}, {"mission": -1}, {"ages": [0]}])
def test_bad_questions(questions):
    with pytest.raises(ValueError, match=r"B-life|both|positive"):
        bathtub.fit([1, 2, 3], "weibull").decisions(**questions)
