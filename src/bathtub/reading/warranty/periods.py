"""The periods that head a chart's rows and columns, as whole numbers on one calendar."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from math import gcd

from bathtub.data.chart import Calendar
from bathtub.reading.columns.values import units
from bathtub.reading.columns.values.dates import month_named, spelled, to_days
from bathtub.reading.vocabulary import fold

_IN_A_YEAR = {"month": 12, "quarter": 4}
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|\b\d{5}\b|\d{1,2}\.?[- /][a-z]{3,9}\.?[- /]\d{2,4}")
_YEAR_AND_MONTH = re.compile(r"\b(\d{4}) ?[-/.m]? ?(\d\d?)\b|\b(\d\d?)[-/.](\d{4})\b")
_QUARTER = re.compile(r"(?<![a-z])q ?([1-4])(?!\d)")


@dataclass(frozen=True)
class Periods:
    """The period of each shipment and of each column of returns."""

    calendar: Calendar
    shipped: list[int]
    returned: list[int]


def read_periods(rows: Sequence[str], columns: Sequence[str], heading: str, day_first: bool | None) -> Periods | None:
    """None unless all labels are of one kind. `heading` stands above the rows' labels, and may name the unit."""
    texts = [fold(text) for text in (*rows, *columns)]
    found = _from_dates(texts, len(rows), day_first) or _from_names(texts, len(rows)) or _from_numbers(texts, heading)
    if found is None:
        return None
    calendar, numbers = found
    return Periods(calendar, numbers[: len(rows)], numbers[len(rows) :])


def _from_dates(texts: list[str], rows: int, day_first: bool | None) -> tuple[Calendar, list[int]] | None:
    """Of the two orders of day and month, the one that makes the columns evenly spaced is right."""
    matches = [match[0] for text in texts if (match := _DATE.search(text))]
    if len(matches) < len(texts):
        return None
    readings = []
    for order in (True, False) if day_first is None else (day_first,):
        try:
            days = [date.fromisoformat(spelled(to_days(text, order))) for text in matches]
        except ValueError:
            continue
        readings.append(_on_a_calendar(days, rows))
    even = [(c, n) for c, n in readings if all(b - a == 1 for a, b in pairwise(n[rows:]))]
    # 1/2, 1/3 and 1/4 are far more often three months than three days.
    return min(even or readings, key=lambda reading: reading[0].kind == "day", default=None)


def _on_a_calendar(days: list[date], rows: int) -> tuple[Calendar, list[int]]:
    steps = [(b - a).days for a, b in pairwise(days[rows:])]
    if min(steps) < 28 or set(steps) == {28}:
        step = max(gcd(*steps), 1)
        offset = days[rows].toordinal() % step
        return Calendar("day", step=step, offset=offset), [(day.toordinal() - offset) // step for day in days]
    months = [12 * day.year + day.month - 1 for day in days]
    if min(steps) > 360:
        return Calendar("number", word="year"), [month // 12 for month in months]
    if min(steps) > 85:
        return Calendar("quarter", dated=True), [month // 3 for month in months]
    return Calendar("month", dated=True), months


def _from_names(texts: list[str], rows: int) -> tuple[Calendar, list[int]] | None:
    """Months or quarters. Where the year is left out, each is the first of its name after the one before."""
    named = [found for found in map(_within_a_year, texts) if found]
    if len(named) < len(texts) or len({kind for kind, _, _ in named}) > 1:
        return None
    kind = named[0][0]
    cycle = _IN_A_YEAR[kind]
    years = [year for _, _, year in named if year is not None]
    if len(years) == len(named):
        return Calendar(kind, dated=True), [
            cycle * year + place for (_, place, _), year in zip(named, years, strict=True)
        ]
    places = [place for _, place, _ in named]
    # The latest shipment may come first.
    steps = [(b - a) % cycle for a, b in pairwise(places[:rows])]
    order = -1 if steps.count(cycle - 1) > steps.count(1) else 1
    shipped = _in_turn(places[:rows][::order], 0, cycle)
    return Calendar(kind), shipped[::order] + _in_turn(places[rows:], shipped[0], cycle)


def _in_turn(places: list[int], earliest: int, cycle: int) -> list[int]:
    numbers = []
    for place in places:
        numbers.append(earliest + (place - earliest) % cycle)
        earliest = numbers[-1] + 1
    return numbers


def _within_a_year(text: str) -> tuple[str, int, int | None] | None:
    """The kind of period, its place in the year from 0, and the year if there is one."""
    if quarter := _QUARTER.search(text):
        return "quarter", int(quarter[1]) - 1, _year(_QUARTER.sub(" ", text))
    months = [month for word in re.findall(r"[a-z]{3,}", text) if (month := month_named(word))]
    if len(months) == 1:
        return "month", months[0] - 1, _year(text)
    if match := _YEAR_AND_MONTH.search(text):
        year, month = int(match[1] or match[4]), int(match[2] or match[3])
        return ("month", month - 1, year) if 1 <= month <= 12 else None
    return None


def _year(text: str) -> int | None:
    match = re.search(r"\d{4}|\d\d", text)
    return None if match is None else int(match[0]) + 2000 * (len(match[0]) == 2)


def _from_numbers(texts: list[str], heading: str) -> tuple[Calendar, list[int]] | None:
    numbers = [re.findall(r"\d+", text) for text in texts]
    if any(len(found) != 1 for found in numbers):
        return None
    return numbered([*texts, heading]), [int(found[0]) for found in numbers]


def numbered(texts: Sequence[str]) -> Calendar:
    """Periods that go by number, in the unit that some of the texts name."""
    named = [unit for text in texts for word in re.findall(r"[a-z]{3,}", fold(text)) if (unit := units.named(word))]
    return Calendar("number", word=named[0] if named else "period")
