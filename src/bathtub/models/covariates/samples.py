"""Samples whose rows keep their covariates: the data, resamples of them, and a part of large data for a quick
search."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.models.covariates.design import Design

# A thinned sample keeps about this many more rows for each term, and this many failures of each level of a factor.
_ROWS_PER_TERM = _ROWS_PER_LEVEL = 20
# The youngest and oldest rows decide the tails of a fit, so this many of each are always kept.
_EXTREMES = 8


@dataclass(frozen=True, kw_only=True)
class TermOfRows(Term):
    """`rows`: (sets or 1, rows) gives the column of the design's `matrix` that belongs to each row."""

    rows: Array
    matrix: Array

    @cached_property
    def _shared(self) -> Array:
        return self.matrix.take(self.rows[0], axis=1)[None]

    def design(self, sets: Array, columns: slice) -> Array:
        """Of shape (sets or 1, rows of the design, rows)."""
        if len(self.rows) == 1:
            return self._shared[:, :, columns]
        return self.matrix.take(self.rows[sets, columns], axis=1).transpose(1, 0, 2)


def weighted(data: Lifetimes, weights: Array) -> Sample:
    """The data sets in which the rows count `weights`: (sets, rows) times."""
    matrix, used = Design.of(data).matrix, weights.any(axis=0)

    def term(kind: Array, ages: Array, upper: Array | None = None) -> Term:
        rows = np.flatnonzero(kind & used)
        ends = None if upper is None else upper[rows][None]
        return TermOfRows(ages[rows][None], weights[:, rows].astype(float), ends, rows=rows[None], matrix=matrix)

    exact, running = data.exact, data.running
    survived, entered = term(running & (data.lower > 0), data.lower), term(data.entry > 0, data.entry)
    return Sample(
        len(weights), term(exact, data.lower), survived, entered, term(~(exact | running), data.lower, data.upper)
    )


def sample_of(data: Lifetimes, rows: int | None = None) -> Sample:
    """The data, or about `rows` of them if they have more. All the families that are fitted share it."""
    rows = None if rows is None or len(data.lower) <= rows else rows
    return data.derived(("with covariates", rows), lambda: weighted(data, thinned(data, rows)[None]))


def is_thinned(data: Lifetimes, rows: int) -> bool:
    return len(data.lower) > 2 * (rows + _ROWS_PER_TERM * len(Design.of(data).terms))


def thinned(data: Lifetimes, rows: int | None) -> Array:
    """A weight for each row: zero for most, and for those that are kept their count over their chance of being kept.

    Rows are taken at even steps along the ages. Failures, rows of many units and rare levels have a higher chance.
    """
    design = Design.of(data)
    if rows is None or not is_thinned(data, rows):
        return data.count
    rows += _ROWS_PER_TERM * len(design.terms)
    groupings = [(np.zeros(len(data.lower), dtype=int), rows / 2)]
    for name in design.levels:
        groupings.append((np.unique(data.columns[name], return_inverse=True)[1], _ROWS_PER_LEVEL))
    weights = np.zeros(len(data.lower))
    for kind in (np.flatnonzero(data.running), np.flatnonzero(~data.running)):
        count = data.count[kind]
        wanted = [size * count / np.bincount(group[kind], count)[group[kind]] for group, size in groupings]
        chance = np.minimum(np.max(wanted, axis=0), 1.0)
        chance[:_EXTREMES] = chance[-_EXTREMES:] = 1.0
        kept = np.diff(np.floor(chance.cumsum() + 0.5), prepend=0.0) > 0
        weights[kind[kept]] = count[kept] / chance[kept]
    return weights
