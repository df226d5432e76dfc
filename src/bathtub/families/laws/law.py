"""What continuous and whole-number lifetimes have in common."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import quietly


class Law:
    """What follows from the cumulative hazard, the quantiles and the moments alike in continuous and discrete time."""

    def cumulative_hazard(self, age: ArrayLike) -> Any:
        raise NotImplementedError

    def age_at(self, cumulative: ArrayLike) -> Any:
        raise NotImplementedError

    def moment(self, order: int) -> Any:
        raise NotImplementedError

    def logsf(self, age: ArrayLike) -> Any:
        """The logarithm of `sf`."""
        return -self.cumulative_hazard(age)

    def sf(self, age: ArrayLike) -> Any:
        """P(lifetime > age)."""
        return np.exp(-self.cumulative_hazard(age))

    def cdf(self, age: ArrayLike) -> Any:
        """P(lifetime <= age)."""
        return -np.expm1(-self.cumulative_hazard(age))

    @quietly
    def ppf(self, probability: ArrayLike) -> Any:
        """The least age by which this share has failed."""
        return self.age_at(-np.log1p(-np.asarray(probability, dtype=float)))

    @quietly
    def isf(self, probability: ArrayLike) -> Any:
        """The least age that only this share outlives."""
        return self.age_at(-np.log(probability))

    def median(self) -> Any:
        """The age by which half have failed."""
        return self.ppf(0.5)

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Any:
        """Random lifetimes. `random_state` is a seed or a numpy generator."""
        return self.age_at(np.random.default_rng(random_state).exponential(size=size))

    def mean(self) -> Any:
        """The mean life; inf where the tail is too heavy."""
        return self.moment(1)

    @quietly
    def var(self) -> Any:
        """The variance."""
        second = self.moment(2)
        return np.where(np.isinf(second), np.inf, second - self.mean() ** 2)[()]

    def std(self) -> Any:
        """The standard deviation."""
        return np.sqrt(self.var())
