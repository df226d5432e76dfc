"""Tables 1 and 2: the DTPBT against four rivals, on the paper's cells and on equal ones."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Table, Tex, Text
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.show.symbols import symbol

_CELLS = ("floor", "ceil")
_SOURCES = {
    "DW": "Nakagawa and Osaki (1975)",
    "DMW": "Nooghabi et al. (2012)",
    "DAddW": "Bebbington et al. (2012)",
    "DRMW": "Almalki and Nadarajah (2014)",
}
_PLACES = ("first", "second", "third", "fourth", "fifth")


def section(numbers: Numbers, audit: Audit) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    estimates, equal, models = numbers["estimates"], numbers["equal cells"], numbers["models"]
    _check(estimates, audit)
    names = equal["data"].unique()
    rows = estimates[["data", "model", "cells", "parameter", "estimate", "se", "bic"]]
    finding = "With all five models on the same cells and at their maxima, Sarhan's DTPBT comes, by BIC, " + (
        " and ".join(_standing(name, equal[equal["data"] == name]) for name in names) + "."
    )
    survivals = [
        (model, ", ".join(map(symbol, models[model]["names"])), Tex(f"${models[model]['survival']}$"), source)
        for model, source in _SOURCES.items()
    ]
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
            rows.assign(parameter=rows["parameter"].map(symbol)),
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


def _standing(name: str, table: pd.DataFrame) -> str:
    own, best = table.iloc[0], table.loc[table["rank_ceil"].idxmin()]
    gap = f" ({own['bic_ceil'] - best['bic_ceil']:.1f} behind the {best['model']})" if own["rank_ceil"] > 1 else ""
    return f"{_PLACES[own['rank_ceil'] - 1]} on the {name} data{gap}"


def _check(estimates: pd.DataFrame, audit: Audit) -> None:
    aarset = estimates[estimates["data"] == "Aarset"].set_index(["model", "parameter"])
    for row in estimates.itertuples():
        prefix = f"{row.data} {row.model}"
        if np.isnan(row.shortfall):
            tried = "At the printed estimates the survival function rises, or some observation is impossible."
        elif row.shortfall > 0.01:
            tried = f"The printed estimates are not the maximum: their log-likelihood is {row.shortfall:.2f} lower."
        else:
            tried = (
                "The printed estimates are as likely as these to within 0.01, so the paper's search stopped near by."
            )
        at_printed = row.bic + 2 * row.shortfall
        slips = {"The BIC is taken at the printed estimates, which are not the maximum.": at_printed}
        audit.check("table_2", f"{prefix} BIC", row.bic, slips=slips, tried=tried)
        label, repeat = f"{prefix} {row.parameter}", {}
        if (row.model, row.parameter) == ("DW", "beta"):
            repeat = {"The value for Aarset's data is repeated.": aarset["estimate"]["DW", "beta"]}
        audit.check("table_2", label, row.estimate, slips=repeat, tried=tried)
        # The paper gives no standard errors for this one fit.
        if prefix != "devices DRMW":
            slips = {"It was rounded to three decimals, and padded with zeros.": round(row.se, 3)}
            slips["The second derivatives of section 4.2 are used as printed."] = row.se_by_formulas
            why = tried if not row.shortfall <= 0.01 else "The observed information at the maximum does not give it."
            audit.check("table_2", f"{label} se", row.se, slips=slips, tried=why)
