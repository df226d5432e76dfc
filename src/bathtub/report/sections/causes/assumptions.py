"""The checks of what a regression assumes, with a warning for each that fails."""

from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Heading, Table
from bathtub.exhibits.numbers import number, p_value
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import marked, time


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "checks" not in numbers:
        return Part()
    checks = numbers["checks"]
    failed = [check for check in checks if check["fails"] and check["assumed"]]
    warnings = [_warning(check, numbers, presentation.unit) for check in failed]
    rows = [(_name(c), c["statistic"], c["degrees"], _bare(c["p_value"]), _verdict(c)) for c in checks]
    caption = (
        "Tests of the assumptions. A right model fails one of them 5% of the time. With few failures they see only "
        "gross faults, and none can see beyond the tested range."
    )
    frame = pd.DataFrame(rows, columns=["Assumption", "χ²", "Degrees", "p", "Verdict"])
    blocks: list[Block] = [
        Heading("Does the model hold?"),
        Table("checks", caption, frame, {"χ²": ".1f"}) if rows else "The data are too few to test any assumption.",
        Figure(
            "levels",
            "Each group's failures (dots) and the one model fitted to all (lines). Dots that slope differently from "
            "their line speak against a common shape, and dots to one side of it against the covariates' law.",
            "The share failed against age on probability paper, for each group of units.",
        ),
        Figure(
            "residuals",
            "Cox–Snell residuals: each unit's fitted cumulative hazard at its own age. Under the right model they "
            "follow the diagonal on the left, and on the right the failures show no trend but for the cut that "
            "censoring makes.",
            "The residuals against the exponential, and against the fitted life.",
        ),
    ]
    if numbers["test_conditions"] is not None:
        blocks.append(_conditions(numbers, presentation.unit))
    headings = [warning.partition(" (p")[0] + "." for warning in warnings]
    answers = [f"{' '.join(headings)} Do not rely on the figures here until that is settled."] if failed else []
    return Part(blocks, brief=headings, cautions=warnings, warnings=answers)


def _bare(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def _name(check: dict[str, Any]) -> str:
    names = {"law": "The life–stress law", "shape": "A common shape", "proportional": "Proportional hazards"}
    name = names[check["assumption"]] + (f" for {check['covariate']}" if check["covariate"] else "")
    return f"{name}, in the mode {check['mode']}" if check["mode"] else name


def _verdict(check: dict[str, Any]) -> str:
    verdict = "fails" if check["fails"] else "no sign against it"
    return verdict if check["assumed"] else f"{verdict}; only Cox's model assumes it"


def _warning(check: dict[str, Any], numbers: Numbers, unit: str) -> str:
    p, mode = p_value(check["p_value"]), f" for the mode {check['mode']}" if check["mode"] else ""
    if check["assumption"] == "shape":
        return (
            f"The shape is not the same at all conditions{mode} ({p}), which can mean that the cause of failure "
            "changes. Let the covariates act on the shape too, as with --acts-on time,shape."
        )
    if check["assumption"] == "proportional":
        return (
            f"The hazards are not proportional in {check['covariate']}{mode} ({p}): its effect changes with age, and "
            "one ratio gives only an average. Try another family, or let it act on the shape too."
        )
    if not check["culprit"]:
        which = f" for {check['covariate']}" if check["covariate"] else ""
        return f"The life–stress law{which} does not fit{mode} ({p}). Try another kind of term, a square or a product."
    text = (
        f"The life–stress law breaks at {check['culprit']}{mode} ({p}), and holds among the other conditions. "
        "Units there may fail in another way: if so, leave them out and run again."
    )
    if "b10" in check:
        with_it, without = check["b10"]
        label = numbers["effect_families"][check["mode"]]
        text += f" Without them, the {label}'s B10 would be {time(without, unit)}, not {number(with_it, 3)}."
    return text


def _conditions(numbers: Numbers, unit: str) -> Table:
    headings = {"mode": "Mode", "condition": "Condition", "units": "Units", "failed": "Failed", "b10": "B10 life"}
    headings |= {"median": "Median life", "acceleration": "Acceleration factor"}
    table = numbers["test_conditions"].copy()
    for life in ("b10", "median"):
        table[life] = [
            marked(number(age, 3), age > oldest) for age, oldest in zip(table[life], table["oldest"], strict=True)
        ]
    frame = table[[key for key in headings if key != "mode" or table["mode"].any()]].rename(columns=headings)
    caption = (
        f"Each condition's fitted lives{f', in {unit}' if unit else ''}. Its acceleration factor is the B10 at "
        f"{numbers['conditions']['described']} over its own."
    )
    return Table("test_conditions", caption, frame, {"Acceleration factor": ".3g"}, download=numbers["test_conditions"])
