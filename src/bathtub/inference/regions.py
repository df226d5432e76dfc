"""The likelihood around its maximum: regions, and slices and profiles at any depth."""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data.sample import Sample
from bathtub.inference.fit import Fit
from bathtub.inference.intervals import likelihood_bounds
from bathtub.inference.refit import Refitter
from bathtub.models.population.likelihood import Likelihood


@quietly
def relative_loglik(fit: Fit, values: Array) -> Array:
    """The log-likelihood less its maximum, at parameters along the last axis. The 100p% region is above log p."""
    likelihood = Likelihood(fit.family, Sample.of(fit.data), fit.data.oldest)
    theta = likelihood.coordinates.of(values.reshape(-1, fit.k))
    return likelihood.value(theta, np.zeros(len(theta), dtype=int)).reshape(values.shape[:-1]) - fit.loglik


def bounds_at(fit: Fit, drops: Array, profiled: bool = True) -> Array:
    """Where each parameter's profile, or its slice, has fallen by each drop: shape (drops, parameters, 2)."""
    copies = Sample.of(fit.data, np.tile(fit.data.count, (len(drops), 1)))
    refits = Refitter(fit.family, fit.data, fit.values, restarts=0)(copies)
    return likelihood_bounds(refits.likelihood, refits.summit.peaks, drops[:, None], profiled)
