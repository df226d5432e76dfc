"""Counts data in steps of age without rounding them, which a test on many units would detect."""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.families.laws.distribution import Distribution

_ROWS = 5000


@quietly
def shared_among_steps(data: Lifetimes, edges: Array, law: Distribution) -> Sample:
    """The counts that `law` expects, given the data, had units entered, left and been inspected only at `edges`.

    A unit counts from the first edge after its entry, and a running one up to the first edge after its age.
    """
    cumulatives = law.cumulative_hazard(edges)
    blocks = [slice(top, top + _ROWS) for top in range(0, len(data.lower), _ROWS)]
    failed, survived, entered = np.sum([_counts(data, rows, edges, cumulatives, law) for rows in blocks], axis=0)

    def at_edges(weights: Array) -> Term:
        kept = (weights > 0) & (edges > 0)
        return Term(edges[kept][None], weights[kept][None])

    steps = np.flatnonzero(failed)
    intervals = Term(edges[steps][None], failed[steps][None], edges[steps + 1][None])
    return Sample(1, at_edges(0 * failed), at_edges(survived), at_edges(entered), intervals)


def _counts(data: Lifetimes, rows: slice, edges: Array, cumulatives: Array, law: Distribution) -> Array:
    """For some rows: the failures in the step after each edge, and the units that leave and enter at it."""
    lower, upper, count, size = data.lower[rows], data.upper[rows], data.count[rows], len(edges)
    running, every = upper == np.inf, np.arange(len(lower))
    spent = law.cumulative_hazard(lower)
    beyond = np.where(running, -1.0, np.expm1(spent - law.cumulative_hazard(np.where(running, lower, upper))))

    def alive(row: Array, edge: Array) -> Array:
        share = np.nan_to_num(1 - np.expm1(spent[row] - cumulatives[edge]) / beyond[row], nan=0.5).clip(0, 1)
        return count[row] * np.where(edges[edge] >= upper[row], 0.0, np.where(edges[edge] <= lower[row], 1.0, share))

    start, stop = (
        edges.searchsorted(ages).clip(max=size - 1) for ages in (data.entry[rows], np.where(running, lower, upper))
    )
    first = np.maximum(edges.searchsorted(lower) - 1, start)
    spans = np.maximum(stop - first, 0)
    row = every.repeat(spans)
    step = np.arange(len(row)) + (first + spans - spans.cumsum())[row]
    return np.array(
        [
            np.bincount(step, np.maximum(alive(row, step) - alive(row, step + 1), 0.0), size),
            np.bincount(stop, alive(every, stop), size),
            np.bincount(start, alive(every, start), size),
        ]
    )
