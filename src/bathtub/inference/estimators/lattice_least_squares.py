"""Least squares between a model's curve and the data's, for whole-number lifetimes (Nair, Sankaran and Ramesh).

Cells are counted from x = 0, and S(x) is P(X ≥ x). The curves are the `hazard` h(x), the `step` −log(1 − h(x)),
the `summed_hazard` h(0) + … + h(x), the `cumulative_hazard` −log S(x) and the `survival` S(x).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.errors import InputError, unknown
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.family import Family
from bathtub.families.lattice import MOST_CELLS
from bathtub.families.sketch import Sketch
from bathtub.models.population.model import Population
from bathtub.models.population.starts import own_starts, scattered_starts

_CLIMBS = 4


def _before(steps: Array) -> Array:
    return np.concatenate((np.zeros((*steps.shape[:-1], 1)), steps[..., :-1].cumsum(axis=-1)), axis=-1)


CURVES: dict[str, Callable[[Array], Array]] = {
    "hazard": lambda hazard: hazard,
    "step": lambda hazard: -np.log1p(-hazard),
    "summed_hazard": lambda hazard: hazard.cumsum(axis=-1),
    "cumulative_hazard": lambda hazard: _before(-np.log1p(-hazard)),
    "survival": lambda hazard: np.exp(_before(np.log1p(-hazard))),
}


@dataclass(frozen=True)
class Target:
    """The data's `curve` at the cells `x`, each with its weight in the sum of squares."""

    data: Lifetimes
    curve: str
    x: Array
    y: Array
    weight: Array

    @quietly
    def residuals(self, law: Any) -> Array:
        hazard = law.hazard(law.first + np.arange(self.x.max() + 1))
        return np.sqrt(self.weight) * (CURVES[self.curve](hazard)[..., self.x] - self.y)

    def error(self, law: Any) -> float:
        """The sum of squares of a law on cells."""
        return float((self.residuals(law) ** 2).sum())


@dataclass(frozen=True)
class LeastSquares:
    """`distribution` is on the data's cells, and `error` is the sum of squares."""

    params: dict[str, float]
    distribution: Any
    error: float


@quietly
def target(data: Lifetimes, curve: str, over: str = "values") -> Target:
    """The product-limit estimate of a curve, wherever it is finite.

    The sum runs `over` the distinct `values` at which units failed, over the failed `units`, or over all `cells`.
    """
    if curve not in CURVES:
        raise InputError(unknown("curve", curve, CURVES))
    if data.cells not in ("floor", "ceil") or (data.upper - data.lower)[~data.running].max(initial=0) != 1:
        raise InputError("Least squares on cells needs failures that are whole numbers: pass cells floor or ceil.")
    if data.oldest > MOST_CELLS:
        raise InputError(f"Least squares runs cell by cell, up to {MOST_CELLS} cells. Use a coarser unit of time.")
    failed, size = ~data.running, int(data.lower.max()) + 2

    def tally(cell: Array, counts: Array) -> Array:
        return np.bincount(cell.astype(int), counts, size)

    failures = tally(data.lower, data.count * failed)
    at_risk = (tally(data.entry, data.count) - tally(data.lower + failed, data.count)).cumsum()
    weights = {"values": 1.0 * (failures > 0), "units": failures, "cells": 1.0 * (at_risk > 0)}
    if over not in weights:
        raise InputError(unknown("range of the sum", over, weights))
    y = CURVES[curve](np.where(at_risk > 0, failures / at_risk, 0.0))
    x = np.flatnonzero((weights[over] > 0) & np.isfinite(y))
    return Target(data, curve, x, y[x], weights[over][x])


@quietly
def least_squares(aim: Target, family: Family, fixed: Mapping[str, float] | None = None) -> LeastSquares:
    """The member of a family that is nearest to a target. The parameters in `fixed` keep their values."""
    from scipy import optimize

    fixed = dict(fixed or {})
    sketch = Sketch.of(aim.data)
    coordinates = Population(family, aim.data).likelihood().coordinates
    family(**{p.name: p.typical[0] for p in family.parameters} | fixed)
    free = np.array([name not in fixed for name in family.names])
    _check_size(aim, int(free.sum()))
    held = np.array([fixed.get(name, np.nan) for name in family.names])

    def values(theta: Array) -> Array:
        whole = np.zeros((*theta.shape[:-1], len(free)))
        whole[..., free] = theta
        return np.where(free, coordinates.values(np.clip(whole, coordinates.lower, coordinates.upper)), held)

    def residuals(theta: Array) -> Array:
        gaps = aim.residuals(family.at(values(theta)).on_cells(aim.data.cells))
        return np.where(np.isfinite(gaps), gaps, 1e6)

    def jacobian(theta: Array) -> Array:
        steps = 1e-5 * np.eye(len(theta))
        up, down = np.split(residuals(theta + np.vstack((steps, -steps))), 2)
        return (up - down).T / 2e-5

    starts = own_starts(family, sketch) if family.search.starts else scattered_starts(family, sketch, 200)
    starts = np.nan_to_num(coordinates.of(starts))[:, free]
    starts = starts[np.argsort((residuals(starts) ** 2).sum(axis=1))[:_CLIMBS]]
    ends = [optimize.least_squares(residuals, s, jacobian, ftol=1e-13, xtol=1e-13, gtol=1e-13) for s in starts]
    best = values(min(ends, key=lambda end: end.cost).x)
    law = family.at(best).on_cells(aim.data.cells)
    return LeastSquares(dict(law.params), law, aim.error(law))


def quadratic_regression(aim: Target) -> tuple[Quadratic, float]:
    """Ordinary least squares, with its sum of squares. Nothing keeps the quadratic from being negative.

    For `hazard` and `summed_hazard` the quadratic is h(x); for `step` it is −log(1 − h(x)); for `cumulative_hazard`
    it is the hazard in continuous time.
    """
    if aim.curve == "survival":
        raise InputError("The survival is not linear in a quadratic's coefficients. Use least_squares.")
    _check_size(aim, 3)
    x, powers = np.arange(aim.x.max() + 1.0)[:, None], np.arange(3)
    designs = {"summed_hazard": (x**powers).cumsum(axis=0), "cumulative_hazard": x ** (powers + 1) / (powers + 1)}
    design = np.sqrt(aim.weight)[:, None] * designs.get(aim.curve, x**powers)[aim.x]
    y, norms = np.sqrt(aim.weight) * aim.y, np.linalg.norm(design, axis=0)
    coefficients = np.linalg.lstsq(design / norms, y)[0] / norms
    return Quadratic(*coefficients.tolist()), float(((design @ coefficients - y) ** 2).sum())


def _check_size(aim: Target, parameters: int) -> None:
    if not 0 < parameters <= len(aim.x):
        raise InputError(
            f"Least squares needs a free parameter and a point for each, not {parameters} and {len(aim.x)} points."
        )
