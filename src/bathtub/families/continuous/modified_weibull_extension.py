"""Xie, Tang and Goh (2002): Chen's family with a scale. It is a bathtub when shape < 1."""

from collections.abc import Iterator

import numpy as np

from bathtub.families.continuous.weibull import weibull
from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import expm1


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    for reach in (0.1, 1, 3, 8, 20):
        for shape in data.shape * np.array([0.5, 1.5]) / (1 + reach) ** 0.7:
            scale = data.oldest * np.power(reach, -1 / shape)
            gained = [scale * np.expm1((t / scale) ** shape) for t in (data.ages, data.entries)]
            yield data.rate_for(gained[0] - gained[1]), scale, shape


modified_weibull_extension = Family(
    "modified_weibull_extension",
    [positive("rate", time_power=-1), age("scale"), positive("shape", typical=(0.3, 2.0))],
    lambda t, rate, scale, shape: rate * scale * expm1((t / scale) ** shape),
    title="modified Weibull extension",
    search=Search(_starts, best_of=10),
    limits=[weibull],
)
