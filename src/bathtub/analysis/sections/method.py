"""The families by the method that was asked for. The headline does not use it."""

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.assess.by_method import COLUMNS, by_method
from bathtub.inference.estimators import estimator


def numbers(analysis: Analysis) -> Numbers:
    method = analysis.settings["method"]
    records = [record for _, record in by_method(analysis.fits, method, analysis.resamples, analysis.seed)]
    tables = [table for record in records if len(table := record.pop("estimates"))]
    return {
        "method": {"label": estimator(method).label, "resamples": analysis.resamples, "fits": records},
        "method_estimates": pd.concat(tables) if tables else pd.DataFrame(columns=COLUMNS),
    }
