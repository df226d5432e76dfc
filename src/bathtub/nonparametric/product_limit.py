"""The product-limit (Kaplan–Meier) estimate, for every data set in a batch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.data.sample import Sample


def product_limit(failed: Array, at_risk: Array) -> Array:
    """The survival just after each step along the last axis: Π (1 − failed / at risk)."""
    return np.cumprod(1 - failed / np.where(failed > 0, np.maximum(at_risk, failed), 1.0), axis=-1)


def greenwood(failed: Array, at_risk: Array) -> Array:
    """The variance of −log of that survival."""
    return np.cumsum(failed / (at_risk * (at_risk - failed)), axis=-1)


@dataclass(frozen=True)
class ProductLimit:
    """Each array is (sets, steps): a column for each distinct failure, in order of age, padded with a `count` of 0.

    The failures lie in (lower, upper], or at `upper` if the two are equal. Their intervals must not overlap.
    The survival falls from `before` to `after`.
    """

    lower: Array
    upper: Array
    count: Array
    before: Array
    after: Array

    @classmethod
    def of(cls, sample: Sample) -> ProductLimit:
        """A unit withdrawn at the age of a failure was at risk of it, and one that enters at that age was not."""
        exact, interval, survived, entered = sample.exact, sample.interval, sample.survived, sample.entered

        def joined(*parts: Array) -> Array:
            return np.hstack([np.broadcast_to(part, (sample.size, part.shape[1])) for part in parts])

        upper = joined(exact.age, interval.age if interval.upper is None else interval.upper, survived.age, entered.age)
        lower = joined(exact.age, interval.age, survived.age, entered.age)
        leaving = joined(exact.weight, interval.weight, survived.weight, -entered.weight)
        failing = joined(exact.weight, interval.weight, 0 * survived.weight, 0 * entered.weight)
        order = upper.argsort(axis=1, kind="stable")
        lower, upper, leaving, failing = (np.take_along_axis(a, order, 1) for a in (lower, upper, leaving, failing))
        # At risk are those that leave from here on, less those that have yet to enter.
        after = product_limit(failing, leaving[:, ::-1].cumsum(axis=1)[:, ::-1])
        real, (lower, upper, total, after) = _packed(failing > 0, lower, upper, failing.cumsum(axis=1), after)
        # Of failures at one age, the last stands for them all.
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
