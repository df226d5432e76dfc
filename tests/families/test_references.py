"""The families against scipy, mpmath and closed forms."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import bathtub
from bathtub.families.shapes.ttt import scaled_ttt

SCIPY = {
    "exponential": ({"scale": 3}, stats.expon(scale=3)),
    "weibull": ({"shape": 1.7, "scale": 3}, stats.weibull_min(1.7, scale=3)),
    "lognormal": ({"shape": 0.8, "scale": 3}, stats.lognorm(0.8, scale=3)),
    "loglogistic": ({"shape": 2.5, "scale": 3}, stats.fisk(2.5, scale=3)),
    "gamma": ({"shape": 2.5, "scale": 3}, stats.gamma(2.5, scale=3)),
    "gompertz": ({"shape": 0.2, "scale": 3}, stats.gompertz(0.2, scale=3)),
    "exponentiated_weibull": ({"shape": 3, "scale": 3, "power": 0.2}, stats.exponweib(0.2, 3, scale=3)),
    "generalised_lomax": ({"shape": 2.5, "scale": 3, "tail": 4}, stats.betaprime(2.5, 4, scale=3)),
    "inverse_gaussian": ({"mean": 3, "shape": 2}, stats.invgauss(1.5, scale=2)),
    "inverse_weibull": ({"shape": 3.5, "scale": 3}, stats.invweibull(3.5, scale=3)),
}


def normal(z):
    return mp.erfc(-z / mp.sqrt(2)) / 2


# The survival function as each textbook gives it, and ages far into both tails.
TEXTBOOK = {
    "lognormal": (lambda t, k, s: normal(-mp.log(t / s) / k), (0.5, 3), (1e-6, 1e12)),
    "loglogistic": (lambda t, k, s: 1 / (1 + (t / s) ** k), (4, 3), (1e-40, 1e100)),
    "gamma": (lambda t, k, s: mp.gammainc(k, t / s, mp.inf, regularized=True), (7.5, 3), (1e-20, 2e3, 1e5)),
    "chen": (lambda t, r, k: mp.exp(r * (1 - mp.exp(t**k))), (0.02, 0.35), (1e-100, 1e3)),
    "modified_weibull": (lambda t, k, s, g: mp.exp(-((t / s) ** k) * mp.exp(g * t)), (0.4, 2e3, 0.02), (1e-100, 400)),
    "reduced_modified_weibull": (
        lambda t, s, w, g: mp.exp(-mp.sqrt(t / s) * (1 + w * mp.exp(g * t))),
        (66, 2e-34, 0.9),
        (1e-100, 94),
    ),
    "modified_weibull_extension": (
        lambda t, r, s, k: mp.exp(r * s * (1 - mp.exp((t / s) ** k))),
        (0.01, 14, 0.6),
        (1e-100, 500),
    ),
    "additive_weibull": (lambda t, a, b, c, d: mp.exp(-((t / b) ** a) - (t / d) ** c), (0.7, 60, 82, 85), (1e-100, 93)),
    "exponentiated_weibull": (lambda t, k, s, a: 1 - (-mp.expm1(-((t / s) ** k))) ** a, (30, 3, 0.02), (1e-30, 3.75)),
    "weibull_mixture": (
        lambda t, p, a, b, c, d: p * mp.exp(-((t / b) ** a)) + (1 - p) * mp.exp(-((t / d) ** c)),
        (0.3, 0.8, 3, 4, 9),
        (1e-100, 2e4),
    ),
    "quadratic_hazard": (
        lambda t, a, d, c: mp.exp(-a * t - (d - 2 * mp.sqrt(a * c)) * t**2 / 2 - c * t**3 / 3),
        (0.04, 1e-4, 3e-5),
        (1e-100, 500),
    ),
    "hjorth": (lambda t, a, b, c: mp.exp(-c * t**2 / 2) / (1 + b * t) ** (a / b), (0.2, 2.5, 4e-4), (1e-100, 3e3)),
    "haupt_schabe": (
        lambda t, b, end: 1 + b - mp.sqrt(b**2 + (1 + 2 * b) * t / end),
        (0.25, 8),
        (1e-100, 8 - 2.0**-20),
    ),
    "generalised_lomax": (
        lambda t, a, s, b: mp.betainc(b, a, 0, s / (s + t), regularized=True),
        (4.5, 3, 9.5),
        (1e-20, 1e5, 1e40),
    ),
    "inverse_gaussian": (
        lambda t, m, k: (
            normal(-mp.sqrt(k / t) * (t / m - 1)) - mp.exp(2 * k / m) * normal(-mp.sqrt(k / t) * (t / m + 1))
        ),
        (3, 2),
        (0.005, 1e4, 1e6),
    ),
    "inverse_weibull": (lambda t, k, s: 1 - mp.exp(-((t / s) ** -k)), (2, 3), (0.2, 1e100)),
}


@pytest.mark.parametrize("name", SCIPY)
def test_scipy_agrees(name):
    values, reference = SCIPY[name]
    law, shares = bathtub.family(name)(**values), np.array([1e-2, 0.1, 0.5, 0.9, 0.9999])
    ages = reference.ppf(shares)
    for method in ("sf", "cdf", "pdf"):
        assert getattr(law, method)(ages) == pytest.approx(getattr(reference, method)(ages), rel=1e-9)
    assert law.ppf(shares) == pytest.approx(ages, rel=1e-8)
    assert (law.mean(), law.var()) == pytest.approx((reference.mean(), reference.var()), rel=1e-6)


@pytest.mark.parametrize("name", TEXTBOOK)
def test_both_tails_match_mpmath(name):
    survival, values, ages = TEXTBOOK[name]
    law = bathtub.family(name).at(np.array(values, dtype=float))
    with mp.workdps(460):

        def level(t):
            return -mp.log(survival(t, *map(mp.mpf, values)))

        for age in map(mp.mpf, ages):
            hazard = (level(age * (1 + mp.mpf(10) ** -30)) - level(age)) / age * 10**30
            assert law.cumulative_hazard(float(age)) == pytest.approx(float(level(age)), rel=1e-9, abs=0)
            assert law.hazard(float(age)) == pytest.approx(float(hazard), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("name", "values", "shape", "turns"),
    [
        ("exponential", (2,), "constant", ()),
        ("weibull", (0.9, 2), "decreasing", ()),
        ("weibull", (1.1, 2), "increasing", ()),
        ("gamma", (0.5, 2), "decreasing", ()),
        ("chen", (0.1, 0.4), "bathtub", (1.5**2.5,)),
        ("loglogistic", (3, 2), "unimodal", (2 * 2 ** (1 / 3),)),
        ("modified_weibull", (0.25, 9, 0.1), "bathtub", (2.5,)),
        ("haupt_schabe", (0.2, 1), "bathtub", (1.28 / 5.6,)),
        ("haupt_schabe", (1.5, 1), "increasing", ()),
        ("quadratic_hazard", (1, 0.5, 1), "bathtub", (0.75,)),
        ("hjorth", (1, 4, 1), "bathtub", (0.25,)),
    ],
)
def test_shapes_and_change_points_match_closed_forms(name, values, shape, turns):
    found = bathtub.family(name).at(np.array(values, dtype=float)).hazard_shape()
    assert (found.name, found.change_points) == (shape, pytest.approx(turns, rel=1e-6))


@pytest.mark.parametrize("scale", [2.0, 3e5])
def test_the_exponential_on_cells_is_geometric(scale):
    law, reference = bathtub.family("exponential")(scale=scale).on_cells("ceil"), stats.geom(-np.expm1(-1 / scale))
    assert (law.mean(), law.var(), law.ppf(0.9)) == pytest.approx(
        (reference.mean(), reference.var(), reference.ppf(0.9))
    )
    assert law.mean_residual_life(4) == pytest.approx(reference.mean() - 1)
    assert law.hazard_shape().name == "constant"


def test_the_ttt_transform_of_a_uniform_and_of_part_of_an_exponential():
    shares = np.linspace(0, 1, 11)
    uniform = bathtub.family("haupt_schabe")(shape=1e9, end=5)
    assert scaled_ttt(uniform, shares) == pytest.approx(2 * shares - shares**2, abs=1e-7)
    assert scaled_ttt(bathtub.family("exponential")(scale=2), shares, horizon=3, given=1) == pytest.approx(shares)


@pytest.mark.parametrize("values", [{"shape": -1, "scale": 1}, {"scale": 1}, {"shap": 1, "scale": 1}])
def test_wrong_parameters_are_refused(values):
    with pytest.raises(ValueError, match="shape"):
        bathtub.family("weibull")(**values)
