"""Whether repaired machines fail less often as they age, more often, or both, with no model assumed.

At a constant rate, a record's failures are spread evenly over it, however many it has. Every test here looks only at
where they lie within their own record, so machines that differ in their rates, or in how long they were watched, do
not pass for a trend.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.data import Repairs
from bathtub.randomness import stream

LEVEL = 0.05
_BINS = 60
_LEAST_FAILURES = 5
_SIMULATIONS = 9999
# The spread among at least this many records is a check on the variance that the spacing of failures implies.
_ENOUGH_RECORDS = 8
# The ages at which a fall or a rise may begin or end, as shares of all the time at risk.
_CUTS = np.array([0, 3, 6, 12, 20, 30, 40, 48, 54, 57, 60]) / _BINS
# Where only the bend is significant, a turn still needs this much of a sign, as a z-score, of each of its two arms.
_SIGN_OF_AN_ARM = 1.645


@dataclass(frozen=True)
class Trend:
    """How the rate of failures goes with age.

    Attributes
    ----------
    verdict : {"bathtub", "increasing", "decreasing", "unimodal", "undetermined"}
        Increasing is wearing out, decreasing is improving, and a bathtub is first the one and then the other.
    p_value : float
        The evidence against a constant rate.
    reason : str
        The verdict as a sentence.
    laplace, laplace_p : float
        Laplace's statistic, which is positive if failures come late, and its two-sided p-value.
    mil_hdbk, mil_hdbk_df, mil_hdbk_p : float, int, float
        The χ² statistic of MIL-HDBK-189, which is small if failures come late, and its two-sided p-value.
    """

    verdict: str
    p_value: float
    reason: str
    laplace: float
    laplace_p: float
    mil_hdbk: float
    mil_hdbk_df: int
    mil_hdbk_p: float


_REASONS = {
    "bathtub": "Failures grow rarer at first, and more frequent later.",
    "unimodal": "Failures grow more frequent at first, and rarer later.",
    "increasing": "Failures grow more frequent with age.",
    "decreasing": "Failures grow rarer with age.",
    "undetermined": "The failures show no rise or fall that chance would not explain.",
}


@quietly
def trend(log: Repairs, seed: int = 1) -> Trend:
    """A record that ends at a failure leaves that one out, since it only says where the record ends."""
    free = log.failed & (log.end[log.last] > log.begin[log.first])[log.record]
    free[log.last] = False
    record, ages = log.record[free], log.end[free]
    entry, span = log.begin[log.first], log.end[log.last] - log.begin[log.first]
    since = np.maximum(ages - entry[record], log.resolution / 2 * (ages == entry[record]))
    laplace = float((since - span[record] / 2).sum() / np.sqrt((span[record] ** 2).sum() / 12))
    chi2, df = float(2 * np.log(span[record] / since).sum()), 2 * len(ages)
    below = scipy.special.chdtr(df, chi2) if df else np.nan
    chi2_p = float(2 * min(below, scipy.special.chdtrc(df, chi2)))
    classical = laplace, float(2 * scipy.special.ndtr(-abs(laplace))), chi2, df, chi2_p
    if len(ages) < _LEAST_FAILURES:
        return Trend("undetermined", 1.0, "There are too few failures to tell a trend.", *classical)
    verdict, p_value = _verdict(_Excess(ages, record, entry, span, dispersion(log)), seed)
    return Trend(verdict, p_value, _REASONS[verdict], *classical)


def dispersion(log: Repairs) -> float:
    """How many times as variable the counts are as a Poisson process's, if failures come in bursts; at least 1.

    It is the squared coefficient of variation of the times between failures. Their variance is taken from the
    differences of neighbours, which a trend hardly enters (Kvaløy and Lindqvist, 2020), and each record is measured by
    its own mean. With n exponential times, ½ (difference / mean)² has the expectation n / (n + 1).
    """
    record, lengths = log.record[log.failed], (log.end - log.begin)[log.failed]
    counts, totals = np.bincount(record)[record], np.bincount(record, lengths)[record]
    pairs = (np.diff(record) == 0) & (totals[1:] > 0)
    n, mean = counts[1:][pairs], (totals / counts)[1:][pairs]
    contrasts = 0.5 * (np.diff(lengths)[pairs] / mean) ** 2 * (n + 1) / n
    # Two imagined pairs of a Poisson process steady the estimate where there are few.
    return float(max((contrasts.sum() + 2) / (len(contrasts) + 2), 1.0))


class _Excess:
    """The failures in each bin of age, less those that a constant rate for each record would put there.

    The bins expect equal numbers. A contrast is a row of weights for the bins.
    """

    def __init__(self, ages: Array, record: Array, entry: Array, span: Array, dispersion: float) -> None:
        used, record, counts = np.unique(record, return_inverse=True, return_counts=True)
        entry, span = entry[used], span[used]
        knots = np.concatenate((entry, entry + span))
        order = np.argsort(knots, kind="stable")
        rate = np.cumsum(np.concatenate((counts / span, -counts / span))[order])[:-1]
        expected = np.append(0.0, np.cumsum(np.maximum(rate, 0.0) * np.diff(knots[order])))
        edges = np.interp(np.linspace(0, expected[-1], _BINS + 1), expected, knots[order])
        edges[0], edges[-1] = knots.min(), knots.max()
        bins = np.clip(edges.searchsorted(ages) - 1, 0, _BINS - 1)
        # Many records are pooled into groups, which are as independent as they are.
        groups = min(len(used), 1000)
        self.excess = np.bincount(record % groups * _BINS + bins, minlength=groups * _BINS).reshape(groups, -1) * 1.0
        self.covariance, self.sizes = np.zeros((_BINS, _BINS)), np.bincount(np.arange(len(used)) % groups, counts)
        for top in range(0, len(used), groups):
            own = slice(top, top + groups)
            shares = np.diff(np.clip((edges - entry[own, None]) / span[own, None], 0, 1), axis=1)
            self.excess[: len(shares)] -= counts[own, None] * shares
            self.covariance += np.diag(counts[own] @ shares) - (counts[own, None] * shares).T @ shares
        self.dispersion = dispersion

    def z_scores(self, contrasts: Array) -> Array:
        """Each takes the larger of two variances: that which the spacing of failures implies, and that among
        records."""
        scores = self.excess @ contrasts.T
        total = scores.sum(axis=0)
        variance = self.dispersion * self._variances(contrasts)
        if len(scores) >= _ENOUGH_RECORDS:
            deviations = scores - np.outer(self.sizes / self.sizes.sum(), total)
            variance = np.maximum(variance, (deviations**2).sum(axis=0) * len(scores) / (len(scores) - 1))
        return total / np.sqrt(variance)

    def by_chance(self, contrasts: Array, seed: int) -> Array:
        """The z-scores of many logs with a constant rate: (simulations, contrasts)."""
        spreads, axes = np.linalg.eigh(self.covariance)
        root = contrasts @ axes * np.sqrt(np.maximum(spreads, 0.0))
        return (
            stream(seed, "trend").standard_normal((_SIMULATIONS, _BINS)) @ root.T / np.sqrt(self._variances(contrasts))
        )

    def _variances(self, contrasts: Array) -> Array:
        return np.maximum(((contrasts @ self.covariance) * contrasts).sum(axis=1), 1e-12)


def _verdict(excess: _Excess, seed: int) -> tuple[str, float]:
    """The slope and the bend of Neyman's smooth test share the level equally. If either is significant, the steps
    between neighbouring stretches of age say whether the rate turns."""
    middles = (np.arange(_BINS) + 0.5) / _BINS - 0.5
    slope, bend = excess.z_scores(np.array([middles, middles**2]))
    p_slope, p_bend = 1 - (1 - 2 * scipy.special.ndtr(-np.abs([slope, bend]))) ** 2
    p_value = float(min(p_slope, p_bend))
    if p_value > LEVEL:
        return "undetermined", p_value
    steps, at = _steps()
    rises = excess.z_scores(steps)
    beyond_chance = np.quantile(excess.by_chance(steps, seed).max(axis=1), 1 - LEVEL)
    turns = {"bathtub": _weaker_arm(rises, at), "unimodal": _weaker_arm(-rises, at)}
    bent = "bathtub" if bend > 0 else "unimodal"
    if turns[bent] > beyond_chance or (p_slope > LEVEL and turns[bent] > _SIGN_OF_AN_ARM):
        return bent, p_value
    rising = slope > 0 if p_slope <= LEVEL else rises.max() > -rises.min()
    return ("increasing" if rising else "decreasing"), p_value


def _steps() -> tuple[Array, Array]:
    """For every two stretches that meet, the contrast of the later with the earlier; and the cut at which they meet."""
    middles = (np.arange(_BINS) + 0.5) / _BINS
    contrasts, cuts = [], []
    for first, middle, last in combinations(_CUTS, 3):
        earlier, later = (middles > first) & (middles < middle), (middles > middle) & (middles < last)
        contrasts.append(later / later.sum() - earlier / earlier.sum())
        cuts.append(middle)
    return np.array(contrasts), np.array(cuts)


def _weaker_arm(rises: Array, at: Array) -> float:
    """Of a fall and a later rise, chosen to be as clear as can be, the z-score of the less clear."""
    return float(max(min(-rises[at < cut].min(), rises[at >= cut].max()) for cut in _CUTS[2:-1]))
