"""Whether one family contains another, and the likelihood-ratio test between the two."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np
from scipy.special import chdtrc, chdtri

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.families.typical import typical_values
from bathtub.inference.bootstrap import simulated_sets
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import coordinate_errors
from bathtub.inference.maximum import find_maximum
from bathtub.inference.refit import Refitter
from bathtub.inference.simulation.design import SamplingPlan
from bathtub.models.interface import Likelihood
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.models.population.model import Population
from bathtub.randomness import stream

# The probe's classes end at these cumulative hazards: into both tails, where near rivals part company.
_CUMULATIVE_HAZARDS = np.geomspace(2e-3, 7, 24)
_PILOTS = 8
_UNITS = 1e8
# A law that is out by 0.1% in its survival falls short by about this much log-likelihood, over all the units.
_SHORTFALL = 10.0
# With so many units, a regular parameter has a standard error far below this.
_WELL_DETERMINED = 0.1


@quietly
def nesting(smaller: Family, larger: Family) -> str:
    """`interior` if the smaller family lies inside the larger, `boundary` if it lies on its edge or leaves one of
    its parameters undetermined, and empty if it is not contained.

    The larger family is fitted to the exact class frequencies of two typical members of the smaller one. This is
    numerical evidence, not proof.
    """
    if len(smaller.parameters) >= len(larger.parameters):
        return ""
    lattice, regular = smaller.support.discrete or larger.support.discrete, False
    for values in typical_values(smaller, lattice):
        probe = _probe(smaller.at(values), lattice)
        maximum = find_maximum(Population(larger, probe))
        saturated = probe.count @ np.log(probe.count / probe.n)
        if not maximum.loglik[0] > saturated - _SHORTFALL:
            return ""
        # Rounding the frequencies can move a maximum just inside an edge, where it is then very badly determined.
        regular |= bool(maximum.interior[0] and (coordinate_errors(maximum) < _WELL_DETERMINED).all())
    has_limit = any(family.support.end or family.support.onset for family in (smaller, larger))
    return "interior" if regular and not has_limit else "boundary"


def _probe(law: Distribution, lattice: bool) -> Lifetimes:
    ages = law.age_at(_CUMULATIVE_HAZARDS)
    ages = np.ceil(ages[ages < 2000]) if lattice else ages[np.isfinite(ages)]
    edges = np.union1d(ages, [0.0, np.inf])
    counts = np.round(-_UNITS * np.diff(np.append(law.sf(edges[:-1]), 0.0)))
    return Lifetimes.from_rows(edges[:-1], edges[1:], np.zeros(len(counts)), counts, "floor" if lattice else "exact")


@dataclass(frozen=True)
class RatioTest:
    """Twice the gain in log-likelihood. `simulated` holds it for data drawn under the null, NaN where a fit failed;
    without such draws the p-value is from χ²."""

    statistic: float
    degrees: int
    simulated: Array | None = None

    @property
    def usable(self) -> Array:
        return np.empty(0) if self.simulated is None else self.simulated[~np.isnan(self.simulated)]

    @property
    def failed(self) -> int:
        return 0 if self.simulated is None else len(self.simulated) - len(self.usable)

    @property
    def p_value(self) -> float:
        if self.simulated is None:
            return float(chdtrc(self.degrees, self.statistic))
        # On a boundary the statistic is often exactly 0, and rounding must not break those ties.
        return float((1 + (self.usable >= self.statistic - 1e-4).sum()) / (1 + len(self.usable)))

    def chi_square_size(self, cumulative: float = 0.05) -> float:
        """How often the χ² test at this level rejects the simulated data, for which the null is true."""
        return float((self.usable > chdtri(self.degrees, cumulative)).mean()) if len(self.usable) else np.nan


@quietly
def ratio_test(null: Estimate, alternative: Estimate, resamples: int = 0, seed: int = 1) -> RatioTest:
    """Tests the smaller family against the larger, on the same data. A null on a boundary needs `resamples`: the
    parametric bootstrap then draws data from the fitted null, under the data's own censoring, and refits both."""
    statistic, degrees = max(2 * (alternative.loglik - null.loglik), 0.0), alternative.k - null.k
    if not resamples:
        return RatioTest(statistic, degrees)
    small, large = Refitter(null.model, null.values), _trained(alternative, null, seed)
    gains = []
    for _, simulated in simulated_sets(null.model, null.values, resamples, seed):
        gains.append(2 * (large(_same_data(large, simulated), 0).loglik - small(simulated).loglik))
    gain = np.concatenate(gains)
    return RatioTest(statistic, degrees, np.where(np.isfinite(gain), np.maximum(gain, 0.0), np.nan))


def _same_data(refitter: Refitter, simulated: Likelihood) -> Likelihood:
    """The refitter's own likelihood, on data that were simulated under another family."""
    return cast(Population, refitter.model).on(cast(PopulationLikelihood, simulated).sample)


def _trained(alternative: Estimate, null: Estimate, seed: int) -> Refitter:
    """A refitter that starts from where wide searches ended on a few data sets from the null.

    The data got a wide search, so a narrow one here would miss chance peaks and make the test reject too often.
    And starts that suit the data do not suit a null that is false: most of them run into spikes.
    """
    ideal = SamplingPlan(null.distribution.continuous, null.data.cells).ideal(min(null.data.n, 400))
    model = Population(alternative.family, ideal)
    refitter = Refitter(model, alternative.values, restarts=30)
    pilots = null.model.simulated(null.values, _PILOTS, stream(seed, "ratio", null.family.name, model.name))
    optima = refitter(_same_data(refitter, pilots), 0).optima
    winners = optima.theta[np.isfinite(optima.value)]
    refitter.starts = np.vstack((find_maximum(model).optima.theta, refitter.starts[1:2], winners))
    return refitter
