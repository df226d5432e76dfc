"""The Weibull under minimal repair, in the terms of reliability growth (Crow, 1974; MIL-HDBK-189)."""

import numpy as np
import pandas as pd
import scipy

from bathtub.arrays import quietly
from bathtub.assess.repairs.ranking import model_of_fit
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import covariance


def is_power_law(fit: Estimate) -> bool:
    return fit.family.name == "weibull" and model_of_fit(fit).rule.q == 1 and bool(fit.params)


@quietly
def crow_amsaa(fit: Estimate, level: float = 0.95) -> pd.DataFrame:
    """Λ(t) = λ t^β, and the MTBF 1 / Λ′ at the oldest age. The limits are Wald's, on the log scale."""
    (beta, scale), oldest = fit.values, fit.data.oldest
    reached = np.log(oldest / scale)
    logs = np.array([np.log(beta), -beta * np.log(scale), np.log(oldest / beta) - beta * reached])
    # The derivatives of those by log β and log scale, which are the fit's coordinates.
    slopes = np.array([[1.0, 0.0], [-beta * np.log(scale), -beta], [-1 - beta * reached, beta]])
    reach = scipy.special.ndtri(0.5 + level / 2) * np.sqrt(((slopes @ covariance(fit.maximum)[0]) * slopes).sum(axis=1))
    table = {"estimate": np.exp(logs), "lower": np.exp(logs - reach), "upper": np.exp(logs + reach)}
    return pd.DataFrame(table, index=pd.Index(["beta", "lambda", "mtbf"], name="parameter"))
