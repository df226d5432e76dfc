"""The likelihood of units whose laws depend on their covariates.

The kernels give each row's derivatives by the coordinates of its own law. Those are θ + Σ direction × (x·β), summed
over the blocks, so the chain rule needs only a row's derivatives along each direction, and its x.
"""

from __future__ import annotations

import copy
from collections.abc import Iterator
from functools import cached_property
from typing import cast

import numpy as np

from bathtub.arrays import Array, tiles
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.families.laws.distribution import Distribution
from bathtub.models import spikes
from bathtub.models.coordinates import Coordinates
from bathtub.models.covariates.actions import Actions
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

    @cached_property
    def _along(self) -> Array:
        """Takes the layers of a row's stack to its derivatives along each block's direction: (blocks, 1 + k + blocks,
        depth). They are the slope, the slope's derivatives by the family's coordinates, and those along each block."""
        local, blocks = self.local, self.actions.blocks
        layers = np.eye(local.depth)
        directions = np.array([block.direction for block in blocks]).reshape(len(blocks), len(self.factors))
        second = np.vstack((np.eye(len(self.factors))[: self.k], directions))
        curvatures = np.einsum("bi,cj,ijd->bcd", directions, second, layers[local.hessian][local.square])
        return np.concatenate(((directions @ layers[local.gradient])[:, None], curvatures), axis=1)

    def _sum(self, term: Term, row_term: RowTerm, theta: Array, sets: Array, depth: int) -> Array:
        total = np.zeros((depth, len(theta)))
        for problems, columns in tiles(len(theta), len(term), TILE):
            age, weight, upper = term.of(sets[problems], columns)
            design = cast(TermOfRows, term).design(sets[problems], columns)
            own = self.actions.columns(theta[problems], design)
            stack = row_term(age, upper, own, 1 if depth == 1 else self.local.depth)
            stack *= weight
            if self.sets > 1 and not np.isfinite(stack.sum()):
                # A row that a resample leaves out may lie where the density is zero, and 0 × −inf is NaN.
                stack = np.where(weight > 0, stack, 0.0)
            total[:, problems] += stack.sum(axis=2) if depth == 1 else self._chained(stack, design)
        return total

    def _chained(self, stack: Array, design: Array) -> Array:
        """From the rows' weighted stack to its sum, with derivatives by the model's coordinates."""
        k, local, blocks, sums = self.k, self.local, self.actions.blocks, stack.sum(axis=2)
        gradient, hessian = np.empty((stack.shape[1], self.size)), np.empty((stack.shape[1], self.size, self.size))
        gradient[:, :k] = sums[1 : 1 + k].T
        hessian[:, :k, :k] = sums[local.hessian].T[:, local.square[:k, :k]]
        terms = [self.actions.design_of(block, design) for block in blocks]
        for b, block in enumerate(blocks):
            along = (self._along[b] @ stack.reshape(len(stack), -1)).reshape(-1, *stack.shape[1:])
            first = along[: 1 + k].transpose(1, 0, 2) @ terms[b].transpose(0, 2, 1)
            gradient[:, block.place], hessian[:, :k, block.place] = first[:, 0], first[:, 1:]
            for c in range(b, len(blocks)):
                curved = terms[b] * along[1 + k + c][:, None]
                hessian[:, block.place, blocks[c].place] = curved @ terms[c].transpose(0, 2, 1)
        return np.concatenate((sums[:1], gradient.T, hessian[:, self.jets.first - 1, self.jets.second - 1].T))

    def _total(self, theta: Array, sets: Array, depth: int) -> Array:
        total, family = super()._total(theta, sets, depth), self.actions.family
        if family.support.end:
            # Even at a weight of 0, this makes the total NaN once a failure lies beyond its end, where H is infinite.
            total -= self.barrier * self._sum(self.sample.exact, self.terms.cumulative_hazard, theta, sets, depth)
        if family.search.ordered and self.actions.on_parameters:
            # A covariate that acts on the first of two interchangeable parts must not end up acting on the second.
            total[0, self._in_order(theta)[1]] = np.nan
        return total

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
