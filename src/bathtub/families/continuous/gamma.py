"""The gamma: a hazard that rises or falls towards 1 / scale."""

from typing import Any

import numpy as np
import scipy
from sympy import exp, log, loggamma

from bathtub.arrays import Array
from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.symbolic.functions import tabulated


def _cumulative_hazard(x: Array, shape: Array) -> Array:
    x, shape = np.broadcast_arrays(x, shape)
    failed = scipy.special.gammainc(shape, x)
    cumulative = np.asarray(-np.log1p(-failed))
    late = failed > 0.99
    cumulative[late] = -np.log(scipy.special.gammaincc(shape[late], x[late]))
    far = cumulative > 600
    if far.any():
        # The survival underflows, so its logarithm comes from Legendre's continued fraction.
        x, shape, tail = x[far], shape[far], 0.0
        for i in range(30, 0, -1):
            tail = i * (shape - i) / (x + 2 * i + 1 - shape + tail)
        cumulative[far] = x - shape * np.log(x) + scipy.special.gammaln(shape) + np.log(x + 1 - shape + tail)
    return cumulative


H_gamma: Any = tabulated(
    "H_gamma", _cumulative_hazard, lambda x, k: exp((k - 1) * log(x) - x - loggamma(k) + H_gamma(x, k))
)

gamma = Family(
    "gamma",
    [positive("shape", most=1e7), age("scale")],
    lambda t, shape, scale: H_gamma(t / scale, shape),
    search=Search(lambda data: [(k, data.scale / k) for k in (data.shape, data.shape**2, 1.0)]),
)
