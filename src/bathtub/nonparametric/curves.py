"""The data's own curves, with no family assumed: survival, hazard, total time on test, and plotting positions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, expit, exprel, gammaincinv, ndtri

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes
from bathtub.errors import InputError
from bathtub.nonparametric.piecewise import BinnedLikelihood, graded_edges
from bathtub.nonparametric.turnbull import Steps, estimate
from bathtub.randomness import stream

_MOST_BINS = 20
_LEAST_FAILURES = 3
_DRAWS = 1000
_KNOTS = 300


@dataclass(frozen=True)
class SurvivalCurve:
    """The curve is 1 at age `given`. It drops somewhere in each [start, time], to `survival`."""

    start: Array
    time: Array
    survival: Array
    lower: Array
    upper: Array
    given: float
    method: str
    note: str


@dataclass(frozen=True)
class HazardCurve:
    """The hazard in each bin (edges[i], edges[i + 1]]."""

    edges: Array
    hazard: Array
    lower: Array
    upper: Array
    note: str


@dataclass(frozen=True)
class TTTCurve:
    """The scaled total time on test, from (0, 0) to (1, 1). A constant hazard gives the diagonal.

    At age t = `time`, `share` is (S(given) − S(t)) / (S(given) − S(horizon)), and `scaled` is the area under S from
    `given` to t over the area from `given` to `horizon`. The band is for `scaled` at each share.
    """

    time: Array
    share: Array
    scaled: Array
    lower: Array
    upper: Array
    given: float
    horizon: float
    note: str


@dataclass(frozen=True)
class PlottingPositions:
    """The probability of failure by each age, for units that reach the age `given`. It is never 0 or 1."""

    time: Array
    probability: Array
    lower: Array
    upper: Array
    given: float
    note: str


def survival_curve(data: Lifetimes, level: float = 0.95) -> SurvivalCurve:
    """Kaplan–Meier, or Turnbull if any failure is an interval, with a pointwise band on the log(−log) scale."""
    tail, steps = _tail(level), estimate(data)
    finite = steps.cumulative[: len(steps.variance)]
    stretch = np.exp(np.minimum(-ndtri(tail) * np.sqrt(steps.variance) / finite, 100.0))
    lower, upper = np.exp(-finite * stretch), np.exp(-finite / stretch)
    if steps.at_risk_last:
        # Greenwood's formula fails at 0. The binomial limit for no survivor among the last units stands in.
        before = upper[-1] if len(upper) else 1.0
        lower, upper = np.append(lower, 0.0), np.append(upper, -before * np.expm1(np.log(tail) / steps.at_risk_last))
    method = "Kaplan–Meier" if (data.exact | data.running).all() else "Turnbull"
    survival = np.exp(-steps.cumulative)
    return SurvivalCurve(steps.start, steps.time, survival, lower, upper, steps.given, method, steps.note)


def hazard_curve(data: Lifetimes, level: float = 0.95) -> HazardCurve:
    """Failures over exposure in bins, with Poisson limits that widen for what intervals leave unknown."""
    tail = _tail(level)
    if not (data.lower > data.entry).any():
        none = np.empty(0)
        return HazardCurve(np.array([data.entry.min()]), none, none, none, _NO_EXPOSURE)
    edges, likelihood, hazard, worth = _fit_in_bins(data)
    exposure = np.divide(worth, hazard, out=likelihood.exposure.copy(), where=hazard > 0)
    lower = np.where(worth > 0, gammaincinv(worth, tail), 0.0) / exposure
    return HazardCurve(edges, hazard, lower, gammaincinv(worth + 1, 1 - tail) / exposure, _binning_note(likelihood))


def ttt_curve(data: Lifetimes, level: float = 0.95, seed: int = 1) -> TTTCurve:
    """The total-time-on-test plot of the survival curve up to its last drop: Barlow and Campo's for complete data."""
    tail, steps = _tail(level), estimate(data)
    if not len(steps.time) or steps.time[-1] == steps.given:
        none = np.empty(0)
        return TTTCurve(none, none, none, none, none, steps.given, steps.given, steps.note or _NO_EXPOSURE)
    share, scaled = _ttt(steps.start, steps.time, steps.cumulative, steps.given)
    below, above = _ttt_margins(steps, share, tail, stream(seed, "total time on test"))
    lower, upper = np.maximum(scaled - below, 0.0), np.minimum(scaled + above, 1.0)
    time = np.append(steps.given, steps.time)
    return TTTCurve(time, share, scaled, lower, upper, steps.given, float(time[-1]), steps.note)


def plotting_positions(data: Lifetimes, level: float = 0.95) -> PlottingPositions:
    """The middle of each step at an exact failure, so (i − ½)/n for complete data; its top at an inspection.

    The limits are those of an order statistic, or of a binomial at an inspection, in a complete sample of the size
    that has the survival curve's variance.
    """
    tail, steps = _tail(level), estimate(data)
    after = -np.expm1(-steps.cumulative)
    before = np.append(0.0, after)[:-1]
    size = np.expm1(steps.cumulative[: len(steps.variance)]) / steps.variance
    if steps.at_risk_last:
        size = np.append(size, size[-1] if len(size) else steps.at_risk_last)
    exact = steps.start == steps.time
    probability = np.where(exact, (before + after) / 2, after)
    shown = probability < 1
    exact, size, probability = exact[shown], size[shown], probability[shown]
    last = size * after[shown]
    first = np.where(exact, np.minimum(size * before[shown] + 1, last), last)
    lower = _beta_quantile(first, size - first + 1, tail)
    upper = _beta_quantile(last + ~exact, size - last + exact, 1 - tail)
    lower, upper = np.minimum(lower, probability), np.maximum(upper, probability)
    return PlottingPositions(steps.time[shown], probability, lower, upper, steps.given, steps.note)


_NO_EXPOSURE = "No unit is known to have survived any time under observation, so the hazard cannot be estimated."


def _tail(level: float) -> float:
    if not 0 < level < 1:
        raise InputError(f"level {level!r} is not between 0 and 1. Write 0.95 for a 95% band.")
    return (1 - level) / 2


def _fit_in_bins(data: Lifetimes) -> tuple[Array, BinnedLikelihood, Array, Array]:
    """Edges, likelihood, hazard, and the number of exact failures that would fix each bin's hazard as well."""
    bins = min(round(data.failures**0.5) + 1, _MOST_BINS)
    edges = np.union1d(graded_edges(data, bins, _LEAST_FAILURES)[:-1], [data.entry.min(), data.oldest])
    while True:
        likelihood = BinnedLikelihood.of(data, edges)
        if not len(likelihood.weights):
            exposure = np.where(likelihood.exposure > 0, likelihood.exposure, np.inf)
            return edges, likelihood, likelihood.failures / exposure, likelihood.failures
        hazard = likelihood.maximise()
        information = likelihood.information(hazard)
        scale = np.sqrt(information.diagonal())
        worth = (hazard * scale) ** 2 / np.linalg.inv(information / np.outer(scale, scale)).diagonal()
        weakest = int(worth.argmin())
        if len(worth) == 1 or worth[weakest] >= _LEAST_FAILURES / 2:
            return edges, likelihood, hazard, worth
        # Bins much narrower than the intervals trade failures with their neighbours and zigzag.
        beside = np.concatenate(([np.inf], worth, [np.inf]))
        edges = np.delete(edges, weakest + int(beside[weakest + 2] < beside[weakest]))


def _binning_note(likelihood: BinnedLikelihood) -> str:
    notes = []
    if ((likelihood.spans > 0).sum(axis=1) > 1).any():
        notes.append("Failures whose interval spans several bins are shared among them by maximum likelihood.")
    if likelihood.pooled:
        notes.append(f"Intervals with nearly the same ends were pooled into {len(likelihood.weights)}.")
    return " ".join(notes)


def _ttt(start: Array, time: Array, cumulative: Array, given: float) -> tuple[Array, Array]:
    """Share and scaled time on test, along the last axis of `cumulative`."""
    origin = np.zeros((*cumulative.shape[:-1], 1))
    cumulative = np.concatenate((origin, cumulative), axis=-1)
    jumps = np.diff(cumulative)
    # Within an interval the hazard is taken as constant, so that exponential data on cells keep to the diagonal.
    height = np.where(jumps < np.inf, exprel(-jumps), 0.5)
    area = np.exp(-cumulative[..., :-1]) * (start - np.append(given, time[:-1]) + (time - start) * height)
    area, failed = np.concatenate((origin, area.cumsum(axis=-1)), axis=-1), -np.expm1(-cumulative)
    return failed / failed[..., -1:], area / area[..., -1:]


def _ttt_margins(steps: Steps, share: Array, tail: float, rng: np.random.Generator) -> tuple[Array, Array]:
    """How far the band lies below and above the curve, from survival curves drawn with the estimate's covariance."""
    finite = len(steps.variance)
    knots = np.arange(finite)
    if steps.covariance is not None:
        noise = rng.standard_normal((_DRAWS, finite)) @ np.linalg.cholesky(steps.covariance).T
        draws = np.sort(np.abs(steps.cumulative[:finite] + noise))
    else:
        if finite > _KNOTS:
            knots = np.unique(np.rint((finite - 1) * np.sin(np.linspace(0, np.pi / 2, _KNOTS)) ** 2).astype(int))
        mean, variance = (np.diff(values[knots], prepend=0.0) for values in (steps.cumulative, steps.variance))
        draws = rng.gamma(mean**2 / variance, variance / mean, (_DRAWS, len(knots))).cumsum(axis=1)
    if steps.at_risk_last:
        knots, draws = np.append(knots, finite), np.column_stack((draws, np.full(_DRAWS, np.inf)))
    start, time = steps.start[np.append(0, knots[:-1] + 1)], steps.time[knots]
    knot_share, centre = _ttt(start, time, steps.cumulative[knots], steps.given)
    curves = [np.interp(knot_share, *curve) for curve in zip(*_ttt(start, time, draws, steps.given), strict=True)]
    low, high = np.quantile(curves, [tail, 1 - tail], axis=0)
    return np.interp(share, knot_share, (centre - low).clip(0)), np.interp(share, knot_share, (high - centre).clip(0))


def _beta_quantile(a: Array, b: Array, probability: float) -> Array:
    # The exact inverse is slow for large counts, where the logit is as good as normal.
    quantile = expit(np.log(a / b) + ndtri(probability) * np.sqrt(1 / a + 1 / b))
    small = np.minimum(a, b) < 2000
    quantile[small] = betaincinv(a[small], b[small], probability)
    return quantile
