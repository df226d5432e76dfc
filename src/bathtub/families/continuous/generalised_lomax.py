"""The generalised Lomax, or beta prime: density ∝ t^(shape − 1) / (scale + t)^(shape + tail).

Its hazard is unimodal when shape > 1, and falls otherwise.
"""

from typing import Any

import numpy as np
import scipy
from sympy import exp, log

from bathtub.arrays import Array
from bathtub.families.continuous.gamma import gamma
from bathtub.families.family import Family, Search
from bathtub.families.notation import Notation
from bathtub.families.parameters import age, positive
from bathtub.symbolic.functions import log1p, log_beta, tabulated


def _cumulative_hazard(x: Array, shape: Array, tail: Array) -> Array:
    # Of x / (1 + x) and its complement, only the one below a half is exact in floating point.
    x, shape, tail = np.broadcast_arrays(x, shape, tail)
    early = x < 1
    arguments = np.where(early, shape, tail), np.where(early, tail, shape), np.where(early, x, 1.0) / (1 + x)
    near = scipy.special.betainc(*arguments)
    other = np.asarray(1 - near)
    steep = near > 0.99
    a, b, z = (argument[steep] for argument in arguments)
    # betaincc is ten times slower, and is needed only where 1 - z has lost the digits of z.
    complement = scipy.special.betainc(b, a, 1 - z)
    complement[z < 1e-9] = scipy.special.betaincc(a[z < 1e-9], b[z < 1e-9], z[z < 1e-9])
    other[steep] = complement
    failed, surviving = np.where(early, near, other), np.where(early, other, near)
    cumulative = np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving))
    far = cumulative > 600
    if far.any():
        # The survival underflows: DLMF 8.17.8, whose series falls at least as fast as a geometric one here.
        x, shape, tail = x[far], shape[far], tail[far]
        series = scipy.special.hyp2f1(1 - shape, 1, tail + 1, -1 / x)
        power = tail * np.log1p(x) + (shape - 1) * np.log1p(1 / x)
        cumulative[far] = power + np.log(tail) + scipy.special.betaln(shape, tail) - np.log(series)
    return cumulative


H_beta_prime: Any = tabulated(
    "H_beta_prime",
    _cumulative_hazard,
    lambda x, a, b: exp(-a * log1p(1 / x) - b * log1p(x) - log(x) - log_beta(a, b) + H_beta_prime(x, a, b)),
)

generalised_lomax = Family(
    "generalised_lomax",
    [positive("shape", most=1e7), age("scale"), positive("tail", typical=(2.5, 6.0), most=1e7)],
    lambda t, shape, scale, tail: H_beta_prime(t / scale, shape, tail),
    title="generalised Lomax",
    search=Search(
        lambda data: [
            (a * k, data.scale * b / a, b * k)
            for k in [max(data.shape, data.shape**2)]
            for a, b in ((2, 2), (1, 20), (20, 1), (1, 0.3))
        ],
        best_of=3,
    ),
    notation=Notation(
        (age("beta"), positive("alpha"), positive("nu")),
        lambda shape, scale, tail: (scale, tail, shape),
        lambda beta, alpha, nu: (nu, beta, alpha),
    ),
    limits=[gamma],
)
