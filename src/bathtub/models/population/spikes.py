"""Tells a spike, a density that closes in on a few observations, from a real maximum."""

import numpy as np

from bathtub.arrays import Array
from bathtub.families.laws.distribution import Distribution
from bathtub.models.population.likelihood import Likelihood, tiles

# A density this many times its average nearby is a peak. One that merely ends at the last failure reaches 2.
_PEAK = 3.5
_FEW = 3
_CHANCE_CLUSTER = 20
_TILE = 50_000
_PARTS = np.linspace(0, 1, 9)


def is_spike(likelihood: Likelihood, theta: Array, sets: Array, interior: Array, spread: float) -> Array:
    """Which problems have stopped on a spike. `spread` is that of the log ages at failure.

    A point on its way to an edge is a spike if it peaks on a failure within a tenth of the spread. An interior
    maximum must be five times narrower. Either rests on three distinct values at most, or on a chance cluster.
    """
    sample = likelihood.sample
    window = np.exp(np.where(interior[:, None], 0.02, 0.1) * min(spread, 1.0))
    peaks, units = np.zeros((2, len(theta)))
    for rows, columns in tiles(len(theta), len(sample.exact), _TILE):
        law = likelihood.family.at(likelihood.coordinates.values(theta[rows]))
        age, weight, _ = sample.exact.of(sets[rows], columns)
        nearby = _log_mean_density(law, age / window[rows], age * window[rows])
        on_peak = weight * (likelihood.log_densities(theta[rows], age) - nearby > np.log(_PEAK))
        peaks[rows] += (on_peak > 0).sum(axis=1)
        units[rows] += on_peak.sum(axis=1)
    # Among many failures, chance alone brings more than three close together.
    chance = np.minimum(_CHANCE_CLUSTER, 0.02 * sample.failures[sets])
    peaks = np.where(units <= chance, np.minimum(peaks, 1), peaks)
    if likelihood.family.spikes or not likelihood.family.lattice:
        for rows, columns in tiles(len(theta), len(sample.interval), _TILE // len(_PARTS)):
            law = likelihood.family.at(likelihood.coordinates.values(theta[rows]))
            lower, weight, upper = sample.interval.of(sets[rows], columns)
            peak = _peaks_within(law, lower, upper, window[rows], interior[rows, None])
            peaks[rows] += (peak & (weight > 0) & (weight <= _FEW)).sum(axis=1)
    return (peaks > 0) & (peaks <= _FEW)


def _peaks_within(law: Distribution, lower: Array, upper: Array, window: Array, interior: Array) -> Array:
    own = _log_mean_density(law, lower, upper)
    peak = own - _log_mean_density(law, lower / window, upper * window) > np.log(_PEAK)
    if interior.all():
        return peak
    # In a wide cell the likelihood levels off while the spike is still wide, but narrower than the cell.
    cuts = [lower + part * (upper - lower) for part in _PARTS]
    densest = np.max([_log_mean_density(law, a, b) for a, b in zip(cuts, cuts[2:], strict=False)], axis=0)
    hazard = [law.hazard(cut) for cut in (cuts[0], cuts[4], cuts[8])]
    sudden = np.maximum(hazard[1], hazard[2]) > 5 * hazard[0]
    return peak | (~interior & (lower > 0) & (densest - own > np.log(2.2)) & sudden)


def _log_mean_density(law: Distribution, lower: Array, upper: Array) -> Array:
    start = law.cumulative_hazard(lower)
    return np.log(-np.expm1(start - law.cumulative_hazard(upper)) / (upper - lower)) - start
