"""Dates in the usual spellings, as days on the spreadsheets' scale, so that serial numbers need no conversion."""

import re
from datetime import datetime, timedelta

import numpy as np

from bathtub.reading.cells import Cell, clean, is_missing
from bathtub.reading.files.table import Column
from bathtub.reading.vocabulary import fold

_EPOCH = datetime(1899, 12, 30)
_MONTHS = (
    "jan ene gen",
    "feb fev",
    "mar mrz maa mrt",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic",
)
_CLOCK = re.compile(
    r",?[t ](\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$"
)
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)\b")
_NOT_A_DATE = "is not a date. Write it like 2024-12-31."


def day_comes_first(columns: list[Column]) -> bool:
    """The order that the dates themselves show. One file has one order, so its columns are taken together."""
    doubt = None
    for column in columns:
        labels, codes = column.distinct()
        for code, label in enumerate(labels):
            if match := _YEAR_LAST.match(clean(label)):
                first, second = int(match[1]), int(match[3])
                if max(first, second) > 12:
                    return first > 12
                # No country writes the month first with points.
                if first != second and match[2] != "." and doubt is None:
                    problem = "could be day-first or month-first. Pass --dates day-first or --dates month-first."
                    doubt = column.fault(int((codes == code).argmax()), problem)
    if doubt is not None:
        raise doubt
    return True


def to_days(cell: Cell, day_first: bool | None) -> float:
    """NaN for a blank. With `day_first` None, a date that could be read two ways is refused."""
    if is_missing(cell):
        return np.nan
    text = fold(clean(cell))
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return float(text.replace(",", "."))
    fraction = 0.0
    if clock := _CLOCK.search(text):
        text, fraction = text[: clock.start()], _fraction(clock)
    year, month, day = _fields(text, day_first)
    if year < 100:
        year += 2000 if year < 69 else 1900
    try:
        days = (datetime(year, month, day) - _EPOCH).days
    except (ValueError, OverflowError):
        raise ValueError("is not a day of the calendar. Correct it, or give the order with --dates.") from None
    if year == 9999 or 0 <= days <= 2:
        raise ValueError("looks like a stand-in for no date. Leave the cell empty instead.")
    return days + fraction


def spelled(days: float) -> str:
    return (_EPOCH + timedelta(days=days)).date().isoformat()


def month_named(word: str) -> int | None:
    """The month, from 1, that a folded word begins like."""
    return next((month for month, starts in enumerate(_MONTHS, 1) if word.startswith(tuple(starts.split()))), None)


def _fraction(clock: re.Match[str]) -> float:
    hour, minute, second, half, sign, zone_hour, zone_minute = clock.groups()
    hours = (int(hour) % 12 + 12 * (half == "pm") if half else int(hour)) + int(minute) / 60
    if sign:
        hours -= int(sign + "1") * (int(zone_hour) + int(zone_minute or 0) / 60)
    return (hours + float((second or "0").replace(",", ".")) / 3600) / 24


def _fields(text: str, day_first: bool | None) -> tuple[int, int, int]:
    if match := re.fullmatch(r"(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?|(\d{4})(\d\d)(\d\d)", text):
        year, month, day = map(int, filter(None, match.groups()))
        return year, month, day
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        if day_first is None:
            if max(first, second) <= 12 and first != second and match[2] != ".":
                raise ValueError("could be day-first or month-first. Write it like 2024-12-31.")
            day_first = second <= 12
        return (int(match[4]), second, first) if day_first else (int(match[4]), first, second)
    numbers = re.findall(r"\d+", text)
    months = list(filter(None, map(month_named, re.findall(r"[a-z]{3,}", text))))
    if len(numbers) != 2 or len(months) != 1:
        raise ValueError(_NOT_A_DATE)
    day, year = map(int, reversed(numbers) if len(numbers[0]) == 4 else numbers)
    return year, months[0], day
