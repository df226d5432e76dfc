"""The best maximum of each objective in a batch, from many starts each."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from bathtub.arrays import Array
from bathtub.optimise import tolerances
from bathtub.optimise.newton import Optima, maximise


class Batch(Protocol):
    """`sets` objectives over the same coordinates. A maximum may press an `irregular` coordinate against its bound,
    and still count as interior."""

    sets: int
    irregular: Array

    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]: ...

    def boxes(self, starts: Array, sets: Array) -> tuple[Array, Array, Array]:
        """The starts, repeated for each box in which the objective is smooth, and their lower and upper bounds."""

    def is_spike(self, optima: Optima, sets: Array, interior: Array) -> Array:
        """Which points are to be passed over, however high they are."""


@dataclass(frozen=True)
class SearchResult:
    """A row for each search: its best point that is no spike. Where there is none, the value is −inf.

    `interior` says whether that is a proper maximum, and `spike` is the highest value that was met on a spike.
    """

    optima: Optima
    interior: Array
    spike: Array


def search(
    batch: Batch,
    starts: Array,
    patience: int = 400,
    held: Array | None = None,
    sets: Array | None = None,
    tolerance: float = tolerances.GAIN,
) -> SearchResult:
    """Maximises from `starts`: (searches or 1, starts, parameters).

    There is one search for each objective, unless `sets` names the objective of each. Every start gets one round.
    Then only those that lead, or might yet, go on for up to `patience` iterations. `held`: (searches, parameters)
    marks the coordinates that stay where the search's first start has them.
    """
    sets = np.arange(batch.sets) if sets is None else sets
    searches = len(sets)
    theta, lower, upper = batch.boxes(np.broadcast_to(starts, (searches, *starts.shape[1:])), sets)
    if held is not None:
        theta, lower, upper = (np.where(held[:, None], starts[:, :1], array) for array in (theta, lower, upper))
    each = theta.shape[1]

    def by_search(values: Array) -> Array:
        return values.reshape(searches, each)

    # From here on, each start of each search is a problem of its own.
    sets = sets.repeat(each)
    theta, lower, upper = (array.reshape(len(sets), -1) for array in (theta, lower, upper))
    optima = maximise(batch, theta, sets, lower, upper, tolerances.FIRST_ROUND, tolerance)
    interior = is_interior(batch, optima)
    spike = batch.is_spike(optima, sets, interior)
    for iterations, margin in zip((tolerances.FIRST_ROUND, patience // 4, patience), tolerances.CATCH_UP, strict=True):
        leader = by_search(np.where(spike, -np.inf, optima.value)).max(axis=1).repeat(each)
        rows = np.flatnonzero(~optima.converged & ~spike & (optima.value >= leader - margin))
        if not len(rows) or iterations > patience:
            break
        further = maximise(batch, optima.theta[rows], sets[rows], lower[rows], upper[rows], iterations, tolerance)
        optima.update(rows, further)
        interior[rows] = is_interior(batch, further)
        spike[rows] = batch.is_spike(further, sets[rows], interior[rows])
    highest_spike = by_search(np.where(spike, optima.value, -np.inf)).max(axis=1)
    optima.value[spike] = -np.inf
    chosen = by_search(optima.value + tolerances.TIE * interior).argmax(axis=1) + each * np.arange(searches)
    return SearchResult(optima[chosen], interior[chosen], highest_spike)


def is_interior(batch: Batch, optima: Optima) -> Array:
    """Which points are a strict maximum at which no regular coordinate that is free to move has met a bound."""
    stopped = optima.active & ~batch.irregular & (optima.lower < optima.upper)
    return optima.is_strict_maximum() & ~stopped.any(axis=1)


def better_of(first: SearchResult, second: SearchResult) -> SearchResult:
    """Of two searches of one objective, the first, unless the second is really higher."""
    best = second if second.optima.value[0] > first.optima.value[0] + tolerances.TIE else first
    return SearchResult(best.optima, best.interior, np.maximum(first.spike, second.spike))
