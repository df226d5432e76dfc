"""Whether an overhaul, or a part's planned replacement, pays, and its cost at each interval."""

from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.analysis.repairs.curves import drawn_parts, points

# The figure runs from this share of the best interval to this many times it.
_BEFORE, _AFTER = 0.15, 4.0


def numbers(analysis: LogAnalysis) -> Numbers:
    """`overhaul["at"]` is the ratio of costs to speak of: the user's, or the middle example."""
    outcome = analysis.outcome
    found: dict[str, Any] = {"advice": outcome.advice}
    if not outcome.outlooks:
        return found
    middle, tables = len(outcome.costs) // 2, []
    for part in filter(outcome.outlooks.__contains__, drawn_parts(analysis.data)):
        outlook, plan = outcome.outlooks[part], outcome.plans[part][middle]
        seen, best = outcome.longest(part), plan.interval[0]
        centre = best if np.isfinite(best) else seen / 2
        shown = np.flatnonzero((outlook.ages > _BEFORE * centre) & (outlook.ages < _AFTER * centre))[::2]
        tables.append(points("cost_model", part, outlook.ages[shown], *outlook.processes.summary(plan.costs[:, shown])))
        tables.append(points("best", part, np.array([best]), np.array([plan.cost[0]])))
        tables.append(points("oldest", part, np.array([seen]), np.zeros(1)))
    about = {"at": outcome.ratios[middle]}
    return found | {"overhaul": about, "costs": pd.concat(tables, ignore_index=True)}
