"""What a log says with no model: the mean cumulative function, the trend, and the machines that stand out."""

import numpy as np
import pandas as pd
import pytest
from places import SHARED, needs_shared

import bathtub
from bathtub.nonparametric.mean_cumulative import by_machine


def log_of(ages, ends, entries=None):
    rows = [(i, age, "failed") for i, own in enumerate(ages) for age in own]
    frame = pd.DataFrame(
        [*rows, *((i, end, "end") for i, end in enumerate(ends))], columns=["machine", "age", "status"]
    )
    return bathtub.read_repairs(frame if entries is None else frame.assign(entry=entries[frame["machine"]]))


def test_the_robust_variance_is_lawless_and_nadeaus_with_ties_and_late_entry():
    random = np.random.default_rng(1)
    entries, ends = random.integers(0, 10, 12), random.integers(15, 30, 12)
    ages = [random.integers(a + 1, b + 1, random.integers(8)) for a, b in zip(entries, ends, strict=True)]
    table = bathtub.mean_cumulative(log_of(ages, ends, entries))
    times = table["time"].to_numpy()
    failures = np.array([(own[:, None] == times).sum(axis=0) for own in ages])
    at_risk = (entries[:, None] < times) & (times <= ends[:, None])
    steps = failures.sum(axis=0) / at_risk.sum(axis=0)
    residuals = (at_risk * (failures - steps) / at_risk.sum(axis=0)).cumsum(axis=1)
    assert table["mean"].tolist() == pytest.approx(steps.cumsum())
    assert table["standard_error"].tolist() == pytest.approx(np.sqrt((residuals**2).sum(axis=0)))
    assert (table["lower"] < table["mean"]).all() and (table["mean"] < table["upper"]).all()


def test_the_verdict_keeps_its_size_when_the_worst_machines_leave_first():
    random, found = np.random.default_rng(1), []
    for _ in range(100):
        rates = random.gamma(1, 8, 20)
        ends = 1 / (1 + rates / 8)
        ages = [random.uniform(0, end, random.poisson(rate * end)) for rate, end in zip(rates, ends, strict=True)]
        found.append(bathtub.trend(log_of(ages, ends)).verdict)
    assert found.count("undetermined") >= 91


@pytest.mark.parametrize(
    ("a", "b", "verdict"), [(2, 1, "increasing"), (0.5, 1, "decreasing"), (0.55, 0.55, "bathtub"), (3, 3, "unimodal")]
)
def test_each_shape_is_found(a, b, verdict):
    found = bathtub.trend(log_of(np.random.default_rng(1).beta(a, b, (10, 20)), np.ones(10)))
    assert found.verdict == verdict and found.p_value < 0.001
    assert (found.laplace_p < 0.001) == (a != b)


def test_only_the_bad_machine_is_named(weibull_log):
    table = by_machine(weibull_log(20, 8000, 1, factors=[4] + [1] * 19))
    assert np.flatnonzero(table["p_value"] < 0.05).tolist() == [0]
    assert table["expected"].sum() == pytest.approx(table["failures"].sum())


@needs_shared
def test_it_finds_the_bathtub_that_the_usual_tests_miss():
    found = bathtub.trend(bathtub.read_repairs(SHARED / "structured" / "lhd_machine.csv"))
    assert found.verdict == "bathtub" and min(found.laplace_p, found.mil_hdbk_p) > 0.4
