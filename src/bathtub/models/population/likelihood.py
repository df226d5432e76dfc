"""The likelihood of separate units that share one law, with its gradient and Hessian, for many problems at once."""

from collections.abc import Iterator, Mapping

import numpy as np

from bathtub.arrays import Array, tiles
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.models import spikes
from bathtub.models.coordinates import Coordinates
from bathtub.models.population import support
from bathtub.models.population.whole_end import with_whole_end
from bathtub.models.terms import TILE, RowTerm, RowTerms
from bathtub.models.units import UnitsLikelihood
from bathtub.optimise.multistart import SearchResult


class PopulationLikelihood(UnitsLikelihood):
    """Its coordinates are the family's. `oldest` sets their unit of time."""

    def __init__(
        self,
        family: Family,
        sample: Sample,
        oldest: float,
        spread: float = 1.0,
        fixed: Mapping[str, float] | None = None,
    ) -> None:
        rescaled = family.scalable and not family.support.discrete
        coordinates = Coordinates(family.parameters, oldest if rescaled else None, fixed)
        terms = RowTerms(family, coordinates.unit, sample.interval.shared_ends)
        super().__init__(terms, sample, coordinates, oldest, spread)
        self.fixed = fixed
        self.irregular = np.array([family.support.is_limit(name) for name in family.names]) & ~coordinates.held

    def on(self, sample: Sample) -> "PopulationLikelihood":
        """The same likelihood, of other data."""
        return PopulationLikelihood(self.family, sample, self.oldest, self.spread, self.fixed)

    def by_row(self, theta: Array, data: Lifetimes) -> Array:
        """The log-likelihood of one unit of each row of the data that the sample was made from: (problems, rows)."""
        return self._by_row(theta.T[:, :, None], data)

    def boxes(self, starts: Array, sets: Array) -> tuple[Array, Array, Array]:
        boxes = super().boxes(starts, sets)
        if self.irregular.any():
            return support.within_the_data(self.family, self.sample, self.coordinates, boxes, sets)
        return boxes

    def values(self, theta: Array) -> Array:
        return support.snapped_to_corners(self.family, self.sample, self.coordinates.values(theta))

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

    def _points(self, theta: Array, sets: Array, interior: Array) -> spikes.Points:
        def columns(_: Term, rows: slice, __: slice) -> Array:
            return theta[rows].T[:, :, None]

        return spikes.Points(self.terms, self.coordinates.factors, columns, sets, interior)

    def _guarded_laws(self, theta: Array) -> Iterator[Distribution]:
        yield self.family.at(self.coordinates.values(theta))

    def _sum(self, term: Term, row_term: RowTerm, theta: Array, sets: Array, depth: int) -> Array:
        total = np.zeros((depth, len(theta)))
        for problems, columns in tiles(len(theta), len(term), TILE):
            age, weight, upper = term.of(sets[problems], columns)
            stack = row_term(age, upper, theta[problems].T[:, :, None], depth)
            part = stack @ weight[0] if len(weight) == 1 else np.einsum("dpn,pn->dp", stack, weight)
            if len(weight) > 1 or self.sample.size > 1:
                broken = np.isnan(part).any(0)
                if broken.any():
                    # A row that a resample leaves out may lie where the density is zero, and 0 × −inf is NaN.
                    weight = np.broadcast_to(weight, stack.shape[1:])[broken]
                    part[:, broken] = np.where(weight > 0, stack[:, broken] * weight, 0.0).sum(2)
            total[:, problems] += part
        return total
