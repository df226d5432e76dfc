"""A continuous lifetime as it is recorded on whole-number cells."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import quietly
from bathtub.data.lifetimes import CELL_OFFSET, whole_number
from bathtub.families.formulas import Formulas
from bathtub.families.laws.law import Law
from bathtub.families.laws.turning import HazardShape, turns

# A sum over more cells than this gives way to an integral.
_MOST_CELLS = 50_000


class Continuous(Protocol):
    """What is needed of the lifetime behind the whole number."""

    @property
    def family(self) -> Formulas: ...
    @property
    def params(self) -> dict[str, Any]: ...
    def cumulative_hazard(self, age: ArrayLike) -> Any: ...
    def age_at(self, cumulative: ArrayLike) -> Any: ...
    def moment_beyond(self, age: ArrayLike, order: int) -> Any: ...


Behind = TypeVar("Behind", bound=Continuous)


@dataclass(frozen=True)
class Discretised(Law, Generic[Behind]):
    """The whole number X that records a continuous lifetime. As in scipy, sf(x) is P(X > x)."""

    continuous: Behind
    cells: str

    @property
    def family(self) -> Formulas:
        return self.continuous.family

    @property
    def params(self) -> dict[str, Any]:
        return self.continuous.params

    @property
    def first(self) -> int:
        """The least value of X."""
        return 1 if self.cells == "ceil" else 0

    def cumulative_hazard(self, age: ArrayLike) -> Any:
        """-log P(X > x)."""
        return self.continuous.cumulative_hazard(np.floor(age) + CELL_OFFSET[self.cells] + 1)

    @quietly
    def hazard(self, age: ArrayLike) -> Any:
        """P(X = x | X >= x)."""
        age = np.asarray(age, dtype=float)
        before, after = self.cumulative_hazard(age - 1), self.cumulative_hazard(age)
        return np.where(age > np.floor(age), 0.0, np.where(np.isinf(after), 1.0, -np.expm1(before - after)))[()]

    @quietly
    def logpmf(self, age: ArrayLike) -> Any:
        return np.log(self.hazard(age)) - self.cumulative_hazard(np.asarray(age) - 1)

    def pmf(self, age: ArrayLike) -> Any:
        return np.exp(self.logpmf(age))

    def age_at(self, cumulative: ArrayLike) -> Any:
        """The least x at which the cumulative hazard reaches a given value."""
        value = whole_number(self.continuous.age_at(cumulative), self.cells)
        # The continuous quantile may fall a rounding error past the edge of the right cell.
        reached = self.cumulative_hazard(value - 1) >= np.asarray(cumulative) * (1 - 1e-12)
        return np.maximum(np.where(reached, value - 1, value), self.first)[()]

    @quietly
    def _beyond(self, start: float, order: int) -> float:
        """E[X^order - start^order | X >= start]: a sum over cells, and an integral for a tail too long to sum."""
        reached = self.cumulative_hazard(start - 1)
        if np.isinf(reached):
            return 0.0
        values = np.arange(start, min(self.age_at(reached + 50), start + _MOST_CELLS) + 1)
        total = ((values + 1) ** order - values**order) @ np.exp(reached - self.cumulative_hazard(values))
        edge = values[-1] + CELL_OFFSET[self.cells] + 1.5
        share = np.exp(reached - self.continuous.cumulative_hazard(edge))
        if share == 0:
            return float(total)
        # The summand at x is the integrand at x + 1/2, and the cell's survival is that of a slightly different age.
        tail, shift = self.continuous.moment_beyond(edge, order), CELL_OFFSET[self.cells] + 0.5
        if order > 1 and tail < np.inf:
            tail -= order * shift * self.continuous.moment_beyond(edge, order - 1)
        return float(total + share * tail)

    def moment(self, order: int) -> Any:
        return self._beyond(0.0, order)

    def mean_residual_life(self, age: ArrayLike) -> Any:
        """E[X - x | X >= x]."""
        return np.vectorize(lambda x: self._beyond(float(np.ceil(x)), 1) + np.ceil(x) - x)(age)[()]

    @quietly
    def hazard_shape(self) -> HazardShape:
        """The shape of the discrete hazard, and the whole numbers at which it turns."""
        last = min(float(self.age_at(460.0)) + 1, 1e7)
        values = np.arange(self.first, min(last, _MOST_CELLS) + 2)
        values = np.union1d(values, np.round(np.geomspace(values[-1], max(last, values[-1]), 200)))
        cumulatives = self.cumulative_hazard(values)
        values, cumulatives = (
            values[: np.isfinite(cumulatives).sum() + 1],
            cumulatives[: np.isfinite(cumulatives).sum() + 1],
        )
        name, indices = turns(
            cumulatives - self.cumulative_hazard(values - 1), 1e-13 * np.nan_to_num(cumulatives, posinf=0)
        )
        return HazardShape(name, tuple(values[indices].tolist()))
