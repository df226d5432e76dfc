"""The papers' names, the ready constructions, Csenki's family, and a family from a chosen score."""

import pickle

import numpy as np
import pytest
from places import times
from scipy import optimize, stats

import bathtub
from bathtub import InputError, Lifetimes
from bathtub.families import catalogue

X = np.arange(25.0)


@pytest.mark.parametrize(
    ("name", "cells", "loglik"),
    [("DW", "floor", -241.6101), ("DTPBT", "ceil", -229.8728), ("DAddW", "floor", -207.7816)],
)
def test_a_papers_name_is_a_family_on_its_cells(name, cells, loglik):
    fit = pickle.loads(pickle.dumps(bathtub.fit(times("aarset"), name)))
    assert (fit.data.cells, fit.loglik) == (cells, pytest.approx(loglik, abs=1e-4))


def test_given_cells_are_kept_and_unlike_cells_are_never_compared():
    assert bathtub.fit(Lifetimes(times("aarset"), cells="ceil"), "DW").loglik == pytest.approx(-240.0981, abs=1e-4)
    for families in (["DW", "DTPBT"], ["weibull", "DW"]):
        with pytest.raises(InputError, match="--cells floor"):
            bathtub.compare(times("devices"), families)
    table = bathtub.compare(times("devices"), iter(["DW", "DQHM"]))
    assert table["loglik"].tolist() == pytest.approx([-108.2127, -110.4657], abs=1e-4)


def test_plain_numbers_may_be_zero_on_floor_cells():
    assert bathtub.fit([0, 0, 1, 3, 7], "DW").data.cells == "floor"


def test_a_law_from_the_papers_parameters():
    assert bathtub.family("DTPBT")(q=0.9, beta=0.4).sf(X) == pytest.approx(0.9 ** np.expm1(X**0.4))
    for values, message in (({"q": 1.2, "beta": 1}, "q between 0 and 1"), ({"q": 0.9}, "beta"), ({"qq": 1}, "'q'")):
        with pytest.raises(InputError, match=message):
            bathtub.family("DTPBT")(**values)


def test_a_users_own_family_may_bear_a_ready_name(monkeypatch):
    monkeypatch.setattr(catalogue, "_defined", {})
    own = bathtub.family("DW", cumulative_hazard="t/s", parameters={"s": "positive"})
    assert bathtub.family("DW") is own and bathtub.fit([1.5, 2.5], "DW").params["s"] == pytest.approx(2)


def test_the_three_parameter_weibull_is_scipys():
    ages = stats.weibull_min.rvs(2.5, 30, 50, size=200, random_state=1)
    shape, onset, scale = stats.weibull_min.fit(ages, 2, loc=25, scale=50)
    assert bathtub.fit(ages, "weibull3").params == pytest.approx({"shape": shape, "scale": scale, "onset": onset}, 1e-3)


def test_the_share_that_never_fails():
    data = Lifetimes([*stats.weibull_min.ppf(np.arange(0.5, 30) / 30, 2), 50], np.arange(31) < 30, [*[1] * 30, 70])
    assert bathtub.fit(data, "limited_failure_weibull").params["susceptible"] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"polynomial_hazard": 2}, "and end"),
        ({"polynomial_hazard": 2.5, "end": 9}, "whole number"),
        ({"polynomial_hazard": 5, "end": 3}, "degree must be"),
        ({"hazard": "a", "end": 3, "parameters": {"a": "positive"}}, "polynomial_hazard only"),
        ({"score_excess": "a*h", "parameters": {"a": "real"}}, "divided by h"),
    ],
)
def test_a_bad_definition_says_what_is_wrong(definition, message):
    with pytest.raises(InputError, match=message):
        bathtub.family("bad", **definition)


def test_csenkis_family_can_be_pickled():
    family = pickle.loads(pickle.dumps(bathtub.family("rising", polynomial_hazard=1, end=4)))
    assert family(a0=0.2, a1=0.2).hazard(X[:5]) == pytest.approx(0.2 + 0.2 * X[:5])


def test_nairs_chosen_score_gives_his_quadratic_hazard():
    family = bathtub.family("chosen", score_excess="(a*x + b)/h", parameters={"a": "positive", "b": "real"})
    law = family(a=4e-4, b=-0.004, initial=0.1).on_cells("floor")
    assert law.hazard(X) == pytest.approx(0.1 + 2e-4 * X * (X - 1) - 0.004 * X)
    assert bathtub.score(law, X)["excess"].to_numpy() == pytest.approx((4e-4 * X - 0.004) / law.hazard(X), abs=1e-9)
    for name in ("aarset", "devices"):
        data = Lifetimes(times(name), cells="floor")
        assert bathtub.fit(data, family).loglik > bathtub.fit(data, "discrete_quadratic_hazard").loglik - 1e-3


def test_an_excess_in_x_alone_multiplies_the_hazard():
    family = bathtub.family("waring_again", score_excess="-1/(x + c + 1)", parameters={"c": "positive"})
    assert family(c=5, initial=0.4).on_cells("floor").hazard(X) == pytest.approx(2 / (5 + X))
    data = Lifetimes(np.floor(times("transceiver")), cells="floor")
    assert bathtub.fit(data, family).loglik == pytest.approx(bathtub.fit(data, "discrete_waring").loglik, abs=1e-5)


@pytest.mark.parametrize(("degree", "end", "touches"), [(1, 86, False), (2, 90, True), (3, 100, False), (5, 86, True)])
def test_csenkis_maximum_is_found_even_where_the_hazard_touches_zero(degree, end, touches):
    """The log-likelihood is concave, so no valid hazard can gain more than its tangent plane promises."""
    x, ages = np.floor(times("aarset")), np.arange(end)
    rate = bathtub.fit(x, bathtub.family("csenki", polynomial_hazard=degree, end=end)).distribution.hazard(ages)
    failures = (x == ages[:, None]).sum(1)
    slope = np.divide(failures, rate, out=np.zeros(end), where=failures > 0) - (x > ages[:, None]).sum(1) / (1 - rate)
    # Every change that keeps the degree, and the hazard of 1 at the end.
    changes = (1 - ages / end)[:, None] * np.polynomial.legendre.legvander(2 * ages / end - 1, degree - 1)
    best = optimize.linprog(-slope @ changes, np.vstack((changes, -changes)), [*(1 - rate), *rate], bounds=(None, None))
    assert (rate.min() < 1e-6) == touches and -best.fun < 0.01
