"""A parameter's domain, and the unconstrained coordinate in which it is searched."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.errors import InputError

# exp(600) leaves room for any unit of time before a float overflows.
_LOG_LIMIT = 600.0
# A share within exp(−30) of 1 can barely be told from 1 in a float.
_LOGIT_LIMIT = 30.0


@dataclass(frozen=True)
class Parameter:
    """A named number in the open interval (lower, upper).

    `time_power` is its dimension: 1 for an age, -1 for a rate, 0 for a shape; in `a * t**b` it is -b for a.
    `typical` spans its usual values when ages are about 1. The search stops at `most`, where one is needed
    because special functions lose their accuracy.
    """

    name: str
    lower: float
    upper: float
    time_power: Any = 0
    typical: tuple[float, float] = (0.3, 3.0)
    most: float | None = None

    @property
    def symbol(self) -> sympy.Symbol:
        if self.lower >= 0 and self.upper <= 1:
            # sympy carries an assumption that it does not know; this one says that 1 - symbol is positive too.
            return sympy.Symbol(self.name, positive=True, share=True)
        return sympy.Symbol(self.name, positive=True) if self.lower >= 0 else sympy.Symbol(self.name, real=True)

    @property
    def limits(self) -> tuple[float, float]:
        """How far the coordinate may go."""
        if self.upper < np.inf:
            return -_LOGIT_LIMIT, _LOGIT_LIMIT
        if self.lower == -np.inf:
            return -1e100, 1e100
        return -_LOG_LIMIT, _LOG_LIMIT if self.most is None else float(np.log(self.most))

    def check(self, value: Any, owner: str) -> None:
        """Refuses a value, or an array of them, that is missing or lies outside the domain."""
        try:
            numbers = np.asarray(np.nan if value is None else value, dtype=float)
        except (TypeError, ValueError):
            numbers = np.array(np.nan)
        if not np.all((numbers > self.lower) & (numbers < self.upper)):
            raise InputError(
                f"{owner} needs a value of {self.name} between {self.lower:g} and {self.upper:g}, not {value}."
            )

    def in_terms_of(self, coordinate: sympy.Expr) -> sympy.Expr:
        """The parameter as a function of its coordinate."""
        if self.upper < np.inf:
            return self.lower + (self.upper - self.lower) / (1 + sympy.exp(-coordinate))
        return coordinate if self.lower == -np.inf else sympy.exp(coordinate) + (self.lower or 0)

    def value(self, coordinate: Array) -> Array:
        if self.upper < np.inf:
            return self.lower + (self.upper - self.lower) / (1 + np.exp(-coordinate))
        return coordinate if self.lower == -np.inf else np.exp(coordinate) + self.lower

    def coordinate(self, value: Array) -> Array:
        if self.upper < np.inf:
            return np.log((value - self.lower) / (self.upper - value))
        return value if self.lower == -np.inf else np.log(value - self.lower)

    def slope(self, value: Array) -> Array:
        """The derivative of the value by the coordinate."""
        if self.upper < np.inf:
            return (value - self.lower) * (self.upper - value) / (self.upper - self.lower)
        return np.ones_like(value) if self.lower == -np.inf else value - self.lower


def positive(
    name: str, time_power: Any = 0, typical: tuple[float, float] = (0.3, 3.0), most: float | None = None
) -> Parameter:
    return Parameter(name, 0.0, np.inf, time_power, typical, most)


def age(name: str) -> Parameter:
    """A positive parameter in units of time."""
    return positive(name, time_power=1)


def real(name: str, time_power: Any = 0, typical: tuple[float, float] = (-2.0, 2.0)) -> Parameter:
    return Parameter(name, -np.inf, np.inf, time_power, typical)


def bounded(name: str, lower: float = 0.0, upper: float = 1.0) -> Parameter:
    margin = 0.1 * (upper - lower)
    return Parameter(name, lower, upper, 0, (lower + margin, upper - margin))
