"""The papers' methods, as a user calls them. Expected values are the papers', or come from scipy."""

import pickle

import numpy as np
import pytest
from places import times
from scipy import optimize, stats

import bathtub
from bathtub import InputError, Lifetimes

AARSET, DEVICES = times("aarset"), times("devices")
EXAMPLE = {"a0": 2 / 17, "a1": -1 / 34, "a2": 1 / 272}


@pytest.fixture(scope="module")
def csenki():
    return bathtub.family("csenki", polynomial_hazard=2, end=20)


@pytest.mark.parametrize(
    ("method", "expected"),
    [("ml", (0.975804, 0.335178)), ("quartiles", (0.95701, 0.28316)), ("least_squares", (0.96377, 0.30369))],
)
def test_sarhans_three_estimates_in_his_parameters(method, expected):
    fit = bathtub.fit(AARSET, "DTPBT", method=method)
    assert (fit.method, fit.data.cells, fit.status) == (method, "ceil", "ok")
    assert tuple(fit.paper_params.values()) == pytest.approx(expected, abs=6e-6)
    x, (q, beta) = np.ceil(AARSET), fit.paper_params.values()
    assert fit.loglik == pytest.approx(np.log(q ** np.expm1((x - 1) ** beta) - q ** np.expm1(x**beta)).sum())


def test_the_bootstrap_is_that_of_the_method():
    """Sarhan's Table 4 has these percentile intervals of beta, for Aarset's data."""
    for method, printed in (("quartiles", (0.2028, 0.3508)), ("ml", (0.2833, 0.3958))):
        table = bathtub.fit(AARSET, "DTPBT", method=method).in_paper("percentile")
        assert table.loc["beta", ["lower", "upper"]].tolist() == pytest.approx(printed, abs=0.012)


def test_a_papers_interval_for_q_stays_below_one():
    table = bathtub.fit(DEVICES, "DTPBT").in_paper()
    assert table["standard_error"].tolist() == pytest.approx([0.00728, 0.02421], abs=6e-6)
    assert table.loc["q", "estimate"] + 1.96 * table.loc["q", "standard_error"] > 1 > table.loc["q", "upper"]


def test_the_probability_plot_returns_its_impossible_end_point():
    fit = bathtub.fit(times("haupt"), "haupt_schabe", method="probability_plot")
    assert fit.paper_params == pytest.approx({"beta": 0.2727, "T": 447.06}, rel=2e-4)
    assert (fit.status, fit.loglik) == ("impossible", -np.inf) and "465" in fit.reason
    lower, upper = fit.intervals().loc["end"]
    assert lower < 447 < 465 < upper


def test_the_plot_finds_law_5_and_says_that_it_is_not_law_4():
    shares = np.arange(1, 40) / 40
    ages = 10 * shares * (2 * 1.5 - shares) / (2 * 1.5 - 1)
    mirrored = bathtub.fit(ages, "mirrored_haupt_schabe", method="probability_plot")
    assert mirrored.status == "ok" and mirrored.paper_params == pytest.approx({"gamma": 1.5, "T": 10})
    wrong = bathtub.fit(ages, "haupt_schabe", method="probability_plot")
    assert wrong.status == "impossible" and "shape is -1.5" in wrong.reason
    with pytest.raises(InputError, match="not a distribution"):
        wrong.distribution.sf(1)


def test_law_5_by_maximum_likelihood():
    ages = bathtub.family("mirrored_haupt_schabe")(gamma=1.3, T=10).rvs(2000, random_state=1)
    assert bathtub.fit(ages, "mirrored_haupt_schabe").paper_params == pytest.approx({"gamma": 1.3, "T": 10}, rel=0.06)


def test_csenkis_moments_at_the_exact_law(csenki):
    counts = np.round(1e9 * csenki(**EXAMPLE).pmf(np.arange(21)))
    fit = bathtub.fit(Lifetimes(np.arange(21), count=counts, cells="floor"), csenki, method="moments")
    assert fit.paper_params == pytest.approx(EXAMPLE, rel=1e-5)


def test_csenkis_delta_intervals_agree_with_the_bootstrap_and_his_test_finds_the_bend(csenki):
    data = Lifetimes(csenki(**EXAMPLE).rvs(800, random_state=1), cells="floor")
    fit = bathtub.fit(data, csenki, method="moments")
    delta, resampled = fit.in_paper(), fit.in_paper("normal")
    assert delta["standard_error"].tolist() == pytest.approx(resampled["standard_error"].tolist(), rel=0.12)
    test = bathtub.top_coefficient_test(data, csenki)
    assert test.estimate == pytest.approx(fit.paper_params["a2"]) and test.p_value < 1e-6
    assert bathtub.fit(data, csenki).loglik > fit.loglik


def test_a_polynomial_that_is_no_hazard_is_impossible_by_moments_and_avoided_by_likelihood(csenki):
    data = Lifetimes([0, 0, 0, 18, 19, 19, 20, 20], cells="floor")
    fit = bathtub.fit(data, csenki, method="moments")
    assert fit.status == "impossible" and "failure rate at age" in fit.reason and fit.params
    for sample in (data, Lifetimes([0, 0, 0, 0, 1, 3, 3], [1, 1, 1, 1, 1, 0, 0], cells="floor")):
        assert bathtub.fit(sample, csenki).distribution.pmf(np.arange(21)).sum() == pytest.approx(1)
    assert "larger `end`" in bathtub.fit(Lifetimes([1, 2, 25], cells="floor"), csenki, method="moments").reason


def test_nairs_example_2_1():
    fit = bathtub.fit(Lifetimes(AARSET, cells="floor"), "discrete_quadratic_hazard", method="hazard_least_squares")
    assert fit.paper_params == pytest.approx({"a1": 3.79235e-5, "b1": -2.59361e-3, "c1": 4.43430e-2}, rel=3e-4)
    table = fit.chi_square([0, 8, 31, 66, 72])
    assert (table.observed.tolist(), table.degrees) == ([11, 8, 11, 4, 16], 1)


def test_each_resample_of_least_squares_on_the_hazard_is_its_own_minimum():
    data = Lifetimes(DEVICES // 20, cells="floor")
    found = bathtub.fit(data, "exponential", method="hazard_least_squares").bootstrap(40).values[:, 0]
    from bathtub.inference.bootstrap import resampled_counts

    for counts, scale in zip(next(resampled_counts(data.count, 40, 1)), found, strict=True):
        x = np.repeat(data.lower, counts)
        cells, seen = np.arange(x.max() + 1), np.unique(x).astype(int)
        summed = np.cumsum((x == cells[:, None]).sum(1) / (x >= cells[:, None]).sum(1))[seen]
        chance = (seen + 1) @ summed / ((seen + 1) @ (seen + 1))
        assert scale == pytest.approx(-1 / np.log1p(-chance), rel=1e-3)


def test_nairs_two_stages():
    fit = bathtub.fit(DEVICES, "DQHM", method="two_stage")
    assert fit.paper_params == pytest.approx({"a": 6.950728e-3, "b": -5.856851e-5, "c": 2.421786e-7}, rel=1e-6)
    assert fit.bootstrap(50).failed < 10


def test_what_is_derived_from_a_fit_follows_its_method():
    fit = bathtub.fit(DEVICES, "weibull", method="quantiles")
    b10 = fit.decisions(b_lives=[10], resamples=199).iloc[0]
    refits = stats.weibull_min.ppf(0.1, *fit.bootstrap(199).values.T[:1], scale=fit.bootstrap(199).values[:, 1])
    assert b10["estimate"] == pytest.approx(fit.distribution.ppf(0.1))
    assert np.isclose(refits, b10["lower"]).any() and np.isclose(refits, b10["upper"]).any()
    assert pickle.loads(pickle.dumps(fit)).intervals(resamples=50).equals(fit.intervals(resamples=50))
    for call in (fit.goodness, lambda: fit.intervals("profile"), lambda: fit.intervals("delta")):
        with pytest.raises(InputError):
            call()


def test_a_criterion_keeps_a_fixed_parameter():
    middles = (np.arange(18) + 0.5) / 18
    best = optimize.minimize_scalar(lambda s: ((np.expm1(-((DEVICES / s) ** 2)) + middles) ** 2).sum(), (150, 250))
    fit = bathtub.fit(DEVICES, "weibull", method="least_squares", fixed={"shape": 2})
    assert fit.params == pytest.approx({"shape": 2, "scale": best.x}, rel=1e-5)


@pytest.mark.parametrize(
    ("data", "family", "given", "reason"),
    [
        (DEVICES, "weibull", {"method": "moments"}, "polynomial_hazard"),
        (DEVICES, "weibull", {"method": "probability_plot"}, "haupt_schabe"),
        (DEVICES, "weibull", {"method": "two_stage"}, "DQHM"),
        (DEVICES, "hjorth", {"method": "quartiles"}, "two parameters"),
        (DEVICES, "weibull", {"method": "hazard_least_squares"}, "whole numbers"),
        (DEVICES, "weibull", {"method": "quartile"}, "nearest is 'quartiles'"),
        (DEVICES, "haupt_schabe", {"method": "probability_plot", "fixed": {"end": 500}}, "fixed"),
        (Lifetimes([1, 2, 3], [1, 1, 0]), "weibull", {"method": "quartiles"}, "still running"),
        (Lifetimes([1, 2, 3], cells="ceil"), "haupt_schabe", {"method": "probability_plot"}, "own age"),
        (Lifetimes([1, 2, 3], columns={"c": list("aba")}, mode="c"), "weibull", {"method": "spacings"}, "one law"),
        (Lifetimes([2, 3, 5], entry=[0, 1, 0]), "weibull", {"method": "spacings"}, "entered late"),
    ],
)
def test_a_method_that_does_not_suit_says_so(data, family, given, reason):
    with pytest.raises(InputError, match=reason):
        bathtub.fit(data, family, **given)
