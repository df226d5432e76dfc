"""Finding the table among rows of cells: titles, the header, units, comments and empty rows."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bathtub.errors import InputError
from bathtub.reading import vocabulary
from bathtub.reading.cells import Cell, clean, is_error, is_missing, is_number, is_value
from bathtub.reading.files import limits
from bathtub.reading.files.table import CellError, Column, Table, counted, listed, shorten

HEAD = 400
Row = tuple[int, Sequence[Cell]]

_RULE = re.compile(r"[-=_*~+:| ]{3,}|```\w*")
_SPOILT_NUMBER = re.compile(r"\W*\d\S*( \S+)?|(about|approx\.?|ca\.?) ?\d.*")
_UNIT = re.compile(r"\(.*\)|\[.*\]|-|%|units?|[a-z]{1,3}|text", re.I)


@dataclass(frozen=True)
class Frame:
    """Where the table lies. `start` indexes the first row of data; `names` is empty where there is no header."""

    names: list[str]
    start: int
    width: int
    titles: int
    units: Sequence[str] = ()

    def headings(self) -> list[str]:
        return self.names + [""] * (self.width - len(self.names))

    def give_units(self, columns: list[Column]) -> None:
        for column in columns:
            if column.position <= len(self.units):
                column.unit = self.units[column.position - 1]


def trimmed(cells: Sequence[Cell]) -> list[str]:
    texts = [clean(cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def is_comment(cells: Sequence[Cell]) -> bool:
    first = cells[0].lstrip() if cells and isinstance(cells[0], str) else ""
    if not first.startswith(("#", "//", "% ")) or (is_error(first) and not first.startswith("##")):
        return False
    # "#12" and "# 12" are also ways to number a unit.
    return not (re.fullmatch(r"# ?\d+|#\w\S*", first) and any(map(is_value, cells[1:])))


def is_rule(cells: Sequence[Cell]) -> bool:
    texts = [text for text in map(clean, cells) if text]
    return bool(texts) and all(_RULE.fullmatch(text) for text in texts)


def not_data(cells: Sequence[Cell]) -> str | None:
    """Why a row below the header is passed over: it is "empty", a "rule" or a "comment". None for a row of data."""
    first = cells[0] if cells else ""
    if not isinstance(first, str) or first[:1].isalnum():
        return None
    if not any(map(clean, cells)):
        return "empty"
    if is_rule(cells):
        return "rule"
    return "comment" if is_comment(cells) else None


def locate(head: Sequence[Sequence[Cell]]) -> Frame | None:
    """Find the header and the first row of data among the first rows, or None if there are no values at all."""
    rows = [[] if is_rule(cells) else trimmed(cells) for cells in head]
    shapes = [() if is_comment(row) else tuple(j for j, text in enumerate(row) if is_value(text)) for row in rows]
    body = [i for i, shape in enumerate(shapes) if shape]
    if not body:
        return None
    if chart := _chart_heading(rows, body):
        return chart
    # Prose comes first, so the later rows are the better guide to what data look like.
    later = body[len(body) // 2 :]
    valued = {j for j, times in Counter(j for i in later for j in shapes[i]).items() if 3 * times >= len(later)}
    width = Counter(len(rows[i]) for i in later).most_common(1)[0][0]
    used = {j for i in later for j, text in enumerate(rows[i][:width]) if text}

    def begins_data(i: int) -> bool:
        row = rows[i]
        if valued.isdisjoint(shapes[i]):
            return False
        if is_value(next(filter(None, row))):
            return len(row) <= width or len(shapes[i]) > 1 or shapes[i] == tuple(sorted(valued)) == (len(used) - 1,)
        # "Units tested, 40" above the header looks like data too, but such lines are few, and unlike each other.
        return len(row) == width and all(shape == shapes[i] for shape in shapes[i : i + 4])

    def may_be_data(i: int) -> bool:
        cells = [rows[i][j] for j in valued if j < len(rows[i]) and rows[i][j]]
        spoilt = any(is_value(c) or is_missing(c) or is_error(c) or _SPOILT_NUMBER.fullmatch(c) for c in cells)
        return spoilt and not is_comment(rows[i])

    def spans(i: int) -> bool:
        named = sum(bool(text) or j == 0 for j, text in enumerate(rows[i]) if j in used)
        return any(rows[i]) and named >= max(min(len(used), 2), len(used) / 2) - _has_row_names(rows, i, later)

    def known(i: int) -> int:
        return sum(vocabulary.is_heading(text) for text in rows[i] if not is_missing(text) and not is_error(text))

    def repeats_data(i: int) -> bool:
        return any(text and rows[k][j : j + 1] == [text] for j, text in enumerate(rows[i]) for k in body if k >= first)

    first = next((i for i in body if begins_data(i)), body[-1])
    headers = [i for i in range(first) if spans(i) and not (may_be_data(i) and (shapes[i] or known(i) < 2))]
    headers = [i for i in headers if not is_comment(rows[i]) or known(i)]
    # A first row of data whose number is spoilt must not pass for the header, and so go missing.
    headers = [i for i in headers if not ((i - 1 in headers or not rows[i][0]) and repeats_data(i))]
    if not headers:
        start = next(
            (i for i in range(first) if (may_be_data(i) or repeats_data(i)) and len(rows[i]) <= width and spans(i)),
            first,
        )
        return Frame([], start, max(len(rows[i]) for i in body if i >= start), sum(map(any, rows[:start])))
    block = max((i for i in range(headers[-1]) if not head[i] or not any(map(clean, head[i]))), default=-1)
    header = max((i for i in headers if i > block), key=lambda i: (not is_comment(rows[i]), known(i), i))
    names, start = rows[header], header + 1
    above = [i for i in headers if i == header - 1]
    if above and _are_units(names) and known(above[0]) and len(names) > 1:
        header, names, start = header - 1, rows[header - 1], header
    while start < first and is_rule(head[start]):
        start += 1
    units: list[str] = []
    if start < first and rows[start] and (_are_units(rows[start], valued) or _are_dashes(rows[start])):
        units = rows[start]
        start += 1
    if _has_row_names(rows, header, later):
        names = ["", *names]
    return Frame(names, start, len(names), sum(map(any, rows[:header])), units)


def _chart_heading(rows: list[list[str]], body: list[int]) -> Frame | None:
    """A chart of returns may head its periods with dates or numbers, so that the heading looks like a row of data."""
    for i, below in pairwise(body[:4]):
        for j, text in enumerate(rows[i][:3]):
            words = set() if is_value(text) or is_missing(text) else set(vocabulary.words(text))
            named = words & (vocabulary.SHIPPED | vocabulary.COUNT)
            periods = rows[i][j + 1 : j + 3]
            counted_below = len(rows[below]) > j and is_number(rows[below][j])
            if named and counted_below and len(periods) == 2 and all(map(is_value, periods)):
                return Frame(rows[i], i + 1, len(rows[i]), sum(map(any, rows[:i])))
    return None


def _are_units(row: list[str], valued: Iterable[int] = ()) -> bool:
    def is_unit(text: str) -> bool:
        return text.lower() in vocabulary.UNITS or re.fullmatch(r"\(.*\)|\[.*\]|h|hr|d|s|min", text) is not None

    under_numbers = [row[j] for j in valued if j < len(row)] or row
    rest = [text for text in row if text and not is_unit(text)]
    is_status = any(text.lower() in vocabulary.FAILED_VALUES | vocabulary.RUNNING_VALUES for text in rest)
    return any(map(is_unit, under_numbers)) and all(map(_UNIT.fullmatch, rest)) and not is_status


def _are_dashes(row: list[str]) -> bool:
    """Whether it is a row of units that says "none" throughout. One dash alone is a missing value."""
    return len(row) > 1 and set(row) <= {"", "-"}


def _has_row_names(rows: list[list[str]], header: int, later: list[int]) -> bool:
    """R leaves its row names out of the header, which is then one name short."""
    if not rows[header] or any(len(rows[i]) != len(rows[header]) + 1 for i in later):
        return False
    firsts = [row[0] for row in rows[header + 1 :] if row]
    if firsts in ([str(i + base) for i in range(len(firsts))] for base in (0, 1)):
        return True
    named = (
        len(rows[header]) > 1 and rows[header][0] and not vocabulary.IDENTIFIER & set(vocabulary.words(rows[header][0]))
    )
    timed = not vocabulary.TIME.isdisjoint(vocabulary.words(rows[header][0]))
    return bool(named) and timed and len(set(firsts)) == len(firsts) and not any(map(is_number, firsts))


def collect(rows: Iterable[Row], frame: Frame, aligned: bool = False) -> Table:
    """Gather the rows of data into columns.

    In `aligned` text a short row cannot say which cell it lacks. A cell beyond the header means that a stray separator
    has shifted the row.
    """
    width = frame.width
    limits.enforce(width, limits.COLUMNS, "columns")
    labels: list[dict[Cell, int]] = [{} for _ in range(width)]
    codes = [array("i") for _ in range(width)]
    numbers = array("i")
    empty: list[int] = []
    comments = 0
    for number, cells in rows:
        if reason := not_data(cells):
            if reason == "empty":
                empty.append(number)
            comments += reason == "comment"
            continue
        if len(cells) != width:
            if aligned or len(trimmed(cells)) > width:
                raise _ragged(number, cells, width, aligned)
            cells = [*cells[:width], *[""] * (width - len(cells))]
        numbers.append(number)
        for seen, column, cell in zip(labels, codes, cells, strict=True):
            column.append(seen.setdefault(cell, len(seen)))
    if not numbers:
        raise InputError("it has a header but no rows of data.")
    columns = [
        Column(name, j + 1, numbers, list(labels[j]), np.asarray(codes[j]))
        for j, name in enumerate(frame.headings())
        if name or any(map(clean, labels[j]))
    ]
    frame.give_units(columns)
    inside = [number for number in empty if numbers[0] < number < numbers[-1]]
    return Table(columns, notes=skipped(frame, inside, comments))


def skipped(frame: Frame, empty: Sequence[int], comments: int = 0) -> list[str]:
    notes = [f"{counted(frame.titles, 'line')} above the table skipped"] if frame.titles else []
    if len(empty):
        notes.append(f"empty {rows_named(empty)} skipped")
    if comments:
        notes.append(f"{counted(comments, 'comment line')} skipped")
    return notes


def rows_named(numbers: Sequence[int]) -> str:
    return f"row {numbers[0]}" if len(numbers) == 1 else f"rows {listed(numbers, most=5)}"


def _ragged(number: int, cells: Sequence[Cell], width: int, aligned: bool) -> CellError:
    remedy = "Write NA for a missing value" if aligned else "Put quotes round a value that holds the separator"
    return CellError(
        f"row {number}: {shorten(' | '.join(map(clean, cells)))!r} has {counted(len(cells), 'cell')}, but the table "
        f"has {counted(width, 'column')}. {remedy}, or delete the row if it is not data."
    )


def as_list(rows: Sequence[Row]) -> Table | None:
    """One row of three or more numbers, alone or after a title, is a list of times."""
    valued = [(number, trimmed(cells), cells) for number, cells in rows if any(map(is_value, cells))]
    if len(valued) != 1:
        return None
    number, texts, cells = valued[0]
    others = [trimmed(row) for n, row in rows if n != number and any(map(clean, row))]
    start = next(j for j, text in enumerate(texts) if text)
    name = "" if is_number(texts[start]) or not vocabulary.is_heading(texts[start]) else texts[start]
    values = list(cells[start + bool(name) : len(texts)])
    if sum(map(is_number, values)) < 3 or any(len(row) > 1 or is_value(row[0]) for row in others):
        return None
    notes = ["the one row read as a list"] + ([f"{counted(len(others), 'line')} of text skipped"] if others else [])
    return Table([Column(name, 1, [number] * len(values), values, np.arange(len(values)))], notes=notes)
