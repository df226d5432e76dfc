"""Whether to burn in and whether to replace, across all the plausible laws: do it, don't, or the data cannot tell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, cast

import numpy as np
from scipy.special import ndtri

from bathtub.arrays import Array, quietly
from bathtub.decide.policies import Policies
from bathtub.decide.uncertainty import Draws
from bathtub.families.laws.tabulated import Tabulated

Verdict = Literal["do", "do_not", "cannot_tell"]
# An estimate with its lower and upper limits.
Span = tuple[float, float, float]

# Firm advice needs this share of the plausible laws behind it.
SURE = 0.95
# A policy is advised only if it is expected to gain the first share, and ruled out only if it cannot gain the second.
WORTHWHILE, NEGLIGIBLE = 0.01, 0.02
# An age this many times the oldest in the data is the models' guess alone.
FAR = 3.0
# If more than this share outlives the data, wear-out may yet come, and replacement cannot be ruled out for good.
_UNSEEN = 0.25
# An expected gain below this share is no reason to name an age at all.
_NO_GAIN = 0.001
# Once this share of the units fails within the data, a choice that gains under most laws is not vetoed by the large
# loss under a few that have a very long tail.
_MOSTLY_SEEN = 0.5
# The data needed are not estimated beyond this many times the failures so far.
_MOST_GROWTH = 20.0


@dataclass(frozen=True)
class Advice:
    """`age` is the choice that does best on average over the laws, and the range of each law's own best choice. To do
    nothing is a burn-in of 0, or a replacement at inf.

    `gain` is what that choice gains, as a share: the median over the laws, and its limits. `confidence` is the share of
    the laws that support the verdict or, if there is none, the likelier of the two. `chance` is the share under which
    the choice gains anything. `more_failures` would roughly settle an open verdict; it is inf if that takes over 20
    times as many as so far, and NaN if it takes older units instead. Replacement does not pay before `not_before`.
    `before` and `after` are the aim without and with the policy.
    """

    verdict: Verdict
    age: Span
    gain: Span
    confidence: float
    chance: float
    more_failures: float
    before: Span
    after: Span
    not_before: float = 0.0


class Adviser:
    """Weighs each policy at the `ages` of some pooled draws, under every law. Matrices have the shape (laws, ages)."""

    @quietly
    def __init__(self, draws: Draws, shape_is_known: bool = False) -> None:
        self.draws, self.policies = draws, Policies(draws.laws)
        self.trusted_up_to = np.inf if shape_is_known else FAR * draws.data.oldest
        self.ages = cast(Tabulated, draws.laws).ages
        self.areas = self.policies.areas_at(self.ages)

    @quietly
    def replacement_savings(self, planned_cost: float, failure_cost: float) -> tuple[Array, Array, Array]:
        """The cost per unit of time of running to failure and of replacing at each age, and the share saved."""
        passive = failure_cost / self.policies.mean
        rates = self.policies.cost_rate(planned_cost, failure_cost, self.ages, self.areas)
        # Where the mean life is endless, running to failure costs nothing in the long run. A loss is capped at 100%.
        return passive, rates, np.maximum(1 - rates / passive, -1.0)

    @quietly
    def replacement(self, planned_cost: float, failure_cost: float) -> Advice:
        passive, rates, gains = self.replacement_savings(planned_cost, failure_cost)
        oldest = self.draws.data.oldest
        due_already = (gains.max(axis=1) >= NEGLIGIBLE) & (self.ages[gains.argmax(axis=1)] <= oldest)
        return self._advise(
            gains,
            np.inf,
            (passive, rates),
            can_rule_out=self.draws.law.sf(oldest) <= _UNSEEN,
            not_before=oldest if due_already.mean() <= 1 - SURE else 0.0,
        )

    @property
    def burn_in_lengths(self) -> Array:
        """No burn-in is tried that outlasts the data, or half of the units."""
        return self.ages[self.ages <= max(min(self.draws.law.ppf(0.5), self.draws.data.oldest), self.ages[0])]

    @quietly
    def burn_in_gains(self, mission: float | None) -> tuple[Array, Array, Array]:
        """The aim without burn-in and after each length of it, and the gain as a share.

        For a mission, the gain is measured against the smaller of the reliability and the chance of failing.
        """
        law, laws, ages = self.draws.law, self.draws.laws, self.burn_in_lengths
        after = self.policies.after_burn_in(mission, ages, self.areas[:, : len(ages)])
        if mission is None:
            before = self.policies.mean
            # In the limit of an endless mean life, burn-in multiplies it by 1 / S.
            gains = np.where(np.isinf(before), 1 / laws.sf(ages), after / before) - 1
        else:
            before = laws.sf(np.array([mission]))
            gains = (after - before) / max(min(law.sf(mission), law.cdf(mission)), 1e-300)
        return before, after, np.nan_to_num(gains, nan=-1.0).clip(-1.0, 100.0)

    @quietly
    def burn_in(self, mission: float | None) -> Advice:
        before, after, gains = self.burn_in_gains(mission)
        return self._advise(gains, 0.0, (before, after))

    def _advise(
        self,
        gains: Array,
        nothing: float,
        aims: tuple[Array, Array],
        can_rule_out: bool = True,
        not_before: float = 0.0,
    ) -> Advice:
        """`nothing` is the age that stands for no policy."""
        expected = gains.mean(axis=0)
        promising = expected > _NO_GAIN
        if self.draws.law.cdf(self.draws.data.oldest) > _MOSTLY_SEEN:
            promising |= (gains > _NO_GAIN).mean(axis=0) > 0.5
        choice, acts = int(np.where(promising, expected, -np.inf).argmax()), promising.any()
        far_off = acts and self.ages[choice] > self.trusted_up_to
        gain = gains[:, choice] * acts
        chance, futile = float((gain > 0).mean()), float((gains < NEGLIGIBLE).mean(axis=0).min())
        verdict: Verdict = "cannot_tell"
        if chance >= SURE and np.median(gain) >= WORTHWHILE and not far_off:
            verdict = "do"
        elif futile >= SURE and can_rule_out:
            verdict, acts, gain = "do_not", False, 0 * gain
        elif nothing == 0 and np.median(gain) <= 0:
            # Burn-in under a few laws with a very long tail can gain a hundredfold. That makes no good bet of it.
            acts, gain = False, 0 * gain
        confidence = {"do": chance, "do_not": futile}.get(verdict, max(chance, futile))
        needed = np.nan if far_off or not_before else _more_failures(self.draws.data.failures, confidence)
        own_best = np.where(gains.max(axis=1) > _NO_GAIN, self.ages[gains.argmax(axis=1)], nothing)
        before, after = aims[0][:, 0], aims[1][:, choice] if acts else aims[0][:, 0]
        return Advice(
            verdict,
            self._span(self.ages[choice] if acts else nothing, own_best),
            self._span(np.median(gain), gain),
            confidence,
            chance,
            needed if verdict == "cannot_tell" else 0.0,
            self._span(np.median(before), before),
            self._span(np.median(after), after),
            not_before,
        )

    def _span(self, estimate: float, draws: Array) -> Span:
        lower, upper = self.draws.interval(estimate, draws)
        return float(estimate), float(lower), float(upper)


def _more_failures(failures: int, confidence: float) -> float:
    """If the estimates stay where they are, the z-score of the likelier verdict grows as the root of the failures.

    They will not stay just there, so at least half as many again are asked for. The result has one digit.
    """
    growth = (ndtri(SURE) / ndtri(confidence)) ** 2 if 0.5 < confidence < 1 else np.inf if confidence <= 0.5 else 1.0
    if growth > _MOST_GROWTH:
        return np.inf
    return float(f"{max(failures * max(growth - 1, 0.5), 2):.1g}")
