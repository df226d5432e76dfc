"""How the estimators and intervals fared in the simulation."""

from typing import Any

import pandas as pd

from bathtub.inference.estimators import METHODS
from bathtub.inference.simulation import accuracy, coverage, outcomes
from bathtub.studies.study import Study

_SHORT = {"ml": "ML", "least_squares": "LS", "quantiles": "QM", "spacings": "MPS"}
_SHORT |= {
    "quartiles": "QE",
    "probability_plot": "PP",
    "moments": "MM",
    "hazard_least_squares": "HLS",
    "two_stage": "2S",
}


def numbers(study: Study, simulated: pd.DataFrame) -> dict[str, Any]:
    """The tables name an estimator by its initials, which `estimators` spells out."""
    errors = accuracy(simulated)
    return {
        "replicates": study.replicates,
        "level": study.design.level,
        "estimators": {_SHORT[name]: METHODS[name].label for name in study.estimators},
        "simulation": _ordered(study, errors),
        "outcomes": _ordered(study, outcomes(simulated)),
        "coverage": _ordered(study, coverage(simulated)),
        "least_mse": _least_mse(errors),
    }


def _ordered(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    """With parameters and estimators in the study's order."""
    if table.empty:
        return table
    places = {"parameter": study.family.names, "estimator": study.estimators}
    keys = [key for key in ("setting", "parameter", "n", "censoring", "estimator") if key in table]
    table = table.sort_values(keys, key=lambda c: c.map(places[c.name].index) if c.name in places else c, kind="stable")
    return table.assign(estimator=table["estimator"].map(_SHORT))


def _least_mse(errors: pd.DataFrame) -> dict[str, Any] | None:
    """The estimator that has the least MSE in the most cases, if there are several to compare."""
    table = errors.pivot(index=["setting", "n", "censoring", "parameter"], columns="estimator", values="mse")
    wins = table.dropna(how="all").idxmin(axis=1).value_counts().sort_index()
    if table.shape[1] < 2 or wins.empty:
        return None
    return {"estimator": _SHORT[wins.idxmax()], "wins": wins.max(), "comparisons": wins.sum()}
