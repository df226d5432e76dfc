"""The jumps of −log S, with no family assumed, that make failures in overlapping intervals likeliest."""

import numpy as np

from bathtub.arrays import Array


def covering(first: Array, stop: Array, weights: Array, size: int) -> Array:
    """For each index, the total weight of the ranges first..stop − 1 that hold it."""
    return np.cumsum(np.bincount(first, weights, size + 1) - np.bincount(stop, weights, size + 1))[:size]


def npmle_jumps(survivors: Array, first: Array, stop: Array, weights: Array) -> tuple[Array, bool]:
    """The jump in each step, and whether the search settled. Failure row i lies in the steps first[i] to stop[i] − 1.

    It alternates EM with the iterative convex minorant (Wellner and Zhan 1997). EM alone takes thousands of steps.
    """
    from scipy.optimize import isotonic_regression
    from scipy.special import xlogy

    size = len(survivors)

    def within(jumps: Array) -> Array:
        cumulative = np.append(0.0, jumps.cumsum())
        return cumulative[stop] - cumulative[first]

    def loglik(jumps: Array) -> float:
        return float(xlogy(weights, -np.expm1(-within(jumps))).sum() - survivors @ jumps)

    def odds(jumps: Array) -> Array:
        total = within(jumps)
        return np.exp(-total) / -np.expm1(-total)

    exposed = survivors + covering(first, stop, weights, size)
    jumps = covering(first, stop, weights / (stop - first), size).clip(0) / exposed
    for _ in range(2000):
        before = jumps.cumsum()
        jumps = jumps * covering(first, stop, weights * (1 + odds(jumps)), size).clip(0) / exposed
        ratio = odds(jumps)
        slope = covering(first, stop, weights * ratio, size) - survivors
        bend = weights * ratio * (1 + ratio)
        curvature = (np.bincount(first, bend, size + 1) + np.bincount(stop, bend, size + 1))[1:] + 1e-9
        target = jumps.cumsum() - np.diff(slope, append=0.0) / curvature
        step = np.diff(isotonic_regression(target, weights=curvature).x.clip(0), prepend=0.0) - jumps
        value, gain = loglik(jumps), slope @ step
        for length in 0.5 ** np.arange(12):
            if loglik(jumps + length * step) >= value + 0.1 * length * gain:
                jumps = jumps + length * step
                break
        if gain < 1e-7 and np.abs(np.exp(-jumps.cumsum()) - np.exp(-before)).max() < 1e-8:
            return jumps, True
    return jumps, False
