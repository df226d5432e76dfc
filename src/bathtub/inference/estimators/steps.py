"""The Kaplan–Meier steps of every data set in a batch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.data.sample import Sample


@dataclass(frozen=True)
class Steps:
    """A row per data set and a column per distinct failure, in order of age and padded with a `count` of 0.

    The failures lie in (lower, upper], or at `upper` if the two are equal. The curve falls from `before` to `after`.
    """

    lower: Array
    upper: Array
    count: Array
    before: Array
    after: Array

    @classmethod
    def of(cls, sample: Sample) -> Steps:
        """A unit withdrawn at the age of a failure was at risk of it."""
        exact, interval, survived = sample.exact, sample.interval, sample.survived

        def joined(*parts: Array) -> Array:
            return np.hstack([np.broadcast_to(part, (sample.size, part.shape[1])) for part in parts])

        upper = joined(exact.age, np.asarray(interval.upper), survived.age)
        lower = joined(exact.age, interval.age, survived.age)
        leaving = joined(exact.weight, interval.weight, survived.weight)
        failing = joined(exact.weight, interval.weight, 0 * survived.weight)
        order = upper.argsort(axis=1, kind="stable")
        lower, upper, leaving, failing = (np.take_along_axis(a, order, 1) for a in (lower, upper, leaving, failing))
        at_risk = leaving[:, ::-1].cumsum(axis=1)[:, ::-1]
        after = (1 - failing / np.maximum(at_risk, 1)).cumprod(axis=1)
        real, (lower, upper, total, after) = _packed(failing > 0, lower, upper, failing.cumsum(axis=1), after)
        repeated = np.pad(real[:, 1:] & (upper[:, 1:] == upper[:, :-1]), ((0, 0), (0, 1)))
        real, (lower, upper, total, after) = _packed(real & ~repeated, lower, upper, total, after)
        return cls(lower, upper, np.diff(total, prepend=0.0) * real, shifted(after, 1.0), after)

    @property
    def exact(self) -> Array:
        return self.lower == self.upper

    def last(self, values: Array) -> Array:
        """The value at each data set's last failure, as a column."""
        return np.take_along_axis(values, np.maximum((self.count > 0).sum(axis=1, keepdims=True) - 1, 0), 1)


def shifted(values: Array, first: float) -> Array:
    """Each column's left neighbour."""
    return np.pad(values[:, :-1], ((0, 0), (1, 0)), constant_values=first)


def _packed(keep: Array, *arrays: Array) -> tuple[Array, list[Array]]:
    """The kept entries moved to the left, and which columns hold one. The padding repeats a row's first entry."""
    kept = keep.sum(axis=1, keepdims=True)
    real = np.arange(max(kept.max(), 1)) < kept
    order = (~keep).argsort(axis=1, kind="stable")[:, : real.shape[1]]
    order = np.where(real, order, order[:, :1])
    return real, [np.take_along_axis(array, order, 1) for array in arrays]
