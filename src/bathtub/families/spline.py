"""A law that assumes no family: a smooth, rising curve on Weibull paper, after Royston and Parmar (2002).

With x = log t, its log H(x) is level + ∫ β(x) dx, counted from the age `centre`. The local Weibull shape β is a broken
line through a positive value at each knot, and constant beyond the outer ones. Equal values give the Weibull itself.
So log H = level + Σ β_j I_j(x), and h = H β(x) / t with β(x) = Σ β_j M_j(x), where M_j is the hat function of knot j
and I_j its integral.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.families.family import Family
from bathtub.families.parameters import positive, real
from bathtub.symbolic.compiler import Kernel
from bathtub.symbolic.jets import Jets

NAME, LABEL = "spline", "smooth curve"


def _no_formula(*_: Any) -> Any:
    raise TypeError("A spline is evaluated from its knots, and has no symbolic formula.")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Spline(Family):
    """`knots` are rising log ages. All the laws of a batch are evaluated at one shared row of ages."""

    knots: Array
    centre: float
    # A sampler asks for the same few rows of ages again and again.
    _known_bases: dict[bytes, tuple[Array, Array]] = field(default_factory=dict)

    @classmethod
    def through(cls, knots: Array, centre: float) -> Spline:
        parameters = [real("level"), *(positive(f"shape{j}") for j in range(len(knots)))]
        return cls(NAME, parameters, _no_formula, title=LABEL, scalable=False, knots=knots, centre=centre)

    def evaluate(self, quantity: str, ages: Array, values: Iterable[Any]) -> Array:
        table = np.asarray(values if isinstance(values, np.ndarray) else list(values))
        size = np.broadcast_shapes(np.shape(ages), table.shape[1:])
        table, x = table.reshape(len(table), -1).T, np.log(np.ravel(ages))
        hats, integrals = self._bases(x)
        log_h = table[:, :1] + table[:, 1:] @ integrals
        if quantity == "cumulative_hazard":
            return np.exp(log_h).reshape(size)
        log_hazard = log_h + np.log(table[:, 1:] @ hats) - x
        return (log_hazard if quantity == "log_hazard" else log_hazard - np.exp(log_h)).reshape(size)

    def derivatives(self, quantity: str) -> Kernel:
        return partial(self._jets, quantity)

    def _jets(self, quantity: str, _: Array, x: Array, level: Array, *log_shapes: Array) -> Any:
        """H or log f, with derivatives by the level and the log shapes: (depth, problems, rows)."""
        jets, shapes = Jets.of(1 + len(log_shapes)), np.exp(log_shapes)
        hats, integrals = self._bases(x[0])

        def linear(terms: Array) -> Array:
            """Of Σ β_j c_j, in which each term is its own first and second derivative by log β_j."""
            stack = np.zeros((jets.depth, *terms.shape[1:]))
            stack[0] = terms.sum(axis=0)
            stack[jets.gradient][1:] = terms
            stack[jets.hessian][jets.square.diagonal()[1:]] = terms
            return stack

        log_h = linear(shapes * integrals[:, None])
        log_h[0] += level
        log_h[1] = 1.0
        # exp(y) has the gradient exp(y) y′, and the Hessian exp(y) (y″ + y′ y′ᵀ).
        cumulative = log_h.copy()
        cumulative[0] = 1.0
        cumulative[jets.hessian] += log_h[jets.first] * log_h[jets.second]
        cumulative *= np.exp(log_h[0])
        if quantity == "cumulative_hazard":
            return cumulative
        # log β has the gradient β′/β, and the Hessian β″/β − (β′/β)(β′/β)ᵀ.
        shape = linear(shapes * hats[:, None])
        log_shape = shape / shape[0]
        log_shape[jets.hessian] -= log_shape[jets.first] * log_shape[jets.second]
        log_shape[0] = np.log(shape[0]) - x
        return log_h + log_shape - cumulative

    def _bases(self, x: Array) -> tuple[Array, Array]:
        """M and I, each of shape (knots, ages)."""
        key = x.tobytes()
        if key not in self._known_bases:
            hats, integrals = self._from_first_knot(x)
            self._known_bases[key] = hats, integrals - self._at_centre
        return self._known_bases[key]

    @cached_property
    def _at_centre(self) -> Array:
        return self._from_first_knot(np.array([self.centre]))[1]

    def _from_first_knot(self, x: Array) -> tuple[Array, Array]:
        knots, at_knots = self.knots, np.eye(len(self.knots))
        inside = np.clip(x, knots[0], knots[-1])
        before = np.clip(knots.searchsorted(inside) - 1, 0, len(knots) - 2)
        share = (inside - knots[before]) / np.diff(knots)[before]
        hats = at_knots[:, before] * (1 - share) + at_knots[:, before + 1] * share
        # The trapezoid rule is exact for a broken line.
        trapezoids = (at_knots[:, :-1] + at_knots[:, 1:]) / 2 * np.diff(knots)
        up_to_knots = trapezoids.cumsum(axis=1) - trapezoids
        rest = (at_knots[:, before] + hats) / 2 * (inside - knots[before]) + hats * (x - inside)
        return hats, up_to_knots[:, before] + rest
