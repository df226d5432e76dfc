"""Whether the groups differ, and the recommended family fitted to each."""

from typing import Any

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.curves import groups_side_by_side
from bathtub.assess.ranking import model_of
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.fit import Estimate
from bathtub.nonparametric.log_rank import difference

# A figure has seven colours, and each group that is fitted costs an analysis of its own.
MOST_DRAWN, MOST_FITTED = 7, 50
SIGNIFICANCE = 0.05


def numbers(analysis: Analysis) -> Numbers:
    groups = analysis.data.groups
    largest = sorted(groups, key=lambda name: -groups[name].n)[:MOST_FITTED]
    test = difference({name: groups[name] for name in largest})
    family = analysis.leaders[0].family if analysis.leaders else weibull
    fits = {name: Estimate.of(model_of(data, family)) for name, data in groups.items() if name in largest}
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
        "groups": pd.DataFrame([{"group": name} | _row(result) for name, result in fits.items()]),
        "group_curves": groups_side_by_side(drawn, fits),
    }


def _row(result: Estimate) -> dict[str, Any]:
    row = {"units": result.data.n, "failed": result.data.failures, "status": result.status, "reason": result.reason}
    return row | {"params": result.params}
