"""Phrases that the sections share: a time, an estimate with its interval, a list."""

import math
from collections.abc import Sequence

import pandas as pd

from bathtub.analysis.sections import Numbers
from bathtub.exhibits.numbers import number, percent

BEYOND = "†"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def time(value: float, unit: str) -> str:
    return f"{number(value, 3)} {unit}".strip()


def marked(text: str, extrapolated: bool) -> str:
    return text + BEYOND if extrapolated else text


def with_interval(estimate: float, lower: float, upper: float, beyond: bool = False, share: bool = False) -> str:
    value, low, high = (percent(x) if share else number(x, 3) for x in (estimate, lower, upper))
    return f"{marked(value, beyond)} ({low} to {high})"


def answer(numbers: Numbers, quantity: str, at: float | None = None) -> pd.Series:
    """The first leader's row among the answers."""
    table = numbers["answers"]
    rows = table[table["quantity"] == quantity]
    return (rows if at is None else rows[rows["at"] == at]).iloc[0]


def age(row: pd.Series, unit: str, interval: bool = True) -> str:
    """An answer that is a time, as in "120 hours (95 to 160)"."""
    text = marked(time(row["estimate"], unit), row["extrapolated"])
    if not interval:
        return text
    never = row["upper"] == math.inf and row["quantity"] == "replacement_age"
    return f"{text} ({number(row['lower'], 3)} to {'never' if never else number(row['upper'], 3)})"


def leader_labels(numbers: Numbers) -> list[str]:
    return [numbers["labels"][name] for name in numbers["leaders"]]
