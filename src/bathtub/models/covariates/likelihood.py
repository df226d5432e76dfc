"""The likelihood of units whose laws depend on their covariates."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from typing import cast

import numpy as np

from bathtub.arrays import Array, tiles
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.families.laws.distribution import Distribution
from bathtub.models import spikes
from bathtub.models.coordinates import Coordinates
from bathtub.models.covariates.actions import Actions
from bathtub.models.covariates.chain import ChainRule
from bathtub.models.covariates.samples import TermOfRows
from bathtub.models.terms import TILE, Columns, RowTerm, RowTerms
from bathtub.models.units import UnitsLikelihood
from bathtub.optimise.multistart import SearchResult, is_interior
from bathtub.optimise.newton import maximise
from bathtub.symbolic.jets import Jets

# The weights of the barrier that keeps every failure inside its own support, as the search closes in on a corner.
_BARRIERS = (1e-1, 1e-2, 1e-3, 1e-5, 1e-7)
# That search starts with every unit's end this far, in log age, beyond its age.
_END_MARGIN = 0.05
# Under a smaller factor than exp(this), H₀ is so large that log h₀ = log f₀ + H₀ is mostly rounding.
_LEAST_LOG_FACTOR = -18.0


class RegressionLikelihood(UnitsLikelihood):
    """Its coordinates are the family's at the reference, and then the coefficients. The sample has `TermOfRows`."""

    barrier = 0.0

    def __init__(
        self, actions: Actions, sample: Sample, coordinates: Coordinates, oldest: float, spread: float
    ) -> None:
        super().__init__(RowTerms(actions.law, coordinates.unit), sample, coordinates, oldest, spread)
        self.actions, self.k = actions, len(actions.family.parameters)
        self.local = Jets.of(len(actions.law.parameters))
        self.irregular = np.zeros(self.size, dtype=bool)
        self.factors = actions.factors(coordinates)
        directions, widths = (
            tuple(tuple(b.direction.tolist()) for b in actions.blocks),
            tuple(len(b.terms) for b in actions.blocks),
        )
        self.chain = ChainRule.of(self.k, len(self.factors), directions, widths)

    def _sum(self, term: Term, row_term: RowTerm, theta: Array, sets: Array, depth: int) -> Array:
        total, actions = np.zeros((depth, len(theta))), self.actions
        for problems, columns in tiles(len(theta), len(term), TILE):
            age, weight, upper = term.of(sets[problems], columns)
            design = cast(TermOfRows, term).design(sets[problems], columns)
            own = actions.columns(theta[problems], design)
            stack = row_term(age, upper, own, 1 if depth == 1 else self.local.depth)
            stack *= weight
            if self.sets > 1 and not np.isfinite(stack.sum()):
                # A row that a resample leaves out may lie where the density is zero, and 0 × −inf is NaN.
                stack = np.where(weight > 0, stack, 0.0)
            if depth == 1:
                total[:, problems] += stack.sum(axis=2)
            else:
                total[:, problems] += self.chain.summed(stack, [actions.design_of(b, design) for b in actions.blocks])
        return total

    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        total, family = super()._total(theta, sets, depth), self.actions.family
        if family.support.end:
            # Even at a weight of 0, this makes the total NaN once a failure lies beyond its end, where H is infinite.
            total -= self.barrier * self._sum(self.sample.exact, self.terms.cumulative_hazard, theta, sets, depth)
        if block := self.actions.strained:
            total[0, theta[:, block.place] @ self.actions.design.centres[block.terms] < _LEAST_LOG_FACTOR] = np.nan
        if family.search.ordered and self.actions.on_parameters:
            # A covariate that acts on the first of two interchangeable parts must not end up acting on the second.
            total[0, self._in_order(theta)[1]] = np.nan
        return total

    def within_reach(self, theta: Array) -> Array:
        """With the coefficients on the hazard shrunk where their factor would be too small to compute with."""
        theta = theta.copy()
        if block := self.actions.strained:
            log_factor = theta[:, block.place] @ self.actions.design.centres[block.terms]
            theta[:, block.place] /= np.maximum(1.0, log_factor / (_LEAST_LOG_FACTOR + 1))[:, None]
        return theta

    def by_row(self, theta: Array, data: Lifetimes) -> Array:
        """The log-likelihood of one unit of each row of the model's data: (problems, rows)."""
        return self._by_row(self.actions.columns(theta, self.actions.design.matrix[None]), data)

    def laws(self, theta: Array, matrix: Array) -> Distribution:
        """Whose parameters are (problems, units), or (problems, 1) where no covariate moves them."""
        return self.terms.law(self.actions.columns(theta, matrix), self.factors)

    def _guarded_laws(self, theta: Array) -> Iterator[Distribution]:
        """A factor on time or on the hazard keeps a hazard's sign. A parameter's extremes lie at a term's."""
        matrix = self.actions.design.matrix
        extremes = {*matrix.argmin(axis=1), *matrix.argmax(axis=1)} if self.actions.on_parameters else {0}
        return (self.laws(theta, matrix[None, :, [row]]) for row in extremes)

    @property
    def _has_second_part(self) -> bool:
        return self.k > 2 or self.actions.on_parameters

    def _points(self, theta: Array, sets: Array, interior: Array) -> spikes.Points:
        def columns(term: Term, rows: slice, columns: slice) -> Columns:
            return self.actions.columns(theta[rows], cast(TermOfRows, term).design(sets[rows], columns))

        return spikes.Points(self.terms, self.factors, columns, sets, interior, self.size - self.k)

    def _in_order(self, theta: Array) -> tuple[Array, Array]:
        """The values with interchangeable parts in the family's order, and which problems that changes."""
        values = self.coordinates.values(theta)
        ordered = np.hstack((self.actions.family.in_order(values[:, : self.k]), values[:, self.k :]))
        return ordered, (ordered != values).any(axis=1)

    def finished(self, found: SearchResult) -> SearchResult:
        optima, family, held = found.optima, self.actions.family, self.coordinates.held
        if family.search.ordered and not held[: self.k].any():
            ordered, moved = self._in_order(optima.theta)
            if len(rows := np.flatnonzero(moved & np.isfinite(optima.value))):
                optima.theta[rows] = self.coordinates.of(ordered[rows])
                _, optima.gradient[rows], optima.hessian[rows] = self(optima.theta[rows], rows)
        if family.support.end and not held[end := family.names.index(family.support.end)]:
            self._into_the_corner(found, end)
        return found

    def _into_the_corner(self, found: SearchResult, end: int) -> None:
        """Each unit has its own end, which its age must not pass. Where the maximum presses on those limits Newton's
        method stalls, so it follows the barrier Σ log S(exact), whose weight falls to nothing."""
        optima = found.optima
        rows = np.flatnonzero(~found.interior | (optima.value == -np.inf))
        if not len(rows):
            return
        theta, lower, upper = optima.theta[rows], optima.lower[rows], optima.upper[rows]
        overrun = np.zeros(len(rows))
        for term in filter(len, (self.sample.exact, self.sample.survived, self.sample.interval)):
            age, weight, _ = term.of(rows)
            laws = self.laws(theta, cast(TermOfRows, term).design(rows, slice(None)))
            beyond = np.where(weight > 0, np.log(age / laws.family.support.last_age(laws.params)), -np.inf)
            overrun = np.maximum(overrun, beyond.max(axis=1))
        theta[:, end] += overrun + _END_MARGIN
        barred = copy.copy(self)
        for barred.barrier in _BARRIERS:
            theta = maximise(barred, theta, rows, lower, upper, 30).theta
        cornered = maximise(self, theta, rows, lower, upper, 0)
        higher = cornered.value > optima.value[rows]
        optima.update(rows[higher], cornered[higher])
        found.interior[rows] = is_interior(self, optima[rows])
