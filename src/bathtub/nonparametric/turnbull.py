"""The nonparametric maximum-likelihood lifetime distribution: Turnbull (1976), and Kaplan–Meier as its special case.

It is solved for the jumps of −log S. In those the log-likelihood is concave, and late entry costs nothing: a unit
just counts as a survivor of the steps between its entry and its last sight alive.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.data.coarsening import inspected_at
from bathtub.data.lifetimes import Lifetimes
from bathtub.nonparametric.npmle import covering, npmle_jumps
from bathtub.nonparametric.piecewise import quantiles
from bathtub.nonparametric.product_limit import greenwood, product_limit

# The covariance of overlapping steps is a full matrix, whose inverse is slow beyond this size.
MOST_STEPS = 1000
# A first drop among fewer units than this can move the whole curve by a fifth.
_THIN_RISK_SET = 5


@dataclass(frozen=True)
class Steps:
    """−log S just after each step, for units that reach the age `given`. It is infinite where the curve ends at 0.

    `variance` belongs to the finite values, and so does `covariance`, which is None if the jumps are independent.
    `at_risk_last` counts the units that fail in a final drop to 0.
    """

    start: Array
    time: Array
    cumulative: Array
    variance: Array
    covariance: Array | None
    at_risk_last: float
    given: float
    note: str


@dataclass(frozen=True)
class _Support:
    """The places where the curve may drop. Failure row i covers the places first[i] to stop[i] − 1."""

    start: Array
    time: Array
    survivors: Array
    first: Array
    stop: Array
    weights: Array

    @property
    def overlapping(self) -> bool:
        return bool((self.stop - self.first > 1).any())


def estimate(data: Lifetimes) -> Steps:
    notes = []
    support = _support(data)
    if support.overlapping and len(support.time) > MOST_STEPS:
        grid = _grid(data)
        support = _support(inspected_at(data, grid))
        notes.append(
            f"The intervals overlap in too many ways to solve whole, so ages were moved to a grid of {len(grid)}."
        )
    size, given = len(support.time), float(data.entry.min())
    if not size:
        none = np.empty(0)
        return Steps(none, none, none, none, None, 0.0, given, "No unit has failed, so the curve stays at 1.")

    begin, end = _main_stretch(support)
    if begin:
        given = float(support.time[begin - 1])
        notes.append(
            f"No unit under observation is known to have survived age {given:.4g}, which would put the curve at 0 "
            "before later units entered. The curve is for units that pass that age."
        )
    elif given > 0:
        notes.append(f"No unit was observed before age {given:.4g}: the curve is for units that reach it.")
    if end < size - 1:
        notes.append(f"The curve reaches 0 at age {support.time[end]:.4g}, so units that entered later do not show.")

    rows = (support.first >= begin) & (support.stop <= end)
    first, stop, weights = support.first[rows] - begin, support.stop[rows] - begin, support.weights[rows]
    survivors = support.survivors[begin:end]
    if (stop - first > 1).any():
        jumps, converged = npmle_jumps(survivors, first, stop, weights)
        kept = np.flatnonzero(jumps > 1e-8 * jumps.cumsum())
        covariance = _covariance(jumps[kept], np.searchsorted(kept, first), np.searchsorted(kept, stop), weights)
        cumulative, variance = jumps[kept].cumsum(), covariance.diagonal()
        notes.append("The intervals overlap, so the band is approximate and tends to be narrow.")
        if not converged:
            notes.append("The search for the curve stopped before it had fully settled.")
    else:
        failures = np.bincount(first, weights, end - begin)
        kept, covariance = np.flatnonzero(failures), None
        counts = failures[kept], (survivors + failures)[kept]
        cumulative, variance = -np.log(product_limit(*counts)), greenwood(*counts)
    if len(kept) and survivors[kept[0]] < _THIN_RISK_SET <= survivors.max() / 2:
        notes.append("The first drop rests on very few units, and the level of the whole curve depends on it.")

    places, at_risk_last = kept + begin, 0.0
    if end < size:
        cumulative, places = np.append(cumulative, np.inf), np.append(places, end)
        at_risk_last = max(float(support.weights[support.first == end].sum()), 1.0)
    start, time = support.start[places], support.time[places]
    return Steps(start, time, cumulative, variance, covariance, at_risk_last, given, " ".join(notes))


def _support(data: Lifetimes) -> _Support:
    """Turnbull's innermost intervals, which an entry also closes (Frydman 1994)."""
    failed = ~data.running
    ages = np.unique(np.concatenate((data.lower, data.upper[failed], data.entry)))
    # Age k has position 2k + 1, so that an exact failure is the interval from position 2k, just before it.
    lower = 2 * np.searchsorted(ages, data.lower) + 1 - data.exact
    upper = 2 * np.searchsorted(ages, data.upper[failed]) + 1
    entry = np.minimum(2 * np.searchsorted(ages, data.entry) + 1, lower)
    size = 2 * len(ages)
    opens, closes = np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
    opens[lower] = closes[upper] = closes[entry] = True
    marks = np.flatnonzero(opens | closes)
    left, right = marks[:-1], marks[1:]
    covered = covering(lower[failed], upper, data.count[failed], size)[left] > 0
    inner = opens[left] & closes[right] & covered
    left, right = left[inner], right[inner]
    survivors = covering(entry, lower, data.count, size)[left]

    first, stop = np.searchsorted(left, lower[failed]), np.searchsorted(right, upper, "right")
    pairs, row_pair = np.unique(first * (len(left) + 1) + stop, return_inverse=True)
    first, stop = np.divmod(pairs, len(left) + 1)
    return _Support(
        ages[left // 2], ages[right // 2], survivors, first, stop, np.bincount(row_pair, data.count[failed])
    )


def _main_stretch(support: _Support) -> tuple[int, int]:
    """A place with no survivor cuts the curve. Of the stretches between such places, the one with most failures."""
    cuts = np.flatnonzero(support.survivors == 0)
    stretch = int(np.bincount(np.searchsorted(cuts, support.first), support.weights).argmax())
    bounds = np.concatenate(([-1], cuts, [len(support.time)]))
    return int(bounds[stretch]) + 1, int(bounds[stretch + 1])


def _covariance(jumps: Array, first: Array, stop: Array, weights: Array) -> Array:
    """The inverse of the observed information for −log S, on the steps that are not zero."""
    cumulative = np.append(0.0, jumps.cumsum())
    size, within = len(cumulative), cumulative[stop] - cumulative[first]
    bend = weights * np.exp(-within) / np.expm1(-within) ** 2
    links = np.bincount(first * size + stop, bend, size * size).reshape(size, size)
    links = links + links.T
    return np.linalg.inv((np.diag(links.sum(axis=1) * (1 + 1e-12)) - links)[1:, 1:])


def _grid(data: Lifetimes) -> Array:
    """Quantiles of the ends of the failures' intervals, and fewer of the ages of exit and of entry."""
    failed = ~data.running
    ends = np.append(data.lower[failed], data.upper[failed])
    parts = ((ends, np.tile(data.count[failed], 2), 400), (data.lower, data.count, 100), (data.entry, data.count, 100))
    return np.unique(np.concatenate([quantiles(*part) for part in parts]))
