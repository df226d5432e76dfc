"""A trust-region Newton method that advances many problems in one array."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, clipped
from bathtub.optimise import tolerances

# From theta: (problems, parameters), and the index of each problem's data set, to the value: (problems,),
# the gradient: (problems, parameters), and the Hessian: (problems, parameters, parameters).
Objective = Callable[[Array, Array], tuple[Array, Array, Array]]


@dataclass(frozen=True)
class Optima:
    """Where each problem stopped, in the box from `lower` to `upper`. `converged` is False if it ran out of steps."""

    theta: Array
    value: Array
    gradient: Array
    hessian: Array
    converged: Array
    lower: Array
    upper: Array

    def __getitem__(self, rows: Array | slice) -> Optima:
        return Optima(*(column[rows] for column in vars(self).values()))

    def update(self, rows: Array, other: Optima) -> None:
        for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True):
            mine[rows] = theirs

    @property
    def active(self) -> Array:
        """Which coordinates press against a bound."""
        return _active(self.theta, self.gradient, self.lower, self.upper)

    def is_strict_maximum(self) -> Array:
        """Which problems are at a maximum, curved in every direction that no bound closes."""
        strict = np.isfinite(self.value)
        curvature, _, slope = _principal_axes(self.gradient[strict], self.hessian[strict], self.active[strict])
        arrived = (np.abs(slope) < tolerances.STEP_LEFT * curvature) & (slope**2 < tolerances.GAIN_LEFT * curvature)
        peaked = ((curvature > tolerances.FLAT) & arrived).all(axis=1)
        strict[strict] = peaked & ~_beside_a_ridge(curvature, slope, tolerances.RIDGE_AT_THE_END)
        return strict


def maximise(
    objective: Objective,
    theta: Array,
    sets: Array,
    lower: Array,
    upper: Array,
    iterations: int = 100,
    tolerance: float = tolerances.GAIN,
) -> Optima:
    """Maximises from each row of `theta`: (problems, parameters), inside the box from `lower` to `upper`.

    The trust region is a box along the Hessian's eigenvectors, in which the best step has a closed form. A flat or
    convex direction gets a full stride, while the others still get their Newton steps.
    """
    lower, upper = np.zeros(theta.shape) + lower, np.zeros(theta.shape) + upper
    theta = clipped(theta, lower, upper)
    value, gradient, hessian = objective(theta, sets)
    optima = Optima(theta, value, gradient, hessian, np.ones(len(theta), dtype=bool), lower, upper)
    rows: Array = (value > -np.inf).nonzero()[0]
    radius, improved = np.ones((len(theta), 1)), np.ones(len(theta), dtype=bool)
    for _ in range(iterations):
        x, g, h, low, high, reach = theta[rows], gradient[rows], hessian[rows], lower[rows], upper[rows], radius[rows]
        curvature, axes, slope = _principal_axes(g, h, _active(x, g, low, high))
        enough = tolerance + tolerances.ROUNDING * np.abs(value[rows, None])
        step, promising = _step(curvature, slope, reach, enough)
        unsure = improved[rows] & _beside_a_ridge(curvature, slope, tolerances.RIDGE_WHILE_SEARCHING)
        going = (promising | unsure) & (reach[:, 0] > tolerances.LEAST_RADIUS)
        if not going.any():
            return optima
        if not going.all():
            rows, x, g, h, low, high, reach, axes, step = (
                array[going] for array in (rows, x, g, h, low, high, reach, axes, step)
            )
        trial = clipped(x + (axes @ step[:, :, None])[:, :, 0], low, high)
        move = trial - x
        # The quadratic model's gain: g·move + ½ move·H·move.
        promised = ((g + 0.5 * (h @ move[:, :, None])[:, :, 0]) * move).sum(axis=1)
        new = objective(trial, sets[rows])
        gain = new[0] - value[rows]
        better = improved[rows] = gain > 0
        moved = rows[better]
        theta[moved], value[moved], gradient[moved], hessian[moved] = trial[better], *(part[better] for part in new)
        radius[rows, 0] = _next_radius(reach[:, 0], np.abs(step).max(axis=1), gain, promised)
    optima.converged[rows] = False
    return optima


class Sparing:
    """An objective for one problem, whose derivatives cost far more than its `value`.

    On a ridge one failed step is followed by more, and `maximise` has no use for their derivatives. So after a failed
    step the value is tried first. The path is the same.
    """

    def __init__(self, objective: Objective, value: Callable[[Array, Array], Array]) -> None:
        self._objective, self._value = objective, value
        self._highest, self._failed = -np.inf, False

    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
        if self._failed and (value := self._value(theta, sets))[0] <= self._highest:
            size = theta.shape[1]
            return value, np.zeros((1, size)), np.zeros((1, size, size))
        value, gradient, hessian = self._objective(theta, sets)
        self._failed, self._highest = not value[0] > self._highest, max(self._highest, value[0])
        return value, gradient, hessian


def _step(curvature: Array, slope: Array, radius: Array, enough: Array) -> tuple[Array, Array]:
    """The step along each principal axis, and which problems have an axis that promises `enough`."""
    newton = slope / np.maximum(curvature, 1e-300)
    # The promise is judged on a full stride, so that a region that has shrunk does not pass for convergence.
    stride = np.maximum(radius, 1.0)
    full = clipped(newton, -stride, stride)
    promise = full * (slope - 0.5 * np.maximum(curvature, 0.0) * full)
    # Along an axis that promises nothing, the slope is rounding error.
    real = (promise > tolerances.NEGLIGIBLE_SHARE * enough) | (np.abs(newton) < tolerances.SAFE_STEP)
    return np.where(real, clipped(newton, -radius, radius), 0.0), np.asarray((promise > enough).any(axis=1))


def _next_radius(radius: Array, length: Array, gain: Array, promised: Array) -> Array:
    grown = np.where(gain > tolerances.GOOD_STEP * promised, np.maximum(radius, 2 * length), radius)
    return np.where(gain > 0, np.where(gain > tolerances.POOR_STEP * promised, grown, length / 2), length / 3)


def _beside_a_ridge(curvature: Array, slope: Array, factor: float) -> Array:
    least = curvature[:, 0]
    return (least > tolerances.FLAT) & (least < factor * np.abs(slope).max(axis=1))


def _active(theta: Array, gradient: Array, lower: Array, upper: Array) -> Array:
    return ((theta <= lower) & (gradient <= 0)) | ((theta >= upper) & (gradient >= 0))


def _principal_axes(gradient: Array, hessian: Array, active: Array) -> tuple[Array, Array, Array]:
    """The eigenvalues of −Hessian, least first; its eigenvectors, as columns; and the slope along each."""
    if active.any():
        gradient = np.where(active, 0.0, gradient)
        hessian = np.where(active[:, :, None] | active[:, None, :], -np.eye(active.shape[1]), hessian)
    curvature, axes = np.linalg.eigh(-hessian)
    return curvature, axes, (gradient[:, None, :] @ axes)[:, 0]
