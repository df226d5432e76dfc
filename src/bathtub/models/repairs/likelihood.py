"""The likelihood of spells in service: Σ log h(v + x) over the failures, less Σ [H(v + x) − H(v)] over all spells."""

from collections.abc import Mapping, Sequence

import numpy as np

from bathtub.arrays import Array, quietly, tiles
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.families.parameters import Parameter
from bathtub.models.coordinates import Coordinates
from bathtub.models.interface import Likelihood
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.models.repairs.rules import Rule
from bathtub.models.repairs.spells import Spells
from bathtub.optimise.multistart import SearchResult
from bathtub.optimise.newton import Optima
from bathtub.symbolic.jets import Jets

_TILE = 12_000
# With more cumulative hazard than this before the spells, for each failure, rounding in H(v + x) − H(v) would matter.
_MOST_SPARED = 1e6
# A spike has this many times the mean intensity of the ages just before it, on no more than a few failures.
_PEAK, _FEW = 3.5, 3
# "Just before", as a share of the spread of the log ages: for a proper maximum, and for a point on its way to an edge.
_NEAR_INTERIOR, _NEAR_EDGE = 0.02, 0.1


def on_spike(law: Distribution, ages: Array, weight: Array, interior: Array, spread: float) -> Array:
    """Which of a batch of laws close in on a few failures, at `ages`: (laws or 1, failures).

    It looks at the intensity. A density would hide a spike late in a record, as it dies away between the failures.
    """
    before = ages * np.exp(-np.where(interior, _NEAR_INTERIOR, _NEAR_EDGE)[:, None] * min(spread, 1.0))
    mean = (law.cumulative_hazard(ages) - law.cumulative_hazard(before)) / (ages - before)
    on_peak = ((law.hazard(ages) > _PEAK * mean) & (weight > 0)).sum(axis=1)
    return (on_peak > 0) & (on_peak <= _FEW)


def _suspects(optima: Optima, interior: Array, family: Family) -> Array:
    """With two parameters or fewer there is no second part to form a spike, so only an edge needs the test."""
    return np.flatnonzero(np.isfinite(optima.value) & (~interior | (len(family.parameters) > 2)))


def _in_blocks(problems: Array, spells: int) -> list[Array]:
    height = max(20 * _TILE // max(spells, 1), 1)
    return [problems[top : top + height] for top in range(0, len(problems), height)]


class IntensityLikelihood(PopulationLikelihood):
    """Where q is known, the spells are units that enter late. Only the test for a spike differs."""

    def is_spike(self, optima: Optima, sets: Array, interior: Array) -> Array:
        spike, suspects = np.zeros(len(sets), dtype=bool), _suspects(optima, interior, self.family)
        for rows in _in_blocks(suspects, len(self.sample.exact)):
            ages, weight, _ = self.sample.exact.of(sets[rows])
            law = self.family.at(self.coordinates.values(optima.theta[rows]))
            spike[rows] = on_spike(law, ages, weight, interior[rows], self.spread)
        return spike


class KijimaLikelihood(Likelihood):
    """The last of the `parameters` is q, which moves every virtual age. `oldest` sets the unit of time for the search,
    and `spread`, that of the log ages at failure, says what is a spike."""

    def __init__(
        self,
        family: Family,
        rule: Rule,
        parameters: Sequence[Parameter],
        spells: Spells,
        oldest: float,
        spread: float,
        fixed: Mapping[str, float],
    ) -> None:
        self.family, self.rule, self.spells, self.sets, self.spread = family, rule, spells, spells.sets, spread
        self.coordinates = Coordinates(parameters, oldest if family.scalable else None, fixed)
        self.irregular = np.zeros(len(parameters), dtype=bool)
        self.jets = Jets.of(len(parameters))
        self.failures = np.broadcast_to((spells.weight * spells.failed).sum(axis=1), self.sets)

    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
        return self.jets.unpack(self._total(theta, sets, self.jets.depth))

    def value(self, theta: Array, sets: Array) -> Array:
        total = self._total(theta, sets, 1)[0]
        return np.where(np.isfinite(total), total, -np.inf)

    def has_no_maximum(self, value: Array) -> Array:
        return (value == -np.inf) | (self.failures == 0)

    def is_spike(self, optima: Optima, sets: Array, interior: Array) -> Array:
        spike, suspects = np.zeros(len(sets), dtype=bool), _suspects(optima, interior, self.family)
        for rows in _in_blocks(suspects, len(self.spells)):
            values, spells = self.coordinates.values(optima.theta[rows]), self.spells.of_sets(sets[rows])
            ages = spells.virtual_ages(self.rule, values[:, -1:])[0] + spells.length
            law = self.family.at(values[:, :-1])
            spike[rows] = on_spike(law, ages, spells.weight * spells.failed, interior[rows], self.spread)
        return spike

    def finished(self, found: SearchResult) -> SearchResult:
        """With interchangeable parts in the family's order."""
        optima = found.optima
        if self.family.search.ordered and not self.coordinates.held[:-1].any():
            values = self.coordinates.values(optima.theta)
            ordered = np.column_stack((self.family.in_order(values[:, :-1]), values[:, -1]))
            rows = np.flatnonzero((ordered != values).any(axis=1) & np.isfinite(optima.value))
            optima.theta[rows, :-1] = self.coordinates.of(ordered[rows])[:, :-1]
            _, optima.gradient[rows], optima.hessian[rows] = self(optima.theta[rows], rows)
        return found

    @quietly
    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        """A stack of shape (depth, problems)."""
        total, spared = np.zeros((2, depth, len(theta)))
        height = max(_TILE // len(self.spells), 1)
        for top in range(0, len(theta), height):
            problems = slice(top, top + height)
            own, spells = theta[problems], self.spells.of_sets(sets[problems])
            virtual = self._virtual_ages(own, spells, depth)
            for _, columns in tiles(1, len(spells), _TILE):
                (start, *moves), some = (array[:, columns] for array in virtual), spells[columns]
                end = start + some.length / self.coordinates.unit
                spared[:, problems] += self._sum("cumulative_hazard", start, moves, own, some.weight * (start > 0))
                total[:, problems] -= self._sum("cumulative_hazard", end, moves, own, some.weight)
                total[:, problems] += self._sum("log_hazard", end, moves, own, some.weight * some.failed)
        failures = self.failures[sets]
        # An intensity on the rescaled times is `unit` times that in the data's unit.
        total[0] -= failures * np.log(self.coordinates.unit)
        return total + np.where(spared[0] < _MOST_SPARED * np.maximum(failures, 1), spared, np.nan)

    def _virtual_ages(self, theta: Array, spells: Spells, depth: int) -> list[Array]:
        """On the rescaled times; and for more than the value, their two derivatives by the coordinate of q."""
        parameter = self.coordinates.parameters[-1]
        q = parameter.value(theta[:, -1:])
        virtual, *by_q = (array / self.coordinates.unit for array in spells.virtual_ages(self.rule, q, depth > 1))
        if not by_q:
            return [virtual]
        slope = parameter.slope(q)
        bend = slope * (1 - 2 * q) if parameter.upper == 1 else slope
        return [virtual, by_q[0] * slope, by_q[1] * slope**2 + by_q[0] * bend]

    def _sum(self, quantity: str, age: Array, moves: list[Array], theta: Array, weight: Array) -> Array:
        """The weighted sum of a quantity over some spells, as a stack: (depth, problems).

        The kernel differentiates by u = log(age), and the `moves` a′ and a″ give u′ = a′/a and u″ = a″/a − u′². So
        by the coordinate of q, the slope is f_u u′, a mixed derivative f_iu u′, and the curvature f_uu u′² + f_u u″.
        """
        stack = np.empty((self.jets.depth if moves else 1, *age.shape))
        if not moves:
            stack[0] = self.family.evaluate(quantity, age, self.coordinates.scaled(theta).T[:-1, :, None])
        else:
            kernel = self.family.derivatives_by_age(quantity)
            for layer, values in enumerate(kernel(*theta.T[:-1, :, None], np.log(age))):
                stack[layer] = values
            slope, last = moves[0] / age, self.size
            stack[-1] = stack[-1] * slope**2 + stack[last] * (moves[1] / age - slope**2)
            stack[[last, *(1 + last + self.jets.square[:-1, -1])]] *= slope
        weight = np.broadcast_to(weight, age.shape)
        # A spell that does not count may lie where the family is not defined, and 0 × NaN is NaN.
        stack[:, weight == 0] = 0.0
        return np.einsum("dpn,pn->dp", stack, weight)
