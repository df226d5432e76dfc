"""Phrases that the sections share: a time, an estimate with its interval, a list."""

import math
from collections.abc import Sequence

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits.numbers import number, percent

BEYOND = "†"
# An age this many times the oldest in the data says only that the data do not reach it.
_OUT_OF_REACH = 100


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def counted(count: int, noun: str) -> str:
    return f"one {noun}" if count == 1 else f"{count:,} {noun}s"


def time(value: float, unit: str, digits: int = 3) -> str:
    return f"{number(value, digits)} {unit}".strip()


def sureness(share: float) -> str:
    """A share of some 2,000 draws, which cannot vouch for more than 99%."""
    return "over 99%" if share > 0.99 else f"{share:.0%}"


def marked(text: str, extrapolated: bool) -> str:
    return text + BEYOND if extrapolated else text


def with_interval(estimate: float, lower: float, upper: float, beyond: bool = False, share: bool = False) -> str:
    value, low, high = (percent(x) if share else number(x, 3) for x in (estimate, lower, upper))
    return f"{marked(value, beyond)} ({low} to {high})"


def count_with_interval(expected: float, lower: float, upper: float, beyond: bool = False) -> str:
    """A forecast count, whose limits are whole numbers."""
    limits = (number(limit, 9 if limit < 1e5 else 3) for limit in (lower, upper))
    return f"{marked(number(expected, 3 if expected > 100 else 2), beyond)} ({' to '.join(limits)})"


def rows_of(numbers: Numbers, quantity: str, at: float | None = None) -> pd.DataFrame:
    """The headline's rows."""
    table = numbers["headline"]
    rows = table[table["quantity"] == quantity]
    return rows if at is None else rows[rows["at"] == at]


def answer(numbers: Numbers, quantity: str, at: float | None = None) -> pd.Series:
    return rows_of(numbers, quantity, at).iloc[0]


def age(row: pd.Series, unit: str, interval: bool = True) -> str:
    """An answer that is a time, as in "120 hours (95 to 160)"."""
    text = marked(time(row["estimate"], unit), row["extrapolated"])
    if not interval:
        return text
    never = row["upper"] == math.inf and row["quantity"] == "replacement_age"
    return f"{text} ({number(row['lower'], 3)} to {'never' if never else number(row['upper'], 3)})"


def is_out_of_reach(age: float, oldest: float) -> bool:
    return age > _OUT_OF_REACH * oldest


def life(row: pd.Series, unit: str, oldest: float) -> str:
    """As `age`, but a sentence quotes no estimate or limit that is out of the data's reach."""
    if is_out_of_reach(row["estimate"], oldest):
        return f"far beyond the data: at least {marked(time(row['lower'], unit, 2), row['lower'] > oldest)}"
    if is_out_of_reach(row["upper"], oldest):
        return f"{age(row, unit, interval=False)} (at least {number(row['lower'], 3)}; the data set no upper limit)"
    return age(row, unit)


def leader_labels(numbers: Numbers) -> list[str]:
    return [numbers["labels"][name] for name in numbers["leaders"]]
