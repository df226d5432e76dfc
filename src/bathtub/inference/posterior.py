"""A model's posterior under a normal prior on its coordinates: the mode, Laplace's approximation, and draws."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data.coarsening import POLISH_BINS, SEARCH_BINS
from bathtub.inference.intervals import coordinate_errors
from bathtub.inference.maximum import Maxima
from bathtub.inference.ridge import Ridge
from bathtub.models.interface import Likelihood, Model
from bathtub.optimise import tolerances
from bathtub.optimise.newton import Optima, maximise

# The proposals follow Student's t with this many degrees of freedom, as a posterior from few failures has long tails.
_FREEDOM = 5.0
# A covariance cannot be estimated from fewer draws than this.
_LEAST_DRAWS = 100
# Each draw makes this many moves. With twice as many, the limits change by less than they do with the seed.
_MOVES = 10
# A model with more parameters than this has many failures or a firm prior, and so no ridge that bends much.
_MOST_BENT = 5
# A prior this many standard errors wide keeps a posterior proper, and narrows an interval by under 1%.
_PRIOR_WIDTH = 8.0


@dataclass(frozen=True)
class Prior:
    """Normal on the coordinates. Its `precision`: (parameters, parameters) is zero along a direction that is flat."""

    mean: Array
    precision: Array

    def penalty(self, theta: Array) -> Array:
        """Minus the log density, up to a constant, for each row of `theta`."""
        gap = theta - self.mean
        return 0.5 * ((gap @ self.precision) * gap).sum(axis=1)

    @property
    def log_normaliser(self) -> float:
        strengths = np.linalg.eigvalsh(self.precision)
        return float(0.5 * np.log(strengths[strengths > 1e-12 * strengths.max()]).sum())


@dataclass(frozen=True)
class Posterior:
    """`peak` is the mode under `likelihood`, which for large data is that of a grid of ages. `centre` is the mode for
    the data themselves: draws are moved by the difference. They come from the density to the power 1 / `widening`²,
    which is so many times as wide."""

    model: Model
    prior: Prior
    likelihood: Likelihood
    peak: Optima
    centre: Array
    widening: float = 1.0

    @classmethod
    @quietly
    def of(cls, model: Model, prior: Prior, start: Array) -> Posterior:
        """`start` holds coordinates near the mode."""
        likelihood = model.likelihood(SEARCH_BINS)
        peak = _mode(likelihood, prior, start, 100)
        centre = peak.theta[0]
        if model.rows > SEARCH_BINS:
            centre = _mode(model.likelihood(None if model.thins else POLISH_BINS), prior, centre, 8).theta[0]
        return cls(model, prior, likelihood, peak, centre)

    @classmethod
    @quietly
    def around(cls, model: Model, values: Array) -> Posterior:
        """Under a prior that is nearly flat about `values`, the maximum likelihood estimate."""
        likelihood = model.likelihood(SEARCH_BINS)
        theta = likelihood.coordinates.of(values)
        flat = Prior(theta, np.zeros((len(theta), len(theta))))
        maximum = _mode(likelihood, flat, theta, 0)
        errors = coordinate_errors(Maxima(maximum, np.array([True]), np.array([-np.inf]), likelihood))[0]
        # A coordinate that has run to an edge has no standard error, and one that is fixed needs none.
        prior = Prior(theta, np.diag(np.where(errors > 0, _PRIOR_WIDTH * errors, 1.0) ** -2.0))
        return cls(model, prior, likelihood, _mode(likelihood, prior, theta, 20 * (model.rows > SEARCH_BINS)), theta)

    @property
    def _free(self) -> Array:
        return ~self.likelihood.coordinates.held

    @cached_property
    def covariance(self) -> Array:
        """Of the free coordinates, by Laplace's approximation. On a corner, the slope stands in for the curvature."""
        corner = np.diag((self.peak.gradient[0] * self.peak.active[0]) ** 2)
        curvature, axes = np.linalg.eigh((corner - self.peak.hessian[0])[np.ix_(self._free, self._free)])
        return (axes / np.maximum(np.abs(curvature), tolerances.FLAT)) @ axes.T

    @property
    def log_evidence(self) -> float:
        """The log marginal likelihood, up to a constant that priors with the same flat directions share."""
        return float(self.peak.value[0] + self.prior.log_normaliser + 0.5 * np.linalg.slogdet(self.covariance)[1])

    @property
    def effective_parameters(self) -> float:
        """How many parameters the data determine, rather than the prior."""
        return float(self._free.sum() - np.trace(self.covariance @ self.prior.precision[self._free][:, self._free]))

    @quietly
    def draw(self, count: int, random: np.random.Generator) -> Array:
        """Parameters in the data's unit: (count, parameters).

        Importance sampling gives a first population. Each of its members then moves by Metropolis steps, which restore
        the variety that resampling lost, and reach the parts of a bent posterior that the first proposal missed.
        """
        theta = np.tile(self.centre, (count, 1))
        if self._free.any():
            points = self._resampled(max(count, _LEAST_DRAWS), random)
            heights = self._log_density(points)
            for _ in range(_MOVES):
                points, heights = self._moved(points, heights, random)
            theta[:, self._free] += points[:count] - self.peak.theta[0, self._free]
        return self.likelihood.coordinates.values(theta)

    def _log_density(self, points: Array) -> Array:
        """At `points`: (draws, free coordinates)."""
        coordinates = self.likelihood.coordinates
        theta = np.tile(self.peak.theta, (len(points), 1))
        theta[:, self._free] = points
        inside = ((theta >= coordinates.lower) & (theta <= coordinates.upper)).all(axis=1)
        value = self.likelihood.value(theta, np.zeros(len(theta), dtype=int)) - self.prior.penalty(theta)
        return np.where(inside, value / self.widening**2, -np.inf)

    def _resampled(self, count: int, random: np.random.Generator) -> Array:
        size, tried = self._free.sum(), 2 * count
        standard = random.standard_normal((tried, size)) / np.sqrt(random.chisquare(_FREEDOM, (tried, 1)) / _FREEDOM)
        # The mode itself is among them, so that one at least is possible.
        standard[0] = 0.0
        points = self.peak.theta[0, self._free] + self.widening * standard @ _root(self.covariance).T
        log_volume = np.zeros(tried)
        if 1 < size <= _MOST_BENT and (ridge := self._ridge()):
            points, log_volume = ridge.points(standard)
        log_weights = self._log_density(points) - _log_student(standard) + log_volume
        weights = np.exp(log_weights - log_weights.max())
        # Ionides (2008): capped weights keep one lucky point from becoming the whole population.
        weights = np.minimum(weights, np.sqrt(tried) * weights.mean())
        return points[random.choice(tried, count, p=weights / weights.sum())]

    def _ridge(self) -> Ridge | None:
        """Along the least certain coordinate that has no unit, such as a shape, if there is one."""
        free = np.flatnonzero(self._free)
        errors = np.sqrt(self.covariance.diagonal())
        unitless = [
            self.model.parameters[i].time_power == 0 and not self.likelihood.irregular[i] for i in free.tolist()
        ]
        along = int(np.argmax(errors * unitless if any(unitless) else errors))
        return Ridge.of(partial(_log_posterior, self.likelihood, self.prior), self.peak, free, along, self.covariance)

    def _moved(self, points: Array, heights: Array, random: np.random.Generator) -> tuple[Array, Array]:
        """One Crank–Nicolson step, which would leave Student's t unchanged (Grumitt, Karamanis and Seljak, 2024).

        So it is accepted by the ratio of the posterior to that t. Each half of the population takes the t's mean and
        covariance from the other half: with its own, every point would pull the t towards itself, and the draws would
        close up.
        """
        count, size = points.shape
        halves = slice(None, count // 2), slice(count // 2, None)
        # A stride of 1 is a fresh draw. Short ones creep along a ridge.
        stride = random.uniform(0.2, 1.0, (count, 1))
        noise = random.standard_normal(points.shape) / np.sqrt(random.chisquare(_FREEDOM + size, (count, 1)))
        here, there, proposed = np.empty((3, count, size))
        for own, other in (halves, halves[::-1]):
            mean = points[other].mean(axis=0)
            spread = (points[other] - mean).T @ (points[other] - mean) / len(points[other])
            # Some of Laplace's covariance steadies that of a small or collapsed population.
            root = _root(0.7 * spread + 0.1 * self.covariance)
            here[own] = (points[own] - mean) @ np.linalg.inv(root).T
            scale = np.sqrt(_FREEDOM + (here[own] ** 2).sum(axis=1, keepdims=True))
            there[own] = np.sqrt(1 - stride[own] ** 2) * here[own] + stride[own] * scale * noise[own]
            proposed[own] = mean + there[own] @ root.T
        new = self._log_density(proposed)
        taken = new - _log_student(there) - heights + _log_student(here) > -random.exponential(size=count)
        return np.where(taken[:, None], proposed, points), np.where(taken, new, heights)


def _log_posterior(likelihood: Likelihood, prior: Prior, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
    value, gradient, hessian = likelihood(theta, sets)
    pull = (theta - prior.mean) @ prior.precision
    return value - prior.penalty(theta), gradient - pull, hessian - prior.precision


def _mode(likelihood: Likelihood, prior: Prior, start: Array, iterations: int) -> Optima:
    log_posterior = partial(_log_posterior, likelihood, prior)
    _, lower, upper = (array[0] for array in likelihood.boxes(start[None, None], np.zeros(1, dtype=int)))
    # Where the likelihood has corners, it is smooth in each of several boxes. The start lies in, or nearest to, one.
    box = [np.abs(np.clip(start, lower, upper) - start).sum(axis=1).argmin()]
    return maximise(log_posterior, start[None], np.zeros(1, dtype=int), lower[box], upper[box], iterations, 1e-4)


def _root(covariance: Array) -> Array:
    """A matrix R with R Rᵀ = covariance. Unlike Cholesky's, it survives a matrix that rounding has made singular."""
    variances, axes = np.linalg.eigh(covariance)
    return axes * np.sqrt(np.maximum(variances, 1e-15 * variances.max()))


def _log_student(standard: Array) -> Array:
    return -0.5 * (_FREEDOM + standard.shape[1]) * np.log1p((standard**2).sum(axis=1) / _FREEDOM)
