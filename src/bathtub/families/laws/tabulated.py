"""Laws of any origin as one batch, given by their cumulative hazards at shared ages."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.families.laws.law import Law

# A cumulative hazard of 0 or ∞ is stored as exp(∓600), so that all arithmetic on the table stays finite.
_LOG_LIMIT = 600.0


@dataclass(frozen=True, eq=False)
class Tabulated(Law):
    """Lifetimes of a unit that reaches the age `given`.

    `x`: (ages,) holds log(age − given), and `log_cumulative` and `log_hazard`: (laws, ages) the logs of H and h there.
    Both are taken as straight between and beyond those ages, which is exact for a Weibull. As for a batch of
    `Distribution`s, a row of ages gives results of shape (laws, ages). A `single` law has one row, and gives no such
    axis.
    """

    x: Array
    log_cumulative: Array
    log_hazard: Array
    given: float = 0.0
    single: bool = False

    @classmethod
    @quietly
    def of(cls, ages: Array, cumulative: Array, given: float = 0.0) -> Tabulated:
        """`cumulative`: (laws, ages) is counted from `given`, and the rising `ages` all lie beyond that."""
        x = np.log(ages - given)
        # Far out a formula may fail, or rounding may make it fall. It then keeps its last value.
        logs = np.fmax.accumulate(np.log(cumulative), axis=1)
        logs = np.nan_to_num(logs, nan=-_LOG_LIMIT).clip(-_LOG_LIMIT, _LOG_LIMIT)
        # h = H (d log H / dx) / (age − given).
        log_hazard = logs + np.log(np.gradient(logs, x, axis=1).clip(1e-12)) - x
        return cls(x, logs, log_hazard, given)

    @property
    def continuous(self) -> Tabulated:
        return self

    @property
    def ages(self) -> Array:
        return self.given + np.exp(self.x)

    def middle(self) -> Tabulated:
        """The one law that is the batch's median at every age. Its quantiles are then the batch's medians too."""
        half = len(self.log_cumulative) // 2
        cumulative, hazard = (np.sort(table.T)[None, :, half] for table in (self.log_cumulative, self.log_hazard))
        return Tabulated(self.x, cumulative, hazard, self.given, single=True)

    def _read(self, table: Array, age: Array) -> Array:
        x = np.log(np.clip(age - self.given, 1e-300, 1e300))
        left = np.clip(self.x.searchsorted(x) - 1, 0, len(self.x) - 2)
        share = (x - self.x[left]) / (self.x[left + 1] - self.x[left])
        if self.single:
            before, beyond = table[0, left], table[0, left + 1]
        elif np.ndim(x) < 2 or len(x) == 1:
            before, beyond = table[:, left.ravel()], table[:, left.ravel() + 1]
        else:
            before, beyond = np.take_along_axis(table, left, 1), np.take_along_axis(table, left + 1, 1)
        return np.exp(before + share * (beyond - before))

    @quietly
    def cumulative_hazard(self, age: ArrayLike) -> Any:
        age = np.asarray(age, dtype=float)
        return np.where(age <= self.given, 0.0, self._read(self.log_cumulative, age))[()]

    @quietly
    def hazard(self, age: ArrayLike) -> Any:
        age = np.asarray(age, dtype=float)
        return np.where(age < self.given, 0.0, self._read(self.log_hazard, age))[()]

    @quietly
    def age_at(self, cumulative: ArrayLike) -> Any:
        """The age at which the cumulative hazard reaches a given value; inf if it never does."""
        table, target = self.log_cumulative, np.log(np.asarray(cumulative, dtype=float))
        shape = target.shape
        target = target.reshape(1, -1) if self.single or target.ndim < 2 else target
        # Each law's row is lifted clear above the last one's, so that one search serves them all.
        rows = np.arange(len(table))[:, None]
        lift = 4 * _LOG_LIMIT * rows
        found = (table + lift).ravel().searchsorted(target.clip(-_LOG_LIMIT, _LOG_LIMIT) + lift)
        left = np.clip(found - 1 - rows * len(self.x), 0, len(self.x) - 2)
        before, beyond = np.take_along_axis(table, left, 1), np.take_along_axis(table, left + 1, 1)
        ages = self.given + np.exp(self.x[left] + (target - before) / (beyond - before) * np.diff(self.x)[left])
        return ages.reshape(shape)[()] if self.single else ages

    @quietly
    def survival_integrals(self, ages: Array, offset: ArrayLike = 0.0) -> Array:
        """The integral of exp(offset) S between close neighbours along the last axis, by Simpson's rule in x."""
        spans = np.maximum(ages - self.given, 1e-300)
        roots = np.sqrt(spans)
        ends, middles = (
            at * np.exp(np.asarray(offset) - self.cumulative_hazard(self.given + at))
            for at in (spans, roots[..., :-1] * roots[..., 1:])
        )
        beyond_given = (ends[..., :-1] + 4 * middles + ends[..., 1:]) / 6 * np.diff(np.log(spans))
        return beyond_given + np.diff(np.minimum(ages, self.given))

    @cached_property
    def _mean(self) -> Any:
        ages = self.ages
        body = ages[0] + self.survival_integrals(ages).sum(axis=-1, keepdims=not self.single)
        return (body + self._endless_tail())[()]

    @quietly
    def _endless_tail(self) -> Array:
        """inf for a law whose t S(t) is still rising at the last age, and otherwise 0."""
        last = self.ages[-1]
        return np.where((last * self.hazard(last) <= 1) & (self.cumulative_hazard(last) < _LOG_LIMIT), np.inf, 0.0)

    def mean(self) -> Any:
        return self._mean

    @quietly
    def mean_residual_life(self, age: ArrayLike) -> Any:
        """The mean further life, under a single law, of a unit that has reached each age."""
        start = np.atleast_1d(np.asarray(age, dtype=float))[:, None]
        steps = np.maximum(self.ages, start)
        further = self.survival_integrals(np.hstack((start, steps)), self.cumulative_hazard(start)).sum(axis=1)
        return (further + self._endless_tail()).reshape(np.shape(age))[()]
