"""The leading models' parameters, with intervals."""

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.families.family import CellFamily

# Profiles are exact, and cost several fits each; with this many rows Wald's intervals are the same to three digits.
MOST_PROFILED = 20_000


def numbers(analysis: Analysis) -> Numbers:
    if not analysis.leaders:
        return {}
    method = "profile" if len(analysis.data.lower) <= MOST_PROFILED else "wald"
    rows = []
    for fit in analysis.leaders:
        bounds, errors = fit.intervals(method), fit.standard_errors
        rows += [(fit.family.name, name, value, errors[name], *bounds.loc[name]) for name, value in fit.params.items()]
        if isinstance(fit.family, CellFamily) and fit.model.names == fit.family.names:
            for name, row in fit.in_paper().iterrows():
                rows.append((fit.family.name, f"{name} (the paper's, by the delta method)", *row))
    table = pd.DataFrame(rows, columns=["family", "parameter", "estimate", "standard_error", "lower", "upper"])
    return {"parameters": table, "parameter_intervals": method}
