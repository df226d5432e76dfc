"""One data set, or a batch of them, split into the terms of the likelihood."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes

# The likelihood evaluates every shared end for each block of intervals, so they must be fewer than a block's own ends.
_MOST_SHARED_ENDS = 6000


@dataclass(frozen=True)
class Term:
    """Rows of one kind. Each array is (sets, rows), or (1, rows) if all sets share it. `upper` is for intervals."""

    age: Array
    weight: Array
    upper: Array | None = None

    def __len__(self) -> int:
        return self.age.shape[1]

    def of(self, sets: Array, columns: slice = slice(None)) -> tuple[Array, Array, Array]:
        """Age, weight and upper end for some of the data sets."""
        upper = self.age if self.upper is None else self.upper
        return pick(self.age, sets, columns), pick(self.weight, sets, columns), pick(upper, sets, columns)

    @cached_property
    def shared_ends(self) -> Array | None:
        """The distinct ends of the intervals, if there are no more of them than intervals, as on a grid."""
        if self.upper is None or len(self.age) > 1 or len(self) < 100:
            return None
        ends = np.union1d(self.age, self.upper)
        return ends if len(ends) <= min(len(self), _MOST_SHARED_ENDS) else None

    def merged(self) -> Term:
        """Sorted, with equal rows made one. The ages must be shared."""
        if not len(self):
            return self
        ends = np.vstack([self.age] if self.upper is None else [self.upper, self.age])
        order = np.lexsort(ends)
        first = np.flatnonzero(np.append(True, np.diff(ends[:, order]).any(axis=0)))
        upper = None if self.upper is None else self.upper[:, order[first]]
        return Term(self.age[:, order[first]], np.add.reduceat(self.weight[:, order], first, axis=1), upper)

    def greatest(self, values: Array) -> Array:
        """The largest of the values at rows that count, in each data set."""
        return np.where(self.weight > 0, values, -np.inf).max(axis=1, initial=-np.inf)


def pick(array: Array, sets: Array, columns: slice = slice(None)) -> Array:
    return array[:, columns] if len(array) == 1 else array[sets, columns]


@dataclass(frozen=True)
class Sample:
    """`size` data sets: exact failures, ages survived, ages of late entry, and failures within intervals."""

    size: int
    exact: Term
    survived: Term
    entered: Term
    interval: Term

    @classmethod
    def of(cls, data: Lifetimes, counts: Array | None = None) -> Sample:
        """The data; or, given a matrix of counts for its rows, a batch of resamples."""
        if counts is not None:
            return cls._weighted(data, counts)
        # Every fit keeps its sample, so the fits to one data set share it.
        return data.derived("sample", lambda: cls._weighted(data, data.count[None]))

    @classmethod
    def _weighted(cls, data: Lifetimes, weights: Array) -> Sample:
        exact, running, late = data.exact, data.running, data.entry > 0

        def term(rows: Array, ages: Array, upper: Array | None = None) -> Term:
            index = rows.nonzero()[0]
            ends = None if upper is None else upper[index][None]
            found = Term(ages[index][None], weights.take(index, axis=1).astype(float), ends)
            # The data keep rows apart that differ only in their entry, but no one term tells them apart.
            return found.merged() if late.any() else found

        return cls(
            len(weights),
            term(exact, data.lower),
            term(running & (data.lower > 0), data.lower),
            term(late, data.entry),
            term(~(exact | running), data.lower, data.upper),
        )

    @classmethod
    def stacked(cls, lower: Array, upper: Array, entry: Array) -> Sample:
        """A batch of separate data sets, given as matrices with a row per data set and a column per unit."""
        entry = np.broadcast_to(entry, lower.shape)
        exact, running = lower == upper, upper == np.inf
        return cls(
            len(lower),
            gather(exact, lower),
            gather(running & (lower > 0), lower),
            gather(entry > 0, entry),
            gather(~(exact | running), lower, upper),
        )

    @cached_property
    def failures(self) -> Array:
        return np.zeros(self.size) + self.exact.weight.sum(1) + self.interval.weight.sum(1)

    @property
    def first_failure(self) -> Array:
        """The least age by which some unit is known to have failed."""
        exact, interval = self.exact, self.interval
        least = -np.maximum(exact.greatest(-exact.age), interval.greatest(-np.asarray(interval.upper)))
        return np.broadcast_to(least, self.size)

    @property
    def reached(self) -> Array:
        """The greatest age that some unit is known to have reached."""
        ages = [term.greatest(term.age) for term in (self.exact, self.survived, self.interval)]
        return np.broadcast_to(np.maximum(np.maximum(ages[0], ages[1]), ages[2]), self.size)


def gather(rows: Array, ages: Array, upper: Array | None = None) -> Term:
    """The chosen rows as counts on shared values if there are few of those; else packed to the left and padded."""
    sets = rows.nonzero()[0]
    width = int(rows.sum(1).max())
    # A complex number holds both ends of an interval, so that one call finds the distinct pairs.
    values = ages[rows] if upper is None else ages[rows] + 1j * upper[rows]
    if len(np.unique(values[: 8 * width])) <= 2 * width:
        distinct, index = np.unique(values, return_inverse=True)
        if len(distinct) <= 2 * width:
            counts = np.bincount(sets * len(distinct) + index, minlength=len(rows) * len(distinct))
            ends = None if upper is None else distinct.imag[None]
            return Term(distinct.real[None], counts.reshape(len(rows), -1).astype(float), ends)
    packed = np.arange(width) < rows.sum(1, keepdims=True)
    table = np.full(packed.shape, values[0])
    table[packed] = values
    table = np.where(packed, table, table[:, :1])
    return Term(table.real, packed.astype(float), None if upper is None else table.imag)
