"""The inverse Gaussian: the first passage of a Brownian motion with drift. `shape` is λ, in units of time."""

from typing import Any

import numpy as np
import scipy
from sympy import exp, log, pi

from bathtub.arrays import Array
from bathtub.families.family import Family, Search
from bathtub.families.parameters import age
from bathtub.symbolic.functions import tabulated


def _cumulative_hazard(x: Array, ratio: Array) -> Array:
    # Written in erfcx, the usual exp(2 λ/μ) cancels before it can overflow.
    root = np.sqrt(ratio / (2 * x))
    a, b = root * (x - 1), root * (x + 1)
    near, far = scipy.special.erfcx(np.abs(a)), scipy.special.erfcx(b)
    # Far out, the two terms agree to many digits, and their difference comes from a derivative instead.
    gap = np.where(x > 1e7, 4 * root * (1 / np.sqrt(np.pi) - a * near), near - far)
    gap = np.where(a > 1e3, 2 * root / (np.sqrt(np.pi) * a * b), gap)
    return np.where(a < 0, -np.log1p(-np.exp(-a * a) * (near + far) / 2), a * a - np.log(gap / 2))


H_inverse_gaussian: Any = tabulated(
    "H_inverse_gaussian",
    _cumulative_hazard,
    lambda x, r: exp((log(r) - log(2 * pi) - 3 * log(x) - r * (x - 1) ** 2 / x) / 2 + H_inverse_gaussian(x, r)),
)

inverse_gaussian = Family(
    "inverse_gaussian",
    [age("mean"), age("shape")],
    lambda t, mean, shape: H_inverse_gaussian(t / mean, shape / mean),
    title="inverse Gaussian",
    search=Search(
        lambda data: [
            (data.scale, shape)
            for shape in (data.scale / data.spread**2, data.quantile(0.1).item(), data.quantile(0.5).item())
        ]
    ),
)
