"""The headline as a user gets it."""

import numpy as np
import pandas as pd
import pytest
from places import ROOT, SHARED, needs_shared, times
from scipy import stats

import bathtub
from bathtub import InputError, Lifetimes
from bathtub.cli import main
from bathtub.decide.advice import Adviser
from bathtub.decide.uncertainty import Draws

FEW = ["exponential", "weibull", "lognormal", "additive_weibull"]


def row(analysis, quantity="b_life", at=10):
    table = analysis.headline
    return table[(table["quantity"] == quantity) & ((table["at"] == at) | table["at"].isna())].iloc[0]


def verdicts(analysis):
    return analysis.advice["verdict"].tolist()


def test_the_report_shows_the_same_numbers(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    path, families = ROOT / "data/made_up_fleet.csv", [word for name in FEW for word in ("--family", name)]
    assert main(["report", str(path), *families, "--resamples", "9", "--results", "kept"]) == 0
    analysis = bathtub.analyse(bathtub.read(path), FEW)
    pd.testing.assert_frame_equal(pd.read_csv("kept/headline.csv"), analysis.headline)
    assert analysis.weights.sum() == pytest.approx(1)
    assert analysis.weights["exponential"] == 0
    # The column is named "hours".
    assert f"10% fail by {float(f'{row(analysis).estimate:.3g}'):,g} hours (" in capsys.readouterr().out


def test_the_answers_follow_the_unit_of_time():
    weeks, days = (bathtub.analyse(times("aarset") * factor, FEW) for factor in (1, 7))
    for side in ("estimate", "lower", "upper"):
        assert row(days, at=50)[side] == pytest.approx(7 * row(weeks, at=50)[side], rel=0.05)


def test_one_named_family_is_taken_as_right():
    analysis = bathtub.analyse([3, 10, 22, 40], "exponential")
    assert analysis.weights.to_dict() == {"exponential": 1}
    mean = row(analysis, "mean_life")
    # The share beyond a limit has a standard error of 0.35%, with 1,999 draws.
    assert stats.gamma.sf([75 / mean.lower, 75 / mean.upper], 4) == pytest.approx([0.025, 0.975], abs=0.0105)


def test_intervals_cover_a_law_that_no_family_holds():
    """A weak batch of 8% within a lognormal. The recommended family's own interval for B1 mostly misses."""
    random, covered = np.random.default_rng(1), []
    ages = np.geomspace(1e-3, 10, 5000)
    shares = 0.08 * stats.lognorm.cdf(ages, 0.6, scale=0.06) + 0.92 * stats.lognorm.cdf(ages, 0.3)
    truth = np.interp([0.01, 0.1, 0.5], shares, ages)
    for _ in range(25):
        data = Lifetimes(np.interp(random.random(60), shares, ages))
        table = bathtub.analyse(data, ["weibull", "lognormal"], policies=False).headline[:3]
        covered.append((table["lower"] <= truth) & (truth <= table["upper"]))
    # Three standard errors below 95%, for 75 intervals.
    assert np.mean(covered) > 0.87


def test_failures_that_pile_up_on_a_few_ages_are_not_smoothed_away():
    data = Lifetimes([60, 65, 73, 80, 88, 90], [1, 1, 1, 1, 1, 0], [12, 32, 10, 40, 30, 76])
    table = bathtub.analyse(data, FEW, b_lives=[5, 20]).headline
    assert (table["lower"][:2] <= [60, 65]).all()
    assert (table["upper"][:2] >= [60, 65]).all()


def test_a_million_units_get_the_narrow_intervals_that_they_deserve():
    b10 = row(bathtub.analyse(np.random.default_rng(1).weibull(2, 10**6), ["weibull", "lognormal"]))
    assert b10.lower < stats.weibull_min.ppf(0.1, 2) < b10.upper < 1.01 * b10.lower


@pytest.mark.parametrize(
    ("shape", "size", "expected"),
    [(4, 100, ["do_not", "do"]), (0.5, 300, ["do", "do_not"]), (1.2, 8, ["cannot_tell", "cannot_tell"])],
)
def test_advice_has_three_values(shape, size, expected):
    ages = stats.weibull_min.ppf((np.arange(size) + 0.5) / size, shape)
    analysis = bathtub.analyse(ages, FEW, planned_cost=1, failure_cost=5)
    assert verdicts(analysis) == expected
    assert ((analysis.advice["more_failures"] > 0) == (analysis.advice["verdict"] == "cannot_tell")).all()
    if shape == 4:
        best = bathtub.replacement(bathtub.family("weibull")(shape=4, scale=1), 1, 5)
        assert row(analysis, "replacement_age", 5).estimate == pytest.approx(best.age, rel=0.08)
        assert analysis.advice["gain"][1] == pytest.approx(1 - best.cost_rate / best.run_to_failure_rate, abs=0.03)


def test_replacement_is_not_ruled_out_for_ages_that_no_unit_has_reached():
    early = Lifetimes([*np.geomspace(1, 500, 30), 1000], [1] * 30 + [0], [1] * 30 + [900])
    plan = bathtub.analyse(early, FEW, planned_cost=1, failure_cost=5).advice.iloc[1]
    assert (plan.verdict, plan.not_before) == ("cannot_tell", 1000)


def test_a_known_shape_gives_nelsons_limits():
    data = Lifetimes([300, 500, 800], [1, 1, 0], [1, 1, 20])
    exposure = 300**2 + 500**2 + 20 * 800**2
    counts = np.array([2, stats.chi2.ppf(0.975, 6) / 2, stats.chi2.ppf(0.025, 4) / 2])
    b10 = row(bathtub.analyse(data, "weibull", known_shape=2))
    assert [b10.estimate, b10.lower, b10.upper] == pytest.approx(np.sqrt(-np.log(0.9) * exposure / counts))


def test_a_known_shape_works_on_inspections():
    data = Lifetimes.between([0, 100, 200, 300], [100, 200, 300, np.inf], count=[2, 9, 12, 60])
    expected = bathtub.fit(data, "weibull", fixed={"shape": 2}).distribution.ppf(0.1)
    assert row(bathtub.analyse(data, "weibull", known_shape=2)).estimate == pytest.approx(expected, rel=0.02)


def test_with_no_failure_there_are_bounds():
    survivors = Lifetimes([1000], [0], [40])
    analysis = bathtub.analyse(survivors, ages=[1000])
    assert analysis.headline["estimate"].isna().all()
    # Whatever the shape, 40 successes show a reliability of 0.05^(1/40) at the age that they reached.
    assert row(analysis, "reliability", 1000).lower == pytest.approx(0.05 ** (1 / 40))
    by_shape = analysis.bounds.query("quantity == 'b_life' and at == 10").set_index("shape")["lower"]
    assert by_shape[2] == pytest.approx(1186.09, abs=0.01)
    assert row(analysis).lower == by_shape.min()
    with pytest.raises(InputError, match="No unit has failed"):
        analysis.bands([10])


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"known_shape": (5, 2)}, "from low to high"),
        ({"known_shape": -1}, "must be positive"),
        ({"known_shape": "2"}, "must be a number"),
        ({"fixed": {"shape": 2}}, "name the family"),
        ({"families": "exponential", "fixed": {"shape": 2}}, "parameter of exponential"),
        ({"b_life": 10}, "b_lives"),
    ],
)
def test_bad_questions_are_refused(keywords, message):
    with pytest.raises(InputError, match=message):
        bathtub.analyse([1, 2, 3], **keywords)


def test_the_page_warns_when_the_data_contradict_the_known_shape(tmp_path):
    page = bathtub.analyse(times("aarset"), "weibull", known_shape=3, resamples=9).save(tmp_path / "page.html")
    assert "The data contradict a Weibull shape of 3" in page.read_text(encoding="utf-8")


@needs_shared
@pytest.mark.parametrize(
    ("file", "shapes", "lives"),
    [("bearing_cage", (2, 5), [2832.1, 2030.7, 4762.9]), ("rocket_motors", (1, 5), [37.85, 19.30, 163.5])],
)
def test_a_range_of_shapes_gives_meekers_posterior(file, shapes, lives):
    """Meeker, Escobar and Pascual also bound the life itself, which trims the upper limit."""
    b10 = row(bathtub.analyse(bathtub.read(SHARED / "structured" / f"{file}.csv"), "weibull", known_shape=shapes))
    assert [b10.estimate, b10.lower] == pytest.approx(lives[:2], rel=0.03)
    assert b10.upper == pytest.approx(lives[2], rel=0.15)


@needs_shared
@pytest.mark.parametrize(
    ("file", "weibull_b10"),
    [("awkward/five_late_failures.csv", 2525), ("structured/as-saved/contour_challenge.csv", 4346)],
)
def test_a_few_late_failures_are_not_taken_for_a_constant_hazard(file, weibull_b10):
    analysis = bathtub.analyse(bathtub.read(SHARED / file), planned_cost=1, failure_cost=5)
    b10 = row(analysis)
    assert b10.lower < weibull_b10 < b10.upper
    assert b10.estimate < 2 * weibull_b10
    assert verdicts(analysis)[1] != "do_not"


def test_a_burn_in_that_loses_under_most_laws_is_not_the_best_bet():
    """Nine laws in ten wear out. The tenth gains so much by burn-in that the mean gain is positive."""
    shapes = np.repeat([1.2, 0.05], [900, 99])[:, None]
    draws = Draws.pooled(Lifetimes([0.5, 1, 2]), lambda ages: ages**shapes * np.where(shapes < 1, 3, 1))
    adviser = Adviser(draws)
    assert adviser.burn_in_gains(None)[2].mean(axis=0).max() > 0.1
    advice = adviser.burn_in(None)
    assert (advice.verdict, advice.age[0]) == ("cannot_tell", 0)
