"""Draws from several families, and of several modes in series, as one batch of laws."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.families.laws.distribution import Distribution
from bathtub.families.laws.law import Law
from bathtub.families.laws.quantiles import invert


@dataclass(frozen=True, eq=False)
class PooledLaws(Law):
    """`size` laws. Each of the `parts` is a batch of one mode's laws, with the rows of the whole that it adds to.

    A batch's parameters may have a column for each of some units. Ages are a row, or have the shape (laws, units).
    """

    size: int
    parts: Sequence[tuple[Array, Distribution]]

    def _total(self, curve: str, age: ArrayLike) -> Array:
        age = np.asarray(age, dtype=float)
        each = [getattr(laws, curve)(age[rows] if age.ndim == 2 else age) for rows, laws in self.parts]
        total = np.zeros((self.size, max(own.shape[1] for own in each)))
        for (rows, _), own in zip(self.parts, each, strict=True):
            total[rows] += own
        return total

    def cumulative_hazard(self, age: ArrayLike) -> Array:
        return self._total("cumulative_hazard", age)

    def hazard(self, age: ArrayLike) -> Array:
        return self._total("hazard", age)

    @quietly
    def age_at(self, cumulative: ArrayLike) -> Array:
        target = cumulative + np.zeros_like(self.cumulative_hazard(1.0))
        return invert(self.cumulative_hazard, lambda age: np.log(self.hazard(age)), target, np.ones(target.shape))
