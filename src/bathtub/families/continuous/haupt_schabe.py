"""Haupt and Schäbe (1997), law (4): F = √(β² + (1 + 2β) t/T) − β up to the end point T. It is a bathtub when β < 1.

Here β is `shape` and T is `end`. A negative β would put an atom at zero, so it is left out.
"""

from typing import Any

from sympy import log, sqrt

from bathtub.families.family import Family, Search
from bathtub.families.formulas import Forms
from bathtub.families.notation import Notation
from bathtub.families.parameters import age, positive
from bathtub.families.support import Support
from bathtub.symbolic.functions import depletion, log1p


def _root(t: Any, shape: Any, end: Any) -> Any:
    return sqrt(shape**2 + (1 + 2 * shape) * t / end)


haupt_schabe = Family(
    "haupt_schabe",
    [positive("shape", typical=(0.1, 1.0)), age("end")],
    lambda t, shape, end: depletion(t / end) + log1p(t / end / (shape + _root(t, shape, end))),
    title="Haupt–Schäbe",
    forms=Forms(log_density=lambda t, shape, end: log(shape + 0.5) - log(end) - log(_root(t, shape, end))),
    notation=Notation((positive("beta"), age("T")), lambda shape, end: (shape, end), lambda beta, end: (beta, end)),
    support=Support(end="end"),
    search=Search(
        lambda data: [(shape, max(1.2 * data.oldest, 2 * data.scale_for(1))) for shape in (0.02, 0.3, 5.0)], best_of=3
    ),
)
