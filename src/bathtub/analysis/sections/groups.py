"""Whether the groups differ, and the recommended family fitted to each."""

from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.curves import groups_side_by_side
from bathtub.analysis.sections import Numbers
from bathtub.decide.uncertainty import Draws
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.fit import Estimate, fit
from bathtub.nonparametric.log_rank import difference

# A figure has seven colours, and each group that is fitted costs a bootstrap.
MOST_DRAWN, MOST_FITTED = 7, 50
SIGNIFICANCE = 0.05
_LIVES = {"b10": 0.1, "median": 0.5}


def numbers(analysis: Analysis) -> Numbers:
    groups = analysis.data.groups
    largest = sorted(groups, key=lambda name: -groups[name].n)[:MOST_FITTED]
    test = difference({name: groups[name] for name in largest})
    family = analysis.leaders[0].family if analysis.leaders else weibull
    fits = {name: fit(data, family) for name, data in groups.items() if name in largest}
    drawn = {name: groups[name] for name in fits if name in largest[:MOST_DRAWN]}
    return {
        "group_test": {
            "method": test.method,
            "p_value": test.p_value,
            "differ": test.p_value < SIGNIFICANCE,
            "note": test.note,
        },
        "group_counts": {"all": len(groups), "fitted": len(fits), "drawn": len(drawn)},
        "group_family": family.label,
        "groups": pd.DataFrame([{"group": name} | _row(result, analysis) for name, result in fits.items()]),
        "group_curves": groups_side_by_side(drawn, fits),
    }


def _row(result: Estimate, analysis: Analysis) -> dict[str, Any]:
    data = result.data
    row = {"units": data.n, "failed": data.failures, "status": result.status, "reason": result.reason}
    row["params"] = result.params
    if result.params:
        model = Draws.of(result, analysis.resamples, analysis.seed)
        for name, life, lower, upper in zip(_LIVES, *model.band("ppf", np.array([*_LIVES.values()])), strict=True):
            row |= {name: life, f"{name}_lower": lower, f"{name}_upper": upper}
            row[f"{name}_extrapolated"] = life > data.oldest
    return row
