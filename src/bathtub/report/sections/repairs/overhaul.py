"""Advice on overhauls, or on replacing parts before they fail: do it, don't, or the log cannot tell."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Figure, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import listed, marked, sureness, time

_VERDICTS = {"do": "do it", "do_not": "don't", "cannot_tell": "cannot tell"}
_MOST_NAMED = 5


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "overhaul" not in numbers:
        return Part()
    unit, ratio, renewed = presentation.unit, numbers["overhaul"]["at"], numbers["outlook"]["renewed"]
    rows = list(numbers["advice"][numbers["advice"]["at"] == ratio].itertuples())
    sentence = " ".join(_for_parts(rows, unit, renewed) if numbers["log"]["parts"] else _for_machines(rows[0], unit))
    prices = (
        f"a failure costs {ratio:.3g} times a planned replacement"
        if renewed
        else f"an overhaul costs {ratio:.3g} repairs"
    )
    examples = numbers["questions"]["planned_cost"] is None
    if examples:
        sentence = f"If {prices}, {sentence[0].lower()}{sentence[1:]}"
    state = "as good as new" if numbers["log"]["from_new"] else "as good as it was when its record began"
    meaning = (
        "A part is replaced when it fails, or else at the chosen age."
        if renewed
        else f"An overhaul is taken to leave a machine {state}, and each failure between two to cost one repair."
    )
    costs = " These costs are examples: give your own with --planned-cost and --failure-cost." * examples
    figure = Figure(
        "costs",
        f"The long-run cost, with its 95% band, when {prices}. A dot is the best choice. Grey lies beyond the log.",
        "The cost per unit of time against the interval.",
    )
    heading = Heading("When to replace?" if renewed else "When to overhaul?")
    return Part(
        [heading, meaning + costs, figure, _table(numbers, unit)],
        [sentence],
        [sentence.split(". ")[0].rstrip(".") + "."],
    )


def _interval(row: Any, unit: str) -> str:
    if math.isinf(row.age):
        return "never" if math.isinf(row.age_lower) else f"never (not before {number(row.age_lower, 3)})"
    lower = number(row.age_lower, 3)
    limits = f"at least {lower}" if math.isinf(row.age_upper) else f"{lower} to {number(row.age_upper, 3)}"
    return f"{marked(time(row.age, unit), row.extrapolated)} ({limits})"


def _for_machines(row: Any, unit: str) -> Iterator[str]:
    if row.verdict == "do":
        yield f"Overhaul every {_interval(row, unit)}."
    elif row.verdict == "do_not":
        yield f"Do not overhaul. No interval within the ages seen would pay ({sureness(1 - row.chance_of_gain)} sure)."
    else:
        yield "The log cannot tell whether an overhaul pays."
        bet = "none" if math.isinf(row.age) else f"one every {_interval(row, unit)}"
        yield f"The chance is {row.chance_of_gain:.0%}, and the best bet is {bet}."


def _for_parts(rows: list[Any], unit: str, renewed: bool) -> Iterator[str]:
    def named(texts: list[str]) -> str:
        more = len(texts) - _MOST_NAMED
        return listed(texts if more <= 0 else [*texts[:_MOST_NAMED], f"{more} more"])

    if due := [f"{row.part} at {_interval(row, unit)}" for row in rows if row.verdict == "do"]:
        yield f"{'Replace' if renewed else 'Overhaul'} {named(due)}."
    if left := [row.part for row in rows if row.verdict == "do_not"]:
        yield f"Run {named(left)} to failure."
    if unsure := [row.part for row in rows if row.verdict == "cannot_tell"]:
        yield f"The log cannot tell whether planned work on {named(unsure)} pays."


def _table(numbers: Numbers, unit: str) -> Table:
    advice, renewed = numbers["advice"], numbers["outlook"]["renewed"]
    frame = pd.DataFrame(
        {
            "Failure ÷ planned cost" if renewed else "Overhaul ÷ repair cost": advice["at"],
            "Advice": advice["verdict"].map(_VERDICTS),
            "Best age" if renewed else "Best interval": [_interval(row, "") for row in advice.itertuples()],
            "Chance that it pays": advice["chance_of_gain"].map(sureness),
        }
    )
    if numbers["log"]["parts"]:
        frame.insert(0, "Part", advice["part"])
    times = f" Times are in {unit}." if unit else ""
    never = "A log cannot rule out wear beyond its ages, so the chance beside “don't” is for those that it has seen."
    return Table("overhaul_advice", f"The advice, with 95% intervals. {never}{times}", frame)
