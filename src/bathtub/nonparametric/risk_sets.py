"""Who is at risk at each age of failure, for the estimators that need the failures in order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes

AT_THE_MIDDLE = "The intervals overlap, so each failure is taken at the middle of its own. That is an approximation."


@dataclass(frozen=True)
class RiskSets:
    """Row i is at risk at the distinct ages of failure `times[first[i]:stop[i]]`, and if it failed, at the last of
    them.

    A failure between inspections counts at the inspection that found it, unless another unit entered, left or was
    inspected in between. Then all are taken at their middles, and `note` says so.
    """

    times: Array
    first: Array
    stop: Array
    failed: Array
    note: str

    @classmethod
    def of(cls, data: Lifetimes) -> RiskSets:
        failed, ages, note = ~data.running, data.lower, ""
        if (between := failed & ~data.exact).any():
            seen = np.unique(np.concatenate((data.lower, data.upper, data.entry)))
            overlap = (seen.searchsorted(data.upper[between]) - seen.searchsorted(data.lower[between]) > 1).any()
            ages = np.where(between, (data.lower + data.upper) / 2 if overlap else data.upper, ages)
            note = AT_THE_MIDDLE if overlap else ""
        times = np.unique(ages[failed])
        stop = times.searchsorted(ages, "right")
        # A unit that fails as it enters was at risk of that failure.
        return cls(times, np.minimum(times.searchsorted(data.entry, "right"), stop - failed), stop, failed, note)

    def at_risk(self, values: Array) -> Array:
        """The sum of the rows' values over each risk set. It runs from the oldest age, where the sets are smallest."""
        size = len(self.times) + 1
        return (np.bincount(self.stop, values, size) - np.bincount(self.first, values, size))[:0:-1].cumsum()[::-1]

    def failing(self, values: Array) -> Array:
        """The sum of the rows' values over those that fail at each age."""
        return np.bincount(self.stop, values * self.failed, len(self.times) + 1)[1:]

    def while_at_risk(self, by_time: Array) -> Array:
        """For each row, the sum of something over the ages at which it is at risk."""
        total = np.append(0.0, by_time.cumsum())
        return total[self.stop] - total[self.first]
