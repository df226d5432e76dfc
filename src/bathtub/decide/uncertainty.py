"""An estimate with the bootstrap's refits beside it, so that any quantity gets an interval."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from bathtub.arrays import Array
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import checked_level

_LATE = 0.1


@dataclass(frozen=True)
class Draws:
    """`refits` has a row of parameters for each resample that had an estimate."""

    fit: Estimate
    refits: Array
    level: float = 0.95

    @classmethod
    def of(cls, fit: Estimate, resamples: int, seed: int, level: float = 0.95) -> "Draws":
        values = fit.bootstrap(resamples, seed, "parametric").values
        return cls(fit, values[~np.isnan(values).any(axis=1)], checked_level(level))

    @property
    def given(self) -> float:
        """The age that all answers take a unit to have reached; 0 unless every unit entered late in life.

        The data then say nothing of the early life, and equally good models disagree on it without limit.
        """
        first = float(self.fit.data.entry.min())
        return first if first > _LATE * self.fit.data.oldest else 0.0

    @property
    def law(self) -> Distribution:
        return replace(self.fit.distribution.continuous, given=self.given)

    @property
    def laws(self) -> Distribution:
        """All the refits as one batch. With none, it holds NaN, and so does every interval."""
        refits = self.refits if len(self.refits) else np.full((1, self.fit.k), np.nan)
        return replace(self.fit.family.at(refits), given=self.given)

    def interval(self, estimate: Array | float, draws: Array) -> tuple[Array, Array]:
        """Efron's bias-corrected percentile interval, for each column of `draws`.

        It takes order statistics, so it carries over to any monotone scale and copes with an infinite draw.
        """
        draws = np.sort(draws, axis=0)
        count = (~np.isnan(draws)).sum(axis=0)
        below = ((draws < estimate).sum(axis=0) + (draws <= estimate).sum(axis=0) + 1) / (2 * count + 2)
        # The correction is noise where the draws pile up on the estimate, and is held to what a bias could explain.
        bias = np.clip(ndtri(below), -0.5, 0.5)
        reach = ndtri(0.5 + self.level / 2)
        ranks = np.floor((count + 1) * ndtr(2 * bias - reach)), np.ceil((count + 1) * ndtr(2 * bias + reach))
        lower, upper = (
            np.take_along_axis(draws, np.clip(rank - 1, 0, np.maximum(count - 1, 0)).astype(int)[None], 0)[0]
            for rank in ranks
        )
        if not len(self.refits):
            return lower * np.nan, upper * np.nan
        return np.minimum(lower, estimate), np.maximum(upper, estimate)

    def band(self, curve: str, ages: Array) -> tuple[Array, Array, Array]:
        """A curve, such as "sf" or "hazard", with its pointwise lower and upper limits."""
        estimate = getattr(self.law, curve)(ages)
        return estimate, *self.interval(estimate, getattr(self.laws, curve)(ages))
