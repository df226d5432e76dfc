"""Profile-likelihood intervals, for each data set of a batch. Bounds have the shape (sets, parameters, 2)."""

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.inference.intervals import coordinate_errors, in_units, on_corner
from bathtub.inference.maximum import Maxima
from bathtub.inference.refit import NEAR_AN_EDGE
from bathtub.models.interface import Model
from bathtub.optimise.multistart import search

# A profile that is still high this far from the estimate, in coordinates and in standard errors, never falls.
_FAR, _FAR_IN_ERRORS = 40.0, 20.0
# The first step is this share of the Wald interval's, and each later one goes at most this many times as far.
_FIRST_STEP, _GROWTH = 0.7, 2.5
# A bound is found when the root of the fall is this near its goal, or its bracket this narrow for its distance.
_NEAR_GOAL, _NARROW = 1e-4, 1e-7
# Another parameter that presses on the limit of the search with more slope than this would have gone further.
_PRESSING = 0.1
_MOST_STEPS = 60


@quietly
def profile(model: Model, maxima: Maxima, level: float) -> Array:
    """Where the likelihood, maximised over the other parameters, has fallen by half the χ² quantile."""
    drop = np.where(on_corner(maxima), -np.log1p(-level), scipy.special.ndtri(0.5 + level / 2) ** 2 / 2)
    return likelihood_bounds(model, maxima, drop)


@quietly
def likelihood_bounds(model: Model, maxima: Maxima, drop: Array | float, profiled: bool = True) -> Array:
    """Where the log-likelihood has fallen by `drop`: along profiles, or along slices through the estimate.

    Every bound of every data set is one problem. Each walks outwards, and then closes in, by Newton's method on
    root = √(2 × fall), which is nearly linear. The slope of a profile is the gradient at its constrained maximum.
    """
    likelihood, optima = maxima.likelihood, maxima.optima
    count, k = optima.theta.shape
    # Problem p seeks the bound of parameter which[p] of data set sets[p], in the direction sign[p].
    side, which, sets = (index.ravel() for index in np.indices((2, k, count)))
    sign = 2.0 * side - 1
    centre, top = optima.theta[sets, which], optima.value[sets]
    goal = np.sqrt(2 * np.broadcast_to(drop, (count, k)))[sets, which]

    _, floor, ceiling = likelihood.boxes(optima.theta[:, None], np.arange(count))
    to_wall = sign * (np.where(side, ceiling[sets, -1, which], floor[sets, 0, which]) - centre)
    error = coordinate_errors(maxima)[sets, which]
    # An estimate near an edge must first come back to the middle of its range.
    reach = np.maximum(_FAR, np.nan_to_num(_FAR_IN_ERRORS * error)) + np.maximum(-sign * centre, 0)
    far = np.minimum(to_wall, reach)
    distance = np.minimum(np.where(np.isfinite(error), np.minimum(_FIRST_STEP * goal * error, 1.0), 1.0), far)
    live = np.isfinite(top) & (far > 1e-9)
    distance[~live] = 0.0

    inside, outside = np.zeros(len(sets)), np.full(len(sets), np.inf)
    path, held = optima.theta[sets], np.eye(k, dtype=bool)[which] | (not profiled)
    for _ in range(_MOST_STEPS):
        rows = np.flatnonzero(live)
        if not len(rows):
            break
        each, tried = np.arange(len(rows)), distance[rows]
        starts = _restarts(model, path[rows], optima.theta[sets[rows]]) if profiled else path[rows, None]
        starts[each, :, which[rows]] = (centre + sign * distance)[rows, None]
        found = search(likelihood, starts, 100, held[rows], sets[rows])
        # A spike is no maximum, but a profile that runs into one without falling has not been bounded.
        fall = top[rows] - np.where(np.isfinite(found.optima.value), found.optima.value, found.spike)
        # Nor is a fall real that comes from another parameter meeting the limit of the search.
        free = ~(held[rows] | likelihood.irregular | likelihood.coordinates.held)
        pressing = (found.optima.active & free & (np.abs(found.optima.gradient) > _PRESSING)).any(axis=1)
        root = np.where(pressing, 0.0, np.sqrt(2 * np.maximum(fall, 0)))

        within = root < goal[rows]
        inside[rows[within]], outside[rows[~within]] = tried[within], tried[~within]
        path[rows[within]] = found.optima.theta[within]
        # d root / d distance = −(the slope of the profile) / root.
        newton = tried + (goal[rows] - root) / (-sign[rows] * found.optima.gradient[each, which[rows]] / root)
        step = _safeguarded(newton, tried, inside[rows], outside[rows])
        arrived = (np.abs(root - goal[rows]) < _NEAR_GOAL) | (outside[rows] - inside[rows] < _NARROW * tried)
        endless = within & (tried >= far[rows])
        stays = endless | (arrived & ~np.isclose(step, newton))
        distance[rows] = np.where(stays, tried, np.minimum(step, far[rows]))
        live[rows] = ~(arrived | endless)

    ends_at_wall = (likelihood.irregular[which] & (to_wall < _FAR)) | likelihood.coordinates.held[which]
    distance = np.where((inside >= far) & ~ends_at_wall, np.inf, distance)
    bounds = np.where(np.isfinite(top), centre + sign * distance, np.nan)
    return in_units(maxima, bounds.reshape(2, k, count).transpose(2, 1, 0))


def _safeguarded(newton: Array, tried: Array, inside: Array, outside: Array) -> Array:
    """Newton's guess if it lies in the bracket; else the bracket's middle, or further out if there is none yet."""
    furthest = np.minimum(outside, _GROWTH * tried)
    fallback = np.where(np.isinf(outside), furthest, (inside + furthest) / 2)
    return np.where((newton > inside) & (newton < furthest), newton, fallback)


def _restarts(model: Model, path: Array, estimate: Array) -> Array:
    """The last point on the profile. With several peaks or an edge, also the estimate and a tamer point."""
    if model.has_one_peak and np.abs(estimate).max() < NEAR_AN_EDGE:
        return path[:, None].copy()
    return np.stack((path, estimate, np.clip(path, -3, 3)), axis=1)
