"""The headline, the report and the stored files, for data with covariates and modes."""

import numpy as np
import pandas as pd
import pytest
from places import ROOT
from scipy import stats

import bathtub
from bathtub import InputError, Lifetimes
from bathtub.assess.ranking import fit_all
from bathtub.cli import main
from bathtub.pipeline.stored import load_fits, load_lifetimes, save_fits, save_lifetimes

OVEN, FLEET = ROOT / "data" / "made_up_oven_test.csv", ROOT / "data" / "made_up_fleet.csv"
FEW = ["weibull", "lognormal"]


def test_the_headline_is_for_the_stated_conditions_and_marks_those_beyond_the_test():
    data = bathtub.read(OVEN, covariates={"celsius": "arrhenius"})
    for celsius in (55, 125):
        truth = 1500 * np.exp(0.7 * 11604.518 * (1 / (celsius + 273.15) - 1 / 398.15)) * np.sqrt(-np.log(0.9))
        analysis = bathtub.analyse(data, FEW, at={"celsius": celsius}, b_lives=[10], policies=False)
        b10 = analysis.headline.iloc[0]
        own, lower, upper = bathtub.fit(data, "weibull").at(celsius=celsius).b_life(10)
        assert b10["lower"] < min(truth, own) < max(truth, own) < b10["upper"] and analysis.weights["spline"] > 0.5
        assert lower < b10["estimate"] < upper
        assert b10["extrapolated"] == (celsius == 55) == analysis.headline["extrapolated"].all()


def test_with_many_rows_the_headline_is_near_the_right_familys_interval():
    random = np.random.default_rng(1)
    load = random.uniform(1, 3, 3000)
    data = Lifetimes(np.exp(-load) * random.weibull(2, 3000), columns={"load": load}, covariates={"load": "linear"})
    analysis = bathtub.analyse(data, FEW, at={"load": 5}, b_lives=[50], policies=False)
    own, lower, upper = bathtub.fit(data, "weibull").at(load=5).b_life(50)
    limits = analysis.headline.loc[0, ["estimate", "lower", "upper"]].tolist()
    assert limits == pytest.approx([own, lower, upper], abs=(upper - lower) / 4) and analysis.weights["spline"] > 0.5


def test_a_combination_that_was_never_tested_is_marked():
    columns = {"heat": np.repeat([1, 2, 3, 2], 4), "load": np.repeat([3, 2, 1, 2.2], 4)}
    data = Lifetimes(np.tile([1, 2, 3, 40], 4), columns=columns, covariates=dict.fromkeys(columns, "linear"))
    fit = bathtub.fit(data, "exponential")
    marks = [fit.at(heat=1, load=load).decisions(b_lives=[10], resamples=19)["extrapolated"][0] for load in (3, 1)]
    assert marks == [False, True]


def test_each_running_unit_is_forecast_at_its_own_covariates():
    # 400 failures in 80,000 hours at A and in 20,000 at B, where 100 and 50 units are still running.
    data = Lifetimes(
        [150, 200, 25, 200],
        [1, 0, 1, 0],
        [400, 100, 400, 50],
        columns={"site": list("AABB")},
        covariates={"site": "factor"},
    )
    chances = -np.expm1(-20 / np.array([200, 50]))
    fit, analysis = bathtub.fit(data, "exponential"), bathtub.analyse(data, "exponential", horizon=20, policies=False)
    for forecast in (fit.forecast(20, resamples=199), analysis.forecast):
        assert forecast.expected == pytest.approx(chances @ [100, 50], rel=0.01)
        assert forecast.units["median_remaining_life"].tolist() == pytest.approx(
            np.log(2) * np.array([200, 50]), rel=0.01
        )
        assert forecast.upper - forecast.lower == pytest.approx(
            3.92 * np.sqrt(chances * (1 - chances) @ [100, 50]), abs=2
        )


def test_the_modes_together_give_the_headline():
    # Under a flat prior on each log rate, the sum of the rates is a gamma of all 12 failures.
    data = Lifetimes(np.arange(1, 13) * 10, columns={"cause": list("abb") * 4}, mode="cause")
    mean = bathtub.analyse(data, "exponential", policies=False).headline.set_index("quantity").loc["mean_life"]
    expected = 780 / stats.gamma(12).ppf([0.5, 0.975, 0.025])
    assert mean[["estimate", "lower", "upper"]].tolist() == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize(
    ("reading", "asked", "message"),
    [
        ({}, {"at": {"celsius": 55}}, "needs covariates"),
        ({"covariates": {"celsius": "arrhenius"}}, {"at": {"celcius": 55}}, "The nearest is 'celsius'"),
        ({"covariates": {"celsius": "arrhenius"}}, {"at": {"celsius": -400}}, "absolute zero"),
        ({"covariates": {"celsius": "arrhenius"}}, {"known_shape": 2}, "--fixed shape=2"),
        ({"covariates": {"celsius": "arrhenius"}}, {"acts_on": "hazzard"}, "no parameter 'hazzard'"),
    ],
)
def test_nothing_that_was_asked_for_is_ignored(reading, asked, message):
    with pytest.raises(InputError, match=message):
        bathtub.analyse(bathtub.read(OVEN, **reading), **asked)


def test_a_mode_that_no_covariate_moves_joins_the_forecast():
    data = bathtub.read(FLEET, mode="cause", covariates={"supplier": "factor"})
    forecast = bathtub.analyse(data, FEW, acts_on={"seal": "none"}, horizon=1000, policies=False).forecast
    age, scale = forecast.units["age"], np.where(forecast.units["at supplier"] == "north", 9000, 7000)
    gained = np.diff([(t / 50000) ** 0.5 + (t / scale) ** 5 for t in (age, age + 1000)], axis=0)[0]
    assert forecast.lower < forecast.units["units"] @ -np.expm1(-gained) < forecast.upper < 2.5 * forecast.lower


def test_failures_at_one_stress_give_a_life_only_with_a_known_slope():
    columns, kinds = {"volts": [20] * 4 + [10]}, {"volts": "log"}
    data = Lifetimes([10, 20, 30, 40, 100], [1, 1, 1, 1, 0], [1, 1, 1, 1, 8], columns=columns, covariates=kinds)
    fit = bathtub.fit(data, "weibull")
    assert fit.status == "boundary" and "too few conditions to fix the effect of volts" in fit.reason
    with pytest.raises(InputError, match="--fixed volts=VALUE"):
        bathtub.analyse(data, FEW)
    # At a power of −3, the 800 hours at 10 volts are 100 at 20: four failures in 200 hours.
    known = bathtub.analyse(data, "exponential", fixed={"volts": -3}, at={"volts": 20}, policies=False).headline
    assert known.set_index("quantity").loc["mean_life", "estimate"] == pytest.approx(
        200 / stats.gamma(4).median(), rel=0.06
    )


def test_stored_data_and_fits_come_back_whole(tmp_path):
    data = bathtub.read(FLEET, mode="cause", covariates={"supplier": "factor"}, group="supplier")
    fits = fit_all(data, FEW, None, {"seal": "none", "bearing": "hazard"})
    save_lifetimes(data, tmp_path / "data.npz")
    save_fits(fits, tmp_path / "fits.json")
    again = load_fits(tmp_path / "fits.json", load_lifetimes(tmp_path / "data.npz"))
    for fit, back in zip(fits, again, strict=True):
        assert back.under({"supplier": "south"}).distribution.sf(5000) == fit.under(
            {"supplier": "south"}
        ).distribution.sf(5000)
        assert back.standard_errors == pytest.approx(fit.standard_errors)


def test_a_report_with_modes_and_a_factor(tmp_path, capsys):
    flags = "--mode cause --covariate supplier=factor --at supplier=south --family weibull --resamples 19"
    assert (
        main(
            ["report", str(FLEET), *flags.split(), "-o", str(tmp_path / "page.html"), "--results", str(tmp_path / "r")]
        )
        == 0
    )
    said = capsys.readouterr().out
    assert "supplier = south" in said and "seal at first and bearing from" in said and "independent" in said
    effect = pd.read_csv(tmp_path / "r" / "coefficients.csv").set_index("mode").loc["bearing"]
    assert effect["profile_lower"] < np.log(7000 / 9000) < effect["profile_upper"] < 0 < effect["cox"]
    north, south = pd.read_csv(tmp_path / "r" / "group_advice.csv")["replacement_age"]
    assert south < north


def test_a_report_warns_first_of_a_stress_that_breaks_the_law(tmp_path, capsys):
    table = pd.read_csv(OVEN, dtype={"hours": float})
    table.loc[table["celsius"] == 150, "hours"] /= 10
    table.assign(rack=table.index % 2).to_csv(tmp_path / "oven.csv", index=False)
    flags = "--covariate celsius=arrhenius --covariate rack=factor --at rack=1 --at celsius=55"
    flags += " --family weibull --resamples 19 --no-policies"
    assert main(["report", str(tmp_path / "oven.csv"), *flags.split(), "-o", str(tmp_path / "page.html")]) == 0
    said = capsys.readouterr().out
    assert said.startswith("The life–stress law breaks at celsius = 150") and "beyond the tested range" in said
