"""A hazard that is constant within bins: choosing the bins, and the likelihood of any kind of lifetime data."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from scipy.special import xlogy

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes

MOST_INTERVALS = 5000
_CELLS = 64
_RIDGE = 1e-9


def quantiles(ages: Array, count: Array, size: int) -> Array:
    """At most `size` of the ages, the first and last among them, with about equal counts between."""
    if not len(ages):
        return ages
    order = ages.argsort()
    passed = np.cumsum(count[order])
    return np.unique(ages[order[np.searchsorted(passed, np.linspace(0, passed[-1], size))]])


def graded_edges(data: Lifetimes, bins: int, least: int) -> Array:
    """Edges from the first entry to the last failure, with `least` failures or more in a bin.

    Bins hold fewer failures towards both ends, where early failure and wear-out show. Every edge is a failure or an
    inspection, so that tied failures and cells are never split.
    """
    failed = ~data.running
    ages, row_age = np.unique(data.upper[failed], return_inverse=True)
    passed = np.cumsum(np.bincount(row_age, data.count[failed]))
    chosen, taken = [data.entry.min()], 0.0
    for target in data.failures * np.sin(np.pi / 2 * np.arange(1, bins) / bins) ** 2:
        index = np.searchsorted(passed, max(round(target), taken + least))
        if round(target) > taken and index < len(ages) and passed[-1] - passed[index] >= least:
            chosen.append(ages[index])
            taken = passed[index]
    edges = np.unique([*chosen, *ages[-1:]])
    if len(edges) < 3:
        return edges
    # A failure at the moment of entry brings no exposure, and a bin of those alone would have an infinite hazard.
    exposed = _exposure(data, edges) > 0
    unbounded = np.flatnonzero(~exposed & (_exact_failures(data, edges) > 0))
    return np.delete(edges, np.maximum(unbounded, 1))


def bin_of(ages: Array, edges: Array) -> Array:
    """The bin (start, end] that each age lies in; the outer bins take whatever lies beyond."""
    return np.searchsorted(edges[1:-1], ages)


@dataclass(frozen=True)
class BinnedLikelihood:
    """The log-likelihood of a hazard in bins. It is concave in the hazard.

    `failures` counts exact failures in each bin and `exposure` the time known to have been survived there.
    A row of `spans` is the length of each bin that lies within one failure interval, shared by `weights` units.
    """

    failures: Array
    exposure: Array
    spans: Array
    weights: Array
    pooled: bool = False

    @classmethod
    def of(cls, data: Lifetimes, edges: Array) -> BinnedLikelihood:
        rows = ~data.running & ~data.exact
        lower, upper, weights = data.lower[rows], data.upper[rows], data.count[rows].astype(float)
        pooled = len(weights) > MOST_INTERVALS
        if pooled:
            lower, upper, weights = _pool(lower, upper, weights, edges)
        spans = np.maximum(np.minimum(upper[:, None], edges[1:]) - np.maximum(lower[:, None], edges[:-1]), 0.0)
        return cls(_exact_failures(data, edges), _exposure(data, edges), spans, weights, pooled)

    def __call__(self, hazard: Array) -> float:
        failing = -np.expm1(-self.spans @ hazard)
        return float(xlogy(self.failures, hazard).sum() - self.exposure @ hazard + xlogy(self.weights, failing).sum())

    def gradient(self, hazard: Array) -> Array:
        exact = self.failures / np.where(self.failures > 0, hazard, 1.0)
        return exact - self.exposure + (self.weights * self._odds(hazard)) @ self.spans

    def information(self, hazard: Array) -> Array:
        """The observed information, with a trace of ridge for bins that the data do not determine."""
        odds = self._odds(hazard)
        matrix = (self.spans.T * (self.weights * odds * (1 + odds))) @ self.spans
        exact = self.failures / np.where(self.failures > 0, hazard, 1.0) ** 2
        failures, exposure = self._rough_table
        # The ridge fades as a hazard grows, or it would brake one that is bound for infinity.
        typical = failures / (hazard + failures / exposure) ** 2
        return matrix + np.diag(exact + _RIDGE * (matrix.diagonal() + typical))

    def maximise(self, cone: Array | None = None) -> Array:
        """The likeliest hazard among the non-negative sums of the columns of `cone`, by Newton steps within it."""
        cone = np.eye(len(self.exposure)) if cone is None else cone
        failures, exposure = self._rough_table
        root = np.sqrt(exposure)
        hazard = _nearest(np.diag(root), failures / root, cone) + 1e-6 * (failures / exposure).min()
        value = self(hazard)
        for _ in range(100):
            gradient, information = self.gradient(hazard), self.information(hazard)
            scale = np.sqrt(information.diagonal())
            factor = np.linalg.cholesky(information / np.outer(scale, scale))
            metric = factor.T * scale
            step = _nearest(metric, metric @ hazard + np.linalg.solve(factor, gradient / scale), cone) - hazard
            gain = gradient @ step
            for length in 0.5 ** np.arange(30):
                trial = np.maximum(hazard + length * step, 0.0)
                if (reached := self(trial)) >= value + 0.1 * length * gain:
                    hazard, value = trial, reached
                    break
            else:
                break
            if gain < 1e-6:
                break
        return hazard

    def _odds(self, hazard: Array) -> Array:
        """The odds of surviving each interval."""
        within = self.spans @ hazard
        return np.exp(-within) / -np.expm1(-within)

    @cached_property
    def _rough_table(self) -> tuple[Array, Array]:
        """Positive failures and exposure of about the right size, to start from and to scale by."""
        failures = self.failures + (self.weights / self.spans.sum(axis=1)) @ self.spans
        exposure = self.exposure + self.weights @ self.spans / 2
        return np.maximum(failures, 0.5), np.where(exposure > 0, exposure, exposure.max() or 1.0)


def _nearest(metric: Array, target: Array, cone: Array) -> Array:
    """The point x of the cone that brings `metric @ x` closest to the target."""
    design = metric @ cone
    norms = np.linalg.norm(design, axis=0)
    return cone @ (scipy.optimize.nnls(design / norms, target, maxiter=100 * len(target))[0] / norms)


def _exact_failures(data: Lifetimes, edges: Array) -> Array:
    exact = data.exact
    return np.bincount(bin_of(data.upper[exact], edges), data.count[exact], len(edges) - 1).astype(float)


def _exposure(data: Lifetimes, edges: Array) -> Array:
    """The time in each bin that units are known to have survived under observation."""
    bins, rows = len(edges) - 1, data.lower > data.entry
    count = data.count[rows]
    partial, through = np.zeros(bins), np.zeros(bins)
    for sign, ages in ((1, data.lower[rows]), (-1, data.entry[rows])):
        index = bin_of(ages, edges)
        partial += sign * np.bincount(index, count * (np.minimum(ages, edges[-1]) - edges[index]), bins)
        through -= sign * np.bincount(index, count, bins).cumsum()
    return np.maximum(partial + through * np.diff(edges), 0.0)


def _pool(lower: Array, upper: Array, weights: Array, edges: Array) -> tuple[Array, Array, Array]:
    """Replace intervals with nearly the same ends by their mean, which errs only in the second order."""
    grid = np.union1d(edges, quantiles(np.append(lower, upper), np.tile(weights, 2), _CELLS))
    pair = np.searchsorted(grid, lower, "right") * (len(grid) + 1) + np.searchsorted(grid, upper)
    total = np.bincount(pair, weights)
    used = total > 0
    start, width = (np.bincount(pair, weights * ages)[used] / total[used] for ages in (lower, upper - lower))
    return start, start + width, total[used]
