"""Modes in series against closed forms and counts."""

import pickle

import numpy as np
import pytest

import bathtub
from bathtub import InputError, Lifetimes


def two_modes(size=150, seed=1, **keywords):
    """Heat shortens the life by wear, and leaves the surges alone."""
    random, heat = np.random.default_rng(seed), np.resize([0.0, 1.0, 2.0], size)
    lives = np.array([400 * random.weibull(0.7, size), 200 * np.exp(-0.5 * heat) * random.weibull(4, size)])
    columns = {"cause": np.array(["surge", "wear"])[lives.argmin(axis=0)], "heat": heat}
    return Lifetimes(
        lives.min(axis=0).clip(max=170), lives.min(axis=0) < 170, columns=columns, mode="cause", **keywords
    )


def test_exponential_modes_have_their_own_rates_and_the_unit_their_sum():
    causes = ["a", "b", "a", "a", None, "b", "a"]
    data = Lifetimes([10, 20, 30, 40, 50, 60, 90], [1, 1, 1, 1, 1, 1, 0], columns={"cause": causes}, mode="cause")
    fit = bathtub.fit(data, "exponential")
    assert fit.params == pytest.approx({"a:scale": 100, "b:scale": 150, "unknown:scale": 300})
    assert fit.distribution.mean() == pytest.approx(50) and fit.distribution.pdf(50) == pytest.approx(np.exp(-1) / 50)
    assert fit.incidence([50]).iloc[0].tolist() == pytest.approx(np.array([3, 2, 1]) / 6 * (1 - np.exp(-1)))
    assert fit.b_life(10, "wald")[2] == pytest.approx(-50 * np.log(0.9) * np.exp(1.959964 / np.sqrt(6)))
    assert pickle.loads(pickle.dumps(fit)).distribution.mean() == pytest.approx(50)


def test_without_censoring_the_incidence_is_a_binomial_share():
    data = Lifetimes(np.arange(1, 41), columns={"cause": list("abbb") * 10}, mode="cause")
    row = bathtub.incidence_curve(data).set_index(["mode", "time"]).loc["b", 20]
    share, error = 15 / 40, np.sqrt(15 * 25 / 40**3)
    stretch = np.exp(1.959964 * error / ((1 - share) * -np.log1p(-share)))
    assert row.tolist() == pytest.approx([share, 1 - (1 - share) ** (1 / stretch), 1 - (1 - share) ** stretch])


def test_the_incidences_add_up_to_the_product_limit_with_late_entry():
    data = two_modes()
    data = Lifetimes.from_rows(
        data.lower,
        data.upper,
        data.lower * np.resize([0, 0.5], len(data.lower)),
        data.count,
        "exact",
        data.columns,
        mode="cause",
    )
    total = bathtub.incidence_curve(data).groupby("time")["incidence"].sum()
    assert total.to_numpy() == pytest.approx(1 - bathtub.survival_curve(data.without_columns()).survival)


def test_a_mode_with_one_failure_at_the_oldest_age_stops_nothing():
    data = Lifetimes([10, 25, 31, 48, 60, 90], columns={"cause": list("aaaaab")}, mode="cause")
    fit = bathtub.fit(data, "weibull")
    assert fit.status == "ok" and "b has too few failures" in fit.reason and fit.params["b:scale"] == pytest.approx(264)
    b10 = bathtub.analyse(data, ["weibull", "lognormal"], b_lives=[10]).headline.iloc[0]
    assert 0 < b10["lower"] < b10["estimate"] < b10["upper"] < 90


def test_one_inspection_of_each_unit_gives_each_modes_hazard():
    # No interval takes over 40% of the units, which is as far as the report gives no warning.
    random = np.random.default_rng(3)
    lives, seen = 15 * random.weibull(1.5, (2, 200_000)), random.integers(1, 7, 200_000)
    failed, causes = lives.min(axis=0) < seen, {"cause": lives.argmin(axis=0)}
    data = Lifetimes.between(np.where(failed, 0, seen), np.where(failed, seen, np.inf), columns=causes, mode="cause")
    for own in bathtub.fit(data, "weibull").modes.values():
        # The method is up to 2% low, and the standard error is 1%.
        assert own.distribution.cumulative_hazard([2, 4, 6]) == pytest.approx(
            (np.array([2, 4, 6]) / 15) ** 1.5, rel=0.05
        )


def test_covariates_act_by_mode():
    data = two_modes(covariates={"heat": "linear"})
    table = bathtub.fit(data, "weibull").coefficients
    assert (table["lower"] < [0, -0.5]).all() and (table["upper"] > [0, -0.5]).all()
    for acts_on in ({"surge": "none"}, {"surge:heat": "none"}, {"surge": {"heat": "none"}}):
        fit = bathtub.fit(data, "weibull", acts_on=acts_on)
        assert fit.coefficients["estimate"].to_dict() == pytest.approx({"wear:heat": table["estimate"].iloc[1]})
    hot = fit.at(heat=2)
    assert hot.distribution.sf(60) == pytest.approx(np.prod([own.distribution.sf(60) for own in hot.modes.values()]))
    with pytest.raises(InputError, match="Unknown covariate or mode"):
        bathtub.fit(data, "weibull", acts_on={"surje": "none"})


def test_a_resample_is_of_whole_units():
    data = two_modes(40, covariates={"heat": "linear"})
    fit = bathtub.fit(data, "weibull", acts_on={"surge": "none"})
    counts = np.random.default_rng(2).integers(1, 4, len(data.count))
    again = Lifetimes.from_rows(
        data.lower, data.upper, data.entry, counts, "exact", data.columns, data.covariates, "cause"
    )
    theta, only = fit.maximum.optima.theta, np.zeros(1, dtype=int)
    same = bathtub.fit(again, "weibull", acts_on={"surge": "none"}).model.likelihood()
    assert fit.model.resampled(counts[None]).value(theta, only) == pytest.approx(same.value(theta, only))
