"""What the estimators other than maximum likelihood maximise.

Each criterion passes for a likelihood, so it gets the same search, with its restarts, its bounds on the support and
its test for spikes. Each comes with a flag for the data sets that hold enough distinct values to fix the parameters.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data.sample import Sample, Term
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.models.terms import NO_SURVIVOR, Columns
from bathtub.nonparametric.product_limit import ProductLimit, shifted
from bathtub.symbolic.jets import Jets

Criterion = Callable[[PopulationLikelihood], tuple[PopulationLikelihood, Array]]
# From a model's curve and a target: the residual, and its first two derivatives by the curve.
Residual = Callable[[Array, Array], tuple[Array, Array, Array]]


class _Squares(PopulationLikelihood):
    """Minus a weighted sum of squared residuals. The `upper` of `points` holds the targets."""

    def __init__(self, like: PopulationLikelihood, points: Term, residual: Residual) -> None:
        super().__init__(like.family, like.sample, like.oldest, like.spread, like.fixed)
        self._targets, self._residual = points, residual

    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        return self._sum(self._targets, self._squares, theta, sets, depth)

    def _squares(self, age: Array, target: Array, theta: Columns, depth: int) -> Array:
        cumulative = self.terms.cumulative_hazard(age, age, theta, depth)
        stack = minus_squares(cumulative, target, self._residual, self.jets)
        # Where no unit survives, the derivatives of the cumulative hazard may be infinite, and do not matter.
        stack[1:, cumulative[0] > NO_SURVIVOR] = 0.0
        return stack


def minus_squares(curve: Array, target: Array, residual: Residual, jets: Jets) -> Array:
    """−r(c)² for a stack c of `Jets`. Its first two derivatives by c are −2 r r′ and −2 (r′² + r r″)."""
    r, slope, bend = residual(curve[0], target)
    return composed(curve, -(r**2), -2 * r * slope, -2 * (slope**2 + r * bend), jets)


def composed(inner: Array, value: Array, slope: Array, bend: Array, jets: Jets) -> Array:
    """The stack of g(inner), from g, g′ and g″ there. Its Hessian is g′ inner″ + g″ inner′ inner′ᵀ."""
    stack = slope * inner
    if len(inner) > 1:
        stack[jets.hessian] += bend * inner[jets.first] * inner[jets.second]
    stack[0] = value
    return stack


def free_parameters(likelihood: PopulationLikelihood) -> int:
    return int((~likelihood.coordinates.held).sum())


def least_squares(likelihood: PopulationLikelihood) -> tuple[PopulationLikelihood, Array]:
    """The sum over failed units of (S − Ŝ)² (Swain, Venkatraman and Wilson 1988).

    Ŝ is the middle of the Kaplan–Meier step at an exact failure, and its value at the upper edge of a cell.
    """

    def residual(cumulative: Array, target: Array) -> tuple[Array, Array, Array]:
        survival = np.exp(-cumulative)
        return survival - target, -survival, survival

    sample = likelihood.sample
    steps = ProductLimit.of(sample)
    target = np.where(steps.exact, (steps.before + steps.after) / 2, steps.after)
    # Ŝ has a mean variance of 1/6n, so three times the sum curves about as sharply as a log-likelihood.
    points = Term(steps.upper, 3 * steps.count, target)
    enough = ((steps.count > 0) & (target > 0)).sum(axis=1) >= free_parameters(likelihood)
    return _Squares(likelihood, points, residual), enough


def quantiles(likelihood: PopulationLikelihood) -> tuple[PopulationLikelihood, Array]:
    """Matches k parameters at the probabilities (j − ½)/k, shrunk to the part of the law that censoring leaves seen.

    Exact times give Hazen's quantiles. On cells a quantile is known only to its cell, so the curve is matched at
    that cell's upper edge, or at its lower edge if no unit outlives it.
    """

    def residual(cumulative: Array, target: Array) -> tuple[Array, Array, Array]:
        return np.log(cumulative) - target, 1 / cumulative, -1 / cumulative**2

    sample = likelihood.sample
    steps, k = ProductLimit.of(sample), free_parameters(likelihood)
    survival = 1 - (1 - steps.last(steps.after)) * (np.arange(k) + 0.5) / k
    real = steps.count > 0
    half = (steps.before - steps.after) / np.maximum(2 * steps.count, 1)
    knots = np.stack((steps.before - half, steps.after + half), axis=2).reshape(sample.size, -1)
    passed = (real.repeat(2, axis=1)[:, None] & (knots[:, None] > survival[:, :, None])).sum(axis=2)
    left, right = (np.clip(i, 0, np.maximum(2 * real.sum(axis=1, keepdims=True) - 1, 0)) for i in (passed - 1, passed))
    high, low = (np.take_along_axis(knots, i, 1) for i in (left, right))
    young, old = (np.take_along_axis(steps.upper, i // 2, 1) for i in (left, right))
    age = young + (old - young) * np.where(high > low, (high - survival) / (high - low), 0.0)

    cell = (real[:, None] & (steps.after[:, None] > survival[:, :, None] + 1e-12)).sum(axis=2)
    lower, upper, before, after = (
        np.take_along_axis(array, np.minimum(cell, real.shape[1] - 1), 1)
        for array in (steps.lower, steps.upper, steps.before, steps.after)
    )
    age = np.where(lower == upper, age, np.where(after > 0, upper, lower))
    survival = np.where(lower == upper, survival, np.where(after > 0, after, before))
    enough = ((np.diff(age, prepend=0.0) > 0) & (np.diff(survival, prepend=1.0) < 0)).sum(axis=1) == k
    weight = np.broadcast_to(sample.failures[:, None] / (2 * k), age.shape)
    return _Squares(likelihood, Term(age, weight, np.log(-np.log(survival))), residual), enough


def quartiles(likelihood: PopulationLikelihood) -> tuple[PopulationLikelihood, Array]:
    """Sarhan's equation (3.1): the quartiles of the records are set equal to those of the continuous law.

    It takes each cell as its upper edge, as he does, so it is biased where the cells are wide.
    """
    sample, cells = likelihood.sample, likelihood.sample.interval
    if len(cells):
        empty = np.empty((1, 0))
        sample = replace(sample, exact=Term(np.asarray(cells.upper), cells.weight), interval=Term(empty, empty, empty))
    return quantiles(likelihood.on(sample))


def spacings(likelihood: PopulationLikelihood) -> tuple[PopulationLikelihood, Array]:
    """The product of the probabilities between successive failures, and beyond the last (Cheng and Amin 1983).

    That is the likelihood of other data: a failure in each gap, and a survivor at the end. A tied failure has no
    gap, so it gives its density, or its cell's probability. A running unit gives its survival. On cells the last
    gap opens in the middle of the last cell: from its far edge, it would drag out the tail of a law with few cells.
    """
    sample = likelihood.sample
    steps = ProductLimit.of(sample)
    real, ties = steps.count > 0, np.maximum(steps.count - 1, 0)
    lower, upper, weight = np.where(real, shifted(steps.upper, 0.0), 0.0), steps.upper, real * 1.0
    if (ties * ~steps.exact).any():
        lower = np.hstack((lower, np.where(steps.exact, 0.0, steps.lower)))
        upper, weight = np.hstack((upper, upper)), np.hstack((weight, ties * ~steps.exact))
    tied = (ties * steps.exact).any(axis=0)
    shape = (sample.size, len(sample.survived))
    survived = Term(
        np.hstack((np.broadcast_to(sample.survived.age, shape), steps.last((steps.lower + steps.upper) / 2))),
        np.hstack((np.broadcast_to(sample.survived.weight, shape), np.ones((sample.size, 1)))),
    )
    exact = Term(steps.upper[:, tied], (ties * steps.exact)[:, tied])
    gaps = Sample(sample.size, exact, survived, sample.entered, Term(lower, weight, upper))
    return likelihood.on(gaps), real.sum(axis=1) >= free_parameters(likelihood)
