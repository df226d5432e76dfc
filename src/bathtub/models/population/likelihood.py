"""The one likelihood, with its gradient and Hessian, for many problems at once."""

from collections.abc import Callable, Iterator

import numpy as np

from bathtub.arrays import Array
from bathtub.data.sample import Sample, Term
from bathtub.families.family import Family
from bathtub.models.population.coordinates import Coordinates

# Arrays of this many floats stay in cache, and below the size at which malloc asks the system for fresh pages.
_BLOCK = 12_000
_GUARD_AGES = np.concatenate((np.geomspace(1e-6, 0.01, 12), np.linspace(0.01, 1.5, 150), np.geomspace(1.5, 1e6, 40)))


class Likelihood:
    """The log-likelihood of a family on a sample, as a function of unconstrained coordinates.

    A problem is a row of coordinates together with the index of its data set.
    """

    def __init__(self, family: Family, sample: Sample, oldest: float) -> None:
        self.family, self.sample, self.oldest = family, sample, oldest
        self.coordinates = Coordinates(family, oldest)
        size = self.size = len(family.parameters)
        self._pairs = [(i, j) for i in range(size) for j in range(i, size)]
        self._depth = 1 + size + len(self._pairs)
        self._square = np.array([[self._pairs.index((min(i, j), max(i, j))) for j in range(size)] for i in range(size)])
        self._first, self._second = 1 + np.array(self._pairs).T
        self._jacobian = np.broadcast_to(sample.exact.weight.sum(1) * np.log(self.coordinates.unit), sample.size)

    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
        """The value, gradient and Hessian. The value is -inf wherever any of them is not finite."""
        total = self._total(theta, sets, self._depth)
        value = np.where(np.isfinite(total).all(0), total[0], -np.inf)
        return value, total[1 : 1 + self.size].T, total[1 + self.size :].T[:, self._square]

    def value(self, theta: Array, sets: Array) -> Array:
        total = self._total(theta, sets, 1)[0]
        return np.where(np.isfinite(total), total, -np.inf)

    def log_densities(self, theta: Array, age: Array) -> Array:
        """Row by row, in the data's unit, and rounded just as the optimiser sees them."""
        return self._density(age, age, theta, self._depth)[0] - np.log(self.coordinates.unit)

    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        sample = self.sample
        total = np.zeros((depth, len(theta)))
        total[0] -= self._jacobian[sets]
        if len(sample.exact):
            total += self._sum(sample.exact, self._density, theta, sets, depth)
        if len(sample.survived):
            total -= self._sum(sample.survived, self._level, theta, sets, depth)
        if len(sample.interval):
            total += self._sum(sample.interval, self._interval, theta, sets, depth)
        if len(sample.entered):
            spared = self._sum(sample.entered, self._level, theta, sets, depth)
            # When the hazard before entry is vast, rounding error in H(exit) - H(entry) would pass for likelihood.
            total += np.where(spared[0] < 1e6 * sample.failures[sets], spared, np.nan)
        if self.family.guarded:
            total[0, ~self._valid(theta)] = np.nan
        return total

    def _valid(self, theta: Array) -> Array:
        """Whether the hazard is nowhere negative. A lattice is checked only as far as the data go."""
        ages = self.oldest * (_GUARD_AGES[_GUARD_AGES <= 1] if self.family.lattice else _GUARD_AGES)
        law = self.family.at(self.coordinates.values(theta))
        return ~(np.isnan(law.hazard(ages)) & ~np.isinf(law.cumulative_hazard(ages))).any(axis=1)

    def _sum(self, term: Term, rows: Callable[..., Array], theta: Array, sets: Array, depth: int) -> Array:
        total = np.zeros((depth, len(theta)))
        for problems, columns in tiles(len(theta), len(term), _BLOCK):
            age, weight, upper = term.of(sets[problems], columns)
            stack = rows(age, upper, theta[problems], depth)
            part = stack @ weight[0] if len(weight) == 1 else np.einsum("dpn,pn->dp", stack, weight)
            if len(weight) > 1 or self.sample.size > 1:
                broken = np.isnan(part).any(0)
                if broken.any():
                    # A row that a resample leaves out may lie where the density is zero.
                    weight = np.broadcast_to(weight, stack.shape[1:])[broken]
                    part[:, broken] = np.where(weight > 0, stack[:, broken] * weight, 0.0).sum(2)
            total[:, problems] += part
        return total

    def _stack(self, quantity: str, age: Array, theta: Array, depth: int) -> Array:
        age = age / self.coordinates.unit
        stack = np.empty((depth, len(theta), age.shape[1]))
        if depth == 1:
            stack[0] = self.family.evaluate(quantity, age, self.coordinates.scaled(theta).T[:, :, None])
        else:
            for layer, values in enumerate(self.family.derivatives(quantity)(age, np.log(age), *theta.T[:, :, None])):
                stack[layer] = values
        return stack

    def _density(self, age: Array, _: Array, theta: Array, depth: int) -> Array:
        return self._stack("log_density", age, theta, depth)

    def _level(self, age: Array, _: Array, theta: Array, depth: int) -> Array:
        return self._stack("cumulative_hazard", age, theta, depth)

    def _interval(self, lower: Array, upper: Array, theta: Array, depth: int) -> Array:
        """log(S(lower) - S(upper)) = -H(lower) + log(1 - exp(-gap)), with gap = H(upper) - H(lower)."""
        ages, ends = np.concatenate((lower, upper), axis=1), self.sample.interval.shared_ends
        if ends is None:
            both = self._stack("cumulative_hazard", ages, theta, depth)
        else:
            both = self._stack("cumulative_hazard", ends[None], theta, depth).take(ends.searchsorted(ages[0]), axis=2)
        start = np.where(lower > 0, both[:, :, : lower.shape[1]], 0.0)
        gap = both[:, :, lower.shape[1] :] - start
        chance = np.log(-np.expm1(-gap[0]))
        if depth > 1:
            # Where no unit outlives the interval, its upper end no longer matters, and may be infinite.
            slope = 1 / np.expm1(gap[0])
            gap = np.where(gap[0] > 200, 0.0, gap)
            weighted = slope * gap
            weighted[1 + self.size :] -= weighted[self._first] * (weighted + gap)[self._second]
            gap = weighted
        gap[0] = chance
        vanishing = both[0, :, lower.shape[1] :] < 1e-280
        if vanishing.any() and not self.family.lattice:
            rows = vanishing.any(axis=0)
            gap[:, :, rows] = np.where(
                vanishing[:, rows], self._far_below(upper[:, rows], theta, depth), gap[:, :, rows]
            )
            start = np.where(vanishing, 0.0, start)
        return gap - start

    def _far_below(self, age: Array, theta: Array, depth: int) -> Array:
        """log F where F underflows. There F is t f / s to one part in 600, with s the slope of log(t f) by log t."""
        here, before = (self._stack("log_density", ages, theta, depth) for ages in (age, age * np.exp(-1e-5)))
        slope = (here - before) / 1e-5
        slope[0] += 1
        logarithm = slope / slope[0]
        if depth > 1:
            logarithm[1 + self.size :] -= logarithm[self._first] * logarithm[self._second]
        logarithm[0] = np.log(slope[0] * self.coordinates.unit / age)
        return here - logarithm


def tiles(problems: int, columns: int, size: int) -> Iterator[tuple[slice, slice]]:
    """Covers a table of problems by observations with pieces of at most `size` entries."""
    height = max(1, size // max(columns, 1))
    for top in range(0, problems, height):
        for left in range(0, columns, size):
            yield slice(top, top + height), slice(left, left + size)
