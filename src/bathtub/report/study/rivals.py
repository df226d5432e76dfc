"""A family's rank on real data, and its likelihood-ratio tests. Tables are numbered by the data set's place."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Bullets, Heading, Table, Text
from bathtub.report.sections import Part

_RANKING = ["family", "k", "loglik", "aic", "bic", "delta_aic", "weight", "status"]
_TESTS = ["null", "against", "statistic", "by", "p_value", "p_value_se", "chi2_size", "chi2_size_se"]
_HEADERS = {"loglik": "log L", "aic": "AIC", "bic": "BIC", "delta_aic": "ΔAIC", "se": "standard error"}
_HEADERS |= {"p_value": "p", "p_value_se": "±", "chi2_size": "size of χ²", "chi2_size_se": "±", "statistic": "2 log Λ"}
_FORMATS = dict.fromkeys(("loglik", "aic", "bic", "delta_aic", "statistic"), ".2f")
_FORMATS |= {"weight": ".3f", "p_value": ".2g", "p_value_se": ".3f", "chi2_size": ".1%", "chi2_size_se": ".1%"}


def write(numbers: Numbers) -> Part:
    sentences: list[str] = []
    blocks: list[Block] = []
    for number, rival in enumerate(numbers["rivals"], 1):
        name = rival["name"]
        sentences.append(_standing(numbers["label"], rival))
        blocks += [Heading(f"On the data set {name}"), Text(sentences[-1], "answer")]
        if rival.get("pooled"):
            blocks.append(
                Text(
                    f"A study takes the units as one population, and leaves out {', '.join(rival['pooled'])}.",
                    "caution",
                )
            )
        if rival["reason"] and rival["standing"]:
            blocks.append(Text(rival["reason"], "caution"))
        caption = f"Maximum likelihood estimates on {name}, with 95% profile intervals."
        blocks.append(Table(f"estimates_{number}", caption, rival["estimates"], headers=_HEADERS))
        cells = "exact times" if rival["cells"] == "exact" else f"{rival['cells']} cells"
        caption = f"Every family at its maximum likelihood on {name} ({rival['data']}), all on {cells}, by AIC."
        blocks.append(Table(f"ranking_{number}", caption, rival["ranking"][_RANKING], _FORMATS, _HEADERS))
        blocks += _tests(number, name, rival["tests"], numbers["ratio_resamples"])
    return Part(blocks, brief=sentences)


def _standing(label: str, rival: dict[str, Any]) -> str:
    standing = rival["standing"]
    if not standing:
        return f"On {rival['name']}, {label} has no estimate. {rival['reason']}"
    gap = f", {standing['behind']:.1f} behind {standing['best']}" if standing["place"] > 1 else ""
    return f"On {rival['name']}, {label} ranks {standing['place']} of {standing['of']} by AIC{gap}."


def _tests(number: int, name: str, tests: list[dict[str, Any]], resamples: int) -> Iterator[Block]:
    caption = (
        f"Likelihood-ratio tests on {name}. Where the null lies on a boundary, χ² does not apply, and p is from "
        f"{resamples} data sets simulated under the fitted null. The size of χ² is how often a 5% χ² test would have "
        "rejected those."
    )
    made = pd.DataFrame([test for test in tests if not test["obstacle"]], columns=_TESTS)
    yield Table(f"tests_{number}", caption, made, _FORMATS, _HEADERS)
    if not tests:
        yield "No other family was found to contain this one or to lie within it, so there is no ratio test."
    if notes := [note for test in tests for note in _notes(test, resamples)]:
        yield Bullets(notes)


def _notes(test: dict[str, Any], resamples: int) -> Iterator[str]:
    pair = f"{test['null']} against {test['against']}"
    if test["obstacle"] == "no estimate":
        yield f"There is no test of {pair}, because one of the two has no estimate."
    elif test["obstacle"] == "not nested":
        yield f"There is no test of {pair}: the smaller family fits better, so it seems not to be nested."
    else:
        if test["nesting"] == "declared":
            yield f"The test of {pair} takes their nesting as declared; it was not confirmed numerically."
        if test["failed"]:
            yield f"In the test of {pair}, {test['failed']} of {resamples} resamples had no estimate."
