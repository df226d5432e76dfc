"""The quadratic hazard a + b t + c t² by its coefficients. On floor cells it is Nair, Sankaran and Ramesh's DQHM."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from bathtub.errors import InputError
from bathtub.families.continuous.quadratic_hazard import quadratic_hazard


class Quadratic(NamedTuple):
    """The coefficients of 1, t and t²."""

    a: float
    b: float
    c: float

    @classmethod
    def of(cls, initial: float, lift: float, wear: float) -> Quadratic:
        """From the parameters of any of the quadratic families."""
        return cls(initial, lift - 2 * (initial * wear) ** 0.5, wear)

    @property
    def params(self) -> dict[str, float]:
        """The parameters of the quadratic families. One that would be zero is the least positive number instead."""
        if min(self.a, self.c) < 0 or self.b < -2 * math.sqrt(self.a * self.c) * (1 + 1e-12):
            raise InputError(f"{self} is negative at some age. It needs a >= 0, c >= 0 and b >= -2 sqrt(a c).")
        values = self.a, self.b + 2 * math.sqrt(self.a * self.c), self.c
        return {name: max(value, 1e-300) for name, value in zip(quadratic_hazard.names, values, strict=True)}

    def distribution(self, cells: str = "floor") -> Any:
        return quadratic_hazard(**self.params).on_cells(cells)

    def in_series(self, *others: Quadratic) -> Quadratic:
        """Theorem 2: the life of a system that fails with the first of its independent parts."""
        return Quadratic(*(sum(column) for column in zip(self, *others, strict=True)))

    def residual(self, age: float) -> Quadratic:
        """Theorem 3: the further life of a unit that has reached an age, which on cells must be a whole number."""
        return Quadratic(self.a + self.b * age + self.c * age**2, self.b + 2 * self.c * age, self.c)

    def scaled(self, factor: float) -> Quadratic:
        """Theorem 4: the life multiplied by a factor. On cells it is exact for X // m, with the factor 1/m."""
        if not factor > 0:
            raise InputError(f"A life can be multiplied only by a positive factor, not {factor}.")
        return Quadratic(self.a / factor, self.b / factor**2, self.c / factor**3)

    def per_cell(self) -> Quadratic:
        """The integral over the cell from x to x + 1, as a quadratic in x. It is −log(1 − h(x))."""
        return Quadratic(self.a + self.b / 2 + self.c / 3, self.b + self.c, self.c)

    @property
    def level_step(self) -> float:
        """The x at which the values at x and x + 1 are equal. Of whole numbers, the lowest value is at its ceiling."""
        return -(self.b + self.c) / (2 * self.c) if self.c else math.nan
