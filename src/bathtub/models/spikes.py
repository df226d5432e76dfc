"""Tells a spike, a density that closes in on a few observations, from a real maximum."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, tiles
from bathtub.data.sample import Sample, Term
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.models.terms import Columns, RowTerms
from bathtub.symbolic.jets import Jets

# A density this many times its average nearby is a peak. One that merely ends at the last failure reaches 2.
_PEAK = 3.5
# "Nearby", as a share of the spread of the log ages: for a proper maximum, and for a point on its way to an edge.
_NEAR_INTERIOR, _NEAR_EDGE = 0.02, 0.1
# A peak on more distinct ages than this is a feature of the data.
_FEW = 3
# Among many failures, chance alone brings more than that close together: up to this many, and this share of all.
_CHANCE_CLUSTER, _CHANCE_SHARE = 20, 0.02
# Inside a wide cell, a spike has a quarter of the cell this many times as dense as the whole, and a hazard that jumps.
_DENSE_QUARTER, _HAZARD_JUMP = 2.2, 5.0
_EIGHTHS = np.linspace(0, 1, 9)
_TILE = 50_000


@dataclass(frozen=True)
class Points:
    """Where some problems stopped, each on one of the sample's `sets`.

    `columns` gives the family's coordinates for some of the problems, on some rows of a term. `factors` bring its
    parameters to the data's unit. Each of the `coefficients` of covariates can bring one more failure onto a peak.
    """

    terms: RowTerms
    factors: Array
    columns: Callable[[Term, slice, slice], Columns]
    sets: Array
    interior: Array
    coefficients: int = 0

    def law(self, theta: Columns) -> Distribution:
        return self.terms.law(theta, self.factors)

    def log_densities(self, age: Array, theta: Columns) -> Array:
        """In the data's unit, and rounded just as the optimiser saw them."""
        return self.terms.log_density(age, age, theta, Jets.of(len(theta)).depth)[0] - np.log(self.terms.unit)


def is_spike(points: Points, sample: Sample, spread: float) -> Array:
    """Which points peak on a few failures, or on a chance cluster. `spread` is that of the log ages at failure."""
    family, sets, interior = points.terms.family, points.sets, points.interior
    window = np.exp(np.where(interior[:, None], _NEAR_INTERIOR, _NEAR_EDGE) * min(spread, 1.0))
    ages_on_peak, units_on_peak = np.zeros((2, len(sets)))
    for rows, columns in tiles(len(sets), len(sample.exact), _TILE):
        age, weight, _ = sample.exact.of(sets[rows], columns)
        theta = points.columns(sample.exact, rows, columns)
        nearby = _log_mean_density(points.law(theta), age / window[rows], age * window[rows])
        on_peak = weight * (points.log_densities(age, theta) - nearby > np.log(_PEAK))
        ages_on_peak[rows] += (on_peak > 0).sum(axis=1)
        units_on_peak[rows] += on_peak.sum(axis=1)
    by_chance = units_on_peak <= np.minimum(_CHANCE_CLUSTER, _CHANCE_SHARE * sample.failures[sets])
    ages_on_peak = np.where(by_chance, np.minimum(ages_on_peak, 1), ages_on_peak)
    if family.search.spikes or not family.support.discrete:
        for rows, columns in tiles(len(sets), len(sample.interval), _TILE // len(_EIGHTHS)):
            lower, weight, upper = sample.interval.of(sets[rows], columns)
            law = points.law(points.columns(sample.interval, rows, columns))
            peak = _peaks_within(law, lower, upper, window[rows], interior[rows, None])
            ages_on_peak[rows] += (peak & (weight > 0) & (weight <= _FEW)).sum(axis=1)
    return (ages_on_peak > 0) & (ages_on_peak <= _FEW + points.coefficients)


def _peaks_within(law: Distribution, lower: Array, upper: Array, window: Array, interior: Array) -> Array:
    own = _log_mean_density(law, lower, upper)
    peak = own - _log_mean_density(law, lower / window, upper * window) > np.log(_PEAK)
    if interior.all():
        return peak
    # In a wide cell the likelihood levels off while the spike is still wide, but narrower than the cell.
    cuts = [lower + part * (upper - lower) for part in _EIGHTHS]
    densest = np.max([_log_mean_density(law, a, b) for a, b in zip(cuts, cuts[2:], strict=False)], axis=0)
    first, middle, last = (law.hazard(cut) for cut in cuts[::4])
    sudden = np.maximum(middle, last) > _HAZARD_JUMP * first
    return peak | (~interior & (lower > 0) & (densest - own > np.log(_DENSE_QUARTER)) & sudden)


def _log_mean_density(law: Distribution, lower: Array, upper: Array) -> Array:
    """log((S(lower) − S(upper)) / (upper − lower))."""
    start = law.cumulative_hazard(lower)
    return np.log(-np.expm1(start - law.cumulative_hazard(upper)) / (upper - lower)) - start


def can_spike(family: Family, values: Array, last: float) -> bool:
    """Whether, with some scale on the last failure and some shape growing, the density there grows without limit
    while the density at an earlier age holds."""
    powers = [parameter.time_power for parameter in family.parameters]
    for scale, shape in itertools.permutations(range(len(powers)), 2):
        if powers[scale] == 1 and powers[shape] == 0 and family.parameters[shape].upper == np.inf:
            probes = np.tile(values, (2, 1))
            probes[:, scale], probes[:, shape] = last, (1e5, 1e8)
            earlier, at_last = np.diff(family.at(probes).logpdf([0.9 * last, last]), axis=0)[0]
            # On a spike the density grows as the shape does, so its logarithm gains log(1000), which is 6.9.
            if at_last > 3 and abs(earlier) < 1e-3:
                return True
    return False
