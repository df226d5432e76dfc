"""How far a distribution lies from the data: Kolmogorov–Smirnov, Anderson–Darling and χ².

Each compares the product-limit estimate with the law, and only at ages where the data define that estimate. So they
are the textbook statistics on complete data, and hold on ties, cells, inspections, censoring and late entry.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.assess.residuals import Residuals
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample, Term
from bathtub.errors import InputError
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.models.scheme import Scheme

TESTS = ("ks", "ad", "chi2")
_EDGE = 1e-12


@dataclass(frozen=True)
class ChiSquare:
    observed: Array
    expected: Array
    statistic: float
    degrees: int
    p_value: float


def chi_square(times: ArrayLike, distribution: Any, class_starts: ArrayLike, estimated: int = 0) -> ChiSquare:
    """Pearson's test on a complete sample. A class runs from its start up to the next; the last is open."""
    times, starts = np.asarray(times, dtype=float), np.asarray(class_starts, dtype=float)
    if (np.diff(starts) <= 0).any() or times.min() < starts[0]:
        raise InputError("The classes must start in rising order, the first at or below the smallest time.")
    observed = np.bincount(starts.searchsorted(times, "right") - 1, minlength=len(starts))
    reaching = distribution.sf(np.ceil(starts[1:]) - 1 if isinstance(distribution, Discretised) else starts[1:])
    expected = -len(times) * np.diff(reaching, prepend=1.0, append=0.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = float(np.where(observed == expected, 0.0, (observed - expected) ** 2 / expected).sum())
    degrees = len(starts) - 1 - estimated
    p_value = float(scipy.special.chdtrc(degrees, statistic)) if degrees > 0 else np.nan
    return ChiSquare(observed, expected, statistic, degrees, p_value)


def ks_distance(data: Lifetimes, distribution: Distribution | Discretised) -> float:
    """The greatest gap between the data's survival curve and the distribution's."""
    if isinstance(distribution, Discretised) and data.cells == "exact" and (data.exact | data.running).all():
        data = Lifetimes(data.lower, ~data.running, data.count, data.entry, distribution.cells)
    if data.cells == "exact" and not (data.exact | data.running).all():
        scheme = Scheme.of(data)
        data = scheme.data
        if scheme.overlapping:
            return float(Residuals(Sample.of(data), distribution.continuous, scheme).kolmogorov_smirnov()[0])
    return float(Staircase(Sample.of(data), distribution.continuous).kolmogorov_smirnov()[0])


class Staircase:
    """The product-limit estimate of each data set in a batch, beside a law for each.

    The estimate of F is `before` up to the age `start` of a step, and `after` from its `end` on. Failures must be all
    exact, or all in intervals that do not overlap.
    """

    @quietly
    def __init__(self, sample: Sample, law: Distribution) -> None:
        self.law, self.size = law, sample.size
        self.given = self._first_entry(sample)
        start, end, failed = self._steps(sample.exact if len(sample.exact) else sample.interval)
        total = failed.sum(axis=1, keepdims=True) + sample.survived.weight.sum(axis=1, keepdims=True)
        absent = sample.entered.weight.sum(axis=1, keepdims=True) - _earlier(sample.entered, end)
        at_risk = total - absent - _earlier(sample.survived, end) - (failed.cumsum(axis=1) - failed)
        self.after = 1 - np.cumprod(1 - failed / np.maximum(np.maximum(at_risk, failed), _EDGE), axis=1)
        self.before = np.column_stack((np.zeros(self.size), self.after[:, :-1]))
        horizon = np.maximum(sample.reached, np.where(failed > 0, end, 0.0).max(axis=1))[:, None]
        self.units, self.end = total[:, 0], end
        self.top = np.where(self.after[:, -1:] > 1 - _EDGE, 1.0, self._cdf(horizon))
        self.at_start, self.at_end = np.minimum(self._cdf(start), self.top), np.minimum(self._cdf(end), self.top)
        # Of equal steps, only the first has the true `before`, and only the last the true `after`.
        distinct = np.diff(end, axis=1) > 0
        self.first = np.column_stack((np.ones(self.size, dtype=bool), distinct))
        self.last = np.column_stack((distinct, np.ones(self.size, dtype=bool)))

    @staticmethod
    def _first_entry(sample: Sample) -> float:
        units = sum(term.weight[0].sum() for term in (sample.exact, sample.interval, sample.survived))
        all_late = len(sample.entered) and sample.entered.weight[0].sum() >= units * (1 - _EDGE)
        return float(sample.entered.age.min()) if all_late else 0.0

    def _cdf(self, ages: Array) -> Array:
        return -np.expm1(np.minimum(self.law.cumulative_hazard(self.given) - self.law.cumulative_hazard(ages), 0.0))

    def _steps(self, term: Term) -> tuple[Array, Array, Array]:
        start, failed, end = term.of(np.arange(self.size))
        order = np.argsort(end, axis=1, kind="stable")
        start, end = np.take_along_axis(start, order, 1), np.take_along_axis(end, order, 1)
        failed = np.take_along_axis(failed, np.broadcast_to(order, failed.shape), 1)
        shape = (self.size, end.shape[1])
        return np.broadcast_to(start, shape), np.broadcast_to(end, shape), np.broadcast_to(failed, shape)

    def kolmogorov_smirnov(self) -> Array:
        gaps = np.maximum(
            np.abs(self.before - self.at_start) * self.first, np.abs(self.after - self.at_end) * self.last
        )
        return np.maximum(gaps.max(axis=1), np.abs(self.after[:, -1] - self.top[:, 0]))

    @quietly
    def anderson_darling(self) -> Array:
        """n ∫ (estimate − F)² / (F (1 − F)) dF: exactly where the estimate is level, and by its end within a cell."""
        start, end, top = (np.clip(f, _EDGE, 1 - _EDGE) for f in (self.at_start, self.at_end, self.top))
        low, high = np.column_stack((np.full(self.size, _EDGE), end)), np.column_stack((start, top))
        level, high = np.column_stack((self.before, self.after[:, -1])), np.maximum(high, low)
        flat = level**2 * np.log(high / low) - (1 - level) ** 2 * np.log((1 - high) / (1 - low)) - (high - low)
        cells = self.last * (self.after - end) ** 2 / (end * (1 - end)) * (end - start) * (end < 1 - _EDGE)
        return self.units * (flat.sum(axis=1) + cells.sum(axis=1))

    @quietly
    def chi_square(self, cuts: Array) -> Array:
        """Pearson's statistic on the classes between the ages `cuts`, with the estimate's shares as the observed."""
        reached = np.column_stack([np.where(self.end <= cut, self.after, 0.0).max(axis=1) for cut in cuts])
        seen, expected = (np.diff(f, axis=-1, prepend=0.0, append=1.0) for f in (reached, self._cdf(cuts)))
        return self.units * ((seen - expected) ** 2 / np.maximum(expected, _EDGE)).sum(axis=1)


def _earlier(term: Term, ages: Array) -> Array:
    """How many units of a term, whose ages are shared by the batch, come before each of some ages."""
    order = term.age[0].argsort()
    totals = np.column_stack((np.zeros(len(term.weight)), term.weight[:, order].cumsum(axis=1)))
    return np.take_along_axis(totals, term.age[0, order].searchsorted(ages), axis=1)
