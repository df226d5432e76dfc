"""A family at given values of its parameters, with scipy's names."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.data.lifetimes import CELL_OFFSET
from bathtub.errors import InputError, unknown
from bathtub.families.formulas import Formulas
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.law import Law
from bathtub.families.laws.quantiles import invert
from bathtub.families.laws.turning import HazardShape, turns

# Integrals run over panels that end at these cumulative hazards, so the nodes follow the distribution's own scale.
_CUMULATIVE_HAZARDS = np.concatenate((np.geomspace(1e-12, 1e-3, 18, endpoint=False), np.geomspace(1e-3, 700, 72)))
# Ten nodes to a panel give an estimate all its digits. Four are enough for the draws behind an interval.
_FINE_RULE, _QUICK_RULE = np.polynomial.legendre.leggauss(10), np.polynomial.legendre.leggauss(4)
_TINY = 1e-300
# More laws than this are the draws behind an interval.
_BATCH = 50
# For more quantiles of one law than this, a table of 400 gives starts that repay its cost.
_MANY_TARGETS = 2000
# Beyond this age, or this cumulative hazard (a survival of 4e-18), no unit is left, and a formula may meet inf − inf.
_NO_AGE, _NO_SURVIVOR = 1e50, 40.0


@dataclass(frozen=True)
class Distribution(Law):
    """A continuous lifetime. The parameters may be arrays, which broadcast against the ages.

    With `given`, it is the lifetime of a unit that is known to reach that age.
    """

    family: Formulas
    params: dict[str, Any]
    given: float = 0.0

    @property
    def continuous(self) -> Distribution:
        """The law itself. For a law of whole numbers, it is the lifetime behind them."""
        return self

    @overload
    def on_cells(self, cells: Literal["floor", "ceil", "nearest"]) -> Discretised[Distribution]: ...
    @overload
    def on_cells(self, cells: str) -> Distribution | Discretised[Distribution]: ...
    def on_cells(self, cells: str) -> Distribution | Discretised[Distribution]:
        """The law of the whole number that records this lifetime on `floor`, `ceil` or `nearest` cells."""
        if cells != "exact" and cells not in CELL_OFFSET:
            raise InputError(unknown("kind of cells", cells, ["exact", *CELL_OFFSET]))
        return self if cells == "exact" else Discretised(self, cells)

    def _evaluate(self, quantity: str, age: Array) -> Array:
        values = [np.asarray(value, dtype=float) for value in self.params.values()]
        result = self.family.evaluate(quantity, age, values)
        if self.given:
            spent = self.family.evaluate("cumulative_hazard", np.array(self.given), values)
            if quantity == "cumulative_hazard":
                result = np.maximum(result - spent, 0.0)
            else:
                result = np.where(age < self.given, -np.inf, result + spent * (quantity == "log_density"))
        return np.broadcast_to(result, np.broadcast(age, *values).shape)

    def _past_the_end(self, age: Array) -> Array:
        return age > np.minimum(self.family.support.last_age(self.params), np.finfo(float).max)

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Any:
        """-log sf."""
        age = np.asarray(age, dtype=float)
        cumulative = self._evaluate("cumulative_hazard", np.minimum(age, np.finfo(float).max))
        ended = (np.isnan(cumulative) & (age > _NO_AGE)) | ((cumulative > _NO_SURVIVOR) & (age == np.inf))
        return np.where(age <= 0, 0.0, np.where(ended, np.inf, cumulative))[()]

    @quietly
    def hazard(self, age: ArrayLike) -> Any:
        """The failure rate, pdf / sf."""
        age = np.asarray(age, dtype=float)
        rate = np.exp(self._evaluate("log_hazard", np.maximum(age, _TINY)))
        if (age == 0).any():
            rate = np.where(age == 0, self._hazard_at_zero(), rate)
        return np.where(age < 0, 0.0, np.where(self._past_the_end(age) & (age < np.inf), np.inf, rate))[()]

    def _hazard_at_zero(self) -> Array:
        """A log hazard that still moves between two tiny ages is on its way to ±inf."""
        near, nearer = (self._evaluate("log_hazard", np.array(age)) for age in (1e-100, 1e-200))
        return np.where(nearer > near + 1e-6, np.inf, np.where(nearer >= near - 1e-6, np.exp(nearer), 0.0))

    @quietly
    def logpdf(self, age: ArrayLike) -> Any:
        """The logarithm of the density."""
        age = np.asarray(age, dtype=float)
        value = self._evaluate("log_density", np.maximum(age, _TINY))
        if (age == 0).any():
            value = np.where(age == 0, np.log(self._hazard_at_zero()), value)
        if np.isnan(value).any():
            value = np.where(np.isinf(self.cumulative_hazard(age)), -np.inf, value)
        return np.where((age < 0) | self._past_the_end(age), -np.inf, value)[()]

    def pdf(self, age: ArrayLike) -> Any:
        """The density."""
        return np.exp(self.logpdf(age))

    @quietly
    def age_at(self, cumulative: ArrayLike) -> Any:
        """The age at which the cumulative hazard reaches a given value."""
        cumulative = np.asarray(cumulative, dtype=float)
        shape = np.broadcast(cumulative, *self.params.values()).shape
        target = np.broadcast_to(np.where((cumulative > 0) & (cumulative < np.inf), cumulative, 1.0), shape)
        start = np.ones(shape)
        if target.size > _MANY_TARGETS and all(np.ndim(value) == 0 for value in self.params.values()):
            knots = np.geomspace(target.min(), target.max(), 400)
            table = np.log(np.clip(self.age_at(knots), _TINY, 1 / _TINY))
            start = np.exp(np.interp(np.log(target), np.log(knots), table))
        elif len(shape) > 1 and shape[0] > _BATCH and (cumulative.ndim < len(shape) or len(cumulative) == 1):
            # The laws of a batch are alike, so the first one's ages are a good start for the rest.
            first = replace(
                self, params={name: v[:1] if np.ndim(v) == len(shape) else v for name, v in self.params.items()}
            )
            start = np.broadcast_to(np.nan_to_num(first.age_at(target[:1]), nan=1.0).clip(1e-100, 1e100), shape)
        ages = invert(
            lambda age: self._evaluate("cumulative_hazard", age),
            lambda age: self._evaluate("log_hazard", age),
            target,
            start,
            growth=1.0 if self.family.support.discrete else 2.0,
        )
        end = self.family.support.last_age(self.params)
        return np.select(
            [cumulative == 0, cumulative == np.inf, cumulative > 0], [0.0, end, np.minimum(ages, end)], np.nan
        )[()]

    def _deeper(self, axes: int) -> Distribution:
        """The same law, with room for trailing axes."""
        grown = {name: np.reshape(v, np.shape(v) + (1,) * axes) if np.ndim(v) else v for name, v in self.params.items()}
        return replace(self, params=grown)

    @quietly
    def survival_integrals(self, ages: Array, order: int = 1, offset: ArrayLike = 0.0) -> Array:
        """The integral of exp(offset) S d(t^order) between neighbours along the last axis of the positive `ages`."""
        logs = np.log(ages)
        half = np.diff(logs)[..., None] / 2
        many = max(map(np.size, self.params.values()), default=1) > _BATCH
        points, weights = _QUICK_RULE if many else _FINE_RULE
        nodes = logs[..., :-1, None] + half * (1 + points)
        cumulative = self._deeper(1).cumulative_hazard(np.exp(nodes))
        return (order * half * np.exp(order * nodes - cumulative + np.asarray(offset)[..., None])) @ weights

    @quietly
    def moment_beyond(self, age: ArrayLike, order: int) -> Any:
        """E[T^order - age^order | T > age]."""
        law, start = self._deeper(1), np.asarray(age, dtype=float)[..., None]
        reached = law.cumulative_hazard(start)
        edges = np.clip(
            law.age_at(reached + _CUMULATIVE_HAZARDS if start.any() or start.size > 1 else _CUMULATIVE_HAZARDS),
            np.maximum(start, _TINY),
            10.0 ** (280 / order),
        )
        body = law.survival_integrals(edges, order, reached).sum(-1, keepdims=True)
        # Past the last panel the tail is taken as a power law. If that falls too slowly, the moment is infinite.
        last = edges[..., -1:]
        index = last * law.hazard(last)
        left = np.exp(order * np.log(last) + reached - law.cumulative_hazard(last))
        tail = np.where(index <= order * (1 + 1e-9), np.inf, np.nan_to_num(left * order / (index - order)))
        total = edges[..., :1] ** order - start**order + body + tail
        return np.where(np.isinf(reached), 0.0, total)[..., 0][()]

    def moment(self, order: int) -> Any:
        """E[T^order]; inf where the tail is too heavy."""
        return self.moment_beyond(0.0, order)

    def mean_residual_life(self, age: ArrayLike) -> Any:
        """The mean further life of a unit that has reached an age."""
        return self.moment_beyond(age, 1)

    @quietly
    def hazard_shape(self) -> HazardShape:
        """The shape of the hazard and the ages at which it turns, while the survival is from 1 - 1e-30 to 1e-200."""
        cumulatives = np.concatenate((np.geomspace(1e-30, 1e-3, 60, endpoint=False), np.geomspace(1e-3, 460, 200)))
        ages = self.age_at(cumulatives)
        ages = ages[(ages > _TINY) & (ages < 1e250) & np.isfinite(self.hazard(ages))]
        ages = np.union1d(ages, np.geomspace(ages[0], ages[-1], 200)[1:-1])
        name, indices = turns(np.log(self.hazard(ages)), 1e-10 * (1 + self.cumulative_hazard(ages)))
        return HazardShape(name, tuple(self._turn_between(*ages[i - 1 : i + 2]) for i in indices))

    def _turn_between(self, before: float, near: float, beyond: float) -> float:
        sign = np.sign(self.hazard(near) - self.hazard(before))
        for _ in range(6):
            ages = np.geomspace(before, beyond, 41)
            best = int(np.clip(np.argmax(sign * self.hazard(ages)), 1, 39))
            before, near, beyond = ages[best - 1 : best + 2]
        return float(near)
