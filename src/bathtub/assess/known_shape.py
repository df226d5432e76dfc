"""A Weibull whose shape is known from experience: as a number (Weibayes), or as a range that stands for a prior."""

from __future__ import annotations

import numpy as np
from scipy.special import gammaincinv, ndtri

from bathtub.arrays import Array, quietly
from bathtub.assess.averaging import DRAWS, Member
from bathtub.data import Lifetimes
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.posterior import Posterior, Prior
from bathtub.models.population.model import Population
from bathtub.randomness import stream

# A range holds this much of a lognormal prior, as in Meeker, Escobar and Pascual (2022).
RANGE_HOLDS = 0.99


def shape_prior(least: float, most: float) -> tuple[float, float]:
    """The mean and the standard deviation of the log shape."""
    return float(np.log(least * most) / 2), float(np.log(most / least) / (2 * ndtri(0.5 + RANGE_HOLDS / 2)))


@quietly
def with_known_shape(data: Lifetimes, shape: float | tuple[float, float], seed: int) -> list[Member]:
    """The Weibull alone, with a flat prior on its log scale; or nothing, if the data give no estimate."""
    if Population(weibull, data).obstacle():
        return []
    if isinstance(shape, tuple):
        model, (centre, spread) = Population(weibull, data), shape_prior(*shape)
    else:
        model, centre, spread = Population(weibull, data, {"shape": shape}), np.log(shape), 1.0
        if (data.exact | data.running).all():
            return [Member(model, _weibayes(data, shape))]
    guess = np.array([np.exp(centre), model.sketch.scale_for(np.exp(centre))])
    start = model.likelihood().coordinates.of(guess)
    posterior = Posterior.of(model, Prior(start, np.diag([spread**-2, 0.0])), start)
    # Two parameters are cheap to sample, and here no other member shares the work.
    return [Member(model, posterior.draw(2 * DRAWS + 1, stream(seed, "posterior", "known shape")))]


def _weibayes(data: Lifetimes, shape: float) -> Array:
    """Draws whose median is the maximum likelihood estimate, and whose percentiles are Nelson's (1985) χ² limits.

    The r failures are a Poisson count. The lower limits of its mean are those of a gamma of shape r, and the upper ones
    of shape r + 1.
    """
    shares, failures = np.arange(1, DRAWS + 1) / (DRAWS + 1), data.failures
    expected = np.where(shares == 0.5, failures, gammaincinv(failures + (shares > 0.5), shares))
    return np.column_stack((np.full(DRAWS, shape), scale_that_expects(data, shape, expected)))


def least_scale(data: Lifetimes, shape: float, level: float = 0.95) -> float:
    """The one-sided lower bound on the scale, (2 Σ tᵝ / χ²(level; 2r + 2))^(1/β)."""
    return float(scale_that_expects(data, shape, gammaincinv(data.failures + 1, level)))


@quietly
def scale_that_expects(data: Lifetimes, shape: float, failures: Array) -> Array:
    """The scale at which the units' time in service would be expected to bring so many failures."""
    ages = np.where(data.running, data.lower, (data.lower + data.upper) / 2)
    exposure = data.count @ ((ages / data.oldest) ** shape - (data.entry / data.oldest) ** shape)
    return data.oldest * (exposure / failures) ** (1 / shape)
