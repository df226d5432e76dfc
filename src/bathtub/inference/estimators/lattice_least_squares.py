"""Least squares between a model's curve and the data's, for whole-number lifetimes (Nair, Sankaran and Ramesh).

Cells are counted from x = 0, and S(x) is P(X ≥ x). The curves are the `hazard` h(x), the `step` −log(1 − h(x)),
the `summed_hazard` h(0) + … + h(x), the `cumulative_hazard` −log S(x) and the `survival` S(x). A sum runs `over` the
distinct `values` at which units failed, over the failed `units`, or over all `cells`.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from bathtub.arrays import Array, quietly, tiles
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.errors import InputError, unknown
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.inference.estimators.criteria import Residual, composed, free_parameters, minus_squares
from bathtub.inference.estimators.method import Estimator, Scope
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.symbolic.jets import Jets

CURVES = ("hazard", "step", "summed_hazard", "cumulative_hazard", "survival")
ON_CELLS = Scope(failures="cells", late=True)
# A block of problems holds about this many cells.
_CELLS_AT_ONCE = 50_000
_NO_DERIVATIVES = Jets.of(0)


def curve_from_steps(curve: str, steps: Array, jets: Jets = _NO_DERIVATIVES) -> Array:
    """From a stack of `Jets` of −log(1 − h(x)), with the cells along the last axis, to the curve's."""
    if curve == "step":
        return steps
    if curve in ("hazard", "summed_hazard"):
        spared = np.exp(-steps[0])
        hazard = composed(steps, -np.expm1(-steps[0]), spared, -spared, jets)
        hazard[1:, spared == 0] = 0.0
        return hazard if curve == "hazard" else hazard.cumsum(axis=-1)
    cumulative = np.concatenate((np.zeros((*steps.shape[:-1], 1)), steps[..., :-1].cumsum(axis=-1)), axis=-1)
    if curve == "cumulative_hazard":
        return cumulative
    survival = np.exp(-cumulative[0])
    stack = composed(cumulative, survival, -survival, survival, jets)
    stack[1:, survival == 0] = 0.0
    return stack


@quietly
def curve_from_hazard(curve: str, hazard: Array) -> Array:
    return curve_from_steps(curve, -np.log1p(-hazard)[None])[0]


def tally(term: Term, sets: int, cells: int) -> Array:
    """How many of a term's units fall in each cell: (sets, cells)."""
    shape = sets, len(term)
    place = np.broadcast_to(term.age.astype(int), shape) + cells * np.arange(sets)[:, None]
    return np.bincount(place.ravel(), np.broadcast_to(term.weight, shape).ravel(), sets * cells).reshape(sets, cells)


@quietly
def empirical(sample: Sample, curve: str, over: str) -> tuple[Array, Array]:
    """The product-limit estimate of a curve, and each cell's weight in the sum. Both are (sets, cells).

    The weight is 0 where the curve is infinite.
    """
    terms = sample.interval, sample.survived, sample.entered
    cells = int(max(term.age.max(initial=0) for term in terms)) + 1
    failed, withdrawn, entered = (tally(term, sample.size, cells) for term in terms)
    # A unit withdrawn at the age x was not at risk in the cell x, and one that enters at x was.
    later = (failed + withdrawn - entered)[:, ::-1].cumsum(axis=1)[:, ::-1]
    at_risk = later - withdrawn + entered
    weights = {"values": 1.0 * (failed > 0), "units": failed, "cells": 1.0 * (at_risk > 0)}
    if curve not in CURVES:
        raise InputError(unknown("curve", curve, CURVES))
    if over not in weights:
        raise InputError(unknown("range of the sum", over, weights))
    y = curve_from_hazard(curve, np.where(at_risk > 0, failed / at_risk, 0.0))
    return np.where(np.isfinite(y), y, 0.0), weights[over] * np.isfinite(y)


def _difference(model: Array, seen: Array) -> tuple[Array, Array, Array]:
    return model - seen, np.ones(1), np.zeros(1)


class _CellSquares(PopulationLikelihood):
    """Minus the weighted sum of squared residuals between the family's curve and each data set's."""

    def __init__(self, like: PopulationLikelihood, curve: str, over: str, residual: Residual) -> None:
        super().__init__(like.family, like.sample, like.oldest, like.spread, like.fixed)
        self._curve, self._residual = curve, residual
        self._seen, weight = empirical(like.sample, curve, over)
        self.points = (weight > 0).sum(axis=1)
        # The curve has a variance of about 1 / failures, so the mean square then bends like a log-likelihood.
        self._weight = weight * (like.sample.failures / np.maximum(2 * weight.sum(axis=1), 1))[:, None]

    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        edges = np.arange(1.0, self._seen.shape[1] + 1)[None]
        total = np.empty((depth, len(theta)))
        for problems, _ in tiles(len(theta), 1, max(_CELLS_AT_ONCE // edges.size, 1)):
            cumulative = self.terms.cumulative_hazard(edges, edges, theta[problems].T[:, :, None], depth)
            steps = np.diff(cumulative, prepend=0.0)
            # Past the end of the support, the hazard counts as 1.
            steps[0, cumulative[0] == np.inf] = np.inf
            seen, weight = self._seen[sets[problems]], self._weight[sets[problems]]
            squares = minus_squares(curve_from_steps(self._curve, steps, self.jets), seen, self._residual, self.jets)
            total[:, problems] = np.where(weight > 0, squares * weight, 0.0).sum(axis=2)
        return total


def _criterion(curve: str, over: str, residual: Residual, like: PopulationLikelihood) -> tuple[_CellSquares, Array]:
    squares = _CellSquares(like, curve, over, residual)
    return squares, squares.points >= free_parameters(like)


def least_squares_on(curve: str, over: str = "values", residual: Residual = _difference, name: str = "") -> Estimator:
    label = f"least squares on the {curve.replace('_', ' ')}"
    return Estimator(name or f"{curve}_squares", label, partial(_criterion, curve, over, residual), scope=ON_CELLS)


@dataclass(frozen=True)
class Target:
    """One data set's `curve` at the cells `x`, each with its weight in the sum of squares."""

    curve: str
    x: Array
    y: Array
    weight: Array

    @quietly
    def error(self, law: Any, residual: Residual = _difference) -> float:
        """The sum of squares of a law on cells."""
        model = curve_from_hazard(self.curve, law.hazard(law.first + np.arange(self.x.max() + 1)))
        return float(self.weight @ residual(model[self.x], self.y)[0] ** 2)


def target(data: Lifetimes, curve: str, over: str = "values") -> Target:
    if reason := ON_CELLS.objection(data):
        raise InputError(f"There is no least squares on cells. {reason}")
    (y,), (weight,) = empirical(Sample.of(data), curve, over)
    x = np.flatnonzero(weight)
    return Target(curve, x, y[x], weight[x])


def regression(curve: str, y: Array, weight: Array) -> Array:
    """The coefficients of 1, x and x² by ordinary least squares, for each row of `y` and `weight`: (sets, cells).

    For `hazard` and `summed_hazard` the quadratic is h(x); for `step` it is −log(1 − h(x)); for `cumulative_hazard`
    it is the hazard in continuous time. Nothing keeps it from being negative. It is NaN from under three points.
    """
    design = _design(curve, y.shape[1])
    norms = np.linalg.norm(design, axis=0).clip(1e-300)
    design = design / norms
    gram = (weight @ (design[:, :, None] * design[:, None, :]).reshape(-1, 9)).reshape(-1, 3, 3)
    enough = ((weight > 0) & design.any(axis=1)).sum(axis=1) >= 3
    solved = np.linalg.pinv(gram, hermitian=True) @ ((weight * y) @ design)[:, :, None]
    return np.where(enough[:, None], solved[:, :, 0] / norms, np.nan)


def _design(curve: str, cells: int) -> Array:
    if curve == "survival":
        raise InputError("The survival is not linear in a quadratic's coefficients. Use least_squares_on.")
    x, powers = np.arange(float(cells))[:, None], np.arange(3)
    designs = {"summed_hazard": (x**powers).cumsum(axis=0), "cumulative_hazard": x ** (powers + 1) / (powers + 1)}
    return designs.get(curve, x**powers)


def quadratic_regression(aim: Target) -> tuple[Quadratic, float]:
    """The `regression` of one data set, with its sum of squares."""
    y, weight = np.zeros((2, 1, aim.x.max() + 1))
    y[0, aim.x], weight[0, aim.x] = aim.y, aim.weight
    (coefficients,) = regression(aim.curve, y, weight)
    gaps = _design(aim.curve, y.shape[1]) @ coefficients - y[0]
    return Quadratic(*coefficients.tolist()), float(weight[0] @ gaps**2)
