"""A Nevada chart: a row for each shipment, a column for each period, and a triangle of returns."""

import re
from dataclasses import replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data.chart import Calendar, Chart
from bathtub.data.lifetimes import Lifetimes
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.cells import clean
from bathtub.reading.columns.values.numbers import read_numbers
from bathtub.reading.files.table import Column, Table, counted, listed
from bathtub.reading.options import Options
from bathtub.reading.warranty.layout import Layout
from bathtub.reading.warranty.periods import Periods, numbered, read_periods

# This many blanks at the oldest ages, where no other cell is blank, say that returns are no longer counted there.
_LEAST_UNWATCHED = 3
_CONVENTIONS = {
    "within": "a return in a unit's k-th {0} lies between ages k − 1 and k",
    "end": "a return in a unit's k-th {0} is put at age k",
}


def read_chart(layout: Layout, options: Options) -> tuple[Lifetimes, list[str]]:
    """The chart's lifetimes, and notes for their description."""
    shipped = _counts(layout.shipped, options)
    cells = np.column_stack([_counts(column, options) for column in layout.returns])
    layout.shipped.refuse(np.isnan(shipped), "does not say how many units were shipped. Write 0 if none were.")
    calendar, first_period, age = _ages(layout, cells, options)
    notes = [f"shipments from column {layout.shipped}", *layout.notes]
    for j, column in enumerate(layout.returns):
        column.refuse((age[:, j] < 1) & (cells[:, j] > 0), "counts returns from before the units were shipped.")
    by_age = (age == age[0]).all() and len(age) > 1
    # By the end of the last period, each shipment has been in service for this many.
    now = _ages_now(layout, cells, first_period) if by_age else age[:, -1]
    last = int((first_period + now).max()) - 1
    inside = (age >= 1) & (age <= now[:, None])
    layout.shipped.refuse(age[:, 0] > 1, "was shipped before the first column of returns, so some are unknown.")
    watched = _watched(age, inside, np.isnan(cells)) or (int(age.max()) if now.max() > age.max() else None)
    if watched:
        inside &= age <= watched
        notes.append(f"no returns are given beyond age {watched}, so no unit counts as watched for longer")
    if blanks := int((inside & np.isnan(cells)).sum()):
        notes.append(f"{counted(blanks, 'blank cell')} in the triangle read as no returns")
    returns = _in_each_period(layout, np.where(inside, np.nan_to_num(cells), 0.0), inside, notes)
    survivors = shipped - returns.sum(axis=1)
    layout.shipped.refuse(survivors < 0, "is fewer than the units that came back. Are the returns running totals?")

    returns_at = options.returns_at or "within"
    at_age = np.bincount(age[inside], returns[inside])[1:]
    ages, sent = np.arange(1.0, len(at_age) + 1), now >= 0
    data = Lifetimes.between(
        np.concatenate((ages - (returns_at == "within"), np.minimum(now, watched or np.inf)[sent])),
        np.concatenate((ages, np.full(sent.sum(), np.inf))),
        np.concatenate((at_age, survivors[sent])),
    )
    period = (first_period[:, None] + age - 1)[inside]
    returned = np.bincount(period - period.min(), returns[inside], last - period.min() + 1).astype(int).tolist()
    data.chart = Chart(calendar, last, now.tolist(), survivors.astype(int).tolist(), returned, returns_at, watched)
    data.unit = f"{calendar.unit}s"
    how = "by time in service" if by_age else f"up to {calendar.name(last)}"
    notes[1:1] = [
        f"returns {how} from columns {layout.returns[0]} to {layout.returns[-1]}",
        _CONVENTIONS[returns_at].format(calendar.unit) + " (--returns-at)",
    ]
    if not sent.all():
        notes.append(f"{counted(int((~sent).sum()), 'shipment')} still to come, which only the forecast counts")
    if layout.ignored:
        notes.append(f"column{'s' * (len(layout.ignored) > 1)} {listed(layout.ignored, most=8)} ignored")
    return data, [f"a chart of {counted(len(shipped), 'shipment')}", *notes]


def _counts(column: Column, options: Options) -> Array:
    """Counts are whole, so a point or a comma before three digits can only separate thousands."""
    labels, codes = column.distinct()
    plain = [re.sub(r"[.,](?=\d{3}\b)", "", clean(cell)) if _has_thousands(cell) else cell for cell in labels]
    column = Column(column.name, column.position, column.rows, plain, codes)
    counts = read_numbers(column, Table([column]), options.decimal).values
    column.refuse((counts < 0) | np.isinf(counts) | (counts % 1 > 0), "is not a whole number of units.")
    return counts


def _has_thousands(cell: object) -> bool:
    return isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", clean(cell)) is not None


def _ages(layout: Layout, cells: Array, options: Options) -> tuple[Calendar, Array, Array]:
    """The calendar, the first period in which each shipment could be returned, and each cell's age: the number of
    its period, from 1, in the life of its shipment."""
    rows, headings = layout.labels(), [column.name for column in layout.returns]
    if not any(headings):
        headings = [str(number) for number in range(1, len(headings) + 1)] if _fills_upper_left(cells) else headings
    heading, day_first = layout.periods.name if layout.periods else "", options.day_first
    if _is_by_age(headings, cells):
        own = read_periods(rows, rows, heading, day_first) if rows else None
        calendar = own.calendar if own else numbered(headings)
        first_period = np.array(own.shipped if own else range(1, len(cells) + 1))
        # Ages that count from 0 begin with the period of shipment itself.
        first_period += not re.search(r"\b0\b", re.sub(r"\D", " ", headings[0]))
        return calendar, first_period, np.tile(np.arange(1, len(headings) + 1), (len(cells), 1))
    periods = read_periods(rows, headings, heading, day_first) if rows else None
    if periods is None:
        periods = _by_position(layout, cells, read_periods(headings, headings, heading, day_first))
    for column, step in zip(layout.returns[1:], np.diff(periods.returned), strict=True):
        if step != 1:
            raise InputError(f"column {column} is not the period after the one before it. Give each period a column.")
    waited = np.array(periods.returned) - np.array(periods.shipped)[:, None]
    # Some charts count returns from the period of shipment itself, and others from the next.
    own_period = cells[waited == 0]
    blank_before = np.isnan(cells[waited < 0]).all()
    at_once = int((own_period > 0).any() or (blank_before and len(own_period) > 0 and not np.isnan(own_period).any()))
    return periods.calendar, np.array(periods.shipped) + 1 - at_once, waited + at_once


def _is_by_age(headings: list[str], cells: Array) -> bool:
    """Columns that go by time in service are numbered from 0 or 1, and fill the upper left, not the upper right."""
    numbers = [re.findall(r"\d+", heading) for heading in headings]
    return numbers in ([[str(first + j)] for j in range(len(headings))] for first in (0, 1)) and _fills_upper_left(
        cells
    )


def _fills_upper_left(cells: Array) -> bool:
    blank = np.isnan(cells) if np.isnan(cells).any() else cells == 0
    leading, trailing = (np.cumprod(side, axis=1).sum() for side in (blank, blank[:, ::-1]))
    return bool(trailing > leading)


def _ages_now(layout: Layout, cells: Array, first_period: Array) -> Array:
    """The chart ends with the latest period for which any cell is filled in."""
    filled = ~np.isnan(cells) if np.isnan(cells).any() else cells > 0
    return (first_period[:, None] + np.arange(1, len(layout.returns) + 1))[filled].max() - first_period


def _by_position(layout: Layout, cells: Array, columns: Periods | None) -> Periods:
    """Where the labels do not place the shipments, each begins one column after the one above it."""
    begins = np.cumprod(np.isnan(cells) if np.isnan(cells).any() else cells == 0, axis=1).sum(axis=1)
    expected = np.minimum(np.arange(len(cells)), cells.shape[1])
    if (begins < expected).any() or (np.isnan(cells).any() and 2 * (begins == expected).sum() <= len(cells)):
        raise InputError(
            "it looks like a chart of shipments and returns, but its periods cannot be matched. Label the rows and the "
            "columns alike, such as 2024-01, Jan 2024, Q1 2024 or 1, 2, 3. If it is no chart, pass --shipped none."
        )
    layout.notes.append("each shipment taken to be one period after the one above it")
    returned = columns.shipped if columns else list(range(1, cells.shape[1] + 1))
    periods = columns or Periods(numbered([column.name for column in layout.returns]), [], [])
    return replace(periods, shipped=[returned[0] - 1 + i for i in range(len(cells))], returned=returned)


def _watched(age: Array, inside: Array, blank: Array) -> int | None:
    """The age beyond which the chart is blank, as it is after the warranty; None if there is none."""
    oldest = int(age[inside & ~blank].max(initial=0))
    beyond = inside & (age > oldest)
    return oldest if beyond.sum() >= _LEAST_UNWATCHED and not (blank & inside & ~beyond).any() else None


def _in_each_period(layout: Layout, returns: Array, inside: Array, notes: list[str]) -> Array:
    if not any(column.words & v.CUMULATIVE for column in layout.returns):
        return returns
    steps = np.where(inside, np.diff(returns, axis=1, prepend=0.0), 0.0)
    for j, column in enumerate(layout.returns):
        column.refuse(steps[:, j] < 0, "is less than the running total before it.")
    notes.append("returns read as running totals")
    return steps
