"""Nair, Sankaran and Ramesh, example 2.1: the discrete hazard is a quadratic in x, until it reaches 1.

As in continuous time it is written (√initial − √wear x)² + lift x, which is never negative.
"""

from collections.abc import Iterator
from typing import Any

from sympy import sqrt

from bathtub.families.continuous.exponential import exponential
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.family import Search
from bathtub.families.lattice import lattice_family, probability
from bathtub.families.notation import Notation
from bathtub.families.parameters import positive, real
from bathtub.families.sketch import Sketch


def quadratic(x: Any, initial: Any, lift: Any, wear: Any) -> Any:
    return (sqrt(initial) - sqrt(wear) * x) ** 2 + lift * x


def quadratic_starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    """Each term explains a share of the failures, but is held low enough for the oldest unit to be possible."""
    for shares in ((0.3, 0.3, 0.3), (1, 0.3, 1), (1, 0.1, 0.01), (0.01, 0.1, 1)):
        first, second, third = (
            min(n / data.scale_for(n, share) ** n, 0.3 / (data.oldest + 1) ** (n - 1))
            for n, share in enumerate(shares, 1)
        )
        yield first, second, third


def by_coefficients(square: str, linear: str, constant: str) -> Notation:
    """The paper names the quadratic's coefficients from x² downwards."""
    return Notation(
        (positive(square), real(linear), positive(constant)),
        lambda *own: Quadratic.of(*own)[::-1],
        lambda *coefficients: tuple(Quadratic(*coefficients[::-1]).params.values()),
    )


LIFT = positive("lift", time_power=-2, typical=(2e-4, 2e-3))
WEAR = positive("wear", time_power=-3, typical=(2e-5, 2e-4))

discrete_quadratic_hazard = lattice_family(
    "discrete_quadratic_hazard",
    [probability("initial", typical=(0.02, 0.08)), LIFT, WEAR],
    quadratic,
    title="discrete quadratic hazard",
    search=Search(quadratic_starts, best_of=4),
    notation=by_coefficients("a1", "b1", "c1"),
    limits=[exponential],
)
