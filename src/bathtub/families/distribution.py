"""A family at given values of its parameters, with scipy's names."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.errors import InputError, unknown
from bathtub.families.quantiles import invert
from bathtub.families.turning import HazardShape, turns
from bathtub.lifetimes.data import CELL_OFFSET, whole_number

if TYPE_CHECKING:
    from bathtub.families.family import Family

# Integrals run over panels that end at these cumulative hazards, so the nodes follow the distribution's own scale.
_LEVELS = np.concatenate((np.geomspace(1e-12, 1e-3, 18, endpoint=False), np.geomspace(1e-3, 700, 72)))
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_TINY = 1e-300
_MOST_CELLS = 50_000
quietly = np.errstate(all="ignore")


class _Law:
    """What follows from the cumulative hazard, the quantiles and the moments alike in continuous and discrete time."""

    def cumulative_hazard(self, age: ArrayLike) -> Any:
        raise NotImplementedError

    def age_at(self, level: ArrayLike) -> Any:
        raise NotImplementedError

    def moment(self, order: int) -> Any:
        raise NotImplementedError

    def logsf(self, age: ArrayLike) -> Any:
        return -self.cumulative_hazard(age)

    def sf(self, age: ArrayLike) -> Any:
        """P(lifetime > age)."""
        return np.exp(-self.cumulative_hazard(age))

    def cdf(self, age: ArrayLike) -> Any:
        """P(lifetime <= age)."""
        return -np.expm1(-self.cumulative_hazard(age))

    @quietly
    def ppf(self, probability: ArrayLike) -> Any:
        """The least age by which this share has failed."""
        return self.age_at(-np.log1p(-np.asarray(probability, dtype=float)))

    @quietly
    def isf(self, probability: ArrayLike) -> Any:
        return self.age_at(-np.log(probability))

    def median(self) -> Any:
        return self.ppf(0.5)

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Any:
        """Random lifetimes. `random_state` is a seed or a numpy generator."""
        return self.age_at(np.random.default_rng(random_state).exponential(size=size))

    def mean(self) -> Any:
        return self.moment(1)

    @quietly
    def var(self) -> Any:
        second = self.moment(2)
        return np.where(np.isinf(second), np.inf, second - self.mean() ** 2)[()]

    def std(self) -> Any:
        return np.sqrt(self.var())


@dataclass(frozen=True)
class Distribution(_Law):
    """A continuous lifetime. The parameters may be arrays, which broadcast against the ages."""

    family: Family
    params: dict[str, Any]

    @property
    def continuous(self) -> Distribution:
        return self

    def on_cells(self, cells: str) -> Any:
        """The law of the whole number that records this lifetime on `floor`, `ceil` or `nearest` cells."""
        if cells != "exact" and cells not in CELL_OFFSET:
            raise InputError(unknown("kind of cells", cells, ["exact", *CELL_OFFSET]))
        return self if cells == "exact" else Discretised(self, cells)

    def _evaluate(self, quantity: str, age: Array) -> Array:
        values = [np.asarray(value, dtype=float) for value in self.params.values()]
        result = self.family.evaluate(quantity, age, values)
        return np.broadcast_to(result, np.broadcast(age, *values).shape)

    def _past_the_end(self, age: Array) -> Array:
        return age > (self.params[self.family.end] if self.family.end else np.finfo(float).max)

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Any:
        """-log sf."""
        age = np.asarray(age, dtype=float)
        level = self._evaluate("cumulative_hazard", np.minimum(age, np.finfo(float).max))
        # Far beyond the last survivor a formula may meet inf - inf.
        level = np.where((np.isnan(level) & (age > 1e50)) | ((level > 40) & (age == np.inf)), np.inf, level)
        return np.where(age <= 0, 0.0, level)[()]

    @quietly
    def hazard(self, age: ArrayLike) -> Any:
        age = np.asarray(age, dtype=float)
        rate = np.exp(self._evaluate("log_hazard", np.maximum(age, _TINY)))
        if (age == 0).any():
            rate = np.where(age == 0, self._hazard_at_zero(), rate)
        return np.where(age < 0, 0.0, np.where(self._past_the_end(age) & (age < np.inf), np.inf, rate))[()]

    def _hazard_at_zero(self) -> Array:
        near, nearer = (self._evaluate("log_hazard", np.array(age)) for age in (1e-100, 1e-200))
        return np.where(nearer > near + 1e-6, np.inf, np.where(nearer >= near - 1e-6, np.exp(nearer), 0.0))

    @quietly
    def logpdf(self, age: ArrayLike) -> Any:
        age = np.asarray(age, dtype=float)
        value = self._evaluate("log_density", np.maximum(age, _TINY))
        if (age == 0).any():
            value = np.where(age == 0, np.log(self._hazard_at_zero()), value)
        if np.isnan(value).any():
            value = np.where(np.isinf(self.cumulative_hazard(age)), -np.inf, value)
        return np.where((age < 0) | self._past_the_end(age), -np.inf, value)[()]

    def pdf(self, age: ArrayLike) -> Any:
        return np.exp(self.logpdf(age))

    @quietly
    def age_at(self, level: ArrayLike) -> Any:
        """The age at which the cumulative hazard reaches a level."""
        level = np.asarray(level, dtype=float)
        shape = np.broadcast(level, *self.params.values()).shape
        target = np.broadcast_to(np.where((level > 0) & (level < np.inf), level, 1.0), shape)
        start = np.ones(shape)
        if target.size > 2000 and all(np.ndim(value) == 0 for value in self.params.values()):
            knots = np.geomspace(target.min(), target.max(), 400)
            table = np.log(np.clip(self.age_at(knots), _TINY, 1 / _TINY))
            start = np.exp(np.interp(np.log(target), np.log(knots), table))
        ages = invert(
            lambda age: self._evaluate("cumulative_hazard", age),
            lambda age: self._evaluate("log_hazard", age),
            target,
            start,
            growth=1.0 if self.family.lattice else 2.0,
        )
        end = self.params[self.family.end] if self.family.end else np.inf
        return np.select([level == 0, level == np.inf, level > 0], [0.0, end, np.minimum(ages, end)], np.nan)[()]

    def _deeper(self, axes: int) -> Distribution:
        """The same law, with room for trailing axes."""
        grown = {name: np.reshape(v, np.shape(v) + (1,) * axes) if np.ndim(v) else v for name, v in self.params.items()}
        return Distribution(self.family, grown)

    @quietly
    def survival_integrals(self, ages: Array, order: int = 1, offset: ArrayLike = 0.0) -> Array:
        """The integral of exp(offset) S d(t^order) between neighbours along the last axis of the positive `ages`."""
        logs = np.log(ages)
        half = np.diff(logs)[..., None] / 2
        nodes = logs[..., :-1, None] + half * (1 + _NODES)
        level = self._deeper(1).cumulative_hazard(np.exp(nodes))
        return (order * half * np.exp(order * nodes - level + np.asarray(offset)[..., None])) @ _WEIGHTS

    @quietly
    def _beyond(self, age: ArrayLike, order: int) -> Any:
        """E[T^order - age^order | T > age]."""
        law, start = self._deeper(1), np.asarray(age, dtype=float)[..., None]
        reached = law.cumulative_hazard(start)
        edges = np.clip(law.age_at(reached + _LEVELS), np.maximum(start, _TINY), 10.0 ** (280 / order))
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
        return self._beyond(0.0, order)

    def mean_residual_life(self, age: ArrayLike) -> Any:
        """The mean further life of a unit that has reached an age."""
        return self._beyond(age, 1)

    @quietly
    def hazard_shape(self) -> HazardShape:
        """The shape of the hazard and the ages at which it turns, while the survival is from 1 - 1e-30 to 1e-200."""
        levels = np.concatenate((np.geomspace(1e-30, 1e-3, 60, endpoint=False), np.geomspace(1e-3, 460, 200)))
        ages = self.age_at(levels)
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


@dataclass(frozen=True)
class Discretised(_Law):
    """The whole number X that records a continuous lifetime. As in scipy, sf(x) is P(X > x)."""

    continuous: Distribution
    cells: str

    @property
    def family(self) -> Family:
        return self.continuous.family

    @property
    def params(self) -> dict[str, Any]:
        return self.continuous.params

    @property
    def first(self) -> int:
        """The least value of X."""
        return 1 if self.cells == "ceil" else 0

    def cumulative_hazard(self, age: ArrayLike) -> Any:
        """-log P(X > x)."""
        return self.continuous.cumulative_hazard(np.floor(age) + CELL_OFFSET[self.cells] + 1)

    @quietly
    def hazard(self, age: ArrayLike) -> Any:
        """P(X = x | X >= x)."""
        age = np.asarray(age, dtype=float)
        before, after = self.cumulative_hazard(age - 1), self.cumulative_hazard(age)
        return np.where(age > np.floor(age), 0.0, np.where(np.isinf(after), 1.0, -np.expm1(before - after)))[()]

    @quietly
    def logpmf(self, age: ArrayLike) -> Any:
        return np.log(self.hazard(age)) - self.cumulative_hazard(np.asarray(age) - 1)

    def pmf(self, age: ArrayLike) -> Any:
        return np.exp(self.logpmf(age))

    def age_at(self, level: ArrayLike) -> Any:
        """The least x at which the cumulative hazard reaches a level."""
        value = whole_number(self.continuous.age_at(level), self.cells)
        # The continuous quantile may fall a rounding error past the edge of the right cell.
        reached = self.cumulative_hazard(value - 1) >= np.asarray(level) * (1 - 1e-12)
        return np.maximum(np.where(reached, value - 1, value), self.first)[()]

    @quietly
    def _beyond(self, start: float, order: int) -> float:
        """E[X^order - start^order | X >= start]: a sum over cells, and an integral for a tail too long to sum."""
        reached = self.cumulative_hazard(start - 1)
        if np.isinf(reached):
            return 0.0
        values = np.arange(start, min(self.age_at(reached + 50), start + _MOST_CELLS) + 1)
        total = ((values + 1) ** order - values**order) @ np.exp(reached - self.cumulative_hazard(values))
        edge = values[-1] + CELL_OFFSET[self.cells] + 1.5
        share = np.exp(reached - self.continuous.cumulative_hazard(edge))
        if share == 0:
            return float(total)
        # The summand at x is the integrand at x + 1/2, and the cell's survival is that of a slightly different age.
        tail, shift = self.continuous._beyond(edge, order), CELL_OFFSET[self.cells] + 0.5
        if order > 1 and tail < np.inf:
            tail -= order * shift * self.continuous._beyond(edge, order - 1)
        return float(total + share * tail)

    def moment(self, order: int) -> Any:
        return self._beyond(0.0, order)

    def mean_residual_life(self, age: ArrayLike) -> Any:
        """E[X - x | X >= x]."""
        return np.vectorize(lambda x: self._beyond(float(np.ceil(x)), 1) + np.ceil(x) - x)(age)[()]

    @quietly
    def hazard_shape(self) -> HazardShape:
        """The shape of the discrete hazard, and the whole numbers at which it turns."""
        last = min(float(self.age_at(460.0)) + 1, 1e7)
        values = np.arange(self.first, min(last, _MOST_CELLS) + 2)
        values = np.union1d(values, np.round(np.geomspace(values[-1], max(last, values[-1]), 200)))
        levels = self.cumulative_hazard(values)
        values, levels = values[: np.isfinite(levels).sum() + 1], levels[: np.isfinite(levels).sum() + 1]
        name, indices = turns(levels - self.cumulative_hazard(values - 1), 1e-13 * np.nan_to_num(levels, posinf=0))
        return HazardShape(name, tuple(values[indices].tolist()))
