"""The best burn-in time and the best replacement age under one law, or under each law of a batch."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.families.laws.tabulated import Tabulated

# Each search starts from the ages at which the cumulative hazard takes these values.
_CUMULATIVE_HAZARDS = np.union1d(np.concatenate((np.geomspace(1e-10, 0.01, 17), np.geomspace(0.01, 25, 44))), np.log(2))
_MEDIAN = int(_CUMULATIVE_HAZARDS.searchsorted(np.log(2)))
# The search for a burn-in time ends at the median life, so this share lost means that it found no best one.
_MOST_LOST = 0.499
# A gain smaller than this is rounding error, and the answer is to do nothing.
_NO_GAIN = 1e-6
# Each round narrows the search four times: to seven digits for an estimate, and to 1% for the draws behind an interval.
_ROUNDS, _ROUNDS_IN_A_BATCH = 12, 3


@dataclass(frozen=True)
class BurnIn:
    """`time` is 0 for "do not burn in". `before` and `after` are the mean life, or the reliability for a mission.

    `lost` is the share that fails during burn-in. The search stops where that is a half, and is then `at_limit`.
    """

    time: Any
    before: Any
    after: Any
    lost: Any
    at_limit: Any


@dataclass(frozen=True)
class Replacement:
    """`age` is inf for "run to failure". Both costs are per unit of time, in the long run."""

    age: Any
    cost_rate: Any
    run_to_failure_rate: Any


class Policies:
    """Decisions under a law. They all rest on the area under S, which is tabulated once."""

    def __init__(self, distribution: Distribution | Discretised | Tabulated) -> None:
        self.law = distribution.continuous
        self.single = np.ndim(self.law.cumulative_hazard(1.0)) == 0

    @cached_property
    def ages(self) -> Array:
        """Where the searches start: (laws, ages)."""
        return np.atleast_2d(np.clip(self.law.age_at(_CUMULATIVE_HAZARDS), 1e-300, 1e280))

    @cached_property
    def areas(self) -> Array:
        return self._areas(self.ages, self.ages[:, :1])

    @cached_property
    def mean(self) -> Array:
        return np.reshape(self.law.mean(), (-1, 1))

    def _areas(self, ages: Array, first: Array) -> Array:
        """∫ S from 0 to each age, given its value at the first."""
        later = first + self.law.survival_integrals(ages).cumsum(axis=1)
        return np.column_stack((np.broadcast_to(first, (len(later), 1)), later))

    def _best(self, merit: Callable[[Array, Array], Array], last: int) -> tuple[Array, Array]:
        """The age, up to column `last`, with the highest merit(ages, areas): on the grid, then on ever finer ones."""
        ages, areas = self.ages[:, : last + 1], self.areas[:, : last + 1]
        for _ in range(_ROUNDS if self.single else _ROUNDS_IN_A_BATCH):
            best = np.nan_to_num(merit(ages, areas), nan=-np.inf).argmax(axis=1)[:, None]
            before, beyond = np.maximum(best - 1, 0), np.minimum(best + 1, ages.shape[1] - 1)
            low, high = np.take_along_axis(ages, before, 1), np.take_along_axis(ages, beyond, 1)
            ages = np.exp(np.log(low) + np.linspace(0, 1, 9) * (np.log(high) - np.log(low)))
            areas = self._areas(ages, np.take_along_axis(areas, before, 1))
        merits = np.nan_to_num(merit(ages, areas), nan=-np.inf, posinf=np.inf)
        return np.take_along_axis(ages, merits.argmax(axis=1)[:, None], 1), merits.max(axis=1, keepdims=True)

    def after_burn_in(self, mission: float | None, ages: Array, areas: Array) -> Array:
        """The mean residual life, or the reliability for the mission, of a unit that survives burn-in."""
        if mission is None:
            return (self.mean - areas) / self.law.sf(ages)
        return np.exp(self.law.cumulative_hazard(ages) - self.law.cumulative_hazard(ages + mission))

    def cost_rate(self, planned_cost: float, failure_cost: float, ages: Array, areas: Array) -> Array:
        """The expected cost of one unit's service, over its expected length."""
        return (planned_cost + (failure_cost - planned_cost) * self.law.cdf(ages)) / areas

    def areas_at(self, ages: Array) -> Array:
        """∫ S up to each of a row of close, rising ages, the first of them near 0: (laws, ages)."""
        return self._areas(ages[None], ages[None, :1])

    def _plain(self, *columns: Array) -> list[Any]:
        return [column.item() if self.single else column[:, 0] for column in columns]

    @quietly
    def burn_in(self, mission: float | None = None) -> BurnIn:
        if mission is not None and not 0 < mission < np.inf:
            raise InputError(f"A mission must last a positive time, not {mission}.")

        merit = partial(self.after_burn_in, mission)
        zero = np.zeros((len(self.ages), 1))
        before, (time, after) = merit(zero, zero), self._best(merit, _MEDIAN)
        pays = after - before > _NO_GAIN * (before if mission is None else np.minimum(before, 1 - before))
        time = np.where(pays, time, 0.0)
        lost = self.law.cdf(time)
        return BurnIn(*self._plain(time, before, np.where(pays, after, before), lost, lost > _MOST_LOST))

    @quietly
    def replacement(self, planned_cost: float, failure_cost: float) -> Replacement:
        """Barlow and Proschan's age replacement: a unit is renewed at failure, or at the chosen age if it lasts."""
        if not (0 < planned_cost < np.inf and 0 < failure_cost < np.inf):
            raise InputError(f"Both costs must be positive, not {planned_cost} and {failure_cost}.")

        age, best = self._best(
            lambda *at: -self.cost_rate(planned_cost, failure_cost, *at), len(_CUMULATIVE_HAZARDS) - 1
        )
        passive = failure_cost / self.mean
        pays = -best < passive * (1 - _NO_GAIN)
        return Replacement(*self._plain(np.where(pays, age, np.inf), np.where(pays, -best, passive), passive))

    @quietly
    def safest_age(self, oldest: float) -> Any:
        """The age, up to `oldest`, at which the hazard is lowest; the first age if that is at the very start."""

        def merit(ages: Array, _: Array) -> Array:
            return -np.log(self.law.hazard(np.minimum(ages, oldest)))

        age, best = self._best(merit, len(_CUMULATIVE_HAZARDS) - 1)
        first = self.ages[:, :1]
        return self._plain(np.where(best > merit(first, first) + _NO_GAIN, np.minimum(age, oldest), self.law.given))[0]
