"""Any family, with one factor on its time and another on its hazard: H(t) = hazard_factor × H₀(t / time_factor)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.families.family import Family
from bathtub.families.parameters import positive
from bathtub.families.spline import Spline
from bathtub.families.support import Support
from bathtub.symbolic.compiler import Kernel
from bathtub.symbolic.jets import Jets

FACTORS = {"time": "time_factor", "hazard": "hazard_factor"}
# Central differences over this step in log time are good to eight digits, in the slope and in the curvature alike.
_STEP = 1e-4


class _StretchedSupport(Support):
    def last_age(self, params: Mapping[str, Any]) -> Any:
        return super().last_age(params) * params.get(FACTORS["time"], 1.0)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Scaled(Family):
    """The parameters of `base`, and then a factor for each of the `scalings`: time, hazard or both, in that order."""

    base: Family
    scalings: tuple[str, ...]

    @classmethod
    def of(cls, base: Family, scalings: tuple[str, ...]) -> Scaled:
        def cumulative_hazard(t: Any, *values: Any) -> Any:
            own, time, hazard = scaled._split(values, 1)
            return hazard * base.cumulative_hazard(t / time, *own)

        parameters = [*base.parameters, *(positive(FACTORS[scaling]) for scaling in scalings)]
        traits: dict[str, Any] = {"title": base.title, "search": base.search, "scalable": base.scalable}
        support = _StretchedSupport(base.support.onset, base.support.end)
        scaled = cls(base.name, parameters, cumulative_hazard, support=support, base=base, scalings=scalings, **traits)
        return scaled

    def __reduce__(self) -> tuple[Any, ...]:
        return Scaled.of, (self.base, self.scalings)

    def _split(self, values: Iterable[Any], neutral: float) -> tuple[list[Any], Any, Any]:
        """The base's own, and the two factors'. One that is absent is `neutral`."""
        values, k = list(values), len(self.base.parameters)
        factors = dict(zip(self.scalings, values[k:], strict=True))
        return values[:k], factors.get("time", neutral), factors.get("hazard", neutral)

    def evaluate(self, quantity: str, ages: Array, values: Iterable[Any]) -> Array:
        own, time, hazard = self._split(values, 1.0)
        if quantity == "log_density" and "hazard" in self.scalings:
            level = hazard * self.base.evaluate("cumulative_hazard", ages / time, own)
            return self.base.evaluate("log_hazard", ages / time, own) + np.log(hazard / time) - level
        result = self.base.evaluate(quantity, ages / time, own)
        return hazard * result if quantity == "cumulative_hazard" else result + np.log(hazard / time)

    def derivatives(self, quantity: str, by_log_age: bool = False) -> Kernel:
        return partial(self._jets, quantity)

    def _jets(self, quantity: str, t: Array, log_t: Array, *theta: Array) -> Any:
        """H or log f = log h − H, as a stack over all the coordinates."""
        own, log_time, log_hazard = self._split(theta, 0.0)
        ages, jets, k = t * np.exp(-log_time), Jets.of(len(theta)), len(own)
        if quantity == "cumulative_hazard":
            stack = self._of_base(quantity, ages, own, theta) * np.exp(log_hazard)
            if "hazard" in self.scalings:
                # H is proportional to exp(the last coordinate), so a derivative by that leaves anything as it is.
                stack[len(theta)] = stack[0]
                stack[jets.hessian][jets.square[-1]] = stack[jets.gradient]
            return stack
        if "hazard" in self.scalings:
            stack = self._of_base("log_hazard", ages, own, theta) - self._jets("cumulative_hazard", t, log_t, *theta)
            stack[len(theta)] += 1
        else:
            stack = self._of_base(quantity, ages, own, theta)
        stack[0] += log_hazard - log_time
        stack[1 + k] -= "time" in self.scalings
        return stack

    def _of_base(self, quantity: str, ages: Array, own: list[Array], theta: tuple[Array, ...]) -> Array:
        """The base's quantity at the rescaled `ages`, with its derivatives by its own coordinates and by log
        time_factor."""
        kernel, k = self.base.derivatives(quantity), len(own)
        small, jets = Jets.of(k), Jets.of(len(theta))
        shape = np.broadcast_shapes(ages.shape, *(column.shape for column in theta))

        def layers(at: Array, depth: int) -> Array:
            return np.array([np.broadcast_to(layer, shape) for layer in kernel(at, np.log(at), *own)[:depth]])

        here, stack = layers(ages, small.depth), np.zeros((jets.depth, *shape))
        stack[: 1 + k] = here[: 1 + k]
        stack[jets.hessian][jets.square[small.first - 1, small.second - 1]] = here[small.hessian]
        if "time" in self.scalings:
            slower, faster = (layers(ages * np.exp(step), 1 + k) for step in (-_STEP, _STEP))
            slopes = (slower - faster) / (2 * _STEP)
            stack[1 + k] = slopes[0]
            stack[jets.hessian][jets.square[k, :k]] = slopes[1:]
            bend = slower[0] - 2 * here[0] + faster[0]
            if isinstance(self.base, Spline):
                # Its hazard has a corner at each knot. An age that lies on one gets the curvature of the smoother side.
                values = [p.value(column) for p, column in zip(self.base.parameters, own, strict=True)]
                before, beyond = (
                    self.base.evaluate(quantity, ages * np.exp(step), values) for step in (-2 * _STEP, 2 * _STEP)
                )
                left, right = before - 2 * slower[0] + here[0], here[0] - 2 * faster[0] + beyond
                bend = np.where(np.abs(left) < np.abs(right), left, right)
            stack[jets.hessian][jets.square[k, k]] = bend / _STEP**2
        return stack
