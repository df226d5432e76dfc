"""A rough picture of a data set, from which each family draws its starting points."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.data import Lifetimes

# Newton's steps in the log of a shape fall to rounding error well within this many, unless there is no maximum.
_MOST_STEPS, _SOLVED = 12, 1e-12


@dataclass(frozen=True)
class Sketch:
    """`shape` and `scale` are a rough Weibull fit, and `spread` is the standard deviation of log age at failure."""

    failure_ages: Array
    failure_counts: Array
    ages: Array
    entries: Array
    counts: Array

    @classmethod
    def of(cls, data: Lifetimes) -> "Sketch":
        failed = ~data.running
        ages = np.where(failed, (data.lower + data.upper) / 2, data.lower)
        return cls(ages[failed], data.count[failed], ages, data.entry, data.count)

    def of_failures(self) -> "Sketch":
        """As if the units that failed were all that there are."""
        ages, counts = self.failure_ages, self.failure_counts
        return Sketch(ages, counts, ages, np.zeros(len(ages)), counts)

    def since(self, onset: float) -> "Sketch":
        """With ages counted from a time before the first failure."""
        ages, entries = np.maximum(self.ages - onset, 0), np.maximum(self.entries - onset, 0)
        return Sketch(self.failure_ages - onset, self.failure_counts, ages, entries, self.counts)

    @cached_property
    def oldest(self) -> float:
        return float(self.ages.max())

    @cached_property
    def spread(self) -> float:
        logs, weights = np.log(self.failure_ages), self.failure_counts / self.failure_counts.sum()
        spread = float(np.sqrt(weights @ (logs - weights @ logs) ** 2))
        return spread if spread > 1e-9 else 1.0

    @property
    def shape(self) -> float:
        return 1.2 / self.spread

    @cached_property
    def scale(self) -> float:
        return self.scale_for(self.shape)

    def weibull(self) -> tuple[float, float]:
        """The shape and scale of the likeliest Weibull for these ages; the rough ones if some units entered late.

        With the scale profiled out, the shape k solves 1/k + mean log failure = Σ w log t / Σ w, where w = n tᵏ. A step
        on that one equation costs a tenth of a step of the search, which then has little or nothing left to do.
        """
        if self.entries.any() or not self.ages.all():
            return self.shape, self.scale
        logs, failures = np.log(self.ages / self.oldest), self.failure_counts.sum()
        mean_failure = float(np.log(self.failure_ages / self.oldest) @ self.failure_counts / failures)
        powers, shape = self.counts * np.array((logs**0, logs, logs * logs)), self.shape
        for _ in range(_MOST_STEPS):
            total, first, second = (powers @ np.exp(shape * logs)).tolist()
            mean, variance = first / total, second / total - (first / total) ** 2
            step = (1 / shape + mean_failure - mean) / (1 / shape + shape * variance)
            if abs(step) < _SOLVED:
                return shape, self.oldest * math.exp(min(math.log(total / failures) / shape, 500))
            shape *= math.exp(max(min(step, 1.0), -1.0))
        return self.shape, self.scale

    def cumulative_hazard_for(self, shape: float, share: float = 1.0) -> float:
        """The cumulative hazard at the oldest age, of a Weibull of this shape that explains a share of failures."""
        exposure = self.counts @ ((self.ages / self.oldest) ** shape - (self.entries / self.oldest) ** shape)
        return float(share * self.failure_counts.sum() / max(exposure, 1e-9))

    def scale_for(self, shape: float, share: float = 1.0) -> float:
        """The scale of that Weibull."""
        return float(
            self.oldest * np.exp(np.clip(-np.log(self.cumulative_hazard_for(shape, share)) / shape, -500, 500))
        )

    def rate_for(self, exposure: Array) -> float:
        """The factor that makes `exposure`, a cumulative hazard at each row's age, explain the failures."""
        return float(self.failure_counts.sum() / (self.counts @ exposure))

    def quantile(self, share: ArrayLike) -> Array:
        """Quantiles of the ages at failure."""
        order = self.failure_ages.argsort()
        cumulative = self.failure_counts[order].cumsum()
        return self.failure_ages[order][cumulative.searchsorted(np.asarray(share) * cumulative[-1])]
