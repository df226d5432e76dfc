"""The likelihood around its maximum: regions, and slices and profiles at any depth."""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.inference.fit import Estimate
from bathtub.inference.profiles import likelihood_bounds
from bathtub.inference.refit import Refitter


@quietly
def relative_loglik(fit: Estimate, values: Array) -> Array:
    """The log-likelihood less its maximum, at parameters along the last axis. The 100p% region is above log p."""
    likelihood = fit.model.likelihood()
    theta = likelihood.coordinates.of(values.reshape(-1, likelihood.size))
    return likelihood.value(theta, np.zeros(len(theta), dtype=int)).reshape(values.shape[:-1]) - fit.loglik


def bounds_at(fit: Estimate, drops: Array, profiled: bool = True) -> Array:
    """Where each parameter's profile, or its slice, has fallen by each drop: shape (drops, parameters, 2)."""
    copies = fit.model.resampled(np.tile(fit.model.counts, (len(drops), 1)))
    maxima = Refitter(fit.model, fit.values, restarts=0)(copies)
    return likelihood_bounds(fit.model, maxima, drops[:, None], profiled)
