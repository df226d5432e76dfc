"""The likelihood of separate units, whether they share one law or each has its own."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.families.laws.distribution import Distribution
from bathtub.models import spikes
from bathtub.models.coordinates import Coordinates
from bathtub.models.interface import Likelihood
from bathtub.models.terms import Columns, RowTerm, RowTerms
from bathtub.optimise.newton import Optima
from bathtub.symbolic.jets import Jets

# The multiples of the oldest age at which a guarded family's hazard is checked.
_GUARD_AGES = np.concatenate((np.geomspace(1e-6, 0.01, 12), np.linspace(0.01, 1.5, 150), np.geomspace(1.5, 1e6, 40)))
# With more cumulative hazard than this before entry, for each failure, rounding in H(exit) − H(entry) would matter.
_MOST_SPARED = 1e6
# With no exact failure the likelihood is a probability. This near to 1, the law has closed in on one interval.
_CERTAIN = -1e-5
# A slope this steep by the onset's coordinate is the pole of a density that has met a failure.
_POLE = 1e6


class UnitsLikelihood(Likelihood):
    """Σ log f(exact) − Σ H(survived) + Σ log(S(lower) − S(upper)) + Σ H(entry), over each data set of a sample.

    The `coordinates` begin with the family's. `oldest` is the greatest age in the data, and `spread`, that of the log
    ages at failure, says what is a spike.
    """

    def __init__(self, terms: RowTerms, sample: Sample, coordinates: Coordinates, oldest: float, spread: float) -> None:
        self.terms, self.family, self.sample, self.sets = terms, terms.family, sample, sample.size
        self.coordinates, self.oldest, self.spread = coordinates, oldest, spread
        self.jets = Jets.of(self.size)
        # A density on the rescaled times is `unit` times the density in the data's unit.
        self._jacobian = np.full(sample.size, np.log(coordinates.unit)) * sample.exact.weight.sum(1)

    @abstractmethod
    def _sum(self, term: Term, row_term: RowTerm, theta: Array, sets: Array, depth: int) -> Array:
        """The weighted sum over the rows of one kind, as a stack of shape (depth, problems)."""

    @abstractmethod
    def _points(self, theta: Array, sets: Array, interior: Array) -> spikes.Points:
        """What the test for spikes needs to know of some problems."""

    @abstractmethod
    def _guarded_laws(self, theta: Array) -> Iterator[Distribution]:
        """Batches, with a law for each problem, whose hazards must nowhere be negative."""

    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
        return self.jets.unpack(self._guarded_total(theta, sets, self.jets.depth))

    def value(self, theta: Array, sets: Array) -> Array:
        total = self._guarded_total(theta, sets, 1)[0]
        return np.where(np.isfinite(total), total, -np.inf)

    def _by_row(self, theta: Columns, data: Lifetimes) -> Array:
        total = np.zeros((len(theta[0]), len(data.lower)))
        for rows, term, ages, sign in (
            (data.exact, self.terms.log_density, data.lower, 1),
            (data.running & (data.lower > 0), self.terms.cumulative_hazard, data.lower, -1),
            (~(data.exact | data.running), self.terms.log_interval, data.lower, 1),
            (data.entry > 0, self.terms.cumulative_hazard, data.entry, 1),
        ):
            if rows.any():
                own = [column[:, rows] if column.shape[1] > 1 else column for column in theta]
                total[:, rows] += sign * term(ages[None, rows], data.upper[None, rows], own, 1)[0]
        return total - data.exact * np.log(self.coordinates.unit)

    def has_no_maximum(self, value: Array) -> Array:
        certain = (self.sample.exact.weight.sum(axis=1) == 0) & (value > _CERTAIN)
        return (value == -np.inf) | certain | (self.sample.failures == 0)

    @property
    def _has_second_part(self) -> bool:
        """With two parameters or fewer, no part of a law can form a spike while another explains the rest."""
        return self.size > 2

    def is_spike(self, optima: Optima, sets: Array, interior: Array) -> Array:
        suspect = np.isfinite(optima.value) & (~interior | self._has_second_part)
        spike = np.zeros(len(sets), dtype=bool)
        if suspect.any():
            points = self._points(optima.theta[suspect], sets[suspect], interior[suspect])
            spike[suspect] = spikes.is_spike(points, self.sample, self.spread)
        if onset := self.family.support.onset:
            i = self.family.names.index(onset)
            spike |= (optima.gradient[:, i] > _POLE) & ~self.coordinates.held[i]
        return spike

    def _guarded_total(self, theta: Array, sets: Array, depth: int) -> Array:
        total = self._total(theta, sets, depth)
        if self.family.search.guarded:
            # A discrete family is summed cell by cell, so it is checked only as far as the data go.
            ages = self.oldest * (_GUARD_AGES[_GUARD_AGES <= 1] if self.family.support.discrete else _GUARD_AGES)
            for law in self._guarded_laws(theta):
                total[0, (np.isnan(law.hazard(ages)) & ~np.isinf(law.cumulative_hazard(ages))).any(axis=1)] = np.nan
        return total

    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        """A stack of shape (depth, problems)."""
        sample, terms = self.sample, self.terms
        total = np.zeros((depth, len(theta)))
        total[0] -= self._jacobian[sets]
        if len(sample.exact):
            total += self._sum(sample.exact, terms.log_density, theta, sets, depth)
        if len(sample.survived):
            total -= self._sum(sample.survived, terms.cumulative_hazard, theta, sets, depth)
        if len(sample.interval):
            total += self._sum(sample.interval, terms.log_interval, theta, sets, depth)
        if len(sample.entered):
            spared = self._sum(sample.entered, terms.cumulative_hazard, theta, sets, depth)
            total += np.where(spared[0] < _MOST_SPARED * np.maximum(sample.failures[sets], 1), spared, np.nan)
        return total
