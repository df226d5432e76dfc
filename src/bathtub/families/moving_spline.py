"""The smooth curve under covariates, where each law of a batch meets the units at ages of its own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.families.laws.distribution import Distribution
from bathtub.families.spline import Spline
from bathtub.symbolic.compiler import Kernel


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MovingSpline(Spline):
    """The same law as `Spline`. No row of ages comes twice, so each age is looked up among the knots."""

    def evaluate(self, quantity: str, ages: Array, values: Iterable[Any]) -> Array:
        level, *own = np.broadcast_arrays(*values)
        x, knots = np.log(ages), self.knots
        shapes = np.reshape(own, (len(knots), -1)).T
        # On each stretch between knots: log H and β at its start, and the slope of β. The two outer ones are level.
        starts = np.append(knots[0], knots)
        at_knots = level.reshape(-1, 1) + shapes @ self._bases(starts)[1]
        slopes = np.pad(np.diff(shapes) / np.diff(knots), ((0, 0), (1, 1)))
        stretch = knots.searchsorted(x)
        index, gap = stretch + len(starts) * np.arange(level.size).reshape(level.shape), x - starts[stretch]
        shape, rise = np.column_stack((shapes[:, 0], shapes)).take(index), slopes.take(index) * gap
        log_h = at_knots.take(index) + (shape + rise / 2) * gap
        if quantity == "cumulative_hazard":
            return np.exp(log_h)
        log_hazard = log_h + np.log(shape + rise) - x
        return log_hazard if quantity == "log_hazard" else log_hazard - np.exp(log_h)

    def derivatives(self, quantity: str, by_log_age: bool = False) -> Kernel:
        return partial(self._jets_by_law, quantity)

    def _jets_by_law(self, quantity: str, ages: Array, x: Array, *theta: Array) -> Any:
        """One law at a time: only the search for a posterior's mode needs derivatives, and it has few."""
        x, stacks = np.broadcast_to(x, (len(theta[0]), x.shape[1])), []
        for i in range(len(x)):
            at = ages, x[[i]], *(column[[i]] for column in theta)
            # log h = log f + H.
            extra = self._jets("cumulative_hazard", *at) if quantity == "log_hazard" else 0.0
            stacks.append(self._jets("log_density" if quantity == "log_hazard" else quantity, *at) + extra)
        return stacks[0] if len(stacks) == 1 else np.concatenate(stacks, axis=1)

    def _bases(self, x: Array) -> tuple[Array, Array]:
        hats, integrals = self._from_first_knot(x)
        return hats, integrals - self._at_centre


def at_any_ages(laws: Distribution) -> Distribution:
    """The same batch, which may then be asked about other ages under each law."""
    family = laws.family
    return replace(laws, family=MovingSpline.through(family.knots, family.centre)) if type(family) is Spline else laws
