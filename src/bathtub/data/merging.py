"""Sorting rows and merging the equal ones, so that cost follows distinct values, not units."""

from collections.abc import Sequence

import numpy as np

from bathtub.arrays import Array


def merge_rows(
    lower: Array, upper: Array, entry: Array | None, count: Array | None, columns: Sequence[Array] = ()
) -> list[Array]:
    """Lower, upper, entry, count and any further columns, sorted by all but the count, with equal rows made one."""
    if entry is None and count is None and not columns and len(lower) > 1000:
        running = upper == np.inf
        if (running | (lower == upper)).all():
            return _merge_right_censored(lower, running)
    order = lower.argsort()
    entry = np.zeros(len(lower)) if entry is None else entry[order]
    count = np.ones(len(lower), dtype=np.int64) if count is None else count[order]
    keys = [lower[order], upper[order], entry, *(column[order] for column in columns)]
    tied = keys[0][1:] == keys[0][:-1]
    if tied.any():
        # Sorting on every key is several times slower than on one, so only rows that tie on the first pay for it.
        if (tied & ~_same_as_previous(keys[1:])).any():
            rows = np.flatnonzero(np.append(tied, False) | np.append(False, tied))
            order = rows[np.lexsort([key[rows] for key in reversed(keys)])]
            for array in (*keys[1:], count):
                array[rows] = array[order]
            tied &= _same_as_previous(keys[1:])
        first = np.flatnonzero(np.append(True, ~tied))
        keys, count = [key[first] for key in keys], np.add.reduceat(count, first)
    return [*keys[:3], count, *keys[3:]]


def _same_as_previous(keys: Sequence[Array]) -> Array:
    return np.logical_and.reduce([key[1:] == key[:-1] for key in keys])


def _merge_right_censored(ages: Array, running: Array) -> list[Array]:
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
    running = (keys.astype(np.uint8) & 1).view(bool)
    keys >>= np.uint64(1)
    lower = keys.view(float)
    return [lower, np.where(running, np.inf, lower), np.zeros(len(lower)), count]
