"""Bain (1974): the hazard a + b t + c t².

It is written (√initial − √wear t)² + lift t, which gives every quadratic that is never negative and no other:
a = initial, c = wear and b = lift − 2 √(initial wear).
"""

from collections.abc import Iterator

from sympy import sqrt

from bathtub.families.continuous.exponential import exponential
from bathtub.families.family import Family, Search
from bathtub.families.parameters import positive
from bathtub.families.sketch import Sketch


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    for shares in ((0.3, 0.3, 0.3), (1, 0.3, 1), (1, 0.1, 0.01), (0.01, 0.1, 1)):
        first, second, third = (n / data.scale_for(n, share) ** n for n, share in enumerate(shares, 1))
        yield first, second, third


quadratic_hazard = Family(
    "quadratic_hazard",
    [positive("initial", time_power=-1), positive("lift", time_power=-2), positive("wear", time_power=-3)],
    lambda t, initial, lift, wear: t * (initial + t * (lift / 2 - sqrt(initial * wear) + t * wear / 3)),
    title="quadratic hazard",
    search=Search(_starts, best_of=4),
    limits=[exponential],
)
