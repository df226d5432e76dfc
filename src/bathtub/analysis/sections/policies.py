"""Whether burn-in and planned replacement pay under each leading model, and what they gain at each age."""

from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.curves import points
from bathtub.analysis.sections import Numbers
from bathtub.arrays import quietly
from bathtub.decide.policies import MOST_LOST, Policies

# A policy that gains less than this share is not worth the trouble.
WORTHWHILE = 0.01
# An age this many times the oldest in the data is the model's guess alone.
FAR = 3.0


def numbers(analysis: Analysis) -> Numbers:
    """If no unit was watched from new, there is neither `burn_in` nor a figure."""
    if not analysis.leaders:
        return {}
    found: dict[str, Any] = {"replacement": _replacement(analysis)}
    if not analysis.leaders[0].given:
        found |= {"burn_in": _burn_in(analysis), "policies": _curves(analysis)}
    return found


def _burn_in(analysis: Analysis) -> dict[str, Any]:
    """`pays` has a verdict for each leader. `endless` means that no time is best, as a longer one is always better."""
    pays = []
    for leader in range(len(analysis.leaders)):
        before, after = (analysis.estimate(f"burn_in_{when}", leader=leader) for when in ("before", "after"))
        # A reliability's gain is measured against the smaller of itself and the chance of failing.
        base = min(before, 1 - before) if analysis.questions.mission else before
        pays.append(after - before > WORTHWHILE * base)
    return {"pays": pays, "endless": analysis.estimate("burn_in_lost") > MOST_LOST, "least_gain": WORTHWHILE}


def _replacement(analysis: Analysis) -> dict[str, Any]:
    """`ratio` is that of the costs. `overdue` means that the best age is no later than the first that was watched."""
    planned, failure = analysis.costs
    ratio, savings = failure / planned, []
    for leader in range(len(analysis.leaders)):
        best, unplanned = (analysis.estimate(q, ratio, leader) for q in ("replacement_rate", "run_to_failure_rate"))
        savings.append(1 - best / unplanned if unplanned > 0 else 0.0)
    age = analysis.estimate("replacement_age", ratio)
    return {
        "ratio": ratio,
        "saving": savings[0],
        "pays": [saving > WORTHWHILE for saving in savings],
        "far_off": age > FAR * analysis.data.oldest,
        "overdue": age < 1.001 * analysis.leaders[0].given,
    }


@quietly
def _curves(analysis: Analysis) -> pd.DataFrame:
    """The aim of burn-in against its length, in a panel named for that aim, and the `cost` of planned replacement as a
    percentage of running to failure. `best_…` hold the models' choices, and `oldest` the end of the data."""
    fits, costs, mission = [model.fit for model in analysis.leaders], analysis.costs, analysis.questions.mission
    oldest, policies = analysis.data.oldest, [Policies(fit.distribution) for fit in fits]
    burn_ins, plans = [p.burn_in(mission) for p in policies], [p.replacement(*costs) for p in policies]
    # Each range of ages shows the first model's best choice, unless that is to do nothing or lies far off.
    early = 3 * burn_ins[0].time if 1e-3 < burn_ins[0].lost < 0.25 else min(policies[0].law.ppf(0.4), oldest)
    late = max(oldest, 1.3 * plans[0].age if plans[0].age < 20 * oldest else 0)
    lengths = early * np.geomspace(1e-5, 1, 120)
    ages = late * np.union1d(np.geomspace(1e-5, 0.01, 10), np.linspace(0.01, 1, 120))
    aim = "mission_reliability" if mission else "mean_residual_life"
    parts = []
    for fit, policy, burn_in, plan in zip(fits, policies, burn_ins, plans, strict=True):
        model = fit.family.label, fit.family.name
        parts.append(points(aim, *model, lengths, policy.after_burn_in(lengths, mission)))
        if 0 < burn_in.time <= early:
            parts.append(points("best_burn_in", *model, burn_in.time, burn_in.after))
        parts.append(points("cost", *model, ages, 100 * policy.cost_rate(ages, *costs) / plan.run_to_failure_rate))
        if plan.age <= late:
            parts.append(points("best_replacement", *model, plan.age, 100 * plan.cost_rate / plan.run_to_failure_rate))
    return pd.concat([*parts, points("oldest", "data", "", oldest, np.nan)], ignore_index=True)
