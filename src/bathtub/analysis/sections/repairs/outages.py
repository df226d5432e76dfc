"""How long repairs take."""

from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.analysis.repairs.curves import points
from bathtub.assess.ranking import fit_all
from bathtub.data import Lifetimes

_FAMILIES = ("lognormal", "weibull", "gamma", "exponential")
_MOST_STEPS = 300


def numbers(analysis: LogAnalysis) -> Numbers:
    """Repairs are timed in hours if the log's dates count in days: `per_unit` converts the headline's."""
    log = analysis.data
    per_unit = 24 if log.dated else 1
    times = np.sort(log.repair_times) * per_unit
    kept = np.unique(np.linspace(0, len(times) - 1, _MOST_STEPS).round().astype(int))
    panel = "hours" if log.dated else "own unit"
    tables = [points(panel, "", np.append(0.0, times[kept]), np.append(0.0, (kept + 1) / len(times)))]
    about: dict[str, Any] = {"per_unit": per_unit, "count": len(times), "family": "", "params": {}}
    if fits := [fit for fit in fit_all(Lifetimes(times), _FAMILIES) if fit.interior]:
        best, ages = min(fits, key=lambda fit: fit.aic), np.linspace(0, times[-1], _MOST_STEPS)
        about |= {"family": best.family.label, "params": best.params}
        tables.append(points(panel, best.family.label, ages, best.distribution.cdf(ages)))
    return {"outages": about, "repair_times": pd.concat(tables, ignore_index=True)}
