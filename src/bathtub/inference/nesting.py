"""Whether one family contains another, and the likelihood-ratio test between the two."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, chdtri

from bathtub.arrays import Array, quietly
from bathtub.blocks import blocks
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.families.typical import typical_values
from bathtub.inference.fit import Fit
from bathtub.inference.intervals import covariance
from bathtub.inference.maximum import find_maximum
from bathtub.inference.refit import Refitter
from bathtub.inference.simulation.design import Population
from bathtub.models.scheme import Scheme
from bathtub.randomness import stream

# The probe's classes end at these cumulative hazards: into both tails, where near rivals part company.
_LEVELS = np.geomspace(2e-3, 7, 24)
_PILOTS = 8
_UNITS = 1e8
# A law that is out by 0.1% in its survival falls short by about this much log-likelihood, over all the units.
_SHORTFALL = 10.0


@quietly
def nesting(smaller: Family, larger: Family) -> str:
    """`interior` if the smaller family lies inside the larger, `boundary` if it lies on its edge or leaves one of
    its parameters undetermined, and empty if it is not contained.

    The larger family is fitted to the exact class frequencies of two typical members of the smaller one. This is
    numerical evidence, not proof.
    """
    if len(smaller.parameters) >= len(larger.parameters):
        return ""
    lattice, regular = smaller.lattice or larger.lattice, False
    for values in typical_values(smaller, lattice):
        probe = _probe(smaller.at(values), lattice)
        likelihood, summit = find_maximum(larger, probe)
        saturated = probe.count @ np.log(probe.count / probe.n)
        if not summit.peaks.value[0] > saturated - _SHORTFALL:
            return ""
        # Rounding the frequencies can move a maximum just inside an edge, where it is then very badly determined.
        regular |= bool(summit.interior[0] and (np.diag(covariance(likelihood, summit.peaks)[0]) < 0.01).all())
    return "interior" if regular and not (larger.irregular.any() or smaller.irregular.any()) else "boundary"


def _probe(law: Distribution, lattice: bool) -> Lifetimes:
    ages = law.age_at(_LEVELS)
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

    def chi_square_size(self, level: float = 0.05) -> float:
        """How often the χ² test at this level rejects the simulated data, for which the null is true."""
        return float((self.usable > chdtri(self.degrees, level)).mean()) if len(self.usable) else np.nan


@quietly
def ratio_test(null: Fit, alternative: Fit, resamples: int = 0, seed: int = 1) -> RatioTest:
    """Tests the smaller family against the larger, on the same data. A null on a boundary needs `resamples`: the
    parametric bootstrap then draws data from the fitted null, under the data's own censoring, and refits both."""
    statistic, degrees = max(2 * (alternative.loglik - null.loglik), 0.0), alternative.k - null.k
    if not resamples:
        return RatioTest(statistic, degrees)
    scheme, law = Scheme.of(null.data), null.family.at(null.values)
    purpose = ("ratio", null.family.name, alternative.family.name)
    small = Refitter(null.family, scheme.data, null.values)
    large = _trained(alternative, law, scheme.simulate(law, _PILOTS, stream(seed, *purpose)))
    gains = []
    for rows, random in blocks(resamples, 250, seed, purpose):
        sample = scheme.simulate(law, len(rows), random)
        gains.append(2 * (large(sample, 0).loglik - small(sample).loglik))
    gain = np.concatenate(gains)
    return RatioTest(statistic, degrees, np.where(np.isfinite(gain), np.maximum(gain, 0.0), np.nan))


def _trained(alternative: Fit, law: Distribution, pilots: Sample) -> Refitter:
    """A refitter that starts from where wide searches ended on a few data sets from the null.

    The data got a wide search, so a narrow one here would miss chance peaks and make the test reject too often.
    And starts that suit the data do not suit a null that is false: most of them run into spikes.
    """
    like = Population(law, alternative.data.cells).ideal(min(alternative.data.n, 400))
    refitter = Refitter(alternative.family, like, alternative.values, restarts=30)
    _, summit = find_maximum(alternative.family, like)
    peaks = refitter(pilots, 0).summit.peaks
    winners = peaks.theta[np.isfinite(peaks.value)]
    refitter.starts = np.vstack((summit.peaks.theta, refitter.starts[1:2], winners))
    return refitter
