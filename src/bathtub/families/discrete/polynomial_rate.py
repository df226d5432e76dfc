"""Csenki (2015): a lifetime on 0, 1, ..., `last` whose discrete hazard is a polynomial that reaches 1 at `last`.

Coefficients run from the constant upwards, along the last axis.
"""

from functools import cache
from typing import Any

import numpy as np
import sympy
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.families.family import Family, Search
from bathtub.families.lattice import lattice_family
from bathtub.families.laws.discretised import Discretised
from bathtub.families.parameters import bounded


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


@cache
def polynomial_family(degree: int, last: int) -> Family:
    """The family, for maximum likelihood on floor cells.

    Its parameters are the hazard at `degree` evenly spaced ages from 0: unlike the coefficients, they share one scale.
    """
    check_degree(degree, last)
    knots = [sympy.Rational(j * last, degree) for j in range(degree + 1)]

    def hazard(x: Any, *heights: Any) -> Any:
        # Each term of Lagrange's form holds the factor x - last, so the hazard ends on exactly 1.
        return 1 - sum(
            (1 - height) * sympy.prod((x - other) / (knot - other) for other in knots if other != knot)
            for knot, height in zip(knots, heights, strict=False)
        )

    return lattice_family(
        f"discrete_polynomial_{degree}",
        [bounded(f"rate_{j}") for j in range(degree)],
        hazard,
        title=f"polynomial failure rate of degree {degree}",
        search=Search(
            lambda data: [[low + (1 - low) * j / degree for j in range(degree)] for low in (0.02, 0.2, 0.6)], best_of=1
        ),
        scalable=False,
    )


def coefficients_of(values: ArrayLike, last: int) -> Array:
    """The polynomial's coefficients, from the parameters of `polynomial_family`."""
    values = np.asarray(values, dtype=float)
    degree = values.shape[-1]
    heights = np.concatenate((values, np.ones((*values.shape[:-1], 1))), axis=-1)
    inverse = np.linalg.inv(np.vander(np.linspace(0, 1, degree + 1), increasing=True))
    return heights @ inverse.T / float(last) ** np.arange(degree + 1)


def polynomial_law(coefficients: ArrayLike, last: int) -> Discretised:
    """The distribution with these coefficients."""
    coefficients = np.asarray(coefficients, dtype=float)
    degree = len(coefficients) - 1
    family = polynomial_family(degree, last)
    if not np.isclose(final := rates(coefficients, last)[-1], 1, rtol=0, atol=1e-6):
        raise InputError(f"The hazard at the last age, {last}, must be 1. These coefficients give {final:g}.")
    if not is_hazard(coefficients, last):
        raise InputError(f"These coefficients give a hazard outside (0, 1) before age {last}.")
    heights = np.polyval(coefficients[::-1], np.arange(degree) * last / degree)
    return family.at(heights).on_cells("floor")
