import numpy as np
import pytest
from places import times
from scipy import optimize, stats

from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.errors import InputError
from bathtub.families.catalogue import lookup
from bathtub.inference.estimators import ESTIMATORS, bootstrap, estimate
from bathtub.inference.refit import Refitter
from bathtub.models.population.model import Population
from bathtub.nonparametric.product_limit import ProductLimit

WEIBULL = lookup("weibull")
RANKED = ["least_squares", "quantiles", "spacings"]


def weibull(shape, scale):
    return stats.weibull_min(shape, scale=scale)


def least(loss):
    options = {"xatol": 1e-8, "fatol": 1e-12}
    return np.exp(
        optimize.minimize(lambda x: loss(weibull(*np.exp(x))), [0, 4], method="Nelder-Mead", options=options).x
    )


def values(data, method):
    return list(estimate(data, WEIBULL, method).values())


def test_steps_are_scipys_kaplan_meier_in_every_row_of_a_batch():
    random = np.random.default_rng(1)
    ages, failed = np.round(random.exponential(30, (20, 15))) + 1, random.random((20, 15)) < 0.7
    steps = ProductLimit.of(Sample.stacked(ages, np.where(failed, ages, np.inf), np.zeros(1)))
    for i, real in enumerate(steps.count > 0):
        curve = stats.ecdf(stats.CensoredData.right_censored(ages[i], ~failed[i])).sf
        distinct, counts = np.unique(ages[i, failed[i]], return_counts=True)
        assert (steps.upper[i, real].tolist(), steps.count[i, real].tolist()) == (distinct.tolist(), counts.tolist())
        assert steps.after[i, real] == pytest.approx(curve.evaluate(distinct))


def test_least_squares_uses_midranks_on_ties():
    ages = times("aarset")
    target = 1 - (stats.rankdata(ages) - 0.5) / len(ages)
    expected = least(lambda law: ((law.sf(ages) - target) ** 2).sum())
    assert values(Lifetimes(ages), "least_squares") == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("name", ["aarset", "devices"])
def test_quantile_matching_has_the_weibulls_closed_form(name):
    first, third = np.quantile(times(name), [0.25, 0.75], method="hazen")
    shape = np.log(np.log(0.25) / np.log(0.75)) / np.log(third / first)
    assert values(Lifetimes(times(name)), "quantiles") == pytest.approx([shape, third / np.log(4) ** (1 / shape)], 1e-4)


def test_spacings_agree_with_scipy_without_ties():
    ages = times("devices")
    bounds = {"c": (0.2, 5), "loc": (0, 0), "scale": (50, 500)}
    result = stats.fit(stats.weibull_min, ages, bounds, method="mse", optimizer=_polished).params
    assert values(Lifetimes(ages), "spacings") == pytest.approx([result.c, result.scale], rel=1e-3)


def _polished(loss, bounds):
    return optimize.minimize(loss, [1, 0, 150], bounds=bounds, method="Nelder-Mead", options={"xatol": 1e-7})


def test_spacings_give_a_tie_its_density_and_a_running_unit_its_survival():
    ages, running = times("aarset"), np.array([20.0, 70.0, 90.0])
    distinct, counts = np.unique(ages, return_counts=True)

    def loss(law):
        gaps = np.diff(law.cdf(distinct), prepend=0, append=1)
        return -(np.log(gaps).sum() + (counts - 1) @ law.logpdf(distinct) + law.logsf(running).sum())

    data = Lifetimes(np.append(ages, running), np.arange(53) < 50)
    assert values(data, "spacings") == pytest.approx(least(loss), rel=1e-4)


@pytest.mark.parametrize("cells", ["exact", "floor", "ceil"])
@pytest.mark.parametrize("method", RANKED)
def test_every_estimator_finds_the_truth_in_a_large_censored_sample(method, cells):
    random = np.random.default_rng(2)
    life, end = 6 * random.weibull(1.7, 20_000), random.integers(1, 20, 20_000)
    data = Lifetimes(np.minimum(life, end), life < end, cells=cells)
    assert values(data, method) == pytest.approx([1.7, 6], rel=0.03)


@pytest.mark.parametrize("method", ESTIMATORS)
def test_a_batch_gives_what_its_data_sets_give_alone(method):
    random = np.random.default_rng(3)
    ages, failed = random.weibull(2, (5, 25)), random.random((5, 25)) < 0.8
    model = Population(WEIBULL, Lifetimes(ages[0]))
    refitter = Refitter(model, np.array([2.0, 1.0]))
    batch = ESTIMATORS[method](refitter, model.on(Sample.stacked(ages, np.where(failed, ages, np.inf), np.zeros(1))))
    alone = [values(Lifetimes(*row), method) for row in zip(ages, failed, strict=True)]
    assert batch.values == pytest.approx(np.array(alone), rel=1e-3)


@pytest.mark.parametrize("method", RANKED)
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (Lifetimes([3, 3, 3, 3]), "too few distinct"),
        (Lifetimes([1, 2, 3], [0, 0, 0]), "No unit has failed"),
        (Lifetimes([2, 3, 5], entry=[0, 1, 0]), "entered late"),
        (Lifetimes.between([1, 2, 6], [3, 4, 7]), "overlapping"),
    ],
)
def test_data_without_an_estimate_are_refused_with_the_reason(method, data, reason):
    with pytest.raises(InputError, match=reason):
        estimate(data, WEIBULL, method)


def test_the_bootstrap_of_a_median_match_has_the_spread_of_a_median():
    ages = np.random.default_rng(4).exponential(size=200)
    found = bootstrap(Lifetimes(ages), lookup("exponential"), "quantiles", 3000).values[:, 0]
    medians = np.median(np.random.default_rng(5).choice(ages, (3000, 200)), axis=1)
    assert np.log(found).std() == pytest.approx(np.log(medians).std(), rel=0.08)
