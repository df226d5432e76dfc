import numpy as np
import pandas as pd
import pytest
from places import times
from scipy import stats

import bathtub
from bathtub import Lifetimes
from bathtub.assess.classes import chi_square
from bathtub.assess.distances import ProductLimitGaps, ks_distance
from bathtub.assess.goodness import resample
from bathtub.blocks import Shard
from bathtub.data.sample import Sample

LAW = bathtub.family("weibull")(shape=0.95, scale=45.0)


def test_on_complete_data_with_ties_the_statistics_are_the_textbook_ones():
    ages, starts = times("aarset"), np.array([0, 10.5, 40.5, 80.5])
    assert ks_distance(Lifetimes(ages), LAW) == pytest.approx(stats.kstest(ages, LAW.cdf).statistic)
    stairs = ProductLimitGaps(Sample.of(Lifetimes(ages)), LAW)
    textbook = -50 - ((2 * np.arange(1, 51) - 1) * (np.log(LAW.cdf(ages)) + LAW.logsf(ages[::-1]))).mean()
    assert stairs.anderson_darling()[0] == pytest.approx(textbook)
    counts = np.histogram(ages, [*starts, np.inf])[0]
    pearson = stats.chisquare(counts, 50 * np.diff(LAW.cdf([*starts, np.inf])), ddof=2)
    own = chi_square(Lifetimes(ages), LAW, starts, estimated=2)
    assert (own.statistic, own.p_value, own.degrees) == pytest.approx((pearson.statistic, pearson.pvalue, 1))
    assert stairs.chi_square(starts[1:])[0] == pytest.approx(pearson.statistic)


@pytest.mark.parametrize(
    ("name", "q", "shape", "expected"), [("aarset", 0.9758, 0.3352, 0.1669), ("devices", 0.9899, 0.2887, 0.1021)]
)
def test_the_distance_on_a_lattice_at_sarhans_printed_estimates(name, q, shape, expected):
    law = bathtub.family("chen")(rate=-np.log(q), shape=shape).on_cells("ceil")
    assert ks_distance(Lifetimes(times(name), cells="ceil"), law) == pytest.approx(expected, abs=5e-5)


def test_the_distance_under_censoring_is_from_kaplan_meier(observed):
    data, law = observed("censored", np.random.default_rng(1), 60)
    units = [np.repeat(data.lower[rows], data.count[rows]) for rows in (~data.running, data.running)]
    curve = stats.ecdf(stats.CensoredData(uncensored=units[0], right=units[1])).sf
    ages = np.concatenate((data.lower, data.lower - 1e-9))
    assert ks_distance(data, law) == pytest.approx(np.abs(curve.evaluate(ages) - law.sf(ages)).max())


@pytest.mark.parametrize("kind", ["complete", "censored", "late", "cells", "inspected", "overlapping", "large"])
def test_p_values_are_uniform_under_the_model_and_small_under_another(kind, observed):
    random, size = np.random.default_rng(1), 900 if kind == "large" else 60

    def p_values(law, size, repeats):
        fits = (bathtub.fit(observed(kind, random, size, law)[0], "weibull") for _ in range(repeats))
        return np.array([fit.goodness(39, seed)["p_value"] for seed, fit in enumerate(fits)])

    null = p_values(None, size, 80)
    assert ((null <= 0.05).sum(axis=0) <= stats.binom.isf(0.001, 80, 0.05)).all()
    assert null.mean(axis=0) == pytest.approx(0.5125, abs=3.3 * np.sqrt(1 / 12 / 80))
    other = bathtub.family("additive_weibull")(shape1=0.5, scale1=30, shape2=6, scale2=12)
    assert (p_values(other, max(size, 200), 8) <= 0.05).mean() > 0.85


def test_shards_give_the_same_rows():
    fit = bathtub.fit(Lifetimes(times("aarset")), "chen")

    def rows(count):
        parts = [resample(fit, 300, 1, Shard(index, count)) for index in range(count)]
        return pd.concat(parts).sort_values("resample").to_numpy()

    assert (rows(1) == rows(4)).all()
