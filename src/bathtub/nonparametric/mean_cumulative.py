"""Nelson's mean cumulative function of failures, and the machines that stand out from it."""

from dataclasses import dataclass

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.data import Repairs
from bathtub.nonparametric.trend import dispersion

# The spread among fewer records than this is itself too uncertain to narrow a band below the Poisson one.
_FEW_RECORDS = 10


@dataclass(frozen=True)
class MeanCumulative:
    """At each distinct age at failure: Σ failures / records at risk, and two variances of that.

    `robust` is Lawless and Nadeau's (1995), from the spread among the records. `poisson` holds if they are all alike.
    """

    time: Array
    mean: Array
    robust: Array
    poisson: Array
    at_risk: Array

    @classmethod
    def of(cls, log: Repairs) -> "MeanCumulative":
        """The robust variance is Σ r², where record i's r is the sum of (its failures − their mean) / (records at risk)
        over the ages at which it was at risk. With C = Σ failures / (at risk)², r is a − C for a record at risk, where
        a changes only at its entry and its failures. So running sums of a and a² give the variance in one pass."""
        entry, exit_age = log.begin[log.first], log.end[log.last]
        time, step, failures = np.unique(log.end[log.failed], return_inverse=True, return_counts=True)
        record, size = log.record[log.failed], len(time) + 1
        # A record is at risk from the step `enters` until just before the step `leaves`, and so at its own end.
        enters, leaves = time.searchsorted(entry, "right"), time.searchsorted(exit_age, "right")
        np.minimum.at(enters, record, step)

        def running(steps: Array, changes: Array) -> Array:
            return np.cumsum(np.bincount(steps, changes, size))[:-1]

        ones = np.ones(len(entry))
        at_risk = running(enters, ones) - running(leaves, ones)
        shared = np.append(0.0, np.cumsum(failures / at_risk**2))
        jump = 1 / at_risk[step]
        totals = np.bincount(record, jump, len(entry))
        first, final = shared[enters], shared[enters] + totals
        after = first[record] + np.cumsum(jump) - (np.cumsum(totals) - totals)[record]
        sums, squares = (
            running(enters, first**power)
            + running(step, after**power - (after - jump) ** power)
            - running(leaves, final**power)
            for power in (1, 2)
        )
        ended = running(leaves, (final - shared[leaves]) ** 2)
        robust = squares - 2 * shared[1:] * sums + at_risk * shared[1:] ** 2 + ended
        return cls(time, np.cumsum(failures / at_risk), np.maximum(robust, 0.0), shared[1:], at_risk)

    @quietly
    def band(self, records: int, level: float, variance: str = "robust") -> tuple[Array, Array, Array]:
        """The standard error, and pointwise limits that are symmetric on the log scale."""
        tail = 0.5 + level / 2
        error, reach = np.sqrt(self.poisson), scipy.special.ndtri(tail) * np.sqrt(self.poisson)
        if variance == "robust" and records > 1:
            error = np.sqrt(self.robust)
            spread = scipy.special.stdtrit(records - 1, tail) * np.sqrt(records / (records - 1)) * error
            reach = np.maximum(spread, reach) if records < _FEW_RECORDS else spread
        return error, self.mean * np.exp(-reach / self.mean), self.mean * np.exp(reach / self.mean)


def by_machine(log: Repairs) -> dict[str, Array]:
    """Each machine's time in service, failures and expected failures, and the p-value of any excess."""
    size, expected = len(log.systems), _expected_failures(log)
    failures = np.bincount(log.system[log.failed], minlength=size)
    # The parts of one machine run side by side.
    by_part = [np.bincount(own.system, own.end - own.begin, size) for own in log.by_part.values()]
    return {
        "machine": np.array(log.systems, dtype=object),
        "time_in_service": np.max(by_part, axis=0),
        "failures": failures,
        "expected": expected,
        "p_value": _excess_p_values(failures, expected, dispersion(log)),
    }


def _expected_failures(log: Repairs) -> Array:
    """For each machine, its share of the failures, given the ages at which it and the others were at risk."""
    expected = np.zeros(len(log.systems))
    for own in log.by_part.values():
        curve = MeanCumulative.of(own)
        mean, entry = np.append(0.0, curve.mean), own.begin[own.first]
        # A failure at the very age of entry has put its record at risk there.
        at_once = own.failed[own.first] & (own.end[own.first] == entry)
        enters = curve.time.searchsorted(entry, "right") - at_once
        gained = mean[curve.time.searchsorted(own.end[own.last], "right")] - mean[enters]
        expected += np.bincount(own.system[own.first], gained, len(expected))
    return expected


def _excess_p_values(failures: Array, expected: Array, dispersion: float) -> Array:
    """For each machine, the chance of so many failures if all were alike, with Holm's allowance for their number.

    Given the total, a count is at most as variable as a binomial. Failures that come in bursts count for less.
    """
    total, watched = failures.sum(), expected > 0
    own, rest = failures / dispersion, (total - failures) / dispersion
    share = np.clip(expected / max(total, 1), 0.0, 1.0)
    # P(X ≥ k) for a binomial of n is the incomplete beta function I(k, n − k + 1).
    p_values = np.where(failures > 0, scipy.special.betainc(np.maximum(own, 1e-9), rest + 1, share), 1.0)
    order = np.argsort(p_values, kind="stable")
    tried = np.maximum(watched.sum() - np.arange(len(order)), 1)
    p_values[order] = np.minimum(np.maximum.accumulate(p_values[order] * tried), 1.0)
    return p_values
