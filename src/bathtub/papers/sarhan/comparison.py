"""Tables 1 and 2: the DTPBT against four rivals, on the paper's cells and on equal ones."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.exhibits import Block, Table, Tex, Text
from bathtub.inference.fit import Fit, fit
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.corrections import printed_standard_errors
from bathtub.papers.sarhan.symbols import symbol
from bathtub.papers.views import DADDW_SARHAN, DMW_SARHAN, DRMW, DTPBT, DW, View

Fits = Mapping[tuple[str, str, str], Fit]

VIEWS = (DTPBT, DMW_SARHAN, DADDW_SARHAN, DW, DRMW)
_CELLS = ("floor", "ceil")
_SOURCES = (
    (DW, "Nakagawa and Osaki (1975)"),
    (DMW_SARHAN, "Nooghabi et al. (2012)"),
    (DADDW_SARHAN, "Bebbington et al. (2012)"),
    (DRMW, "Almalki and Nadarajah (2014)"),
)
_PLACES = ("first", "second", "third", "fourth", "fifth")


def fit_all(times: Mapping[str, Array]) -> Fits:
    """By data set, model and cells."""
    return {
        (name, view.label, cells): fit(Lifetimes(ages, cells=cells), view.family)
        for name, ages in times.items()
        for view in VIEWS
        for cells in _CELLS
    }


def section(fits: Fits, audit: Audit) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    names = list(dict.fromkeys(name for name, _, _ in fits))
    rows = [row for name in names for view in VIEWS for row in _rows(name, view, fits, audit)]
    equal = _equal_cells(fits, names)
    finding = "With all five models on the same cells and at their maxima, Sarhan's DTPBT comes, by BIC, " + (
        " and ".join(_standing(name, equal[equal["data"] == name]) for name in names) + "."
    )
    survivals = [(v.label, ", ".join(map(symbol, v.names)), Tex(f"${v.survival}$"), source) for v, source in _SOURCES]
    headers = {
        f"{key}_{cells}": f"{text}, {cells}"
        for key, text in (("loglik", "log L"), ("bic", "BIC"), ("rank", "rank"))
        for cells in _CELLS
    }
    return finding, [
        Table(
            "table_1",
            Tex(r"The four rivals. Each formula is $P(X \ge x)$ for $x = 0, 1, \ldots$"),
            pd.DataFrame(survivals, columns=["model", "parameters", "survival", "source"]),
        ),
        "The paper's numbers for the DTPBT come from ceil cells, where a record x stands for a failure between x − 1 "
        "and x. Those for its rivals come from floor cells, between x and x + 1. Table 2 keeps that choice, and "
        "takes every model to its maximum.",
        Table(
            "table_2",
            "Maximum likelihood estimates, their standard errors from the observed information, and BIC.",
            pd.DataFrame(rows),
            formats={"bic": ".1f"},
            headers={"se": "standard error", "bic": "BIC"},
        ),
        "Likelihoods on different cells are the probabilities of different events, so their BICs cannot be compared. "
        "The paper concludes that the DTPBT fits both data sets best; the next table repeats the comparison on equal "
        "terms.",
        Table(
            "table_2_equal_cells",
            "Table 2 with all models on floor cells, and with all on ceil cells. The rank is by BIC.",
            equal,
            formats={name: ".2f" for name in headers if not name.startswith("rank")},
            headers=headers,
        ),
        Text(finding, "answer"),
    ]


def _equal_cells(fits: Fits, names: list[str]) -> pd.DataFrame:
    table = pd.DataFrame([(name, view.label) for name in names for view in VIEWS], columns=["data", "model"])
    for cells in _CELLS:
        results = [fits[name, model, cells] for name, model in zip(table["data"], table["model"], strict=True)]
        table[f"loglik_{cells}"], table[f"bic_{cells}"] = [f.loglik for f in results], [f.bic for f in results]
        table[f"rank_{cells}"] = table.groupby("data")[f"bic_{cells}"].rank("min", na_option="bottom").astype(int)
    return table


def _standing(name: str, table: pd.DataFrame) -> str:
    own, best = table.iloc[0], table.loc[table["rank_ceil"].idxmin()]
    gap = f" ({own['bic_ceil'] - best['bic_ceil']:.1f} behind the {best['model']})" if own["rank_ceil"] > 1 else ""
    return f"{_PLACES[own['rank_ceil'] - 1]} on the {name} data{gap}"


def _rows(name: str, view: View, fits: Fits, audit: Audit) -> list[dict[str, Any]]:
    cells = "ceil" if view is DTPBT else "floor"
    result, prefix = fits[name, view.label, cells], f"{name} {view.label}"
    estimates, errors = view.estimates(result), view.standard_errors(result)
    shortfall = _shortfall(view, result, [audit.printed("table_2", f"{prefix} {p}") for p in view.names])
    if np.isnan(shortfall):
        tried = "At the printed estimates the survival function rises, or some observation is impossible."
    elif shortfall > 0.01:
        tried = f"The printed estimates are not the maximum: their log-likelihood is {shortfall:.2f} lower."
    else:
        tried = "The printed estimates are as likely as these to within 0.01, so the paper's search stopped near by."
    slips = {"The BIC is taken at the printed estimates, which are not the maximum.": result.bic + 2 * shortfall}
    audit.check("table_2", f"{prefix} BIC", result.bic, slips=slips, tried=tried)
    for i, parameter in enumerate(view.names):
        label = f"{prefix} {parameter}"
        first = view.estimates(fits[next(iter(fits))[0], view.label, cells])[parameter]
        repeat = {"The value for Aarset's data is repeated.": first} if view is DW and parameter == "beta" else {}
        audit.check("table_2", label, estimates[parameter], slips=repeat, tried=tried)
        # The paper gives no standard errors for this one fit.
        if (name, view) != ("devices", DRMW):
            slips = {"It was rounded to three decimals, and padded with zeros.": round(errors[parameter], 3)}
            if view is DTPBT and result.params:
                wrong = printed_standard_errors(result.data, *estimates.values())[i]
                slips["The second derivatives of section 4.2 are used as printed."] = wrong
            why = tried if not shortfall <= 0.01 else "The observed information at the maximum does not give it."
            audit.check("table_2", f"{label} se", errors[parameter], slips=slips, tried=why)
    shared = {"data": name, "model": view.label, "cells": cells}
    return [
        shared | {"parameter": symbol(p), "estimate": estimates[p], "se": errors[p], "bic": result.bic}
        for p in view.names
    ]


def _shortfall(view: View, result: Fit, printed: list[float]) -> float:
    """How far the log-likelihood at the printed estimates lies below the maximum; NaN if they give none."""
    data = result.data
    law = view.distribution(data.cells, **dict(zip(view.names, printed, strict=True)))
    fall = result.loglik - data.count @ law.logpmf(data.upper if data.cells == "ceil" else data.lower)
    return float(fall) if np.isfinite(fall) else np.nan
