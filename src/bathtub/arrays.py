"""The array type that every layer passes around, a guard for arithmetic on it, and a way to work on it in pieces."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Decorates a function in which overflow, underflow and NaN are expected, and are dealt with where they arise.
quietly = np.errstate(all="ignore")


def clipped(values: Array, lower: Array | float, upper: Array | float) -> Array:
    """As `np.clip`, whose checks take longer than its work on the few numbers of a small fit."""
    return np.minimum(np.maximum(values, lower), upper)


def tiles(problems: int, columns: int, size: int) -> Iterator[tuple[slice, slice]]:
    """Covers a table of problems by observations with pieces of at most `size` entries."""
    height = max(1, size // max(columns, 1))
    for top in range(0, problems, height):
        for left in range(0, columns, size):
            yield slice(top, top + height), slice(left, left + size)


def apportion(total: int, weights: Array) -> Array:
    """Whole numbers that add up to `total`, each within 1 of its share by the weights."""
    return np.diff(np.round(total * np.cumsum(weights) / np.sum(weights)), prepend=0).astype(int)
