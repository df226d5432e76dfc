"""Large data on a grid of ages, so that a search or a bootstrap costs the same at any size."""

import numpy as np

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes
from bathtub.data.sample import Sample, Term

# A search on this many ages finds the same peak as on every row, and a polish on this many leaves two Newton steps.
SEARCH_BINS, POLISH_BINS = 400, 6000
# An interval costs about as much as two exact ages. A grid of fewer bins than the least would blur a bathtub's walls.
_INTERVALS_PER_BIN, _LEAST_BINS = 1.5, 32


def coarsen(data: Lifetimes, bins: int) -> Lifetimes:
    """The data with every age moved to the nearest of about `bins` ages. Small data come back unchanged.

    The map is monotone, so a row keeps its kind, except that an interval inside one bin becomes exact. Bins narrow
    towards both ends, and the most extreme ages stay where they are, because they decide the tails of a fit.
    Further columns are left behind.
    """
    if len(data.lower) <= bins:
        return data
    # Every family that is fitted to the data asks for the same grids.
    return data.derived(("coarsened", bins), lambda: _with_few_intervals(data, bins))


def _with_few_intervals(data: Lifetimes, bins: int) -> Lifetimes:
    """Where each unit has an interval of its own, their number grows as the square of the grid's, so it is thinned."""
    size = bins
    while True:
        coarse = _on_grid(data, _grid(data, size, extremes=8 if size == bins else 2))
        between = ~(coarse.exact | coarse.running)
        excess = len(np.unique(coarse.lower[between] + 1j * coarse.upper[between])) / (_INTERVALS_PER_BIN * bins)
        if excess <= 1 or size <= _LEAST_BINS:
            return coarse
        size = max(int(0.9 * size / np.sqrt(excess)), _LEAST_BINS)


def _on_grid(data: Lifetimes, grid: Array) -> Lifetimes:
    cuts = np.concatenate(([0.0], np.sqrt(grid[:-1]) * np.sqrt(grid[1:]), [np.finfo(float).max]))
    ages = np.concatenate(([0.0], grid, [np.inf]))
    size = len(ages)
    if _is_right_censored(data):
        # Each bin holds at most two kinds of row, so they can be counted without sorting.
        sample, bins = Sample.of(data), np.arange(size)
        counts = np.column_stack([_count_by_bin(term, cuts) for term in (sample.exact, sample.survived)]).ravel()
        # The likelihood has no term for a unit that is running at age 0.
        counts[1] = data.count[: data.lower.searchsorted(0.0, "right")].sum()
        keys = np.column_stack((bins * size + bins, bins * size + size - 1)).ravel()[counts > 0]
        counts = counts[counts > 0]
    else:
        # The rows are sorted by their lower end, so it is the few cuts that are looked up, not the many rows.
        lower = np.repeat(np.arange(len(cuts)), np.diff(data.lower.searchsorted(cuts, "right"), prepend=0))
        entry, upper = cuts.searchsorted(data.entry), cuts.searchsorted(data.upper)
        keys, rows = np.unique((entry * size + lower) * size + upper, return_inverse=True)
        counts = np.bincount(rows, data.count)
    return Lifetimes.from_rows(ages[keys // size % size], ages[keys % size], ages[keys // size**2], counts, data.cells)


def _is_right_censored(data: Lifetimes) -> bool:
    """Such data can be very large, so they are read from the likelihood's own arrays, with no further copy."""
    return data.derived("right-censored", lambda: not data.entry.any() and bool((data.running | data.exact).all()))


def _count_by_bin(term: Term, cuts: Array) -> Array:
    """The units up to each cut, since the one before; and none beyond the last."""
    ends = term.age[0].searchsorted(cuts, "right")
    starts, counts = np.append(0, ends[:-1]), np.zeros(len(cuts) + 1)
    counts[:-1][ends > starts] = np.add.reduceat(term.weight[0], starts[ends > starts])
    return counts


def group_into_intervals(data: Lifetimes, bins: int) -> Lifetimes:
    """The data as if units were inspected at about `bins` ages. Such data come back unchanged, unless large."""
    failed = ~data.running
    if not data.exact.any() and len(data.lower) <= 8 * bins:
        ages = np.unique(np.concatenate((data.lower, data.upper[failed], data.entry)))
        if len(ages) <= 2 * bins:
            return data
    grid = np.append(0.0, _grid(data, bins, extremes=1))
    if len(grid) <= bins // 3 and data.count[data.exact].sum() > 3 * len(grid):
        # Exact failures that pile up on a few ages must stay near them, not spread over the whole gap before.
        grid = np.union1d(grid, grid[1:] - np.diff(grid) / 32)
    while True:
        grouped = inspected_at(data, grid)
        failures = ~grouped.running
        if len(np.unique(grouped.lower[failures] + 1j * grouped.upper[failures])) <= 8 * bins:
            return grouped
        grid = np.union1d(grid[::2], grid[-1])


def inspected_at(data: Lifetimes, grid: Array) -> Lifetimes:
    """The data as if units were inspected at the rising ages `grid`.

    Each age moves to the nearest inspection; widening the intervals instead would bias a fit and flatten a curve.
    A failure whose two ends meet lies between the inspections around it.
    """
    failed, middles = ~data.running, (grid[:-1] + grid[1:]) / 2
    lower, upper = middles.searchsorted(data.lower), middles.searchsorted(data.upper)
    met = failed & (lower == upper)
    upper[met] = grid.searchsorted((data.lower[met] + data.upper[met]) / 2).clip(1, len(grid) - 1)
    lower[met] = upper[met] - 1
    entry = np.minimum(middles.searchsorted(data.entry), lower)
    return Lifetimes.from_rows(grid[lower], np.where(failed, grid[upper], np.inf), grid[entry], data.count)


def _grid(data: Lifetimes, bins: int, extremes: int = 8) -> Array:
    if _is_right_censored(data):
        columns = [Sample.of(data).exact.age[0], Sample.of(data).survived.age[0]]
    else:
        running = data.running
        columns = [data.lower[~running], data.lower[running], np.sort(data.entry[data.entry > 0])]
        if not (data.exact | running).all():
            columns.append(np.sort(data.upper[~running]))
    columns = [column[column.searchsorted(0.0, "right") :] for column in columns]
    return np.unique(np.concatenate([[], *(spread_over(ages, bins, extremes) for ages in columns if len(ages))]))


def spread_over(ages: Array, bins: int, extremes: int = 8) -> Array:
    """Some of the sorted ages: evenly by rank, closer towards both ends, and the most extreme few."""
    shares = 0.5 - 0.5 * np.cos(np.pi * (0.5 - 0.5 * np.cos(np.linspace(0, np.pi, bins // 8))))
    shares = np.concatenate((shares, np.linspace(0, 1, bins // 4)))
    return np.concatenate((ages[(shares * (len(ages) - 1)).astype(int)], ages[:extremes], ages[-extremes:]))
