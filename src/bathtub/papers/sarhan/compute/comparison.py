"""Tables 1 and 2: the DTPBT against four rivals, on the paper's cells and on equal ones."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.inference.fit import Estimate, fit
from bathtub.papers import Numbers
from bathtub.papers.printed import Printed
from bathtub.papers.sarhan.compute import as_printed
from bathtub.papers.views import DADDW_SARHAN, DMW_SARHAN, DRMW, DTPBT, DW, View

Fits = Mapping[tuple[str, str, str], Estimate]

VIEWS = (DTPBT, DMW_SARHAN, DADDW_SARHAN, DW, DRMW)
_CELLS = ("floor", "ceil")
# The paper does not say so, but its numbers for these come from ceil cells, and the others' from floor cells.
_ON_CEIL = (DTPBT, DRMW)


def fit_all(times: Mapping[str, Array]) -> Fits:
    """By data set, model and cells."""
    return {
        (name, view.label, cells): fit(Lifetimes(ages, cells=cells), view.family)
        for name, ages in times.items()
        for view in VIEWS
        for cells in _CELLS
    }


def section(fits: Fits, printed: Printed) -> Numbers:
    names = list(dict.fromkeys(name for name, _, _ in fits))
    return {
        "models": {view.label: {"names": view.names, "survival": view.notation.survival} for view in VIEWS},
        "estimates": pd.concat(_estimates(name, view, fits, printed) for name in names for view in VIEWS),
        "equal cells": _equal_cells(fits, names),
    }


def _equal_cells(fits: Fits, names: list[str]) -> pd.DataFrame:
    table = pd.DataFrame([(name, view.label) for name in names for view in VIEWS], columns=["data", "model"])
    for cells in _CELLS:
        results = [fits[name, model, cells] for name, model in zip(table["data"], table["model"], strict=True)]
        table[f"loglik_{cells}"], table[f"bic_{cells}"] = [f.loglik for f in results], [f.bic for f in results]
        table[f"rank_{cells}"] = table.groupby("data")[f"bic_{cells}"].rank("min", na_option="bottom").astype(int)
    return table


def _estimates(name: str, view: View, fits: Fits, printed: Printed) -> pd.DataFrame:
    """A row for each parameter: at the maximum, and at the printed estimates."""
    cells = "ceil" if view in _ON_CEIL else "floor"
    result = fits[name, view.label, cells]
    loglik, estimates = as_printed.loglik_of(view, result.data), np.array(list(view.estimates(result).values()))
    stated = np.array([printed("table_2", f"{name} {view.label} {parameter}") for parameter in view.names])
    return pd.DataFrame(
        {
            "data": name,
            "model": view.label,
            "cells": cells,
            "parameter": view.names,
            "estimate": estimates,
            "se": list(view.standard_errors(result).values()),
            "bic": result.bic,
            "aic": result.aic,
            "se_forward": as_printed.forward_standard_errors(loglik, estimates) if view is DTPBT else np.nan,
            "printed": stated,
            "shortfall": result.loglik - loglik(stated),
            "se_at_printed": as_printed.standard_errors(loglik, stated),
            "nearest_maximum": as_printed.nearest_maximum(loglik, stated) if view is DRMW else np.nan,
        }
    )
