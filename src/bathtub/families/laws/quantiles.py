"""Inverts a cumulative hazard, for many targets and parameter values at once."""

from collections.abc import Callable

import numpy as np

from bathtub.arrays import Array

_LOG_RANGE = 700.0


def invert(
    cumulative_hazard: Callable[[Array], Array],
    log_hazard: Callable[[Array], Array],
    target: Array,
    start: Array,
    growth: float = 2.0,
) -> Array:
    """The ages at which H equals the positive `target`; 0 or inf where no float is small or large enough.

    Newton's method on log H against log t, which is exact for a Weibull, kept inside a bracket by bisection.
    Until the root is bracketed a step is limited, to a stride that is multiplied by `growth` each time.
    """
    x, goal = np.log(start), np.log(target)
    low, high = np.full(x.shape, -np.inf), np.full(x.shape, np.inf)
    done, last, stride = np.zeros(x.shape, dtype=bool), np.full(x.shape, np.inf), 1.0
    for _ in range(120):
        ages = np.exp(x)
        log_cumulative = np.log(cumulative_hazard(ages))
        miss = log_cumulative - goal
        below = miss < 0
        low, high = np.where(below, x, low), np.where(below, high, x)
        step = -miss * np.exp(log_cumulative - log_hazard(ages) - x)
        settled = np.abs(miss) < 1e-13
        bracketed = np.isfinite(high - low)
        sound = (x + step >= low) & (x + step <= high) & (~bracketed | (np.abs(step) < 0.6 * last)) & (step != 0)
        fallback = np.where(bracketed, (low + high) / 2 - x, np.where(below, stride, -stride))
        step = np.where(done | settled, 0.0, np.clip(np.where(sound, step, fallback), -stride, stride))
        last, stride = np.abs(step), min(stride * growth, _LOG_RANGE)
        x = np.clip(x + step, -_LOG_RANGE, _LOG_RANGE)
        done |= (last <= 1e-15 * (1 + np.abs(x))) | (sound & (np.abs(miss) < 1e-8))
        done |= (low == _LOG_RANGE) | (high == -_LOG_RANGE)
        if done.all():
            break
    return np.where(low == _LOG_RANGE, np.inf, np.where(high == -_LOG_RANGE, 0.0, np.exp(x)))
