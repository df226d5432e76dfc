"""Tables 1 and 2: the DTPBT against four rivals, on the paper's cells and on equal ones."""

from typing import Any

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
FORWARD = "The Hessian is taken by forward differences with a step of 0.0001, as R's nlm takes it."
_AT_PRINTED = "It is taken at the printed estimates, not at the maximum."
_PADDED = "It is rounded to fewer decimals, and padded with zeros."
# Rounding the estimates as printed costs less log-likelihood than this.
_AS_LIKELY = 0.01


def section(numbers: Numbers, audit: Audit) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    estimates, equal, models = numbers["estimates"], numbers["equal cells"], numbers["models"]
    _check(estimates, audit)
    names = equal["data"].unique()
    rows = estimates[["data", "model", "cells", "parameter", "estimate", "se", "bic"]]
    finding = "With all five models on the same cells and at their maxima, Sarhan's DTPBT comes, by BIC, " + (
        " and ".join(_standing(name, equal[equal["data"] == name]) for name in names) + "."
    )
    own = equal[equal["model"] == "DTPBT"]
    audit.conclude("table_2", (own["rank_ceil"] == 1).all(), finding)
    audit.remark("table_1", "It lists the rivals' formulas.")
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
        "The paper's numbers for the DTPBT and the DRMW come from ceil cells, where a record x stands for a failure "
        "between x − 1 and x. Those for the other three come from floor cells, between x and x + 1. Table 2 keeps "
        "that choice, and takes every model to its maximum.",
        Table(
            "table_2",
            "Maximum likelihood estimates, their standard errors from the observed information, and BIC.",
            rows.assign(parameter=rows["parameter"].map(symbol)),
            formats={"bic": ".1f"},
            headers={"se": "standard error", "bic": "BIC"},
        ),
        "The printed errors of the DTPBT are a little too small, as they come from forward differences. Most of the "
        "rivals' printed estimates are short of their maxima; those of the DRMW lie at a lower maximum with c < 1.",
        Table(
            "table_2_printed",
            "The printed estimates, the standard errors from the observed information there, and how far their "
            "log-likelihood lies below the maximum. A dash means that the information gives no error.",
            estimates[["data", "model", "cells", "parameter", "printed", "se_at_printed", "shortfall"]].assign(
                parameter=rows["parameter"].map(symbol)
            ),
            formats={"printed": ".5g", "shortfall": ".2f"},
            headers={"se_at_printed": "standard error"},
            folded=True,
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
    by_name = estimates.set_index(["data", "model", "parameter"])
    for row in estimates.itertuples():
        prefix = f"{row.data} {row.model}"
        label, why = f"{prefix} {row.parameter}", _why(row.shortfall)
        audit.check("table_2", f"{prefix} BIC", row.bic, slips=_bic_slips(row.aic, row.bic, row.shortfall), **why)

        slips = {"The search stopped at a lower maximum, with c < 1.": row.nearest_maximum}
        if label == "devices DW beta":
            slips["The value for Aarset's data is repeated."] = by_name["estimate"]["Aarset", "DW", "beta"]
        audit.check("table_2", label, row.estimate, slips=slips, **why)

        # The paper gives no standard errors for the DRMW on the devices.
        if text := audit.printed.texts.get(("table_2", f"{label} se")):
            slips = {FORWARD: row.se_forward, _AT_PRINTED: row.se_at_printed}
            if label == "Aarset DTPBT beta":
                slips["The error for the devices is repeated."] = by_name["se_forward"]["devices", "DTPBT", "beta"]
            if text.endswith("0"):
                decimals = len(text.rstrip("0").partition(".")[2])
                unrounded = {"": row.se} | slips
                slips |= {f"{way} {_PADDED}".strip(): round(value, decimals) for way, value in unrounded.items()}
            there = "no error" if np.isnan(row.se_at_printed) else f"{row.se_at_printed:.4g}"
            tried = f"{why['tried']} The observed information there gives {there}."
            audit.check("table_2", f"{label} se", row.se, slips=slips, cause=why["cause"], tried=tried)


def _why(shortfall: float) -> dict[str, Any]:
    """The likely cause of a difference, and what is known."""
    if np.isnan(shortfall):
        return {"cause": "The printed estimates give no law for these data.", "tried": "An observation is impossible."}
    if shortfall > _AS_LIKELY:
        tried = f"Their log-likelihood is {shortfall:.2f} lower."
        return {"cause": "The rivals' printed estimates are not at their maxima.", "tried": tried}
    tried = f"The printed estimates are as likely to within {_AS_LIKELY}."
    return {"cause": "The paper's search stopped near the maximum.", "tried": tried}


def _bic_slips(aic: float, bic: float, shortfall: float) -> dict[str, float]:
    converted = "The BIC is converted from an AIC that was rounded to one decimal."
    return {
        _AT_PRINTED: bic + 2 * shortfall,
        converted: round(aic, 1) + bic - aic,
        f"{_AT_PRINTED} {converted}": round(aic + 2 * shortfall, 1) + bic - aic,
    }
