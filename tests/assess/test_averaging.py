"""The pieces behind the headline, each against a closed form or scipy."""

import numpy as np
import pytest
from scipy import integrate, stats

import bathtub
from bathtub import Lifetimes
from bathtub.assess.averaging import family_weights
from bathtub.assess.ranking import fit_all
from bathtub.decide.uncertainty import Draws
from bathtub.families.spline import Spline
from bathtub.inference.posterior import Posterior
from bathtub.models.population.model import Population

KNOTS = np.log([2.0, 5.0, 9.0, 20.0])


def test_a_spline_with_equal_shapes_is_the_weibull():
    law, ages = Spline.through(KNOTS, np.log(7.0)).at(np.array([0.0, *[2.5] * 4])), np.array([0.1, 3, 9, 40])
    assert law.logsf(ages) == pytest.approx(stats.weibull_min.logsf(ages, 2.5, scale=7))
    assert law.logpdf(ages) == pytest.approx(stats.weibull_min.logpdf(ages, 2.5, scale=7))


def test_a_splines_hazard_integrates_to_its_cumulative_hazard():
    law = Spline.through(KNOTS, np.log(7.0)).at(np.array([-1.0, 1.5, 0.3, 4.0, 2.0]))
    for age in (1.0, 6.0, 30.0):
        area = integrate.quad(law.hazard, 0, age, points=np.exp(KNOTS[np.log(age) > KNOTS]).tolist() or None)[0]
        assert law.cumulative_hazard(age) == pytest.approx(area, rel=1e-6)


@pytest.mark.parametrize("kind", ["censored", "late", "overlapping"])
def test_a_splines_derivatives_match_differences(observed, kind):
    data, _ = observed(kind, np.random.default_rng(1), 40)
    likelihood = Population(Spline.through(KNOTS, np.log(7.0)), data).likelihood()
    theta, step, sets = np.array([[-0.5, 0.3, -0.4, 0.8, 0.1]]), 1e-5 * np.eye(5), np.zeros(5, dtype=int)
    with np.errstate(all="ignore"):
        value, gradient, hessian = likelihood(theta, sets[:1])
        up, down = likelihood(theta + step, sets), likelihood(theta - step, sets)
        assert likelihood.value(theta, sets[:1]) == pytest.approx(value)
    assert gradient[0] == pytest.approx((up[0] - down[0]) / 2e-5, abs=1e-5)
    assert hessian[0] == pytest.approx((up[1] - down[1]) / 2e-5, abs=1e-5)


def posterior_draws(data, family):
    fit = bathtub.fit(data, family)
    return Posterior.around(fit.model, fit.values).draw(8000, np.random.default_rng(1))


def test_the_posterior_of_a_rate_is_a_gamma():
    scales = posterior_draws(Lifetimes([3, 10, 22, 40], [1, 1, 1, 0]), "exponential")[:, 0]
    assert stats.kstest(75 / scales, stats.gamma(3).cdf).statistic < 0.03


def test_the_posterior_of_a_lognormals_centre_is_students():
    logs = np.array([0.2, 0.9, 1.1, 1.7, 2.6, 2.8])
    fit = bathtub.fit(np.exp(logs), "lognormal")
    medians = fit.family.at(posterior_draws(fit.data, "lognormal")).ppf(0.5)[:, 0]
    assert stats.kstest((np.log(medians) - logs.mean()) / stats.sem(logs), stats.t(5).cdf).statistic < 0.03


def test_the_sampler_follows_a_bent_ridge():
    """Three failures in a large fleet tie the scale to the shape along a narrow curve. The reference is a grid."""
    ages = np.array([500.0, 700.0, 900.0])
    fit = bathtub.fit(Lifetimes([*ages, 1000], [1, 1, 1, 0], [1, 1, 1, 2000]), "weibull")
    shapes, scales = np.geomspace(0.1, 20, 400)[:, None], np.geomspace(1e3, 1e15, 3000)
    height = sum(stats.weibull_min.logpdf(age, shapes, scale=scales) for age in ages) - 2000 * (1000 / scales) ** shapes
    for name, grid in (("shape", shapes), ("scale", scales)):
        error = fit.standard_errors[name] / fit.params[name]
        height = height + stats.norm.logpdf(np.log(grid), np.log(fit.params[name]), 8 * error)
    exact = np.exp(height - height.max()).sum(axis=1).cumsum()
    shares = [0.025, 0.5, 0.975]
    drawn = np.quantile(posterior_draws(fit.data, "weibull")[:, 0], shares)
    assert drawn == pytest.approx(np.interp(shares, exact / exact[-1], shapes[:, 0]), rel=0.08)


def test_copies_of_a_family_share_its_weight():
    data = Lifetimes(np.random.default_rng(3).gamma(2, size=80))
    copies = [
        bathtub.family(f"copy{i}", cumulative_hazard="(t/s)**k", parameters={"s": "positive", "k": "positive"})
        for i in range(3)
    ]
    fits = fit_all(data, ["lognormal", "weibull", *copies])
    assert family_weights(fits)[0] == pytest.approx(family_weights(fits[:2])[0], rel=0.05)


@pytest.mark.parametrize("law", [stats.weibull_min(0.6, scale=50), stats.lognorm(0.4, scale=3), stats.gamma(30)])
@pytest.mark.parametrize("late", [False, True])
def test_a_tabulated_law_is_the_law(law, late):
    given = law.ppf(0.5) * late
    lives = law.ppf(np.linspace(0.52, 0.7, 30) if late else np.linspace(0.05, 0.7, 30))
    draws = Draws.pooled(Lifetimes(lives, entry=np.full(30, given)), lambda ages: np.tile(-law.logsf(ages), (3, 1)))
    shares = np.array([0.01, 0.3, 0.9])
    ages = law.isf(law.sf(given) * (1 - shares))
    assert draws.given == given
    assert draws.law.ppf(shares) == pytest.approx(ages, rel=0.005)
    assert draws.laws.cdf(ages)[2] == pytest.approx(shares, rel=0.02)
    assert draws.law.hazard(ages) == pytest.approx(law.pdf(ages) / law.sf(ages), rel=0.02)
    assert draws.law.mean() == pytest.approx(law.expect(lb=given, conditional=True), rel=0.005)
    assert draws.law.mean_residual_life(ages[1]) == pytest.approx(
        law.expect(lb=ages[1], conditional=True) - ages[1], rel=0.01
    )
