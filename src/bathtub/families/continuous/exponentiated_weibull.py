"""Mudholkar and Srivastava (1993): a Weibull's CDF raised to a power. A bathtub when shape > 1 > shape * power."""

from collections.abc import Iterator

import numpy as np
from sympy import exp, log

from bathtub.families.continuous.inverse_weibull import inverse_weibull
from bathtub.families.continuous.weibull import weibull
from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import flip


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    for power in (0.01, 0.05, 0.3):
        yield data.shape / power, max(data.scale, data.oldest), power
    for power in (1.0, 4.0, 30.0):
        shape = data.shape / (1 + np.log(power))
        yield shape, data.scale / (1 + np.log(power)) ** (1 / shape), power


exponentiated_weibull = Family(
    "exponentiated_weibull",
    [positive("shape", most=1e7), age("scale"), positive("power")],
    lambda t, shape, scale, power: exp(flip(log(power) + flip(shape * (log(t) - log(scale))))),
    title="exponentiated Weibull",
    search=Search(_starts, best_of=6),
    limits=[weibull, inverse_weibull],
)
