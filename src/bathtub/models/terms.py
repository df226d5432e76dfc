"""What each kind of row adds to the log-likelihood, with its derivatives, under any model.

Every array is a stack of `Jets`, of shape (depth, problems, rows).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.symbolic.jets import Jets

Columns = Sequence[Array] | Array
# One of the methods of `RowTerms`.
RowTerm = Callable[[Array, Array, Columns, int], Array]

# Arrays of this many floats stay in cache, and below the size at which malloc asks the system for fresh pages.
TILE = 12_000
# exp(−200) of the units outlive this cumulative hazard, so whatever happens later cannot matter.
NO_SURVIVOR = 200.0
# Below this a probability is about to underflow.
UNDERFLOW = 1e-280
_LOG_STEP = 1e-5


@dataclass(frozen=True)
class RowTerms:
    """The terms of a `family` whose coordinates count time in `unit`s. `shared_ends` are those of `Term`.

    Each takes the rows' `lower` and `upper` ages: (problems or 1, rows); the family's coordinates, each of shape
    (problems, 1) or, where it varies from row to row, (problems, rows); and the depth of the stack to return.
    """

    family: Family
    unit: float
    shared_ends: Array | None = None

    def law(self, theta: Columns, factors: Array) -> Distribution:
        """In the data's unit, to which `factors` bring the parameters."""
        each = zip(self.family.parameters, theta, factors, strict=True)
        return Distribution(self.family, {p.name: p.value(column) * factor for p, column, factor in each})

    def _stack(self, quantity: str, age: Array, theta: Columns, depth: int) -> Array:
        age = age / self.unit
        stack = np.empty((depth, len(theta[0]), age.shape[1]))
        if depth == 1:
            values = [parameter.value(column) for parameter, column in zip(self.family.parameters, theta, strict=True)]
            stack[0] = self.family.evaluate(quantity, age, values)
        else:
            for layer, layers in enumerate(self.family.derivatives(quantity)(age, np.log(age), *theta)):
                stack[layer] = layers
        return stack

    def log_density(self, age: Array, _: Array, theta: Columns, depth: int) -> Array:
        """Per `unit` of time."""
        return self._stack("log_density", age, theta, depth)

    def cumulative_hazard(self, age: Array, _: Array, theta: Columns, depth: int) -> Array:
        return self._stack("cumulative_hazard", age, theta, depth)

    def log_interval(self, lower: Array, upper: Array, theta: Columns, depth: int) -> Array:
        """log(S(lower) − S(upper)) = log(1 − exp(−(H(upper) − H(lower)))) − H(lower)."""
        ages, ends, jets = np.concatenate((lower, upper), axis=1), self.shared_ends, Jets.of(len(theta))
        if ends is None:
            twice = [np.hstack((column, column)) if column.shape[1] > 1 else column for column in theta]
            both = self._stack("cumulative_hazard", ages, twice, depth)
        else:
            both = self._stack("cumulative_hazard", ends[None], theta, depth).take(ends.searchsorted(ages[0]), axis=2)
        at_lower, at_upper = np.where(lower > 0, both[:, :, : lower.shape[1]], 0.0), both[:, :, lower.shape[1] :]
        chance = log_chance_of_failing(at_upper - at_lower, jets)
        vanishing = at_upper[0] < UNDERFLOW
        if vanishing.any() and not self.family.support.discrete:
            rows = vanishing.any(axis=0)
            there = [column[:, rows] if column.shape[1] > 1 else column for column in theta]
            far_below = log_cdf_far_below(
                lambda age: self.log_density(age, age, there, depth), upper[:, rows], self.unit, jets
            )
            chance[:, :, rows] = np.where(vanishing[:, rows], far_below, chance[:, :, rows])
            at_lower = np.where(vanishing, 0.0, at_lower)
        return chance - at_lower


def log_chance_of_failing(gap: Array, jets: Jets) -> Array:
    """log(1 − exp(−gap)), where `gap` is H(upper) − H(lower).

    With w = 1 / (exp(gap) − 1), its gradient is w gap′, and its Hessian is w gap″ − w (1 + w) gap′ gap′ᵀ.
    """
    value = np.log(-np.expm1(-gap[0]))
    if len(gap) == 1:
        return value[None]
    w = 1 / np.expm1(gap[0])
    # Where no unit outlives the interval, the derivatives at its upper end may be infinite.
    gap = np.where(gap[0] > NO_SURVIVOR, 0.0, gap)
    stack = w * gap
    stack[jets.hessian] -= stack[jets.first] * (stack + gap)[jets.second]
    stack[0] = value
    return stack


def log_cdf_far_below(log_density: Callable[[Array], Array], age: Array, unit: float, jets: Jets) -> Array:
    """log F where F underflows. `log_density` is per `unit` of time.

    There F is t f / s to one part in 600, with s the slope of log(t f) by log t. The gradient of log s is s′/s, and
    its Hessian is s″/s − (s′/s)(s′/s)ᵀ.
    """
    here, before = log_density(age), log_density(age * np.exp(-_LOG_STEP))
    slope = (here - before) / _LOG_STEP
    slope[0] += 1
    log_slope = slope / slope[0]
    if len(slope) > 1:
        log_slope[jets.hessian] -= log_slope[jets.first] * log_slope[jets.second]
    log_slope[0] = np.log(slope[0] * unit / age)
    return here - log_slope
