"""The families that exist only in discrete time, against their textbook forms and slow independent searches."""

import mpmath
import numpy as np
import pytest
from places import times
from scipy import optimize, special, stats

from bathtub.data import Lifetimes
from bathtub.families.constructions import mixture, series
from bathtub.families.continuous import weibull
from bathtub.families.discrete import (
    DISCRETE,
    discrete_competing_risk,
    discrete_hjorth,
    discrete_power_law,
    discrete_waring,
)
from bathtub.inference.fit import fit

every_family = pytest.mark.parametrize("family", DISCRETE, ids=lambda family: family.name)


def survival_of(hazard):
    return np.append(1, np.cumprod(1 - np.minimum(hazard, 1))[:-1])


def quadratic(x, initial, lift, wear):
    return initial + (lift - 2 * np.sqrt(initial * wear)) * x + wear * x**2


def power_law(x, shape, end):
    mass = np.arange(1.0, round(end) + 1) ** shape
    return np.append(mass[::-1].cumsum()[::-1] / mass.sum(), np.zeros(len(x)))[: len(x)]


def competing_risk(x, chance, mean, power):
    log_cdf = np.where(x > mean, np.log1p(-special.pdtrc(x - 1, mean)), np.log(special.pdtr(x - 1, mean)))
    return np.where(x == 0, 1.0, (1 - chance) ** x * -np.expm1(power * log_cdf))


# P(X >= x) on x = 0, 1, 2, ..., and the box in log parameters for the slow search.
TEXTBOOK = {
    "discrete_quadratic_hazard": (lambda x, *p: survival_of(quadratic(x, *p)), [(-8, 0), (-25, 0), (-25, 0)]),
    "discrete_hjorth": (lambda x, h, d, w: survival_of(w * x + h / (1 + d * x)), [(-8, 0), (-15, 15), (-20, 0)]),
    "discrete_exponential_quadratic": (
        lambda x, *p: survival_of(1 - np.exp(-quadratic(x, *p))),
        [(-8, 1), (-25, 1), (-25, 1)],
    ),
    "discrete_waring": (lambda x, s, b: survival_of(s / (s + b + x)), [(-4, 13), (-4, 20)]),
    "discrete_power_law": (power_law, None),
    "discrete_inverse_rayleigh": (lambda x, scale: -np.expm1(-((scale / x) ** 2)), [(-2, 6)]),
    "discrete_competing_risk": (competing_risk, [(-8, -1), (0, 6), (-7, 30)]),
}


def typical(family):
    return np.array([np.mean(parameter.typical) for parameter in family.parameters])


def sample(name):
    """Whole numbers, and which of them are failures. A unit still running at x has X >= x."""
    if name == "censored":
        x = np.floor(10 * np.random.default_rng(1).weibull(0.6, 60)).astype(int)
        return np.minimum(x, 15), x < 15
    x = np.array([0, 0, 0, 1, 1, 2, 3, 3, 3, 3]) if name == "heaped" else np.floor(times(name)).astype(int)
    return x, np.ones(len(x), dtype=bool)


@np.errstate(all="ignore")
def loglik(family, values, x, failed):
    survival = TEXTBOOK[family.name][0](np.arange(x.max() + 2.0), *values)
    total = np.log(survival[x] - failed * survival[x + 1]).sum()
    return total if np.isfinite(total) else -1e6


@every_family
def test_the_survival_is_the_textbook_one(family):
    x = np.arange(70.0)
    with np.errstate(all="ignore"):
        expected = TEXTBOOK[family.name][0](x, *typical(family))
    law = family.at(typical(family)).on_cells("floor")
    assert law.sf(x - 1) == pytest.approx(expected, rel=1e-9, abs=1e-14)
    shares = np.array([0.01, 0.3, 0.6, 0.9])
    assert law.ppf(shares).tolist() == [np.argmax(1 - expected[1:] >= share) for share in shares]


@pytest.mark.parametrize(
    ("family", "name"),
    [
        (family, name)
        for family in DISCRETE
        for name in ("aarset", "censored", "heaped")
        if family is not discrete_power_law and (family, name) != (discrete_competing_risk, "heaped")
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_a_fit_is_as_high_as_a_slow_global_search(family, name):
    x, failed = sample(name)
    found = fit(Lifetimes(x, failed, cells="floor"), family)
    box = TEXTBOOK[family.name][1]
    if (family, name) == (discrete_competing_risk, "censored"):
        # In the whole box the slow search is lost on the plateau where the second part never acts.
        box = [*box[:2], (-7, 1)]
    slow = optimize.differential_evolution(
        lambda z: -loglik(family, np.exp(z), x, failed), box, seed=1, popsize=8, maxiter=90, tol=1e-6
    )
    assert found.loglik == pytest.approx(loglik(family, found.values, x, failed), abs=1e-5)
    assert -1e-4 < found.loglik + slow.fun < 0.05


@every_family
def test_a_fit_recovers_the_truth(family):
    truth = typical(family)
    with np.errstate(all="ignore"):
        survival = TEXTBOOK[family.name][0](np.arange(3000.0), *truth)
    x = np.searchsorted(-survival, -np.random.default_rng(5).random(4000)) - 1
    found = fit(Lifetimes(np.minimum(x, 60), x < 60, cells="floor"), family)
    errors = np.array(list(found.standard_errors.values()))
    assert (np.abs(found.values - truth) <= 3.5 * errors).all()
    assert (errors < 0.2 * truth).all()


@pytest.mark.parametrize("name", ["aarset", "heaped", "censored", "last running"])
def test_the_power_laws_end_is_the_best_whole_number(name):
    x, failed = sample("heaped" if name == "last running" else name)
    failed = failed & ~((x == 3) & (name == "last running"))
    profile = {
        end: -optimize.minimize_scalar(
            lambda shape, end=end: -loglik(discrete_power_law, (shape, end), x, failed), bounds=(-4, 4)
        ).fun
        for end in range(x.max() + 1, x.max() + 60)
    }
    found = fit(Lifetimes(x, failed, cells="floor"), discrete_power_law)
    assert found.params["end"] == max(profile, key=profile.get)
    assert found.loglik == pytest.approx(max(profile.values()), abs=1e-6)
    assert found.status == ("boundary" if failed.all() else "ok")
    ends = found.bootstrap(30).estimates["end"].dropna()
    assert len(ends) > 20 and (ends == ends.round()).all()


def test_on_ceil_cells_the_power_law_counts_from_one():
    x = np.array([1, 1, 1, 2, 3, 5, 8, 9])
    found = fit(Lifetimes(x, cells="ceil"), discrete_power_law)
    mass = np.arange(1.0, 10) ** found.params["shape"]
    assert found.params["end"] == 9
    assert found.loglik == pytest.approx(np.log(mass[x - 1] / mass.sum()).sum())


def test_the_power_laws_interval_covers_its_end():
    mass, random = np.arange(1.0, 201) ** -0.4, np.random.default_rng(2)
    samples = random.choice(200, (25, 30), p=mass / mass.sum())
    bounds = np.array(
        [fit(Lifetimes(x, cells="floor"), discrete_power_law).intervals("wald").loc["end"] for x in samples]
    )
    assert (bounds[:, 0] == samples.max(axis=1) + 1).all()
    assert (bounds[:, 1] >= 200).sum() >= 21 and np.median(bounds[:, 1]) < 260


@pytest.mark.parametrize("shape", [-2.5, -1.0, 0.0, 0.7, 12.0])
def test_the_power_law_holds_over_many_cells(shape):
    law = discrete_power_law(shape=shape, end=5000).on_cells("floor")
    expected = power_law(np.arange(5001), shape, 5000)
    assert law.sf(np.arange(5001) - 1) == pytest.approx(expected, rel=1e-6, abs=1e-13)
    assert law.ppf(0.777) == np.argmax(expected[1:] <= 0.223 + 1e-12)


def test_the_waring_keeps_its_heavy_tail():
    law = discrete_waring(shape=1.5, scale=4.0).on_cells("floor")
    for x in (2000, 10**12):
        with mpmath.workdps(40):
            assert law.sf(x - 1) == pytest.approx(float(mpmath.rf(4, x) / mpmath.rf(5.5, x)), rel=1e-11, abs=0)
    assert law.mean() == pytest.approx(stats.betanbinom(1, 1.5, 4).mean(), rel=1e-6)
    assert law.var() == np.inf


def test_the_competing_risk_passes_over_a_spike_on_the_largest_value():
    x, failed = sample("devices")
    found = fit(Lifetimes(x, cells="floor"), discrete_competing_risk)
    slow = optimize.differential_evolution(
        lambda z: -loglik(discrete_competing_risk, np.exp(z), x, failed),
        [(-8, -3), (5, 6.5), (-6, 0)],
        seed=1,
        tol=1e-6,
    )
    assert found.status == "local"
    assert found.loglik == pytest.approx(-slow.fun, abs=1e-3)


def test_a_series_system_and_a_mixture_on_the_lattice():
    x = np.arange(50.0)
    first, second = survival_of(0.003 * x + 0.3 / (1 + x)), np.exp(-((x / 20) ** 5))
    values = {"initial1": 0.3, "decay1": 1.0, "wear1": 0.003, "shape2": 5.0, "scale2": 20.0}
    assert series("s", discrete_hjorth, weibull)(**values).on_cells("floor").sf(x - 1) == pytest.approx(first * second)
    mixed = mixture("m", discrete_hjorth, weibull)(share=0.3, **values).on_cells("floor")
    assert mixed.sf(x - 1) == pytest.approx(0.3 * first + 0.7 * second)


@pytest.mark.parametrize("construction", [series, mixture])
def test_a_construction_on_the_lattice_recovers_the_truth(construction):
    family, scores = construction("both", discrete_waring, weibull), []
    truth = [0.8, 3, 5, 25] if construction is series else [0.4, 0.8, 3, 5, 25]
    for seed in range(4):
        random = np.random.default_rng(seed)
        early = stats.betanbinom(1, 0.8, 3).rvs(3000, random_state=random)
        late = np.floor(25 * random.weibull(5, 3000))
        x = np.minimum(early, late) if construction is series else np.where(random.random(3000) < 0.4, early, late)
        found = fit(Lifetimes(np.minimum(x, 80), x < 80, cells="floor"), family)
        assert found.status == "ok"
        scores.append((found.values - truth) / list(found.standard_errors.values()))
    assert np.abs(np.sum(scores, axis=0) / np.sqrt(len(scores))).max() < 3.5


@pytest.mark.parametrize(
    ("family", "truth"), [(discrete_power_law, (-0.4, 900)), (discrete_competing_risk, (0.001, 700, 0.05))]
)
def test_a_fit_to_so_many_cells_that_the_search_is_binned(family, truth):
    with np.errstate(all="ignore"):
        survival = TEXTBOOK[family.name][0](np.arange(1500.0), *truth)
    x = np.searchsorted(-survival, -np.random.default_rng(1).random(3000)) - 1
    assert len(np.unique(x)) > 400
    found = fit(Lifetimes(x, cells="floor"), family)
    assert found.loglik == pytest.approx(loglik(family, found.values, x, True))
    assert 0 < found.loglik - loglik(family, truth, x, True) < 8
