"""The data's own curve as a floor under the width of an interval, where failures pile up on a few ages.

No smooth law can drop by a step. With such data its limits are sure of ages between the steps, where nothing fails.
"""

import numpy as np
import pandas as pd

from bathtub.decide.uncertainty import Draws
from bathtub.nonparametric.curves import survival_curve

# Failures pile up if this share of them have the very age of another.
_TIED = 0.2
# The floor is a little narrower than 95%, as the wider of two 95% intervals would cover too often.
_LEVEL = 0.9


def with_floor(answers: pd.DataFrame, model: Draws) -> pd.DataFrame:
    """B-lives and reliabilities get at least the limits of the survival curve (Brookmeyer and Crowley, 1982)."""
    data, answers = model.data, answers.copy()
    # Nothing rules out a stretch of life that is free of failures, up to the first one.
    untouched = (answers["quantity"] == "reliability") & (answers["at"] < data.upper.min())
    answers.loc[untouched, "upper"] = 1.0
    exact = data.count[data.exact].sum()
    if exact - len(np.unique(data.lower[data.exact])) < max(_TIED * data.failures, 2):
        return answers
    curve = survival_curve(data, _LEVEL)
    if curve.given != model.given and curve.given > data.entry.min():
        # The curve starts again after a gap in which no unit was watched, and so describes other units.
        return answers
    for i, quantity, at, lower, upper in answers[["quantity", "at", "lower", "upper"]].itertuples():
        if quantity == "b_life":
            # A limit that the curve never reaches is left to the laws.
            ages = [curve.time[side <= 1 - at / 100][:1] for side in (curve.lower, curve.upper)]
            answers.loc[i, ["lower", "upper"]] = min([lower, *ages[0]]), max([upper, *ages[1]])
        elif quantity == "reliability" and curve.time[0] <= at <= data.oldest:
            step = curve.time.searchsorted(at, "right") - 1
            answers.loc[i, ["lower", "upper"]] = min(lower, curve.lower[step]), max(upper, curve.upper[step])
    return answers
