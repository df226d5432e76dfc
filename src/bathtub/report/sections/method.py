"""The estimates by another method, beside those of maximum likelihood."""

import math

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Bullets, Heading, Table
from bathtub.exhibits.numbers import number, p_value
from bathtub.report.sections import Part, Presentation

_HEADERS = {"family": "Family", "parameter": "Parameter", "estimate": "Estimate", "lower": "Lower", "upper": "Upper"}
_HEADERS |= {"likeliest": "By maximum likelihood"}


def write(numbers: Numbers, presentation: Presentation) -> Part:
    method, table, labels = numbers["method"], numbers["method_estimates"], numbers["labels"]
    fits = method["fits"]
    resampled = any(fit["failed"] is not None for fit in fits)
    source = f"percentile intervals from {method['resamples']:,} resamples" if resampled else "delta-method intervals"
    names = table["parameter"].where(table["parameters"] == "own", table["parameter"] + " (the paper's)")
    shown = table.assign(family=table["family"].map(labels), parameter=names).drop(columns="parameters")
    blocks: list[Block] = [
        Heading(f"Estimates by {method['label']}"),
        "This method was asked for. The answers above do not rest on it, as they come from the likelihood.",
        Bullets([f"{_capitalised(labels[fit['family']])}: {_outcome(fit)}" for fit in fits]),
        Table("method", f"The estimates, with 95% {source}.", shown, headers=_HEADERS, download=table),
    ]
    if len(table):
        return Part(blocks)
    return Part(blocks, cautions=[f"There is no estimate by {method['label']}. {fits[0]['reason']}"])


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _outcome(fit: Numbers) -> str:
    if fit["status"] in ("none", "impossible"):
        sentences = ["there is no estimate." if fit["status"] == "none" else "the estimate is impossible."]
    elif math.isnan(fit["shortfall"]):
        sentences = [f"its log-likelihood is {fit['loglik']:.2f}."]
    else:
        sentences = [f"its log-likelihood is {max(fit['shortfall'], 0):.2f} below the maximum."]
    sentences += [fit["reason"]] if fit["reason"] else []
    if fit["failed"]:
        sentences.append(f"In {fit['failed']:,} of the resamples there is no estimate.")
    if test := fit["top_coefficient"]:
        verdict = "is needed" if test["p_value"] < 0.05 else "may be zero"
        sentences.append(
            f"The top coefficient, a{test['degree']} = {number(test['estimate'])}, {verdict} "
            f"({p_value(test['p_value'])})."
        )
    return " ".join(sentences)
