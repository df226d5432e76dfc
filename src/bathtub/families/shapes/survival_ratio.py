"""Checks h* = h/S in discrete time, where it is a hazard only while h ≤ S (Nair, Sankaran and Ramesh, section 4).

`constructions.over_survival` makes the family, and ends its support at the cell that is found here.
"""

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.turning import HazardShape, turns


@dataclass(frozen=True)
class SurvivalRatio:
    """The ratio at each `x`, not cut off at 1. `breach` is the first x at which it exceeds 1, if there is one.

    `shape` is that of the ratio up to the breach, and `beyond` is the share of units left for that last cell.
    """

    x: Array
    ratio: Array
    breach: int | None
    shape: HazardShape
    beyond: float


@quietly
def survival_ratio(law: Discretised, cells: int, times: int = 1) -> SurvivalRatio:
    """h* on the first `cells` cells; h** for `times` = 2, and so on, each on the support of the one before."""
    if times < 1 or cells < 1:
        raise InputError(f"times and cells must be at least 1, not {times} and {cells}.")
    x = law.first + np.arange(cells)
    x = x[law.sf(x - 1) > 0]
    ratio, survival = law.hazard(x), law.sf(x - 1)
    for _ in range(times):
        ratio = np.minimum(ratio, 1)[survival > 0] / survival[survival > 0]
        survival = np.append(1.0, np.cumprod(1 - np.minimum(ratio, 1))[:-1])
    over = np.flatnonzero(ratio > 1)
    name, indices = turns(ratio[: over[0] + 1] if len(over) else ratio, 1e-13)
    shape = HazardShape(name, tuple(x[indices].astype(float).tolist()))
    breach, beyond = (int(x[over[0]]), float(survival[over[0]])) if len(over) else (None, 0.0)
    return SurvivalRatio(x[: len(ratio)], ratio, breach, shape, beyond)
