"""The exact law of the Kolmogorov–Smirnov distance, for a continuous law that was fixed before seeing the data."""

import numpy as np
from scipy.special import gammaln, rgamma, smirnov


def kolmogorov_p_value(distance: float, n: int) -> float:
    """P(D >= distance) in a sample of n, by Durbin's matrix (Marsaglia, Tsang and Wang 2003)."""
    if np.isnan(distance) or n * distance <= 0.5:
        return np.nan if np.isnan(distance) else 1.0
    if n * distance**2 > 4 or distance >= 0.5:
        # So far out, the curve almost never strays to both sides.
        return float(2 * smirnov(n, distance))
    k = int(n * distance) + 1
    size, gap = 2 * k - 1, k - n * distance
    steps = np.arange(size)[:, None] - np.arange(size) + 1
    matrix, powers = np.ones((size, size)), gap ** np.arange(1, size + 1)
    matrix[:, 0] -= powers
    matrix[-1] -= powers[::-1]
    matrix[-1, 0] += max(2 * gap - 1, 0.0) ** size
    # The factor n!/n^n is shared among the n matrices, so that their product cannot overflow.
    matrix *= rgamma(steps + 1) * np.exp(gammaln(n + 1) / n) / n
    return float(1 - np.linalg.matrix_power(matrix, n)[k - 1, k - 1])
