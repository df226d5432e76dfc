"""Which way the hazard goes, with no family assumed: likelihood ratios of shape-restricted fits to a binned hazard.

A bathtub must beat the best rising hazard and the best falling one, each in a test of its own. One test on the
smaller of the two ratios would be too easily passed by a hazard that is flat and then wears out.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import xlogy

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes
from bathtub.nonparametric.piecewise import BinnedLikelihood, bin_of, graded_edges
from bathtub.randomness import stream

LEVEL = 0.05
_SIMULATIONS = 1999
_MOST_BINS = 24
_LEAST_FAILURES = 3
# Half the 95% point of chi-squared on one degree of freedom.
_PLAUSIBLE_LOSS = 1.92
# Factors on the p-values of bathtub, unimodal, increasing and decreasing. A trend is tried in both directions.
# A bathtub is held to the same half level because it is the verdict that argues for the cost of a burn-in.
_CAUTION = np.array([2, 1, 2, 2])
_HINT = 0.2


@dataclass(frozen=True)
class Shape:
    """`verdict` is bathtub, unimodal, increasing, decreasing or undetermined.

    `p_value` is the verdict's, or the smallest of the four if there is none. `turn` is the range of ages in which
    a bathtub's hazard is lowest or a unimodal one highest, and otherwise None.
    """

    verdict: str
    p_value: float
    reason: str
    turn: tuple[float, float] | None = None
    note: str = ""


def shape(data: Lifetimes, seed: int = 1) -> Shape:
    """Judge the shape of the hazard over the ages that the data cover."""
    if not data.failures:
        return Shape("undetermined", 1.0, "No unit has failed, so the data say nothing of the hazard's shape.")
    edges = graded_edges(data, min(round(1.5 * data.failures**0.5), _MOST_BINS), _LEAST_FAILURES)
    edges = np.union1d(edges, data.oldest)
    if len(edges) < 3 or data.failures < _LEAST_FAILURES or not (data.lower > data.entry).any():
        return Shape("undetermined", 1.0, "There are too few failures at different ages to tell the hazard's shape.")

    likelihood = BinnedLikelihood.of(data, edges)
    if len(likelihood.weights):
        valley, peak = _interval_fits(likelihood)
    else:
        valley, peak = (fits[:, 0] for fits in _exact_fits(likelihood.failures, likelihood.exposure[:, None]))
    failed = ~data.running
    failures = np.bincount(bin_of(data.upper[failed], edges), data.count[failed], len(edges) - 1)
    beaten = _null_ratios(tuple(failures), seed) >= _ratios(valley, peak)[..., None] - 1e-6
    p_values = np.minimum(_CAUTION * (beaten.sum(axis=-1).max(axis=-1) + 1) / (_SIMULATIONS + 1), 1.0)
    verdict = _verdict(p_values, np.array([valley.max(), peak.max(), valley[0], valley[-1]]))
    note = "Intervals with nearly the same ends were pooled." if likelihood.pooled else ""
    if verdict is None:
        reason = f"The {data.failures} failures show no rise or fall in the hazard that chance would not explain."
        return Shape("undetermined", float(p_values.min()), reason, note=note)

    name, turn = _VERDICTS[verdict], None
    if name in ("bathtub", "unimodal"):
        fits = valley if name == "bathtub" else peak
        plausible = edges[fits >= fits.max() - _PLAUSIBLE_LOSS]
        turn = (float(plausible[0]), float(plausible[-1]))
        if p_values[:2].max() <= LEVEL:
            note = f"The hazard seems to turn more than once; this is the larger turn. {note}".strip()
    elif p_values[hinted := int(p_values[:2].argmin())] <= _HINT:
        note = f"More data might show a {_VERDICTS[hinted]} hazard (p = {p_values[hinted]:.2g}). {note}".strip()
    return Shape(name, float(p_values[verdict]), _REASONS[name].format(*map(_age, turn or ())), turn, note)


_REASONS = {
    "bathtub": "The hazard falls early in life and rises later; it is lowest somewhere between ages {} and {}.",
    "unimodal": "The hazard rises and then falls; it is highest somewhere between ages {} and {}.",
    "increasing": "The hazard rises with age, as in wear-out, and the data show no clear fall before or after.",
    "decreasing": "The hazard falls with age, as in early failure, and the data show no clear rise before or after.",
}
_VERDICTS = tuple(_REASONS)


def _age(age: float) -> str:
    return f"{age:.0f}" if 1e3 <= age < 1e9 else f"{age:.3g}"


def _verdict(p_values: Array, logliks: Array) -> int | None:
    """A turn if there is evidence of one, else a trend; between mirror images, the better fit."""
    for pair in ((0, 1), (2, 3)):
        if found := [index for index in pair if p_values[index] <= LEVEL]:
            return max(found, key=lambda index: logliks[index])
    return None


def _ratios(valley: Array, peak: Array) -> Array:
    """For each verdict, its log-likelihood ratios against two rivals. A trend's only rival is the constant hazard."""
    rising, falling = valley[0], valley[-1]
    bathtub, unimodal = valley.max(axis=0), peak.max(axis=0)
    return np.array(
        [[bathtub - rising, bathtub - falling], [unimodal - rising, unimodal - falling], [rising] * 2, [falling] * 2]
    )


@lru_cache(maxsize=64)
def _null_ratios(failures: tuple[float, ...], seed: int) -> Array:
    """The ratios under a constant hazard, the monotone hazard that most often looks as if it turned.

    The exposures between failures are then independent exponentials, whatever the censoring and entry, so a bin's
    is a gamma. A last bin with no failure holds one unfinished spacing.
    """
    counts = np.array(failures)
    exposure = stream(seed, "hazard shape").gamma(np.maximum(counts, 1)[:, None], size=(len(counts), _SIMULATIONS))
    return _ratios(*_exact_fits(counts, exposure))


def _exact_fits(failures: Array, exposure: Array) -> tuple[Array, Array]:
    """The gain in log-likelihood over a constant hazard, of the best valley and the best peak that turn at each edge.

    `exposure` has a row for each bin and a column for each sample.
    """
    exposure = exposure / exposure.sum(axis=0)
    rising, falling = _monotone_fits(failures, exposure)
    falling_after, rising_after = (fits[::-1] for fits in _monotone_fits(failures[::-1], exposure[::-1]))
    constant = xlogy(failures.sum(), failures.sum())
    return falling + rising_after - constant, rising + falling_after - constant


def _monotone_fits(failures: Array, exposure: Array) -> tuple[Array, Array]:
    """The log-likelihoods of the best rising and the best falling hazard on the first 0, 1, 2, … bins.

    The last level of a rising fit is the stretch of final bins with the highest rate, and what precedes it is a fit
    already made. Unlike pooling adjacent violators, this runs on all the samples at once.
    """
    bins, samples = exposure.shape
    columns = np.arange(samples)
    rising, falling = np.zeros((2, bins + 1, samples))
    events, time = np.zeros(bins), np.full((bins, samples), 1e-200)
    for end in range(1, bins + 1):
        events[:end] += failures[end - 1]
        time[:end] += exposure[end - 1]
        rate = events[:end, None] / time[:end]
        for fits, begin in ((rising, rate.argmax(axis=0)), (falling, rate.argmin(axis=0))):
            fits[end] = fits[begin, columns] + xlogy(events[begin], rate[begin, columns])
    return rising, falling


def _interval_fits(likelihood: BinnedLikelihood) -> tuple[Array, Array]:
    """As `_exact_fits`, on the likelihood of the intervals themselves: imputed ages would claim too much."""
    bins = len(likelihood.exposure)
    row, column = np.indices((bins, bins))
    constant = likelihood(likelihood.maximise(np.ones((bins, 1))))
    valley, peak = np.empty((2, bins + 1))
    for edge in range(bins + 1):
        outward = np.where(column < edge, row <= column, row >= column)
        inward = np.where(column < edge, (column <= row) & (row < edge), (edge <= row) & (row <= column))
        valley[edge], peak[edge] = (likelihood(likelihood.maximise(1.0 * cone)) for cone in (outward, inward))
    return valley - constant, peak - constant
