"""A log's answers, against closed forms, and its chapter."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bathtub
from bathtub.assess.ranking import fit_all
from bathtub.assess.repairs.ranking import shares
from bathtub.cli import main
from bathtub.pipeline import stored


def answers(log, family, repair, fixed, **questions):
    table = bathtub.fit(log, family, repair=repair, fixed=fixed).decisions(resamples=9, **questions)
    return table.set_index("quantity")


def test_the_power_laws_answers(weibull_log):
    known = {"shape": 2, "scale": 1000}
    table = answers(weibull_log(4, 3000, 2), "weibull", "minimal", known, planned_cost=4, failure_cost=1, horizon=500)
    assert table.loc["overhaul_interval", "estimate"] == pytest.approx(2000, rel=1e-4)
    assert table.loc["overhaul_rate", "estimate"] == pytest.approx(0.004, rel=1e-3)
    assert table.loc["time_between_failures", "estimate"] == pytest.approx(1000**2 / (2 * 3000))
    mean, *limits = table.loc["expected_failures", ["estimate", "lower", "upper"]]
    assert mean == pytest.approx(4 * (3.5**2 - 3**2))
    assert limits == pytest.approx(stats.poisson.ppf([0.025, 0.975], mean), abs=1)


@pytest.mark.parametrize("scale", [500, 2])
def test_a_simulated_renewal_function_is_the_erlangs_however_many_the_failures(weibull_log, scale):
    fit = bathtub.fit(weibull_log(10, 3000, 2, q=0), "gamma", repair="perfect", fixed={"shape": 2, "scale": scale})
    ages = np.array([1000, 3000])
    bands = fit.bands(ages, resamples=9)
    assert bands["mean"].tolist() == pytest.approx(ages / scale / 2 - (1 - np.exp(-2 * ages / scale)) / 4, rel=0.04)
    assert bands["rate"].tolist() == pytest.approx((1 - np.exp(-2 * ages / scale)) / scale / 2, rel=0.05)


@pytest.mark.parametrize("repair", ["kijima1", "kijima2"])
def test_kijimas_forecast_is_what_the_machines_go_on_to_do(weibull_log, repair):
    def made(end):
        return weibull_log(600, end, 2.5, q=0.5, whole=repair == "kijima2")

    later, log = made(3500), made(2500)
    fit = bathtub.fit(log, "weibull", repair=repair, fixed={"shape": 2.5, "scale": 1000, "q": 0.5})
    forecast = bathtub.fit(log.subset(log.system < 30), "weibull", repair=repair, fixed=fit.params).forecast(
        1000, resamples=9
    )
    assert forecast.expected / 30 == pytest.approx((later.end[later.failed] > 2500).sum() / 600, rel=0.06)


def test_a_parts_replacement_age_is_that_of_its_life(weibull_log):
    frame = weibull_log(3, 4000, 3, q=0).to_frame().assign(part="seal").replace({"running": "end"})
    log = bathtub.read_repairs(frame[["system", "part", "stop", "status"]], part="part", time="stop")
    known = {"shape": 3, "scale": 1000}
    table = answers(log, "weibull", "perfect", known, planned_cost=1, failure_cost=5, b_lives=[10])
    law = bathtub.family("weibull")(**known)
    assert table.loc["replacement_age", "estimate"] == pytest.approx(bathtub.replacement(law, 1, 5).age, rel=0.005)
    assert table.loc["b_life", "estimate"] == pytest.approx(law.ppf(0.1))


def test_the_pooled_answers_hold_the_truth_and_widen_when_machines_differ(weibull_log):
    def between(log):
        found = bathtub.analyse(
            log, "weibull", repair=["minimal", "perfect"], planned_cost=4, failure_cost=1, resamples=99
        )
        return found, found.headline.set_index("quantity").loc["time_between_failures"]

    found, alike = between(weibull_log(30, 3000, 2))
    assert alike["lower"] < 1000**2 / 6000 < alike["upper"]
    advice = found.advice.iloc[0]
    assert advice["verdict"] == "do" and advice["age_lower"] < 2000 < advice["age_upper"]
    assert found.weights["weibull/minimal"] == 1
    for machines in (30, 90):
        _, unlike = between(weibull_log(machines, 3000, 2, factors=np.resize([0.1, 0.1, 2.8], machines)))
        assert (
            np.log(unlike["upper"] / unlike["lower"])
            > 1.7 * np.log(alike["upper"] / alike["lower"]) * (30 / machines) ** 0.5
        )


def test_machines_that_differ_do_not_hide_their_wear(weibull_log):
    log = weibull_log(6, 4000, 1.5, factors=[0.2, 0.2, 0.3, 0.5, 2, 6])
    fits = fit_all(log, "weibull")
    counts = np.bincount(log.system, log.failed)
    mean = counts.mean()
    mixed = max(stats.nbinom.logpmf(counts, a, a / (a + mean)).sum() for a in np.geomspace(0.1, 100, 200))
    gain = fits[0].model.frailty_gain(fits[0].values)
    assert gain == pytest.approx(mixed - stats.poisson.logpmf(counts, mean).sum(), abs=0.1)
    assert max(fits, key=lambda fit: fit.loglik).model.rule.name != "minimal"
    assert shares(fits)[0] > 0.9


OUTAGES = """machine,failed_at,restored_at
A,2024-01-01 00:00,2024-01-01 12:00
A,2024-01-11 12:00,2024-01-12 12:00
A,2024-02-01 12:00,2024-02-02 00:00
B,2024-01-06 00:00,2024-01-07 00:00
B,2024-01-24 00:00,2024-01-25 12:00
B,2024-02-06 12:00,2024-02-07 00:00
"""


def test_the_report_on_a_log(saved, tmp_path, capsys):
    options = ["--system", "machine", "--as-of", "2024-02-20", "--results", str(tmp_path), "--family", "weibull"]
    assert main(["report", str(saved(OUTAGES)), "-o", str(tmp_path / "log.html"), "--repair", "minimal", *options]) == 0
    said = capsys.readouterr().out
    assert "An outage lasts 20 hours" in said and "With only 4 failures" in said
    table = pd.read_csv(tmp_path / "headline.csv").set_index("quantity")
    up, down = 10 + 20 + 18 + 17 + 12 + 13, 1 + 0.5 + 1.5 + 0.5
    assert table.loc["availability", "estimate"] == pytest.approx(up / (up + down))
    assert "Crow–AMSAA" in (tmp_path / "log.html").read_text()


def test_fit_and_read_on_the_command_line(saved, capsys):
    path = str(saved(OUTAGES))
    assert main(["fit", path, "--system", "machine", "--family", "exponential", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["fits"][0]["params"]["scale"] == pytest.approx(59 / 4)
    assert main(["read", path, "--system", "machine"]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out))["length"].tolist() == [10, 20, 17, 12]
    assert main(["fit", path, "--system", "none", "--repair", "minimal", "--start", "2", "--end", "3"]) == 2


@pytest.mark.parametrize("text", ["machine,hours,status\nA,100,end\nB,50,end\n", "machine,hours\nA,100\n"])
def test_a_log_with_one_failure_or_none_still_gives_a_page(saved, tmp_path, text):
    page = bathtub.analyse(bathtub.read_repairs(saved(text)), ["exponential", "weibull"]).save(tmp_path / "page.html")
    assert ("gives no estimate" in page.read_text()) == ("end" in text)


def test_a_log_and_its_fits_pass_between_rules(saved, tmp_path):
    log = bathtub.read_repairs(saved(OUTAGES.replace("\n", ",seal\n").replace(",seal", ",part", 1)), part="part")
    stored.save_data(log, tmp_path / "data.npz")
    stored.save_fits(fits := fit_all(log, "weibull", repair=["minimal", "kijima1"]), tmp_path / "fits.json")
    loaded = stored.load_data(tmp_path / "data.npz")
    pd.testing.assert_frame_equal(loaded.to_frame(), log.to_frame())
    assert (loaded.description, loaded.cautions, loaded.dated) == (log.description, log.cautions, True)
    again = stored.load_fits(tmp_path / "fits.json", loaded)
    assert [(f.model.name, f.model.part, f.params) for f in again] == [(f.model.name, "seal", f.params) for f in fits]
