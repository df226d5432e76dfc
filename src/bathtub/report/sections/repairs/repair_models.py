"""The ranking of a log's models, and Crow–AMSAA's parameters."""

import json

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import time

_HEADINGS = {"k": "k", "loglik": "Log-lik.", "delta_aic": "ΔAIC", "share": "Share", "status": "Status"}
_FORMATS = {"Log-lik.": ".2f", "ΔAIC": ".1f", "Share": ".2f"}
_RULES = (
    "Minimal repair leaves a machine as old as it was, and perfect repair makes it new. Kijima's lie between: a repair "
    "keeps the share q of the age gained in the last spell (I), or of the whole age (II)."
)


def write(numbers: Numbers, presentation: Presentation) -> Part:
    fits = numbers["fits"]
    rules = "A part that is replaced is taken as new." if numbers["outlook"]["renewed"] else _RULES
    method = f"{rules} {numbers['ranking_rule']}"
    if numbers["outlook"]["resampled"]:
        method += (
            f" Each interval spans that of the pooled posteriors, and that of {numbers['resamples']:,} resamples of "
            "whole machines, each of which chooses its model anew."
        )
    names = pd.DataFrame({"Part": fits["part"]}) if "part" in fits else pd.DataFrame(index=fits.index)
    names["Family"] = fits["family"].map(numbers["labels"])
    repair = fits["repair"].map(numbers["repair_labels"]).str.replace(" repair", "")
    names["Repair"] = repair.mask(fits["family"] == "exponential", "any")
    ranking = pd.concat([names, fits[list(_HEADINGS)].rename(columns=_HEADINGS)], axis="columns")
    caption = "The models by AIC. k counts parameters, and the share is the model's part in the answers."
    if (rest := 1 - fits["share"].sum() / max(len(numbers["outlook"]["estimated"]), 1)) > 0.005 and fits[
        "share"
    ].size > 1:
        caption += f" The smooth curve has the other {rest:.0%}." * bool(numbers["outlook"]["estimated"])
    blocks: list[Block] = [Heading("Which model?"), method, Table("ranking", caption, ranking, _FORMATS)]
    if "crow_amsaa" in numbers:
        blocks.append(_crow_amsaa(numbers, presentation.unit))
    estimates = [", ".join(f"{k} {number(x)}" for k, x in json.loads(params).items()) for params in fits["params"]]
    reasons = (fits["caution"].mask(fits["status"] != "ok", "") + " " + fits["reason"]).str.strip()
    remarks = names.assign(Estimates=estimates, Remarks=reasons)
    return Part(
        [*blocks, Table("remarks", "Every model's estimates, and the reason for its status.", remarks, folded=True)]
    )


def _crow_amsaa(numbers: Numbers, unit: str) -> Table:
    table = numbers["crow_amsaa"]
    oldest = "the oldest age" if numbers["log"]["parts"] else time(numbers["log"]["oldest"], unit, 4)
    labels = {"beta": "β", "lambda": "λ", "mtbf": f"MTBF at {oldest}"}
    frame = table.assign(parameter=table["parameter"].map(labels)).rename(columns=str.capitalize)
    caption = (
        "Crow–AMSAA, the Weibull under minimal repair: a machine expects λ tᵝ failures by age t, and β below 1 "
        "is reliability growth. These 95% limits take that model as right."
    )
    return Table("crow_amsaa", caption, frame if numbers["log"]["parts"] else frame.drop(columns="Part"))
