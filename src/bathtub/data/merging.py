"""Sorting rows and merging the equal ones, so that cost follows distinct values, not units."""

import numpy as np

from bathtub.arrays import Array


def merge_rows(
    lower: Array, upper: Array, entry: Array | None, count: Array | None
) -> tuple[Array, Array, Array, Array]:
    """Lower, upper, entry and count, sorted in that order, with equal rows made one."""
    if entry is None and count is None and len(lower) > 1000:
        running = upper == np.inf
        if (running | (lower == upper)).all():
            return _merge_right_censored(lower, running)
    order = lower.argsort()
    lower, upper = lower[order], upper[order]
    entry = np.zeros(len(lower)) if entry is None else entry[order]
    count = np.ones(len(lower), dtype=np.int64) if count is None else count[order]
    tied = lower[1:] == lower[:-1]
    if not tied.any():
        return lower, upper, entry, count
    # Sorting on three keys is several times slower than on one, so only rows that tie on the first pay for it.
    unsettled = tied & ((upper[1:] != upper[:-1]) | (entry[1:] != entry[:-1]))
    if unsettled.any():
        rows = np.flatnonzero(np.append(tied, False) | np.append(False, tied))
        order = rows[np.lexsort((entry[rows], upper[rows], lower[rows]))]
        upper[rows], entry[rows], count[rows] = upper[order], entry[order], count[order]
        tied &= (upper[1:] == upper[:-1]) & (entry[1:] == entry[:-1])
    first = np.concatenate(([True], ~tied)).nonzero()[0]
    return lower[first], upper[first], entry[first], np.add.reduceat(count, first)


def _merge_right_censored(ages: Array, running: Array) -> tuple[Array, Array, Array, Array]:
    """Ages are not negative, so their bits sort as they do, and the sign bit is free to carry the status along.
    Sorting one array of values is four times quicker than sorting indices and then gathering by them."""
    keys = ages.view(np.uint64) << np.uint64(1)
    keys |= running
    keys.sort()
    count = np.ones(len(keys), dtype=np.int64)
    fresh = keys[1:] != keys[:-1]
    if not fresh.all():
        first = np.append(True, fresh).nonzero()[0]
        keys, count = keys[first], np.diff(first, append=len(keys))
    running = (keys & np.uint64(1)).astype(bool)
    keys >>= np.uint64(1)
    lower = keys.view(float)
    return lower, np.where(running, np.inf, lower), np.zeros(len(lower)), count
