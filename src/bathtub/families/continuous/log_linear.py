"""Cox and Lewis (1966): a rate of failures of exp(intercept + slope t), where `rate` is exp(intercept).

With a positive slope it is the Gompertz. With a negative one, as in reliability growth, the total is finite.
"""

from collections.abc import Iterator

import numpy as np
import sympy

from bathtub.families.continuous.exponential import exponential
from bathtub.families.family import Family, Search
from bathtub.families.formulas import Forms
from bathtub.families.parameters import positive, real
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import expm1


def _starts(data: Sketch) -> Iterator[tuple[float, float]]:
    for slope in np.array([-30, -5, -1, -0.2, 0.2, 1, 5, 30]) / data.oldest:
        yield data.rate_for((np.exp(slope * data.ages) - np.exp(slope * data.entries)) / slope), slope


log_linear = Family(
    "log_linear",
    [positive("rate", time_power=-1), real("slope", time_power=-1, typical=(0.3, 2.0))],
    lambda t, rate, slope: rate * expm1(slope * t) / slope,
    title="log-linear",
    forms=Forms(hazard=lambda t, rate, slope: rate * sympy.exp(slope * t)),
    search=Search(_starts),
    limits=[exponential],
)
