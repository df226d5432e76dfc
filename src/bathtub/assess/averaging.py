"""The laws that the data leave plausible, whichever family they come from.

Each candidate family, and a smooth curve that assumes none, gets a weight. It then gives that share of the draws, from
its own posterior.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, softmax

from bathtub.arrays import Array, apportion, quietly
from bathtub.assess.carried_curve import CarriedCurve, needs_carrying
from bathtub.assess.flexible import Flexible
from bathtub.assess.ranking import cautions, charged_parameters
from bathtub.data.coarsening import POLISH_BINS
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.fit import Estimate
from bathtub.inference.posterior import Posterior
from bathtub.models.interface import Model
from bathtub.randomness import stream

# One fewer than 2,000, so that the median and the 2.5% points are each one of the draws.
DRAWS = 1999
# A few dozen failures cannot refute a wrong family, however wrong its tails. So the smooth curve always has this share.
LEAST_FLEXIBLE_SHARE = 0.7
# A family with a smaller share than this could not move a 95% limit, and is not sampled.
_LEAST_SHARE = 0.01
# Two fits whose divergence is below this differ only by where their searches stopped.
_SAME_LAW = 1e-4


@dataclass(frozen=True)
class Member:
    """A model's share of the plausible laws. `values`: (draws, parameters)."""

    model: Model
    values: Array

    @property
    def laws(self) -> Distribution:
        return self.model.distribution(self.values)


@quietly
def average(fits: Sequence[Estimate], seed: int) -> list[Member]:
    """From the fits of any kind of model to one data set that has a failure. It is empty if there is no estimate.

    The smooth curve joins one population or a regression, unless only one family was asked for.
    """
    first = fits[0].model
    if len(fits) == 1:
        return [posterior_member(fits[0], DRAWS, seed)] if fits[0].params else []
    carries = needs_carrying(first) and bool(_candidates(fits, True))
    flexible: Flexible | CarriedCurve | None = None if carries else Flexible.of(first)
    candidates = _candidates(fits, carries or flexible is not None)
    shares = family_weights(candidates) if candidates else np.zeros(0)
    if carries:
        flexible = CarriedCurve.of(candidates[shares.argmax()])
    if flexible:
        own = _flexible_share(flexible, candidates[shares.argmax()]) if candidates else 1.0
        shares = np.append(shares * (1 - own), own)
    if not len(shares):
        return []
    counts = apportion(DRAWS, np.where(shares < _LEAST_SHARE, 0.0, shares))
    members = [posterior_member(fit, count, seed) for fit, count in zip(candidates, counts, strict=False) if count]
    if flexible:
        members.append(Member(flexible.model, flexible.draw(counts[-1], stream(seed, "posterior", "flexible"))))
    return members


def _candidates(fits: Sequence[Estimate], has_flexible: bool) -> list[Estimate]:
    """The ranking's candidates, but for the exponential.

    It is the Weibull with a shape of exactly 1, which no sample can show. All that it could add is false precision.
    """
    sound = [fit for fit, caution in zip(fits, cautions(fits), strict=True) if not caution]
    others = [fit for fit in sound if fit.family.name != "exponential"]
    return others if has_flexible else others or sound or [fit for fit in fits if fit.params]


def family_weights(fits: Sequence[Estimate]) -> Array:
    """Akaike's weights, in which a cluster of near-twins together has the weight of its best member.

    Two fits are as alike as exp(−D), where D = ½ Σ (difference in a unit's log-likelihood)² estimates the
    Kullback–Leibler divergence between them over the whole sample.
    """
    akaike = softmax([fit.loglik - charged_parameters(fit) for fit in fits])
    by_unit = [fit.model.unit_logliks(fit.values, POLISH_BINS) for fit in fits]
    logliks, counts = np.nan_to_num([own for own, _ in by_unit], nan=-1e6, neginf=-1e6), by_unit[0][1]
    divergences = np.array([0.5 * (logliks - own) ** 2 @ counts for own in logliks])
    weights = akaike
    # Copies of one law first share its weight, so that their number cannot matter to its looser kin.
    for alike in (divergences < _SAME_LAW, np.exp(-divergences)):
        weights = np.nan_to_num(weights * (alike * akaike).max(axis=1) / (alike @ weights))
    return weights / weights.sum()


def _flexible_share(flexible: Flexible | CarriedCurve, best: Estimate) -> float:
    """Its least share, and of the rest, its Akaike weight against the best family."""
    if isinstance(flexible, CarriedCurve):
        return _flexible_share(flexible.curve, flexible.rival)
    posterior = flexible.best
    values = posterior.likelihood.values(posterior.centre[None])[0]
    (own, counts), (rival, _) = (
        model.unit_logliks(at, POLISH_BINS) for model, at in ((flexible.model, values), (best.model, best.values))
    )
    lead = np.nan_to_num(own - rival, posinf=0.0) @ counts - posterior.effective_parameters + charged_parameters(best)
    return float(LEAST_FLEXIBLE_SHARE + (1 - LEAST_FLEXIBLE_SHARE) * expit(lead))


def posterior_member(fit: Estimate, count: int, seed: int) -> Member:
    posterior = Posterior.around(fit.model, fit.values)
    return Member(fit.model, posterior.draw(count, stream(seed, "posterior", fit.model.name)))


def cumulative_hazards(
    members: Sequence[Member], ages: Array, laws: Callable[[Member], Distribution] = lambda member: member.laws
) -> Array:
    """Of every draw: (draws, ages). `laws` gives a member's batch of lifetimes, such as those at some covariates."""
    return np.vstack([laws(member).cumulative_hazard(ages) for member in members])
