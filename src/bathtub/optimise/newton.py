"""A trust-region Newton method that advances many problems in one array."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array

Objective = Callable[[Array, Array], tuple[Array, Array, Array]]

# A problem is solved when the quadratic model promises less than this.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Optima:
    """Where each problem stopped. `settled` is False if it ran out of iterations."""

    theta: Array
    value: Array
    gradient: Array
    hessian: Array
    settled: Array
    lower: Array
    upper: Array

    def __getitem__(self, rows: Array | slice) -> "Optima":
        return Optima(*(column[rows] for column in vars(self).values()))

    def update(self, rows: Array, other: "Optima") -> None:
        for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True):
            mine[rows] = theirs

    @property
    def pinned(self) -> Array:
        """Which coordinates press against a bound."""
        return _pinned(self.theta, self.gradient, self.lower, self.upper)

    def curved(self) -> Array:
        """Which problems are at a proper maximum in the coordinates that are not pinned.

        On the way to an edge the curvature dies out as fast as the slope, so the Newton step never shrinks.
        """
        sound = np.isfinite(self.value)
        curvature, _, slope = _axes(self.gradient[sound], self.hessian[sound], self.pinned[sound])
        sharp = (curvature > 1e-6) & (np.abs(slope) < 0.02 * curvature) & (slope**2 < 1e-3 * curvature)
        sound[sound] = sharp.all(axis=1) & ~_doubtful(curvature, 0.1 * slope)
        return sound


def maximise(
    objective: Objective,
    theta: Array,
    sets: Array,
    lower: Array,
    upper: Array,
    iterations: int = 100,
    tolerance: float = TOLERANCE,
) -> Optima:
    """Climb from each row of `theta`, inside the box from `lower` to `upper`.

    The trust region is a box along the Hessian's eigenvectors, in which the best step has a closed form. A flat or
    convex direction gets a full stride, while the others still get their Newton steps.
    """
    lower, upper = np.broadcast_to(lower, theta.shape).copy(), np.broadcast_to(upper, theta.shape).copy()
    theta = np.clip(theta, lower, upper)
    value, gradient, hessian = objective(theta, sets)
    peaks = Optima(theta, value, gradient, hessian, np.ones(len(theta), dtype=bool), lower, upper)
    rows: Array = np.flatnonzero(value > -np.inf)
    radius, rising = np.ones((len(theta), 1)), np.ones(len(theta), dtype=bool)
    for _ in range(iterations):
        x, g, h, low, high, reach = theta[rows], gradient[rows], hessian[rows], lower[rows], upper[rows], radius[rows]
        curvature, axes, slope = _axes(g, h, _pinned(x, g, low, high))
        limit = np.maximum(reach, 1.0)
        newton = slope / np.maximum(curvature, 1e-300)
        step: Array = np.clip(newton, -limit, limit)
        promise = step * (slope - 0.5 * np.maximum(curvature, 0.0) * step)
        enough = tolerance + 2e-15 * np.abs(value[rows, None])
        going = ((promise > enough).any(axis=1) | (rising[rows] & _doubtful(curvature, slope))) & (reach[:, 0] > 1e-11)
        # Along a direction that promises nothing, the slope is rounding error.
        step = np.where((promise > 1e-3 * enough) | (np.abs(newton) < 1e-3), np.clip(newton, -reach, reach), 0.0)
        if not going.all():
            rows, x, g, h, low, high, reach, axes, step = (
                a[going] for a in (rows, x, g, h, low, high, reach, axes, step)
            )
        if not len(rows):
            break
        trial = np.clip(x + (axes @ step[:, :, None])[:, :, 0], low, high)
        move = trial - x
        expected = ((g + 0.5 * (h @ move[:, :, None])[:, :, 0]) * move).sum(axis=1)
        new = objective(trial, sets[rows])
        gain = new[0] - value[rows]
        better = rising[rows] = gain > 0
        won = rows[better]
        theta[won], value[won], gradient[won], hessian[won] = trial[better], *(part[better] for part in new)
        length = np.abs(step).max(axis=1)
        grown = np.where(gain > 0.6 * expected, np.maximum(reach[:, 0], 2 * length), reach[:, 0])
        radius[rows, 0] = np.where(better, np.where(gain > 0.1 * expected, grown, length / 2), length / 3)
    peaks.settled[rows] = False
    return peaks


def _doubtful(curvature: Array, slope: Array) -> Array:
    """Just beside a bent ridge, the slope across it shows up as curvature along it, and feigns a peak."""
    return (curvature[:, 0] > 1e-6) & (curvature[:, 0] < 10 * np.abs(slope).max(axis=1))


def _pinned(theta: Array, gradient: Array, lower: Array, upper: Array) -> Array:
    return ((theta <= lower) & (gradient <= 0)) | ((theta >= upper) & (gradient >= 0))


def _axes(gradient: Array, hessian: Array, pinned: Array) -> tuple[Array, Array, Array]:
    """The curvature along each principal axis, the axes, and the slope along each."""
    if pinned.any():
        gradient = np.where(pinned, 0.0, gradient)
        hessian = np.where(pinned[:, :, None] | pinned[:, None, :], -np.eye(pinned.shape[1]), hessian)
    curvature, axes = np.linalg.eigh(-hessian)
    return curvature, axes, (gradient[:, None, :] @ axes)[:, 0]
