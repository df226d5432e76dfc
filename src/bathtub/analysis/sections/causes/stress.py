"""Life against each numeric covariate."""

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.levels import life_and_stress
from bathtub.analysis.sections.causes.assumptions import drawn_modes

# More panels than this do not fit on a page.
_MOST_PANELS = 6


def numbers(analysis: Analysis) -> Numbers:
    """There are none without a fit."""
    plausible = analysis.plausible
    if plausible is None:
        return {}
    panels = [
        (mode, covariate)
        for mode in drawn_modes(analysis)
        for covariate in analysis.checks[mode].design.columns
        if covariate.is_numeric and analysis.checks[mode].targets[covariate.name]
    ]
    tables = [life_and_stress(analysis.checks[m].fit, c, plausible, m).assign(mode=m) for m, c in panels[:_MOST_PANELS]]
    return {"life_stress": pd.concat(tables, ignore_index=True)} if tables else {}
