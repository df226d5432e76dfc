"""Lai, Xie and Murthy (2003): a Weibull times an exponential in age. It is a bathtub when shape < 1."""

from collections.abc import Iterator

import numpy as np
from sympy import exp

from bathtub.families.continuous.gompertz import gompertz
from bathtub.families.continuous.weibull import weibull
from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.families.sketch import Sketch


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    for shape in data.shape * np.array([0.3, 1.0]):
        for growth in np.array([0.1, 1, 3, 10]) / data.oldest:
            gained = [(t / data.oldest) ** shape * np.exp(growth * t) for t in (data.ages, data.entries)]
            yield shape, data.oldest * np.power(data.rate_for(gained[0] - gained[1]), -1 / shape), growth


modified_weibull = Family(
    "modified_weibull",
    [positive("shape"), age("scale"), positive("growth", time_power=-1)],
    lambda t, shape, scale, growth: (t / scale) ** shape * exp(growth * t),
    title="modified Weibull",
    search=Search(_starts, best_of=3),
    limits=[weibull, gompertz],
)
