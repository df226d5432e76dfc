"""Standard errors, intervals and the bootstrap: against closed forms, and by their coverage."""

import numpy as np
import pytest
from places import times
from scipy import optimize, stats

import bathtub
from bathtub import Lifetimes
from bathtub.data.sample import Sample
from bathtub.inference.bootstrap import resampled_counts
from bathtub.inference.intervals import wald
from bathtub.inference.profiles import profile
from bathtub.inference.refit import Refitter
from bathtub.models.population.model import Population
from bathtub.models.scheme import Scheme

AARSET = Lifetimes(times("aarset"))


def test_the_lognormal_has_the_normal_theory_errors():
    logs, fit = np.log(times("aarset")), bathtub.fit(AARSET, "lognormal")
    expected = {"shape": logs.std() / 10, "scale": np.exp(logs.mean()) * logs.std() / 50**0.5}
    assert fit.standard_errors == pytest.approx(expected)
    assert np.diag(fit.covariance) == pytest.approx(np.array(list(expected.values())) ** 2)
    half = logs.std() * np.sqrt(np.expm1(stats.chi2.ppf(0.9, 1) / 50))
    assert fit.intervals(level=0.9).loc["scale"].tolist() == pytest.approx(
        np.exp(logs.mean() + np.array([-half, half]))
    )
    half = stats.norm.ppf(0.975) * logs.std() / 50**0.5
    assert fit.intervals("wald").loc["scale"].tolist() == pytest.approx(np.exp(logs.mean() + np.array([-half, half])))


def test_the_additive_weibulls_profile_against_a_direct_search():
    fit = bathtub.fit(AARSET, "additive_weibull")
    for name, bounds in fit.intervals().iterrows():
        others = [other for other in fit.params if other != name]
        for bound in bounds:

            def loss(x, fixed={name: bound}, others=others):  # noqa: B006
                return -fit.family(**fixed, **dict(zip(others, np.exp(x), strict=True))).logpdf(times("aarset")).sum()

            best = optimize.minimize(loss, np.log([fit.params[other] for other in others]), method="Nelder-Mead")
            assert fit.loglik + best.fun == pytest.approx(1.9207, abs=2e-3)


def test_a_parameter_on_an_edge_has_no_error_and_an_open_interval():
    fit = bathtub.fit(AARSET, "generalised_lomax")
    assert np.isnan(fit.standard_errors["tail"])
    assert fit.standard_errors["shape"] == pytest.approx(
        bathtub.fit(AARSET, "gamma").standard_errors["shape"], rel=1e-3
    )
    assert fit.intervals()["upper"].tolist()[1:] == [np.inf, np.inf]


@pytest.mark.parametrize("method", ["wald", "profile"])
@pytest.mark.parametrize(
    ("name", "truth", "limit"),
    [
        ("weibull", (1.5, 10), 12),
        ("chen", (0.02, 0.35), 120),
        ("additive_weibull", (0.5, 100, 5, 50), 70),
        ("haupt_schabe", (0.3, 10), np.inf),
    ],
)
def test_intervals_cover(name, truth, limit, method):
    family, truth, size = bathtub.family(name), np.array(truth, dtype=float), 400
    lives = family.at(truth).rvs((size, 150), random_state=1)
    lower = np.minimum(lives, limit)
    model = Population(family, Lifetimes(lower[0], lives[0] < limit))
    fits = Refitter(model, truth)(model.on(Sample.stacked(lower, np.where(lives < limit, lives, np.inf), np.zeros(1))))
    bounds = wald(fits, 0.95) if method == "wald" else profile(model, fits, 0.95)
    covered = ((bounds[..., 0] <= truth) & (truth <= bounds[..., 1])).mean(axis=0)
    assert covered == pytest.approx(0.95, abs=3.3 * np.sqrt(0.95 * 0.05 / size))


@pytest.mark.parametrize("family", ["weibull", "modified_weibull", "haupt_schabe"])
def test_each_resample_gets_the_fit_that_it_would_get_alone(family):
    estimates = bathtub.fit(AARSET, family).bootstrap(12, seed=3, method="resampling").estimates
    for counts, (_, row) in zip(next(resampled_counts(AARSET.count, 12, 3)), estimates.iterrows(), strict=True):
        resample = np.repeat(AARSET.lower, counts)
        reached = bathtub.family(family)(**row).logpdf(resample).sum()
        assert reached == pytest.approx(bathtub.fit(resample, family).loglik, abs=1e-5)


@pytest.mark.parametrize("method", ["resampling", "parametric"])
def test_the_bootstrap_is_seeded_and_spreads_as_theory_says(method):
    random = np.random.default_rng(1)
    lives, limits = random.weibull(2, 400), random.uniform(0, 2, 400)
    fit = bathtub.fit(Lifetimes(np.minimum(lives, limits), lives < limits), "weibull")
    first, again, other = (fit.bootstrap(600, seed, method) for seed in (1, 1, 2))
    assert first.estimates.equals(again.estimates)
    assert not first.estimates.equals(other.estimates)
    assert first.estimates.std().to_dict() == pytest.approx(fit.standard_errors, rel=0.15)
    for kind in ("percentile", "pivotal", "normal"):
        assert first.intervals(kind).to_numpy() == pytest.approx(fit.intervals().to_numpy(), rel=0.03)


def test_resamples_with_no_estimate_are_counted():
    result = bathtub.fit(Lifetimes([1, 2, 3], [1, 0, 0]), "exponential").bootstrap(2000)
    assert result.failed == result.estimates["scale"].isna().sum()
    assert result.failed / 2000 == pytest.approx((2 / 3) ** 3, abs=0.035)


@pytest.mark.parametrize("kind", ["censored", "late", "cells", "inspected", "overlapping", "large"])
def test_simulated_data_are_observed_as_the_real_ones_were(kind, observed):
    data, law = observed(kind, np.random.default_rng(1), 3000 if kind == "large" else 400)
    sample = Scheme.of(data).simulate(law, 200, np.random.default_rng(2))
    assert (sample.failures + sample.survived.weight.sum(axis=1) <= data.n).all()
    assert sample.failures.mean() == pytest.approx(data.failures, rel=0.1)
    truth = np.array(list(law.params.values()))
    model = Population(law.family, data)
    values = Refitter(model, truth)(model.on(sample)).values
    assert values.mean(axis=0) == pytest.approx(truth, rel=0.02)
    assert values.std(axis=0) == pytest.approx(list(bathtub.fit(data, "weibull").standard_errors.values()), rel=0.3)
