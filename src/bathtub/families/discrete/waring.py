"""The Waring: the falling discrete hazard shape / (shape + scale + x), with a tail like x^−shape.

Its survival P(X ≥ x) is usually written (b)ₓ / (a)ₓ, with b = scale and a = shape + scale.
"""

import numpy as np
import scipy
from sympy import digamma, polygamma

from bathtub.arrays import Array
from bathtub.families.continuous.exponential import exponential
from bathtub.families.family import Family, Search
from bathtub.families.parameters import positive
from bathtub.families.support import Support
from bathtub.symbolic.functions import function

# From here on Stirling's series is exact to rounding, while a difference of log-gammas loses its digits.
_LARGE = 1e3


def _log_rising(z: Array, n: Array) -> Array:
    """log Γ(z + n) − log Γ(z)."""
    series = (z - 0.5) * np.log1p(n / z) + n * (np.log(z + n) - 1 - 1 / (12 * z * (z + n)))
    return np.where(
        z > _LARGE, series + (z**-3.0 - (z + n) ** -3.0) / 360, scipy.special.gammaln(z + n) - scipy.special.gammaln(z)
    )


def _digamma_gap(z: Array, n: Array) -> Array:
    series = np.log1p(n / z) + n / (z + n) / z * (0.5 + (1 / z + 1 / (z + n)) / 12)
    return np.where(z > _LARGE, series, scipy.special.digamma(z + n) - scipy.special.digamma(z))


digamma_gap = function(
    "digamma_gap", _digamma_gap, lambda z, n: polygamma(1, z + n) - polygamma(1, z), lambda z, n: polygamma(1, z + n)
)
log_rising = function("log_rising", _log_rising, digamma_gap, lambda z, n: digamma(z + n))

discrete_waring = Family(
    "discrete_waring",
    [positive("shape", typical=(2.5, 5.0), most=1e6), positive("scale", time_power=1, typical=(3.0, 30.0))],
    lambda t, shape, scale: log_rising(scale + t, shape) - log_rising(scale, shape),
    title="Waring",
    support=Support(discrete=True),
    search=Search(lambda data: [(shape, data.scale * shape) for shape in (0.1, 1.0, 10.0)], best_of=3),
    limits=[exponential],
)
