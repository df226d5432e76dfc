from math import comb

import numpy as np
import pytest
import sympy
from places import ROOT, times
from reproduced import altered, reproduced
from scipy import stats
from scipy.optimize import brentq
from sympy import Rational, integrate, simplify, sqrt

from bathtub.families.catalogue import lookup

t, u, beta, end = sympy.symbols("t u beta T", positive=True)
CDF = sqrt(beta**2 + (1 + 2 * beta) * t / end) - beta
HAZARD = CDF.diff(t) / (1 - CDF)
QUANTILE = (u**2 + 2 * u * beta) * end / (1 + 2 * beta)
MEAN = integrate(sympy.expand(QUANTILE), (u, 0, 1))
SLOPE = (1 - u) * QUANTILE.diff(u) / MEAN
POINT = {beta: Rational(1, 5), end: 3, u: Rational(1, 7)}


def run(folder):
    chapter, exhibits, audit, _ = reproduced("haupt", folder)
    return chapter, exhibits, audit.set_index("label")


@pytest.fixture(scope="module")
def result():
    return run(ROOT / "data")


def test_the_items_and_verdicts(result):
    chapter, exhibits, audit = result
    assert {"figure_1", "figure_2", "corrections"} <= exhibits.keys()
    assert audit["verdict"].tolist() == ["reproduced"] * 2 + ["differs"] * 2 + ["explained"] * 2
    assert "impossible" in chapter.summary[0]


def test_maximum_likelihood_solves_equation_13_from_the_first_failure(result):
    x = times("haupt") / 465
    root = brentq(lambda b: 2 / (1 + 2 * b) - np.mean((b + x) / (b**2 + (1 + 2 * b) * x)), 0.05, 2)
    row = result[1]["estimates"].frame.set_index("line").loc["maximum likelihood"]
    assert (row["T"], row["beta"], row["loglik"]) == pytest.approx((465, 0.333605, -108.91807), abs=1e-5)
    assert row["beta"] == pytest.approx(root)


def test_the_profile_interval_covers_the_end_and_the_normal_one_does_not(result):
    study = result[1]["end_point_study"].frame
    assert study["T, profile"].tolist() == pytest.approx([0.95, 0.95], abs=0.025)
    assert study["T, normal"].tolist() == pytest.approx([stats.expon.cdf(1.96)] * 2, abs=0.06)


def test_other_data_move_the_numbers_and_the_findings(tmp_path):
    shares = np.arange(1, 19) / 19
    chapter, _, audit = run(altered(tmp_path, haupt=shares * (160 + 333 * shares)))
    assert set(audit["verdict"]) == {"reproduced"}
    assert "impossible" not in chapter.summary[0]


def test_the_error_of_the_end_point_is_exponential():
    law = lookup("haupt_schabe")(shape=0.3, end=10.0)
    errors = 300 * law.pdf(10.0) * (10 - law.rvs((1000, 300), random_state=1).max(axis=1))
    assert stats.kstest(errors, "expon").pvalue > 0.001
    assert stats.normaltest(errors).pvalue < 1e-20


def test_the_second_derivative_of_the_transform():
    expected = (-HAZARD.diff(t) / (MEAN * (1 - u) * HAZARD**3)).subs(t, QUANTILE)
    assert SLOPE.diff(u).subs(POINT) == expected.subs(POINT)


def test_equation_1_and_its_constants():
    alpha = 2 / (beta + Rational(1, 3))
    assert simplify(SLOPE - alpha * (1 - u) * (beta + u)) == 0
    assert (MEAN * SLOPE * CDF.diff(t).subs(t, QUANTILE) / (1 - u)).subs(POINT) == 1
    assert simplify(alpha * MEAN * (1 + 2 * beta) / 2 - end) == 0


def test_the_ranges_of_the_parameters():
    gamma = Rational(3, 4)
    assert CDF.xreplace({t: 0, beta: Rational(-1, 5)}) == Rational(2, 5)
    assert gamma - sqrt(gamma**2 - (2 * gamma - 1)) == 2 * gamma - 1
    shapes = [lookup("haupt_schabe")(shape=b, end=1.0).hazard_shape().name for b in (1e-3, 0.99, 1.01)]
    assert shapes == ["bathtub", "bathtub", "increasing"]


def test_the_first_slope_of_the_hazard():
    assert simplify(HAZARD.diff(t).subs(t, 0) - (1 + 2 * beta) ** 2 * (beta - 1) / (4 * end**2 * beta**3)) == 0


def test_the_second_and_the_central_moments():
    scale = end / (1 + 2 * beta)
    second = (4 * beta**2 / 3 + beta + Rational(1, 5)) * scale**2
    assert simplify(integrate(sympy.expand(QUANTILE**2), (u, 0, 1)) - second) == 0
    assert simplify(second - MEAN**2 - scale**2 * (beta**2 / 3 + beta / 3 + Rational(4, 45))) == 0
    centre = beta**2 + beta + Rational(1, 3)
    third = scale**3 * sum(
        comb(3, i) * ((1 + beta) ** (2 * i + 1) - beta ** (2 * i + 1)) / (2 * i + 1) * (-centre) ** (3 - i)
        for i in range(4)
    )
    assert third.subs(POINT) == integrate(((QUANTILE - MEAN) ** 3).subs({beta: POINT[beta], end: 3}), (u, 0, 1))
