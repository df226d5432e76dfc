"""Bounds for a parameter at which the support ends or begins.

An end point cannot lie below an age that a unit reached, and the likelihood has a corner wherever it passes the
upper end of an interval. So each stretch between corners is searched as a smooth problem of its own.
"""

import numpy as np

from bathtub.arrays import Array
from bathtub.models.population.likelihood import Likelihood

_MOST_CORNERS = 6
# Keeps a stretch clear of its corners, where the derivatives are one-sided.
_CLEARANCE = 1e-10


def boxes(likelihood: Likelihood, starts: Array, sets: Array | slice = slice(None)) -> tuple[Array, Array, Array]:
    """Starts of shape (data sets, starts, parameters), repeated for each stretch, with their lower and upper bounds."""
    family, coordinates = likelihood.family, likelihood.coordinates
    corners = _corners(likelihood)[sets] if family.end else np.zeros((1, 2))
    each = starts.shape[1]
    theta = np.tile(starts, (1, corners.shape[1] - 1, 1))
    lower, upper = (np.broadcast_to(bound, theta.shape).copy() for bound in (coordinates.lower, coordinates.upper))
    if family.end:
        i = family.names.index(family.end)
        edges = np.minimum(np.log(corners / coordinates.factors[i]), coordinates.upper[i])
        low, high = np.repeat(edges[:, :-1], each, axis=1), np.repeat(edges[:, 1:], each, axis=1)
        lower[..., i], upper[..., i] = low + _CLEARANCE, np.maximum(high - _CLEARANCE, low + _CLEARANCE)
        margin = np.minimum((high - low) / 2, 0.01)
        theta[..., i] = np.clip(theta[..., i], low + margin, high - margin)
    if family.onset:
        i = family.names.index(family.onset)
        exact, interval = likelihood.sample.exact, likelihood.sample.interval
        first = -np.maximum(exact.greatest(-exact.age), interval.greatest(-np.asarray(interval.upper)))
        first = np.broadcast_to(first, likelihood.sample.size)[sets]
        upper[..., i] = np.log(first / coordinates.factors[i])[:, None] - _CLEARANCE
        theta[..., i] = np.minimum(theta[..., i], upper[..., i] - 0.05)
    return theta, lower, upper


def snap_to_corners(likelihood: Likelihood, values: Array) -> Array:
    """Puts an end point that stopped just clear of a corner exactly on it."""
    if likelihood.family.end:
        i, corners = likelihood.family.names.index(likelihood.family.end), _corners(likelihood)
        for corner in corners.T:
            values[:, i] = np.where(np.abs(values[:, i] / corner - 1) < 2 * _CLEARANCE, corner, values[:, i])
        if likelihood.family.lattice:
            whole = np.round(values[:, i])
            values[:, i] = np.where(np.isclose(values[:, i], whole, 2 * _CLEARANCE, 0), whole, values[:, i])
    return values


def _corners(likelihood: Likelihood) -> Array:
    """For each data set: the oldest age reached, the interval ends beyond it, and inf; padded with inf."""
    interval, reached = likelihood.sample.interval, likelihood.sample.reached[:, None]
    if likelihood.family.lattice:
        # A unit that reached a cell needs the whole of it.
        reached = np.floor(reached) + 1
    ends = np.asarray(interval.upper)
    beyond = np.sort(np.where((interval.weight > 0) & (ends > reached), ends, np.inf), axis=1)
    count = min(int(np.isfinite(beyond).sum(axis=1).max()), _MOST_CORNERS)
    return np.column_stack((np.maximum(reached, 1e-200), beyond[:, :count], np.full(len(reached), np.inf)))
