from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bathtub.blocks import Shard
from bathtub.families.catalogue import lookup
from bathtub.families.constructions import limited_failure, mixture, series
from bathtub.inference.estimators import ESTIMATORS
from bathtub.inference.simulation import Design, accuracy, coverage, in_order, outcomes, replicate
from bathtub.inference.simulation.design import SamplingPlan

WEIBULL, ML = lookup("weibull"), [ESTIMATORS["ml"]]


def test_the_exponential_has_its_exact_bias_mse_and_coverage():
    family, n = lookup("exponential"), 10
    rows = replicate(Design(family, [[1.0]], [n], ML, intervals=["wald"], replicates=4000), seed=1)
    law = stats.invgamma(n, scale=n) if family.parameters[0].time_power == -1 else stats.gamma(n, scale=1 / n)
    errors, covers = accuracy(rows).iloc[0], coverage(rows).iloc[0]
    reach = np.exp(1.96 / n**0.5)
    assert errors["bias"] == pytest.approx(law.mean() - 1, abs=3 * errors["bias_se"])
    assert errors["bias_se"] == pytest.approx(law.std() / 4000**0.5, rel=0.08)
    assert errors["mse"] == pytest.approx(law.var() + (law.mean() - 1) ** 2, abs=3 * errors["mse_se"])
    assert covers["coverage"] == pytest.approx(law.cdf(reach) - law.cdf(1 / reach), abs=3 * covers["coverage_se"])
    assert covers["width"] == pytest.approx(law.median() * (reach - 1 / reach), abs=3 * covers["width_se"])


def test_every_kind_of_interval_covers_under_censoring():
    methods, kinds = [*ML, ESTIMATORS["least_squares"]], ["wald", "profile", "bootstrap"]
    design = Design(WEIBULL, [[1.5, 2.0]], [60], methods, [0.2], kinds, replicates=150, resamples=99)
    table = coverage(replicate(design, seed=1))
    assert len(table) == 2 * (5 + 3)
    assert table["coverage"].between(0.86, 0.995).all()


@pytest.mark.parametrize("cells", ["exact", "floor", "nearest"])
@pytest.mark.parametrize("cured", [False, True])
def test_the_share_censored_is_the_one_asked_for(cells, cured):
    law = (
        limited_failure("cured", WEIBULL)(shape=1.5, scale=4, susceptible=0.8) if cured else WEIBULL(shape=1.5, scale=4)
    )
    lower, upper = SamplingPlan(law, cells, 0.4).draw(200, 100, np.random.default_rng(1))
    assert np.isfinite(lower).all()
    assert np.isinf(upper).mean() == pytest.approx(0.4, abs=0.012)


def test_failed_fits_are_counted():
    design = Design(lookup("exponential"), [[1.0]], [3], list(ESTIMATORS.values()), [0.6], replicates=1000)
    table = outcomes(replicate(design, seed=1))
    assert table["failed"].tolist() == pytest.approx([0.6**3] * 4, abs=3 * table["failed_se"].max())


def test_like_causes_keep_their_labels():
    design = Design(series("two", WEIBULL, WEIBULL), [[0.5, 3.0, 6.0, 1.0]], [200], ML, replicates=40)
    rows = replicate(design, seed=1).query("status == 'ok'")
    assert rows.query("parameter == 'shape1'")["estimate"].max() < rows.query("parameter == 'shape2'")["estimate"].min()


def test_shards_change_nothing_and_the_seed_does():
    design = Design(WEIBULL, [[1.0, 2.0]], [8, 12], list(ESTIMATORS.values()), [0.3], ["wald"], replicates=600)
    whole = in_order(replicate(design, 1))
    for count in (2, 7):
        parts = pd.concat([replicate(design, 1, Shard(index, count)) for index in range(count)])
        pd.testing.assert_frame_equal(in_order(parts), whole, check_exact=True)
    few = replace(design, replicates=5)
    assert not replicate(few, 1).equals(replicate(few, 2))


def test_ordering_a_mixtures_like_parts_keeps_the_law():
    exponential = lookup("exponential")
    family = mixture("m", exponential, WEIBULL, exponential, exponential)
    random = np.random.default_rng(1)
    values = np.hstack((random.uniform(0.1, 0.9, (50, 3)), random.uniform(0.5, 5, (50, 5))))
    ordered = family.search.ordered(values)
    assert (np.diff(ordered[:, [3, 6, 7]]) > 0).all()
    assert family.at(ordered).sf([0.3, 2, 9]) == pytest.approx(family.at(values).sf([0.3, 2, 9]), rel=1e-12)


@pytest.mark.parametrize("estimator", ["ml", "least_squares"])
def test_a_mixtures_like_parts_do_not_change_places(estimator):
    family = mixture("m", lookup("lognormal"), lookup("lognormal"))
    rows = replicate(Design(family, [[0.3, 0.3, 1, 0.3, 5]], [200], [ESTIMATORS[estimator]], replicates=100), seed=1)
    assert ((rows["estimate"] / rows["truth"] - 1).abs() < 0.5).all()
