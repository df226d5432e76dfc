"""The best maximum of each data set in a batch, from many starts each."""

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.models.population.likelihood import Likelihood
from bathtub.models.population.spikes import is_spike
from bathtub.models.population.support import boxes, snap_to_corners
from bathtub.optimise.newton import Optima, maximise

_FIRST_ROUND = 40
# An interior maximum is preferred to an edge that beats it by no more than this.
_TIE = 1e-6


@dataclass(frozen=True)
class SearchResult:
    """A row per data set: its best point that is not a spike. Where there is none, the value is -inf.

    `interior` is a proper maximum, perhaps with the support's end pinned. `spike` is the best value on a spike.
    """

    peaks: Optima
    interior: Array
    spike: Array

    def values(self, likelihood: Likelihood) -> Array:
        """The parameters in the data's unit; NaN where there is no estimate."""
        values = snap_to_corners(likelihood, likelihood.coordinates.values(self.peaks.theta))
        return np.where(np.isfinite(self.peaks.value)[:, None], values, np.nan)


def search(
    likelihood: Likelihood,
    starts: Array,
    spread: float,
    patience: int = 400,
    held: Array | None = None,
    sets: Array | None = None,
) -> SearchResult:
    """Climb from `starts`, coordinates of shape (searches or 1, starts, parameters).

    There is one search for each data set, unless `sets` names the data set of each. Every start gets one round.
    Then only those that lead, or might yet, go on for up to `patience` iterations. `held` marks, for each search,
    the coordinates that stay where its first start has them.
    """
    sets = np.arange(likelihood.sample.size) if sets is None else sets
    size = len(sets)
    theta, lower, upper = boxes(likelihood, np.broadcast_to(starts, (size, *starts.shape[1:])), sets)
    if held is not None:
        theta, lower, upper = (np.where(held[:, None], starts[:, :1], array) for array in (theta, lower, upper))
    each = theta.shape[1]
    owner = np.repeat(np.arange(size), each)
    sets = sets[owner]
    theta, lower, upper = (array.reshape(len(sets), -1) for array in (theta, lower, upper))
    peaks = maximise(likelihood, theta, sets, lower, upper, _FIRST_ROUND)
    interior, spike = _judge(likelihood, peaks, sets, spread)
    for iterations, margin in ((_FIRST_ROUND, 3.0), (patience // 4, 0.3), (patience, 0.0)):
        best = np.where(spike, -np.inf, peaks.value).reshape(size, each).max(axis=1)
        rows = np.flatnonzero(~peaks.settled & ~spike & (peaks.value >= best[owner] - margin))
        if not len(rows) or iterations > patience:
            break
        further = maximise(likelihood, peaks.theta[rows], sets[rows], lower[rows], upper[rows], iterations)
        peaks.update(rows, further)
        interior[rows], spike[rows] = _judge(likelihood, further, sets[rows], spread)
    peaks_or_none = np.where(spike, -np.inf, peaks.value)
    chosen = (peaks_or_none + _TIE * interior).reshape(size, each).argmax(axis=1) + each * np.arange(size)
    highest_spike = np.where(spike, peaks.value, -np.inf).reshape(size, each).max(axis=1)
    peaks.value[:] = peaks_or_none
    best = peaks[chosen]
    if likelihood.family.ordered and held is None:
        best = _in_order(likelihood, best, sets[chosen])
    return SearchResult(best, interior[chosen], highest_spike)


def _in_order(likelihood: Likelihood, peaks: Optima, sets: Array) -> Optima:
    """The same points, with interchangeable components in the family's order."""
    coordinates = likelihood.coordinates
    values = coordinates.values(peaks.theta)
    ordered = likelihood.family.ordered(values) if likelihood.family.ordered else values
    rows = np.flatnonzero((ordered != values).any(axis=1) & np.isfinite(peaks.value))
    if len(rows):
        peaks.theta[rows] = coordinates.of(ordered[rows])
        _, peaks.gradient[rows], peaks.hessian[rows] = likelihood(peaks.theta[rows], sets[rows])
    return peaks


def is_interior(likelihood: Likelihood, peaks: Optima) -> Array:
    regular = ~likelihood.family.irregular
    return peaks.curved() & ~(peaks.pinned & regular & (peaks.lower < peaks.upper)).any(axis=1)


def _judge(likelihood: Likelihood, peaks: Optima, sets: Array, spread: float) -> tuple[Array, Array]:
    interior = is_interior(likelihood, peaks)
    # With two parameters or fewer there is no second part to form a spike, so only an edge needs the test.
    suspect = np.isfinite(peaks.value) & (~interior | (likelihood.size > 2))
    spike = np.zeros(len(sets), dtype=bool)
    if suspect.any():
        spike[suspect] = is_spike(likelihood, peaks.theta[suspect], sets[suspect], interior[suspect], spread)
    if likelihood.family.onset:
        # A density with a pole at its onset is a spike once that meets a failure.
        onset = likelihood.family.names.index(likelihood.family.onset)
        spike |= peaks.gradient[:, onset] > 1e6
    return interior, spike
