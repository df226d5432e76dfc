"""The likelihood of separate units that share one law, with its gradient and Hessian, for many problems at once."""

from collections.abc import Callable, Mapping

import numpy as np

from bathtub.arrays import Array, tiles
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.families.family import Family
from bathtub.models import terms
from bathtub.models.coordinates import Coordinates
from bathtub.models.interface import Likelihood
from bathtub.models.population import spikes, support
from bathtub.models.population.whole_end import with_whole_end
from bathtub.optimise.multistart import SearchResult
from bathtub.optimise.newton import Optima
from bathtub.symbolic.jets import Jets

# From the lower and upper ages of some rows, theta and a depth, to a stack of shape (depth, problems, rows).
RowTerm = Callable[[Array, Array, Array, int], Array]

# Arrays of this many floats stay in cache, and below the size at which malloc asks the system for fresh pages.
_TILE = 12_000
# The multiples of the oldest age at which a guarded family's hazard is checked.
_GUARD_AGES = np.concatenate((np.geomspace(1e-6, 0.01, 12), np.linspace(0.01, 1.5, 150), np.geomspace(1.5, 1e6, 40)))
# With more cumulative hazard than this before entry, for each failure, rounding in H(exit) − H(entry) would matter.
_MOST_SPARED = 1e6
# With no exact failure the likelihood is a probability. This near to 1, the law has closed in on one interval.
_CERTAIN = -1e-5
# A slope this steep by the onset's coordinate is the pole of a density that has met a failure.
_POLE = 1e6


class PopulationLikelihood(Likelihood):
    """Σ log f(exact) − Σ H(survived) + Σ log(S(lower) − S(upper)) + Σ H(entry), over each data set of a sample.

    `oldest` sets the unit of time for the search. `spread`, that of the log ages at failure, says what is a spike.
    """

    def __init__(
        self,
        family: Family,
        sample: Sample,
        oldest: float,
        spread: float = 1.0,
        fixed: Mapping[str, float] | None = None,
    ) -> None:
        self.family, self.sample, self.sets = family, sample, sample.size
        self.oldest, self.spread, self.fixed = oldest, spread, fixed
        rescaled = family.scalable and not family.support.discrete
        self.coordinates = Coordinates(family.parameters, oldest if rescaled else None, fixed)
        self.irregular = np.array([family.support.is_limit(name) for name in family.names]) & ~self.coordinates.held
        self.jets = Jets.of(self.size)
        # A density on the rescaled times is `unit` times the density in the data's unit.
        self._jacobian = np.broadcast_to(sample.exact.weight.sum(1) * np.log(self.coordinates.unit), sample.size)

    def on(self, sample: Sample) -> "PopulationLikelihood":
        """The same likelihood, of other data."""
        return PopulationLikelihood(self.family, sample, self.oldest, self.spread, self.fixed)

    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
        return self.jets.unpack(self._guarded_total(theta, sets, self.jets.depth))

    def value(self, theta: Array, sets: Array) -> Array:
        total = self._guarded_total(theta, sets, 1)[0]
        return np.where(np.isfinite(total), total, -np.inf)

    def by_row(self, theta: Array, data: Lifetimes) -> Array:
        """The log-likelihood of one unit of each row of the data that the sample was made from: (problems, rows)."""
        total = np.zeros((len(theta), len(data.lower)))
        for rows, term, ages, sign in (
            (data.exact, self._log_density, data.lower, 1),
            (data.running & (data.lower > 0), self._cumulative_hazard, data.lower, -1),
            (~(data.exact | data.running), self._log_interval, data.lower, 1),
            (data.entry > 0, self._cumulative_hazard, data.entry, 1),
        ):
            if rows.any():
                total[:, rows] += sign * term(ages[None, rows], data.upper[None, rows], theta, 1)[0]
        return total - data.exact * np.log(self.coordinates.unit)

    def boxes(self, starts: Array, sets: Array) -> tuple[Array, Array, Array]:
        boxes = super().boxes(starts, sets)
        if self.irregular.any():
            return support.within_the_data(self.family, self.sample, self.coordinates, boxes, sets)
        return boxes

    def values(self, theta: Array) -> Array:
        return support.snapped_to_corners(self.family, self.sample, self.coordinates.values(theta))

    def has_no_maximum(self, value: Array) -> Array:
        certain = (self.sample.exact.weight.sum(axis=1) == 0) & (value > _CERTAIN)
        return (value == -np.inf) | certain | (self.sample.failures == 0)

    def is_spike(self, optima: Optima, sets: Array, interior: Array) -> Array:
        # With two parameters or fewer there is no second part to form a spike, so only an edge needs the test.
        suspect = np.isfinite(optima.value) & (~interior | (self.size > 2))
        spike = np.zeros(len(sets), dtype=bool)
        if suspect.any():
            theta = optima.theta[suspect]

            def log_densities(rows: slice, age: Array) -> Array:
                """In the data's unit, and rounded just as the optimiser saw them."""
                return self._log_density(age, age, theta[rows], self.jets.depth)[0] - np.log(self.coordinates.unit)

            points = spikes.Points(self.family, self.coordinates.values(theta), sets[suspect], interior[suspect])
            spike[suspect] = spikes.is_spike(points, self.sample, self.spread, log_densities)
        onset = self.family.support.onset
        if onset and onset not in (self.fixed or ()):
            spike |= optima.gradient[:, self.family.names.index(onset)] > _POLE
        return spike

    def finished(self, found: SearchResult) -> SearchResult:
        """With interchangeable parts in the family's order, and a discrete family's end on a whole number."""
        optima, end = found.optima, self.family.support.end
        if self.family.search.ordered and not self.fixed:
            values = self.coordinates.values(optima.theta)
            ordered = self.family.in_order(values)
            rows = np.flatnonzero((ordered != values).any(axis=1) & np.isfinite(optima.value))
            if len(rows):
                optima.theta[rows] = self.coordinates.of(ordered[rows])
                _, optima.gradient[rows], optima.hessian[rows] = self(optima.theta[rows], rows)
        if end and self.family.support.discrete:
            with_whole_end(self, optima, self.family.names.index(end))
        return found

    def _guarded_total(self, theta: Array, sets: Array, depth: int) -> Array:
        total = self._total(theta, sets, depth)
        if self.family.search.guarded:
            total[0, self._has_negative_hazard(theta)] = np.nan
        return total

    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        """A stack of shape (depth, problems)."""
        sample = self.sample
        total = np.zeros((depth, len(theta)))
        total[0] -= self._jacobian[sets]
        if len(sample.exact):
            total += self._sum(sample.exact, self._log_density, theta, sets, depth)
        if len(sample.survived):
            total -= self._sum(sample.survived, self._cumulative_hazard, theta, sets, depth)
        if len(sample.interval):
            total += self._sum(sample.interval, self._log_interval, theta, sets, depth)
        if len(sample.entered):
            spared = self._sum(sample.entered, self._cumulative_hazard, theta, sets, depth)
            total += np.where(spared[0] < _MOST_SPARED * np.maximum(sample.failures[sets], 1), spared, np.nan)
        return total

    def _has_negative_hazard(self, theta: Array) -> Array:
        """A discrete family is summed cell by cell, so it is checked only as far as the data go."""
        ages = self.oldest * (_GUARD_AGES[_GUARD_AGES <= 1] if self.family.support.discrete else _GUARD_AGES)
        law = self.family.at(self.coordinates.values(theta))
        return (np.isnan(law.hazard(ages)) & ~np.isinf(law.cumulative_hazard(ages))).any(axis=1)

    def _sum(self, term: Term, row_term: RowTerm, theta: Array, sets: Array, depth: int) -> Array:
        """The weighted sum over the rows of one kind, a tile at a time."""
        total = np.zeros((depth, len(theta)))
        for problems, columns in tiles(len(theta), len(term), _TILE):
            age, weight, upper = term.of(sets[problems], columns)
            stack = row_term(age, upper, theta[problems], depth)
            part = stack @ weight[0] if len(weight) == 1 else np.einsum("dpn,pn->dp", stack, weight)
            if len(weight) > 1 or self.sample.size > 1:
                broken = np.isnan(part).any(0)
                if broken.any():
                    # A row that a resample leaves out may lie where the density is zero, and 0 × −inf is NaN.
                    weight = np.broadcast_to(weight, stack.shape[1:])[broken]
                    part[:, broken] = np.where(weight > 0, stack[:, broken] * weight, 0.0).sum(2)
            total[:, problems] += part
        return total

    def _stack(self, quantity: str, age: Array, theta: Array, depth: int) -> Array:
        """A quantity of the family at `age`: (problems or 1, rows), as a stack of shape (depth, problems, rows)."""
        age = age / self.coordinates.unit
        stack = np.empty((depth, len(theta), age.shape[1]))
        if depth == 1:
            stack[0] = self.family.evaluate(quantity, age, self.coordinates.scaled(theta).T[:, :, None])
        else:
            for layer, values in enumerate(self.family.derivatives(quantity)(age, np.log(age), *theta.T[:, :, None])):
                stack[layer] = values
        return stack

    def _log_density(self, age: Array, _: Array, theta: Array, depth: int) -> Array:
        return self._stack("log_density", age, theta, depth)

    def _cumulative_hazard(self, age: Array, _: Array, theta: Array, depth: int) -> Array:
        return self._stack("cumulative_hazard", age, theta, depth)

    def _log_interval(self, lower: Array, upper: Array, theta: Array, depth: int) -> Array:
        """log(S(lower) − S(upper)) = log(1 − exp(−(H(upper) − H(lower)))) − H(lower)."""
        ages, ends = np.concatenate((lower, upper), axis=1), self.sample.interval.shared_ends
        if ends is None:
            both = self._stack("cumulative_hazard", ages, theta, depth)
        else:
            both = self._stack("cumulative_hazard", ends[None], theta, depth).take(ends.searchsorted(ages[0]), axis=2)
        at_lower, at_upper = np.where(lower > 0, both[:, :, : lower.shape[1]], 0.0), both[:, :, lower.shape[1] :]
        chance = terms.log_chance_of_failing(at_upper - at_lower, self.jets)
        vanishing = at_upper[0] < terms.UNDERFLOW
        if vanishing.any() and not self.family.support.discrete:
            rows = vanishing.any(axis=0)
            far_below = terms.log_cdf_far_below(
                lambda age: self._log_density(age, age, theta, depth), upper[:, rows], self.coordinates.unit, self.jets
            )
            chance[:, :, rows] = np.where(vanishing[:, rows], far_below, chance[:, :, rows])
            at_lower = np.where(vanishing, 0.0, at_lower)
        return chance - at_lower
