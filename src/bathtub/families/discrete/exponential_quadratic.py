"""Nair, Sankaran and Ramesh, example 5.1: the discrete hazard 1 − exp(−g), where g = (√initial − √wear x)² + lift x.

Up to the edge of its domain, it is the continuous quadratic hazard on cells in other parameters.
"""

from typing import Any

from sympy import sqrt

from bathtub.families.continuous.exponential import exponential
from bathtub.families.discrete.quadratic_hazard import LIFT, WEAR, by_coefficients, quadratic, quadratic_starts
from bathtub.families.family import Family, Search
from bathtub.families.parameters import positive
from bathtub.families.support import Support
from bathtub.symbolic.functions import whole


def _cumulative_hazard(t: Any, initial: Any, lift: Any, wear: Any) -> Any:
    # The cubic itself may dip between whole numbers, so they are joined by straight lines.
    x = whole(t)
    summed = x * (initial + (x - 1) * (lift / 2 - sqrt(initial * wear) + wear * (2 * x - 1) / 6))
    return summed + (t - x) * quadratic(x, initial, lift, wear)


discrete_exponential_quadratic = Family(
    "discrete_exponential_quadratic",
    [positive("initial", time_power=-1, typical=(0.02, 0.08)), LIFT, WEAR],
    _cumulative_hazard,
    title="discrete exponential-quadratic",
    support=Support(discrete=True),
    search=Search(quadratic_starts, best_of=4),
    notation=by_coefficients("a", "b", "c"),
    limits=[exponential],
)
