"""The three statistics of fit for failures in overlapping intervals, where no product-limit estimate exists.

In its place stands the share of units that the law expects to have failed by each age, given what was seen of each.
Its gap from the law is a mean over units, so the last few at risk cannot swing it as they do a product.
"""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data.sample import Sample, Term
from bathtub.families.laws.distribution import Distribution
from bathtub.models.scheme import Scheme

# A probability is kept this far from 0 and 1 before it is divided by.
FLOOR = 1e-12


def pearson(gaps: Array, cdf: Array) -> Array:
    """Σ (observed − expected)² / expected for one unit, from the law's F at some cuts and the data's gaps from it."""
    surplus, expected = np.diff(gaps, prepend=0.0, append=0.0), np.diff(cdf, prepend=0.0, append=1.0)
    return (surplus**2 / np.maximum(expected, FLOOR)).sum(axis=1)


class ExpectedShareGaps:
    """For each data set in a batch, that gap at each of the scheme's edges, which hold every age in the sample."""

    @quietly
    def __init__(self, sample: Sample, law: Distribution, scheme: Scheme) -> None:
        self.edges = edges = scheme.edges
        cumulatives = np.atleast_2d(law.cumulative_hazard(edges) - law.cumulative_hazard(scheme.data.entry.min()))
        survival = np.exp(-np.nan_to_num(cumulatives, nan=np.inf).clip(0, 400))
        start, failed, end = sample.interval.of(np.arange(sample.size))
        cover = (edges[:-1] >= start.T) & (edges[1:] <= end.T)
        mass = np.maximum(-np.diff(survival), 1e-200)
        failed = mass * ((failed / (mass @ cover.T)) @ cover)
        leaving, entering = self._at_edges(sample.survived), self._at_edges(sample.entered)
        self.units = failed.sum(axis=1) + leaving.sum(axis=1)
        # A unit that leaves at age a adds 1 − S/S(a) to the expected failures; one that enters takes it away.
        change = leaving - entering
        change[:, 0] -= self.units - entering.sum(axis=1)
        unseen = change.cumsum(axis=1) - survival * (change / survival).cumsum(axis=1)
        self.gaps = (np.pad(failed.cumsum(axis=1), ((0, 0), (1, 0))) + unseen) / self.units[:, None]
        self.cdf = np.broadcast_to(1 - survival, self.gaps.shape)

    def _at_edges(self, term: Term) -> Array:
        return term.weight @ (self.edges == term.age.T)

    def kolmogorov_smirnov(self) -> Array:
        return np.abs(self.gaps).max(axis=1)

    def anderson_darling(self) -> Array:
        spread = np.maximum(self.cdf * (1 - self.cdf), FLOOR)
        return self.units * ((self.gaps**2 / spread)[:, 1:] * np.diff(self.cdf)).sum(axis=1)

    def chi_square(self, cuts: Array) -> Array:
        at = self.edges.searchsorted(cuts)
        return self.units * pearson(self.gaps[:, at], self.cdf[:, at])
