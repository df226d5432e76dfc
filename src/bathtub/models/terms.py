"""What a failure within an interval adds to the log-likelihood, with its derivatives, under any model.

Every array is a stack of `Jets`, of shape (depth, problems, rows).
"""

from collections.abc import Callable

import numpy as np

from bathtub.arrays import Array
from bathtub.symbolic.jets import Jets

# exp(−200) of the units outlive this cumulative hazard, so whatever happens later cannot matter.
NO_SURVIVOR = 200.0
# Below this a probability is about to underflow.
UNDERFLOW = 1e-280
_LOG_STEP = 1e-5


def log_chance_of_failing(gap: Array, jets: Jets) -> Array:
    """log(1 − exp(−gap)), where `gap` is H(upper) − H(lower).

    With w = 1 / (exp(gap) − 1), its gradient is w gap′, and its Hessian is w gap″ − w (1 + w) gap′ gap′ᵀ.
    """
    value = np.log(-np.expm1(-gap[0]))
    if len(gap) == 1:
        return value[None]
    w = 1 / np.expm1(gap[0])
    # Where no unit outlives the interval, the derivatives at its upper end may be infinite.
    gap = np.where(gap[0] > NO_SURVIVOR, 0.0, gap)
    stack = w * gap
    stack[jets.hessian] -= stack[jets.first] * (stack + gap)[jets.second]
    stack[0] = value
    return stack


def log_cdf_far_below(log_density: Callable[[Array], Array], age: Array, unit: float, jets: Jets) -> Array:
    """log F where F underflows. `log_density` is per `unit` of time.

    There F is t f / s to one part in 600, with s the slope of log(t f) by log t. The gradient of log s is s′/s, and
    its Hessian is s″/s − (s′/s)(s′/s)ᵀ.
    """
    here, before = log_density(age), log_density(age * np.exp(-_LOG_STEP))
    slope = (here - before) / _LOG_STEP
    slope[0] += 1
    log_slope = slope / slope[0]
    if len(slope) > 1:
        log_slope[jets.hessian] -= log_slope[jets.first] * log_slope[jets.second]
    log_slope[0] = np.log(slope[0] * unit / age)
    return here - log_slope
