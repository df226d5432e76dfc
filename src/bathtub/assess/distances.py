"""How far a distribution lies from the data: Kolmogorov–Smirnov, Anderson–Darling and χ².

Each compares the product-limit estimate with the law, and only at ages where the data define that estimate. So they
are the textbook statistics on complete data, and hold on ties, cells, inspections, censoring and late entry.
"""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.assess.expected_shares import FLOOR, ExpectedShareGaps, pearson
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.models.scheme import Scheme
from bathtub.nonparametric.product_limit import ProductLimit

TESTS = ("ks", "ad", "chi2")


def ks_distance(data: Lifetimes, distribution: Distribution | Discretised) -> float:
    """The greatest gap between the data's survival curve and the distribution's."""
    if isinstance(distribution, Discretised) and data.cells == "exact" and (data.exact | data.running).all():
        data = Lifetimes(data.lower, ~data.running, data.count, data.entry, distribution.cells)
    if data.cells == "exact" and not (data.exact | data.running).all():
        scheme = Scheme.of(data)
        data = scheme.data
        if scheme.overlapping:
            return float(ExpectedShareGaps(Sample.of(data), distribution.continuous, scheme).kolmogorov_smirnov()[0])
    return float(ProductLimitGaps(Sample.of(data), distribution.continuous).kolmogorov_smirnov()[0])


class ProductLimitGaps:
    """The gaps between the product-limit estimate of each data set in a batch, and a law for each.

    The arrays are (sets, steps). The estimate of F is `before` up to the start of a step, where the law's F is
    `at_start`, and `after` from its end on, where the law's is `at_end`. Padding is a step of no height or width.
    """

    @quietly
    def __init__(self, sample: Sample, law: Distribution) -> None:
        self.law, self.given = law, _first_entry(sample)
        steps = ProductLimit.of(sample)
        real, last_age, last_survival = steps.count > 0, steps.last(steps.upper), steps.last(steps.after)
        self.before = 1 - np.where(real, steps.before, last_survival)
        self.after = 1 - np.where(real, steps.after, last_survival)
        self.end = np.where(real, steps.upper, last_age)
        self.units = sample.failures + sample.survived.weight.sum(axis=1)
        # The comparison ends at the oldest age seen, unless every unit failed.
        oldest = np.maximum(sample.reached[:, None], last_age)
        self.top = np.where(last_survival < FLOOR, 1.0, self._cdf(oldest))
        self.at_start = np.minimum(self._cdf(np.where(real, steps.lower, last_age)), self.top)
        self.at_end = np.minimum(self._cdf(self.end), self.top)

    def _cdf(self, ages: Array) -> Array:
        return -np.expm1(np.minimum(self.law.cumulative_hazard(self.given) - self.law.cumulative_hazard(ages), 0.0))

    def kolmogorov_smirnov(self) -> Array:
        gaps = np.maximum(np.abs(self.before - self.at_start), np.abs(self.after - self.at_end))
        return np.maximum(gaps.max(axis=1), np.abs(self.after[:, -1] - self.top[:, 0]))

    @quietly
    def anderson_darling(self) -> Array:
        """n ∫ (estimate − F)² / (F (1 − F)) dF: exactly where the estimate is level, and by its end within a cell.

        At the level c, the integral from F = a to b is c² log(b/a) − (1 − c)² log((1 − b)/(1 − a)) − (b − a).
        """
        start, end, top = (np.clip(f, FLOOR, 1 - FLOOR) for f in (self.at_start, self.at_end, self.top))
        a = np.column_stack((np.full(len(end), FLOOR), end))
        b = np.maximum(np.column_stack((start, top)), a)
        c = np.column_stack((self.before, self.after[:, -1]))
        level = c**2 * np.log(b / a) - (1 - c) ** 2 * np.log((1 - b) / (1 - a)) - (b - a)
        cells = (self.after - end) ** 2 / (end * (1 - end)) * (end - start) * (end < 1 - FLOOR)
        return self.units * (level.sum(axis=1) + cells.sum(axis=1))

    @quietly
    def chi_square(self, cuts: Array) -> Array:
        """Pearson's statistic on the classes between the ages `cuts`, with the estimate's shares as the observed."""
        reached = np.column_stack([np.where(self.end <= cut, self.after, 0.0).max(axis=1) for cut in cuts])
        cdf = self._cdf(cuts)
        return self.units * pearson(reached - cdf, cdf)


def _first_entry(sample: Sample) -> float:
    """The age that every unit is known to reach: 0, unless all entered late."""
    units = sum(term.weight[0].sum() for term in (sample.exact, sample.interval, sample.survived))
    all_late = len(sample.entered) and sample.entered.weight[0].sum() >= units * (1 - FLOOR)
    return float(sample.entered.age.min()) if all_late else 0.0
