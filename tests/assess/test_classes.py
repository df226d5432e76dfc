"""The χ² table, under each way of observing."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import bathtub
from bathtub import InputError, Lifetimes
from bathtub.assess.classes import _upper_tail, chi_square

HALVING = bathtub.family("exponential")(scale=1 / np.log(2))


def test_a_class_expects_the_hazard_that_its_units_were_exposed_to():
    data = Lifetimes([1, 3, 5, 6], [1, 1, 0, 1], entry=[0, 0, 1, 4])
    test = chi_square(data, HALVING, [0, 2, 4])
    assert test.observed.tolist() == [1, 1, 1] and test.degrees == 3
    assert test.expected == pytest.approx(np.log(2) * np.array([4, 3, 3]))


@pytest.mark.parametrize(
    "data", [Lifetimes([1, 2, 3, 3], [1, 1, 1, 0], cells="ceil"), Lifetimes.between([0, 1, 2, 3], [1, 2, 3, np.inf])]
)
def test_on_cells_and_inspections_each_unit_at_risk_is_a_trial(data):
    test = chi_square(data, HALVING, [1, 2] if data.cells == "ceil" else [0, 1])
    assert test.expected == pytest.approx([4 / 2, 5 / 2])
    assert test.statistic == pytest.approx((1 - 2) ** 2 / 1 + (2 - 2.5) ** 2 / 1.25)


@pytest.mark.parametrize("kind", ["complete", "censored", "late", "cells", "inspected"])
def test_under_the_true_law_the_p_values_are_uniform(observed, kind):
    random = np.random.default_rng(1)
    tests = [chi_square(*observed(kind, random, 150)) for _ in range(100)]
    assert stats.kstest([test.p_value for test in tests], "uniform").pvalue > 0.001
    assert all(test.expected.min() >= 4.5 and len(test.classes) > 3 for test in tests)


def test_every_failure_is_counted_once_and_a_wrong_family_is_rejected(observed):
    data, _ = observed("censored", np.random.default_rng(2), 2000)
    test = bathtub.fit(data, "exponential").chi_square()
    assert test.observed.sum() == data.failures and test.expected.sum() == pytest.approx(data.failures)
    assert test.p_value < 1e-6


@pytest.mark.parametrize(
    ("data", "starts", "message"),
    [
        (Lifetimes([1, 2, 3]), [2, 3], "before the first class"),
        (Lifetimes([1, 2, 3]), [0, 3, 2], "rising"),
        (Lifetimes([1, 2, 3], cells="floor"), [0, 1.5], "whole numbers"),
        (Lifetimes.between([0, 2], [2, 4]), [0, 1], "at an inspection"),
        (Lifetimes.between([0, 1], [2, 4]), None, "not inspected together"),
    ],
)
def test_classes_that_the_data_cannot_fill_are_refused(data, starts, message):
    with pytest.raises(InputError, match=message):
        chi_square(data, HALVING, starts)


@pytest.mark.parametrize("degrees", [1, 2, 7, 400])
def test_the_p_value_is_the_upper_tail_of_chi_square(degrees):
    statistics = [0, 1e-9, 0.5, degrees, 900, 1e7, np.inf, np.nan]
    tails = [_upper_tail(statistic, degrees) for statistic in statistics]
    assert tails == pytest.approx(stats.chi2.sf(statistics, degrees), rel=1e-9, abs=0, nan_ok=True)


def test_a_fit_with_its_table_loads_neither_pandas_nor_special_functions(tmp_path):
    path = tmp_path / "lives.csv"
    np.savetxt(path, np.arange(1, 41), header="time", comments="")
    code = "import sys; from bathtub.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", code, "fit", path, "--family", "weibull"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert "observed  expected" in done.stderr
    assert not {"pandas", "scipy.special"} & set(done.stdout.split())
