"""Csenki (2015): a lifetime on 0, 1, ..., `last` whose discrete hazard is a polynomial that reaches 1 at `last`.

Coefficients run from the constant upwards, along the last axis.
"""

from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
import sympy
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.families.family import CellFamily, Search
from bathtub.families.formulas import Forms
from bathtub.families.lattice import lattice_family
from bathtub.families.laws.discretised import Discretised
from bathtub.families.notation import Notation
from bathtub.families.parameters import bounded, real
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import tabulated

# The trace falls about threefold at a time, which a few steps of Newton's method can follow.
_TRACES, _STEPS_FOR_A_TRACE = 25, 6


def check_degree(degree: int, last: int) -> None:
    if not 1 <= degree <= last:
        raise InputError(f"The degree must be from 1 to the last age of the lattice, {last}, not {degree}.")


def rates(coefficients: ArrayLike, last: int) -> Array:
    """The hazard at 0, 1, ..., `last`."""
    coefficients = np.asarray(coefficients, dtype=float)
    return coefficients @ np.vander(np.arange(last + 1.0), coefficients.shape[-1], increasing=True).T


def is_hazard(coefficients: ArrayLike, last: int) -> Any:
    """Whether the polynomial stays strictly between 0 and 1 before the last age."""
    before = rates(coefficients, last)[..., :-1]
    return ((before > 0) & (before < 1)).all(axis=-1)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PolynomialRate(CellFamily):
    """Its parameters are the hazard at `degree` evenly spaced ages from 0: unlike the coefficients, which are its
    notation, they share one scale."""

    last: int

    @property
    def degree(self) -> int:
        return len(self.parameters)


@cache
def polynomial_family(degree: int, last: int, throughout: bool = False) -> PolynomialRate:
    """A likelihood asks for a hazard only as far as the data go. With `throughout`, it must be one up to `last`."""
    check_degree(degree, last)
    knots = [sympy.Rational(j * last, degree) for j in range(degree + 1)]

    def hazard(x: Any, *heights: Any) -> Any:
        # Each term of Lagrange's form holds the factor x - last, so the hazard ends on exactly 1.
        return 1 - sum(
            (1 - height) * sympy.prod((x - other) / (knot - other) for other in knots if other != knot)
            for knot, height in zip(knots, heights, strict=False)
        )

    def guarded(x: Any, *heights: Any) -> Any:
        return hazard(x, *heights) + _guard(degree, last)(x, *heights)

    family = lattice_family(
        f"discrete_polynomial_{degree}",
        [bounded(f"rate_{j}") for j in range(degree)],
        guarded if throughout else hazard,
        title=f"polynomial failure rate of degree {degree}",
        search=Search(partial(_likeliest, degree, last) if throughout else partial(_straight_lines, degree)),
        scalable=False,
    )
    notation = Notation(
        [real(f"a{j}") for j in range(degree + 1)],
        lambda *heights: list(np.moveaxis(coefficients_of(np.stack(heights, axis=-1), last), -1, 0)),
        lambda *coefficients: _checked_heights(np.array(coefficients), last).tolist(),
    )
    return PolynomialRate.of(family, forms=Forms(discrete_hazard=hazard), notation=notation, cells="floor", last=last)


def _straight_lines(degree: int, data: Sketch) -> list[list[float]]:
    return [[low + (1 - low) * j / degree for j in range(degree)] for low in (0.02, 0.2, 0.6)]


def _likeliest(degree: int, last: int, data: Sketch) -> list[list[float]]:
    """The maximum itself, as a start. It often lies where the hazard touches 0, which a general search only nears.

    The log-likelihood Σ failed log r + survived log(1 − r) is concave in the parameters. A trace of a failure and of a
    survivor at every age keeps r inside (0, 1), and Newton's method follows the maximum as the trace shrinks.
    """

    def from_age(ages: Array, counts: Array) -> Array:
        """How many of the ages lie beyond each cell but the last."""
        return np.bincount(np.minimum(ages, last).astype(int), counts, last + 1)[::-1].cumsum()[::-1][1:]

    failed = np.bincount(np.minimum(data.failure_ages, last).astype(int), data.failure_counts, last + 1)[:-1]
    survived = from_age(data.ages, data.counts) - from_age(data.entries, data.counts)
    # The hazard is linear in the parameters: offset + slopes @ heights, with slopes: (ages, degree).
    offset = rates(coefficients_of(np.zeros(degree), last), last)[:-1]
    slopes = (rates(coefficients_of(np.eye(degree), last), last)[:, :-1] - offset).T
    heights = np.array(_straight_lines(degree, data)[1])
    for trace in np.repeat(np.geomspace(1, 1e-9 / last, _TRACES), _STEPS_FOR_A_TRACE):
        rate = offset + slopes @ heights
        up, down = (failed + trace) / rate, (survived + trace) / (1 - rate)
        step = np.linalg.lstsq((slopes.T * (up / rate + down / (1 - rate))) @ slopes, slopes.T @ (up - down))[0]
        change = slopes @ step
        # No step goes more than half way to a hazard of 0 or 1.
        reach = (np.abs(change) / np.where(change < 0, rate, 1 - rate)).max()
        heights = heights + step / max(1.0, 2 * reach)
    return [heights.tolist(), *_straight_lines(degree, data)]


@cache
def _guard(degree: int, last: int) -> Any:
    """A function of the age and the parameters that is 0 if they give a hazard throughout, and otherwise NaN."""

    def value(x: Array, *heights: Array) -> Array:
        coefficients = coefficients_of(np.stack(np.broadcast_arrays(*heights), axis=-1), last)
        return np.where(is_hazard(coefficients, last), 0.0, np.nan) + 0 * x

    derivatives = degree + degree * (degree + 1) // 2
    return tabulated("guard", value, lambda *_: 0, lambda x, *_: [0 * x] * derivatives)


def coefficients_of(values: ArrayLike, last: int) -> Array:
    """The polynomial's coefficients, from the parameters of `polynomial_family`."""
    values = np.asarray(values)
    degree = values.shape[-1]
    heights = np.concatenate((values, np.ones((*values.shape[:-1], 1))), axis=-1)
    inverse = np.linalg.inv(np.vander(np.linspace(0, 1, degree + 1), increasing=True))
    return heights @ inverse.T / float(last) ** np.arange(degree + 1)


def to_heights(degree: int, last: int) -> Array:
    """The matrix that gives the parameters of `polynomial_family` from the coefficients: (degree, degree + 1)."""
    return np.vander(np.arange(degree) * last / degree, degree + 1, increasing=True)


def _checked_heights(coefficients: Array, last: int) -> Array:
    check_degree(len(coefficients) - 1, last)
    if not np.isclose(final := rates(coefficients, last)[-1], 1, rtol=0, atol=1e-6):
        raise InputError(f"The hazard at the last age, {last}, must be 1. These coefficients give {final:.8g}.")
    if not is_hazard(coefficients, last):
        raise InputError(f"These coefficients give a hazard outside (0, 1) before age {last}.")
    return np.polyval(coefficients[::-1], np.arange(len(coefficients) - 1) * last / (len(coefficients) - 1))


def polynomial_law(coefficients: ArrayLike, last: int) -> Discretised:
    """The distribution with these coefficients."""
    coefficients = np.asarray(coefficients, dtype=float)
    heights = _checked_heights(coefficients, last)
    return polynomial_family(len(heights), last).at(heights).on_cells("floor")
