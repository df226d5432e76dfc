import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize_scalar

from bathtub.families.catalogue import lookup
from bathtub.families.shapes.shape_rules import eta, glaser_shape, transform_shape, ttt_shape

# Each turn is the closed form in the family's source paper.
KNOWN = [
    ("exponential", [1.0], "constant", []),
    ("weibull", {"shape": 0.5, "scale": 3e4}, "decreasing", []),
    ("weibull", {"shape": 2.5, "scale": 1e-3}, "increasing", []),
    ("chen", {"rate": 0.1, "shape": 0.4}, "bathtub", [1.5**2.5]),
    ("loglogistic", {"shape": 3.0, "scale": 2.0}, "unimodal", [2 * 2 ** (1 / 3)]),
    ("loglogistic", {"shape": 0.7, "scale": 2.0}, "decreasing", []),
    ("haupt_schabe", {"shape": 0.2, "end": 5.0}, "bathtub", [5 * (1.4 - 0.12) / 5.6]),
    ("haupt_schabe", {"shape": 1.5, "end": 5.0}, "increasing", []),
]


@pytest.mark.parametrize(("name", "values", "shape", "turns"), KNOWN)
def test_both_rules_give_the_known_shape(name, values, shape, turns):
    family = lookup(name)
    law = family(**values) if isinstance(values, dict) else family.at(np.array(values))
    by_transform, by_eta = ttt_shape(law), glaser_shape(law).hazard
    assert (by_transform.name, by_eta.name) == (shape, shape)
    assert by_transform.change_points == pytest.approx(turns, rel=1e-3)
    assert by_eta.change_points == pytest.approx(turns, rel=1e-6)


def test_a_bathtub_transform_need_not_cross_the_diagonal():
    shares, values = np.arange(5) / 4, np.array([0, 1, 4, 11, 16]) / 16
    assert (values <= shares).all()
    assert transform_shape(shares, values).name == "bathtub"


def test_eta_of_scipys_laws():
    ages = np.geomspace(0.01, 30, 20)
    assert eta(stats.gamma(3, scale=2), ages) == pytest.approx(0.5 - 2 / ages, rel=1e-7)
    assert eta(stats.lognorm(0.8), ages) == pytest.approx((1 + np.log(ages) / 0.64) / ages, rel=1e-6)


def test_glasers_rule_on_scipys_inverse_gaussian():
    mean, shape = 3.0, 2.0
    law = stats.invgauss(mean / shape, scale=shape)
    peak = minimize_scalar(lambda t: -law.pdf(t) / law.sf(t), bounds=(0.1, 5), options={"xatol": 1e-9}).x
    found = glaser_shape(law)
    assert (found.eta.name, found.hazard.name) == ("unimodal", "unimodal")
    assert found.eta.change_points == pytest.approx([2 * shape / 3], rel=1e-4)
    assert found.hazard.change_points == pytest.approx([peak], rel=1e-5)


def test_a_falling_eta_can_give_a_bathtub_where_the_support_ends():
    found = glaser_shape(stats.powerlaw(0.5))
    assert (found.eta.name, found.hazard.name) == ("decreasing", "bathtub")
    assert found.hazard.change_points == pytest.approx([0.25])


def test_a_hazard_with_two_turns():
    first, second = stats.weibull_min(3, scale=1), stats.weibull_min(3, scale=4)

    class Mixture:
        def cdf(self, t):
            return (first.cdf(t) + second.cdf(t)) / 2

        def sf(self, t):
            return (first.sf(t) + second.sf(t)) / 2

        def logpdf(self, t):
            return np.log((first.pdf(t) + second.pdf(t)) / 2)

        def ppf(self, share):
            return np.interp(share, self.cdf(ages), ages)

    ages, law = np.linspace(0, 10, 20_001), Mixture()
    rising = np.diff(np.exp(law.logpdf(ages[1:])) / law.sf(ages[1:])) > 0
    found = glaser_shape(law).hazard
    assert found.name == "roller-coaster"
    assert found.change_points == pytest.approx(ages[2:-1][np.diff(rising)], abs=1e-3)
