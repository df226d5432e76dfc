import runpy
from dataclasses import asdict

import numpy as np
import pytest
from numpy.testing import assert_allclose
from places import ROOT, SHARED, needs_shared, times
from scipy import optimize, stats

from bathtub.data.lifetimes import Lifetimes
from bathtub.errors import InputError
from bathtub.nonparametric.curves import hazard_curve, plotting_positions, survival_curve, ttt_curve
from bathtub.nonparametric.hazard_shape import shape
from bathtub.nonparametric.log_rank import difference
from bathtub.randomness import stream

SIMULATION = runpy.run_path(str(ROOT / "benchmarks" / "shape_simulation.py"))
observe, weibull = SIMULATION["observe"], SIMULATION["weibull"]
CURVES = (survival_curve, hazard_curve, ttt_curve, plotting_positions)


def survival_at(curve, ages):
    return np.append(1.0, curve.survival)[np.searchsorted(curve.time, ages, "right")]


def test_kaplan_meier_and_its_band_match_scipy():
    rng = stream(1, "tied and censored")
    time, failed = np.append(np.ceil(rng.exponential(10, 80)), 99), np.append(rng.random(80) < 0.7, False)
    curve = survival_curve(Lifetimes(time, failed), level=0.9)
    expected = stats.ecdf(stats.CensoredData.right_censored(time, ~failed)).sf
    band = expected.confidence_interval(0.9, method="log-log")
    assert curve.method == "Kaplan–Meier"
    assert_allclose(curve.start, np.unique(time[failed]))
    for found, reference in ((curve.survival, expected), (curve.lower, band.low), (curve.upper, band.high)):
        assert_allclose(found, reference.evaluate(curve.time))


def test_a_unit_is_at_risk_only_after_its_entry():
    curve = survival_curve(Lifetimes([2, 4, 5, 6, 7], [1, 1, 0, 1, 0], entry=[0, 0, 0, 2, 4.5]))
    assert_allclose(curve.survival, np.cumprod([2 / 3, 2 / 3, 1 / 2]))


def test_a_lone_early_failure_does_not_put_the_curve_at_zero():
    curve = survival_curve(Lifetimes([1, 5, 6, 7, 8], [1, 1, 1, 1, 0], entry=[0, 2, 2, 2, 2]))
    assert_allclose(curve.survival, [3 / 4, 2 / 4, 1 / 4])
    assert curve.given == 1
    assert "pass that age" in curve.note


def test_a_lone_late_entrant_does_not_discard_the_rest():
    curve = survival_curve(Lifetimes([1, 2, 3, 9], entry=[0, 0, 0, 8]))
    assert_allclose(curve.survival, [2 / 3, 1 / 3, 0])
    assert "entered later" in curve.note


def test_turnbull_on_one_visit_each_is_the_isotonic_regression():
    rng = stream(1, "current status")
    visit = np.sort(rng.uniform(0, 2, 300))
    failed = rng.exponential(1, 300) < visit
    curve = survival_curve(Lifetimes.between(np.where(failed, 0, visit), np.where(failed, visit, np.inf)))
    assert curve.method == "Turnbull"
    assert_allclose(1 - survival_at(curve, visit), optimize.isotonic_regression(failed).x, atol=1e-6)


def test_turnbull_with_late_entry_reaches_the_maximum_of_a_direct_search():
    rng = stream(1, "truncated intervals")
    entry = rng.integers(0, 3, 60)
    lower = entry + rng.integers(0, 4, 60)
    upper = np.where(rng.random(60) < 0.7, lower + rng.integers(1, 4, 60), 10)

    def loglik(survival):
        return np.log((survival[lower] - survival[upper]) / survival[entry]).sum()

    def loss(jumps):
        return -loglik(np.concatenate(([1], np.exp(-jumps.cumsum()), [0])))

    best = optimize.minimize(loss, np.full(9, 0.2), bounds=[(1e-9, 20)] * 9)
    curve = survival_curve(Lifetimes.between(lower, np.where(upper == 10, np.inf, upper), entry=entry))
    assert loglik(np.append(survival_at(curve, np.arange(10)), 0)) == pytest.approx(-best.fun, abs=1e-4)


def test_many_overlapping_intervals_are_coarsened_without_bias():
    data = observe(weibull(1.5), "ten visits", stream(1, "large"), 50_000)
    curve, ages = survival_curve(data), np.linspace(0.1, 1.8, 30)
    assert "grid" in curve.note
    assert_allclose(survival_at(curve, ages), np.exp(-(ages**1.5)), atol=0.02)
    hazard = hazard_curve(observe(weibull(1), "ten visits", stream(1, "large"), 50_000))
    assert "pooled" in hazard.note
    assert np.median(hazard.hazard) == pytest.approx(1, abs=0.03)


def test_hazard_by_hand():
    curve = hazard_curve(Lifetimes([1, 2, 3, 5], [1, 1, 0, 1], count=[1, 2, 1, 1], entry=[0, 0, 1, 2.5]))
    assert_allclose(curve.edges, [0, 5])
    assert_allclose(curve.hazard, [4 / 9.5])


def test_hazard_between_inspections_has_its_closed_form():
    data = Lifetimes.between([0, 10, 30], [10, 30, np.inf], count=[40, 30, 30])
    expected = [-np.log(0.6) / 10, -np.log(0.5) / 20]
    assert_allclose(hazard_curve(data).hazard, expected, rtol=1e-5)


def test_hazard_limits_are_poisson():
    curve = hazard_curve(Lifetimes([1, 2, 7], [1, 1, 0]))
    assert_allclose([*curve.lower, *curve.upper], stats.chi2.ppf([0.025, 0.975], [4, 6]) / 20)
    assert_allclose(hazard_curve(Lifetimes([4, 6], [0, 0])).upper, -np.log(0.025) / 10)


def test_ttt_of_complete_data_is_the_classical_one():
    time = np.sort(times("devices"))
    total = np.array([np.minimum(time, age).sum() for age in [0, *time]])
    curve = ttt_curve(Lifetimes(time))
    assert_allclose(curve.share, np.arange(19) / 18)
    assert_allclose(curve.scaled, total / time.sum())
    assert curve.horizon == 420


@pytest.mark.parametrize("scheme", ["censored", "late entry", "cells", "ten visits"])
def test_ttt_of_a_constant_hazard_is_the_diagonal(scheme):
    curve = ttt_curve(observe(weibull(1), scheme, stream(1, scheme), 20_000))
    assert_allclose(curve.scaled, curve.share, atol=0.03)


def test_plotting_positions_of_complete_data_have_order_statistic_limits():
    positions, rank = plotting_positions(Lifetimes(times("devices"))), np.arange(1, 19)
    assert_allclose(positions.probability, (rank - 0.5) / 18)
    assert_allclose([positions.lower, positions.upper], stats.beta.interval(0.95, rank, 19 - rank))


def test_plotting_positions_at_inspections_have_binomial_limits():
    positions = plotting_positions(Lifetimes.between([0, 1, 2], [1, 2, 3], count=[4, 6, 10]))
    assert_allclose(positions.probability, [0.2, 0.5])
    assert_allclose([positions.lower[0], positions.upper[0]], stats.binomtest(4, 20).proportion_ci())


@pytest.mark.parametrize("scheme", ["late entry", "ten visits"])
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(scheme, unit):
    data = observe(weibull(1.5), scheme, stream(1, "unit"))
    scaled = Lifetimes.from_rows(data.lower * unit, data.upper * unit, data.entry * unit, data.count)
    assert_allclose(survival_curve(scaled).lower, survival_curve(data).lower, atol=1e-6)
    assert_allclose(hazard_curve(scaled).upper * unit, hazard_curve(data).upper, rtol=1e-6)
    assert_allclose(ttt_curve(scaled).upper, ttt_curve(data).upper, atol=1e-6)
    assert shape(scaled).p_value == shape(data).p_value


def awkward_data(rng):
    size = rng.choice([1, 2, 3, 5, 12])
    lower = rng.integers(0, rng.choice([2, 4, 30]), size).astype(float)
    upper = lower + rng.choice(rng.choice([0, 0, 1, 3, 50, np.inf], 3), size)
    upper[upper == 0] = 1
    entry = np.floor(rng.random(size) * (lower + 1)) * rng.integers(2)
    return Lifetimes.between(lower, upper, rng.choice([1, 1, 2, rng.choice([5, 10**6])], size), entry)


def check_sound(data):
    for method in CURVES:
        fields = asdict(method(data))
        assert all(np.isfinite(value).all() for value in fields.values() if not isinstance(value, str))
        for name in {"survival", "hazard", "scaled", "probability"} & set(fields):
            assert ((fields["lower"] <= fields[name] + 1e-12) & (fields[name] <= fields["upper"] + 1e-12)).all()
    assert 0 <= shape(data).p_value <= 1


def test_tiny_and_degenerate_data_give_finite_answers():
    rng = stream(1, "awkward")
    fixed = [Lifetimes([5, 6], [0, 0]), Lifetimes([0], [0]), Lifetimes([3]), Lifetimes([3] * 9)]
    for data in [*fixed, Lifetimes([3], entry=[3]), *(awkward_data(rng) for _ in range(25))]:
        check_sound(data)
        assert 0 <= difference({"a": data, "b": awkward_data(rng)}).p_value <= 1


@needs_shared
def test_channing_house_men_whose_first_entrants_all_died():
    rows = np.genfromtxt(SHARED / "clean" / "channing_house.csv", delimiter=",", names=True, dtype=None)
    men = rows[rows["group"] == "Male"]
    curve = survival_curve(Lifetimes(men["time"], men["status"] == "failed", entry=men["entry"]))
    factors = [
        1
        - np.sum((men["time"] == age) & (men["status"] == "failed"))
        / np.sum((men["entry"] < age) & (men["time"] >= age))
        for age in curve.time
    ]
    assert curve.given == 781
    assert_allclose(curve.survival, np.cumprod(factors))


def test_a_level_in_percent_is_refused():
    with pytest.raises(InputError, match=r"Write 0\.95"):
        survival_curve(Lifetimes([1, 2]), level=95)
