"""Standard errors, and Wald and profile-likelihood intervals, for each data set of a batch.

Bounds have the shape (data sets, parameters, 2). An end point that sits on the largest failure is not regular:
n f(T) (T - estimate) is exponential, not normal, and each method uses that law for it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError
from bathtub.inference.search import is_interior, search
from bathtub.models.population.likelihood import Likelihood
from bathtub.models.population.support import boxes, snap_to_corners
from bathtub.optimise.newton import Optima

if TYPE_CHECKING:
    import pandas as pd

# A profile that is still high this far from the estimate, in log units, is taken never to fall.
_FAR = 40.0


def checked_level(level: float) -> float:
    if not 0 < level < 1:
        raise InputError(f"A confidence level lies between 0 and 1, such as 0.95, not {level}.")
    return level


def as_frame(names: Sequence[str], bounds: Array) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(bounds, index=pd.Index(names, name="parameter"), columns=["lower", "upper"])


def _on_corner(likelihood: Likelihood, peaks: Optima) -> Array:
    return peaks.pinned & likelihood.family.irregular


@quietly
def covariance(likelihood: Likelihood, peaks: Optima) -> Array:
    """Of the coordinates. It is NaN for those on an edge or along a flat direction; the others are given those."""
    pinned, eye = _on_corner(likelihood, peaks), np.eye(likelihood.size)
    absent = (pinned | ~np.isfinite(peaks.value)[:, None])[:, :, None]
    curvature, axes = np.linalg.eigh(np.where(absent | absent.transpose(0, 2, 1), eye, -peaks.hessian))
    flat = (curvature < 1e-6) | ((curvature < 1e-2) & ~is_interior(likelihood, peaks)[:, None])
    matrix = (axes * np.where(flat, 0.0, 1 / curvature)[:, None, :]) @ axes.transpose(0, 2, 1)
    loose = absent | ((axes**2 * flat[:, None, :]).sum(axis=2, keepdims=True) > 1e-4)
    matrix = np.where(loose | loose.transpose(0, 2, 1), np.nan, matrix)
    corner = pinned[:, :, None]
    # An estimate on a corner converges faster than the rest, so it is independent of them in the limit.
    matrix = np.where(corner | corner.transpose(0, 2, 1), 0.0, matrix)
    return np.where(corner & (eye > 0), peaks.gradient[:, :, None] ** -2.0, matrix)


def _spreads(likelihood: Likelihood, peaks: Optima) -> Array:
    return np.sqrt(np.diagonal(covariance(likelihood, peaks), axis1=1, axis2=2))


def standard_errors(likelihood: Likelihood, peaks: Optima) -> Array:
    return _spreads(likelihood, peaks) * likelihood.coordinates.slopes(peaks.theta)


@quietly
def wald(likelihood: Likelihood, peaks: Optima, level: float) -> Array:
    """Symmetric in the coordinates, so that an interval never leaves the parameter's domain."""
    reach = np.broadcast_to(scipy.special.ndtri(0.5 + level / 2) * np.array([-1.0, 1.0]), (*peaks.theta.shape, 2))
    one_sided = -np.log1p(-level) * np.stack((-1.0 * (peaks.gradient > 0), peaks.gradient < 0), axis=2)
    reach = np.where(_on_corner(likelihood, peaks)[:, :, None], one_sided, reach)
    return _in_units(likelihood, peaks.theta[:, :, None] + reach * _spreads(likelihood, peaks)[:, :, None])


def _in_units(likelihood: Likelihood, bounds: Array) -> Array:
    sides = [snap_to_corners(likelihood, likelihood.coordinates.values(bounds[:, :, side])) for side in (0, 1)]
    return np.stack(sides, axis=2)


@quietly
def profile(likelihood: Likelihood, peaks: Optima, level: float) -> Array:
    """Where the likelihood, maximised over the other parameters, has fallen by half the χ² quantile."""
    drop = np.where(_on_corner(likelihood, peaks), -np.log1p(-level), scipy.special.ndtri(0.5 + level / 2) ** 2 / 2)
    return likelihood_bounds(likelihood, peaks, drop)


@quietly
def likelihood_bounds(likelihood: Likelihood, peaks: Optima, drop: Array | float, profiled: bool = True) -> Array:
    """Where the log-likelihood has fallen by `drop`: along profiles, or along slices through the estimate.

    Every bound of every data set is one problem. Each walks outwards, and then closes in, by Newton's method on the
    root of the fall, which is nearly linear. The slope of a profile is the gradient at its constrained maximum.
    """
    size, k = peaks.theta.shape
    shape = (2, k, size)
    side, which, sets = (index.ravel() for index in np.indices(shape))
    sign, problems = 2.0 * side - 1, np.arange(len(sets))
    centre, top = peaks.theta[sets, which], peaks.value[sets]
    goal = np.sqrt(2 * np.broadcast_to(drop, (size, k)))[sets, which]
    _, floor, ceiling = boxes(likelihood, peaks.theta[:, None])
    wall = sign * (np.where(side, ceiling[sets, -1, which], floor[sets, 0, which]) - centre)
    spread = _spreads(likelihood, peaks)[sets, which]
    far = np.minimum(wall, np.maximum(_FAR, np.nan_to_num(20 * spread)) + np.maximum(-sign * centre, 0))
    distance = np.minimum(np.where(np.isfinite(spread), np.minimum(0.7 * goal * spread, 1.0), 1.0), far)
    inside, outside = np.zeros(len(sets)), np.full(len(sets), np.inf)
    path, held = peaks.theta[sets], np.eye(k, dtype=bool)[which] | (not profiled)
    irregular = likelihood.family.irregular
    live = np.isfinite(top) & (far > 1e-9)
    distance[~live] = 0.0
    for _ in range(60):
        if not live.any():
            break
        rows = problems[live]
        starts = _restarts(likelihood, path[rows], peaks.theta[sets[rows]]) if profiled else path[rows, None]
        starts[np.arange(len(rows)), :, which[rows]] = (centre + sign * distance)[rows, None]
        found = search(likelihood, starts, 1.0, 100, held[rows], sets[rows])
        # A spike is no maximum, but a profile that runs into one without falling has not been bounded.
        fall = top[rows] - np.where(np.isfinite(found.peaks.value), found.peaks.value, found.spike)
        root, d = np.sqrt(2 * np.maximum(fall, 0)), distance[rows]
        # Nor is a fall real that comes from another parameter meeting the limit of the search.
        pressing = found.peaks.pinned & ~held[rows] & ~irregular & (np.abs(found.peaks.gradient) > 0.1)
        root = np.where(pressing.any(axis=1), 0.0, root)
        within = root < goal[rows]
        inside[rows], outside[rows] = np.where(within, d, inside[rows]), np.where(within, outside[rows], d)
        path[rows[within]] = found.peaks.theta[within]
        slope = -sign[rows] * found.peaks.gradient[np.arange(len(rows)), which[rows]] / root
        guess = d + (goal[rows] - root) / slope
        low, high = inside[rows], np.minimum(outside[rows], 2.5 * d)
        step = np.where(
            (guess > low) & (guess < high), guess, np.where(np.isinf(outside[rows]), high, (low + high) / 2)
        )
        close = (np.abs(root - goal[rows]) < 1e-4) | (outside[rows] - low < 1e-7 * d)
        endless = within & (d >= far[rows])
        step = np.where(close & ~np.isclose(step, guess), d, np.minimum(step, far[rows]))
        distance[rows] = np.where(endless, d, step)
        live[rows] = ~(close | endless)
    at_corner = irregular[which] & (wall < _FAR)
    distance = np.where((inside >= far) & ~at_corner, np.inf, distance)
    bounds = np.where(np.isfinite(top), centre + sign * distance, np.nan)
    return _in_units(likelihood, bounds.reshape(shape).transpose(2, 1, 0))


def _restarts(likelihood: Likelihood, path: Array, estimate: Array) -> Array:
    """The last point on the profile, and for a family that can have several peaks or an edge, fresh points too."""
    if likelihood.family.climbs == 1 and likelihood.family.starts and np.abs(estimate).max() < 8:
        return path[:, None].copy()
    return np.stack((path, estimate, np.clip(path, -3, 3)), axis=1)
