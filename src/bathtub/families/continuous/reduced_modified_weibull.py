"""Almalki (2013): early failures as the root of age, and wear-out that grows exponentially."""

from collections.abc import Iterator

import numpy as np
from sympy import exp, sqrt

from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.families.sketch import Sketch


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    for steepness in (0.5, 2, 5, 12, 30, 80, 200, 500):
        gained = [np.sqrt(t) * np.exp(steepness * t / data.oldest) for t in (data.ages, data.entries)]
        for early in (0.2, 0.8):
            scale = data.scale_for(0.5, early)
            yield scale, (1 - early) * data.rate_for(gained[0] - gained[1]) * scale**0.5, steepness / data.oldest


reduced_modified_weibull = Family(
    "reduced_modified_weibull",
    [age("scale"), positive("weight", typical=(0.01, 1.0)), positive("growth", time_power=-1)],
    lambda t, scale, weight, growth: sqrt(t / scale) + weight * sqrt(t / scale) * exp(growth * t),
    title="reduced modified Weibull",
    search=Search(_starts, best_of=16, spikes="last"),
)
