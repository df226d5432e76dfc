"""The models of a log, ranked together, and which of them the answers pool."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.assess.averaging import family_weights
from bathtub.assess.ranking import FAILURES_PER_PARAMETER, rests_on_few
from bathtub.inference.fit import Estimate
from bathtub.models.repairs.model import Repaired

# A model with a smaller share than this could not move a 95% limit.
LEAST_SHARE = 0.01

RULE = (
    "A model is a candidate if it has an interior maximum and, with three parameters or more, at least "
    f"{FAILURES_PER_PARAMETER} failures for each and a lead that does not come from just a few spells. The answers "
    "pool the candidates, and a smooth curve that assumes no family, by Akaike's weights. In those, near-twins count "
    "as one, and each machine may have a rate of its own. A constant rate is left out where another candidate exists: "
    "no log can show that it is exact."
)


def model_of_fit(fit: Estimate) -> Repaired:
    return cast(Repaired, fit.model)


def by_part(fits: Sequence[Estimate]) -> dict[str, list[Estimate]]:
    parts: dict[str, list[Estimate]] = {}
    for fit in fits:
        parts.setdefault(model_of_fit(fit).part, []).append(fit)
    return parts


def allowing_for_differences(fits: Sequence[Estimate]) -> list[Estimate]:
    """The fits, each credited with what a rate of each machine's own would add, less 1 for that parameter.

    Machines that differ make short spells follow short ones. A model whose repairs mimic that would otherwise win,
    however wrong it is about their ageing.
    """

    def credited(fit: Estimate) -> Estimate:
        model = model_of_fit(fit)
        key = ("frailty", model.name, *fit.params.values())
        gain = model.data.derived(key, lambda: model.frailty_gain(fit.values))
        return replace(fit, loglik=fit.loglik + max(gain - 1, 0.0))

    return [credited(fit) if fit.params else fit for fit in fits]


def _unfit(fit: Estimate) -> str:
    if fit.status == "none":
        return "It has no estimate."
    if fit.k > 1 and fit.data.failures < FAILURES_PER_PARAMETER * (fit.k if fit.k > 2 else 1):
        return f"Too few failures for {fit.k} parameters."
    if "q" in fit.params and "q" not in fit.model.fixed and fit.status == "local":
        return "Its q can line several failures up with a spike."
    return "" if fit.interior else "It has no interior maximum."


def cautions(fits: Sequence[Estimate]) -> list[str]:
    """For each fit of one part, why it is not a candidate; empty if it is one."""
    fits, reasons = allowing_for_differences(fits), [_unfit(fit) for fit in fits]
    simple = [fit for fit, reason in zip(fits, reasons, strict=True) if not reason and fit.k <= 2]
    reference = min(simple, key=lambda fit: fit.aic, default=None)
    for i, fit in enumerate(fits):
        if reference and not reasons[i] and fit.aic < reference.aic and rests_on_few(fit, reference):
            reasons[i] = "Its lead over the simpler models comes from just a few spells."
    return reasons


@quietly
def shares(fits: Sequence[Estimate]) -> Array:
    """Each fit's share among the families' for one part. They are all zero if none has an estimate."""
    sound = [i for i, caution in enumerate(cautions(fits)) if not caution]
    pooled = [i for i in sound if fits[i].family.name != "exponential"] or sound
    pooled = pooled or [i for i, fit in enumerate(fits) if fit.params]
    fits, found = allowing_for_differences(fits), np.zeros(len(fits))
    if pooled:
        # Those far behind are left out first, since comparing two fits takes a pass over the spells.
        lowest = min(fits[i].aic for i in pooled)
        pooled = [i for i in pooled if fits[i].aic < lowest - 2 * math.log(LEAST_SHARE / 10)]
        found[pooled] = family_weights([fits[i] for i in pooled])
        found[found < LEAST_SHARE] = 0.0
        found /= found.sum()
    return found


def ranked(fits: Sequence[Estimate]) -> list[dict[str, Any]]:
    """The fits of each part by AIC, with Akaike weights. The first candidate is `recommended`."""
    rows = []
    for part, own in by_part(fits).items():
        own = sorted(own, key=lambda f: (f.status == "none", round(f.aic, 6) if f.params else 0.0, f.k))
        reasons, gaps = cautions(own), np.array([f.aic - own[0].aic for f in own])
        total = np.nansum(np.exp(-gaps / 2)) or math.nan
        chosen = own[reasons.index("")] if "" in reasons else None
        for f, caution, gap in zip(own, reasons, gaps.tolist(), strict=True):
            row: dict[str, Any] = {"part": part} if part else {}
            row |= {"family": f.family.name, "repair": model_of_fit(f).rule.name, "k": f.k, "loglik": f.loglik}
            row |= {"aic": f.aic, "aicc": f.aicc, "bic": f.bic, "status": f.status, "delta_aic": gap}
            row |= {"weight": math.exp(-gap / 2) / total, "recommended": f is chosen}
            rows.append(row | {"caution": caution, "reason": f.reason, "params": f.params})
    return rows


def name_of(row: Mapping[str, Any]) -> str:
    """Of a row of the ranking: "weibull/minimal", with any part before it."""
    return "/".join(row[key] for key in ("part", "family", "repair") if key in row)
