"""Section 6: the discretised quadratic hazard model and its rivals on Wang's components."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from bathtub.assess.distances import ks_distance
from bathtub.data import Lifetimes
from bathtub.families.continuous import exponential
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import DISCRETE
from bathtub.inference.estimators import fit_by
from bathtub.inference.estimators.two_stage import first_stage
from bathtub.inference.fit import Estimate, fit
from bathtub.models.population.model import Population
from bathtub.papers import Numbers, views
from bathtub.papers.nair.compute.beside_data import curves
from bathtub.papers.printed import Printed

_COMPARED = (views.DRMW, views.DMW, views.DADDW, views.DW, views.DQHM)
# The rivals for which Sarhan's Table 2 prints all the estimates on these data. His β of the DW is a misprint.
_SARHANS = (views.DMW_SARHAN, views.DADDW_SARHAN)


def section(data: Lifetimes, sarhan: Printed) -> Numbers:
    climbed = fit_by(Population(views.DQHM.family, data), "two_stage")
    stages = {"regression": first_stage(data), "maximum likelihood": Quadratic(**climbed.paper_params)}
    rows = [
        (name, *found, np.ceil(found.per_cell().level_step) if -found.b > 2 * found.c > 0 else np.nan)
        for name, found in stages.items()
    ]
    fits = {view.label: fit(data, view.family) for view in _COMPARED}
    further = {view.label: view.family for view in (views.DMWE, views.LOG_LOGISTIC, views.INVERSE_WEIBULL)}
    further |= {"geometric": exponential} | {family.label: family for family in DISCRETE}
    return {
        "stages": pd.DataFrame(rows, columns=["stage", "a", "b", "c", "lowest hazard at"]),
        "loglik": climbed.loglik,
        "curves": curves(data, {"DQHM": fits["DQHM"].distribution}),
        "criteria": _criteria(fits | {label: fit(data, family) for label, family in further.items()}),
        "at Sarhan's estimates": {view.label: _at_sarhans(data, view, sarhan) for view in _SARHANS},
        "estimates": _estimates(fits),
        "reasons": {label: found.reason for label, found in fits.items() if found.status != "ok"},
    }


def _one_sided_ks(data: Lifetimes, law: Any) -> float:
    """The paper's K-S: the gap just below each sorted lifetime, and not the one just above."""
    times = np.repeat(data.lower, data.count.astype(int))
    return float(np.abs(law.cdf(times - 1) - np.arange(len(times)) / len(times)).max())


def _at_sarhans(data: Lifetimes, view: views.View, sarhan: Printed) -> dict[str, float]:
    """A row of Table 4, at the estimates that Sarhan prints for the same devices."""
    law = view.distribution("floor", **{name: sarhan("table_2", f"devices {view.label} {name}") for name in view.names})
    there = Estimate(view.family, data, law.params, float(data.count @ law.logpmf(data.lower)), "ok", "")
    return {"AIC": there.aic, "BIC": there.bic, "CAIC": there.aicc, "K-S": _one_sided_ks(data, law)}


def _criteria(fits: Mapping[str, Estimate]) -> pd.DataFrame:
    rows = []
    for label, found in fits.items():
        distances = (np.nan, np.nan)
        if found.params:
            distances = _one_sided_ks(found.data, found.distribution), ks_distance(found.data, found.distribution)
        rows.append((label, found.aic, found.bic, found.aicc, *distances, found.loglik, found.status))
    return pd.DataFrame(rows, columns=["model", "AIC", "BIC", "CAIC", "K-S", "supremum", "loglik", "status"])


def _estimates(fits: Mapping[str, Estimate]) -> pd.DataFrame:
    rows = []
    for view in _COMPARED:
        estimates, errors = view.estimates(fits[view.label]), view.standard_errors(fits[view.label])
        rows += [(view.label, name, estimates[name], errors[name]) for name in view.names]
    return pd.DataFrame(rows, columns=["model", "parameter", "estimate", "standard error"])
