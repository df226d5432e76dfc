"""Tells a chart of shipments and returns from other tables, and finds its parts."""

import re
from dataclasses import dataclass, field

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.cells import clean, is_missing, is_number
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.files.table import Column, Table
from bathtub.reading.options import Options, flag, is_declined
from bathtub.reading.warranty.periods import read_periods

_WHEN = frozenset({"month", "date", "period", "week", "quarter", "year", "monat", "mois", "mes"})
# A chart has a row for each period. A table with more is something else.
_MOST_ROWS = 5000


@dataclass
class Layout:
    """`periods` labels the rows, if any column does."""

    periods: Column | None
    shipped: Column
    returns: list[Column]
    ignored: list[Column]
    notes: list[str] = field(default_factory=list)

    def labels(self) -> list[str]:
        return [] if self.periods is None else self.periods.map(clean, object).tolist()


def find_chart(table: Table, options: Options) -> Layout | None:
    """The chart in a table, or None if it holds none. It raises InputError only if the user has said that it does."""
    told = options.columns.get("shipped")
    if is_declined(told) if told is not None else options.columns.keys() & {"time", "start", "lower", "upper"}:
        return None
    layout = _layout(table, options) if len(table.columns[0].rows) <= _MOST_ROWS else None
    unused = [name for name, column in options.columns.items() if name != "shipped" and not is_declined(column)]
    unused += (
        ["as_of"] * bool(options.as_of)
        + ["failed"] * bool(options.failed)
        + ["covariate"] * bool(options.covariates)
        + ["cells"] * (options.cells != "exact")
    )
    if layout is not None and unused:
        raise InputError(f"{flag(unused[0])} does not apply to a chart of returns. If it is none, pass --shipped none.")
    if layout is None and (told is not None or options.returns_at):
        raise InputError(
            "no chart of warranty returns was found. It needs a column of units shipped, which --shipped names, and "
            f"to its right a column of returns for each period. The columns are {table.outline()}."
        )
    return layout


def _rows_of(columns: list[Column], kept: Array) -> list[Column]:
    def part(column: Column) -> Column:
        labels, codes = column.distinct()
        used, codes = np.unique(codes[kept], return_inverse=True)
        return Column(column.name, column.position, np.asarray(column.rows)[kept], [labels[i] for i in used], codes)

    return [part(column) for column in columns]


def _names_shipments(name: str) -> bool:
    words = set(v.words(name))
    return bool(words & (v.SHIPPED | v.COUNT | {"units"})) and not words & (_WHEN | v.FAILURE | {"returns", "returned"})


def _is_total(text: str) -> bool:
    words = v.words(text)
    return bool(words) and any(map(v.TOTAL.fullmatch, words)) and not re.search(r"\d", text)


def _layout(table: Table, options: Options) -> Layout | None:
    totals = np.logical_or.reduce([c.map(lambda cell: _is_total(clean(cell)), bool) for c in _plain(table.columns[:2])])
    notes = []
    if np.ndim(totals) and totals.any() and not totals.all():
        notes.append(f"the totals in row {np.asarray(table.columns[0].rows)[totals][0]} skipped")
        table = Table(_rows_of(table.columns, np.flatnonzero(~totals)), table.separator)
    roles = Roles(table, options)
    named = roles.free(lambda column: column.numeric and _names_shipments(column.name))
    named = [column for column in named if column.words & v.SHIPPED] or named
    shipped = roles.columns.get("shipped") or (named[0] if named else None)
    if shipped is None:
        return None
    before = [column for column in table.columns if column.position < shipped.position]
    after = [column for column in table.columns if column.position > shipped.position]
    if not before and after and not re.search(r"\d", after[0].name) and after[0].words & _WHEN:
        before, after = after[:1], after[1:]
    returns = [c for c in after if (c.numeric or not c.filled) and not _is_total(c.name) and "%" not in c.name]
    names = [column.name for column in returns]
    if len(returns) < 2:
        return None
    # Further columns, such as a cost, may follow the periods.
    size = next((n for n in range(len(names), 1, -1) if read_periods(names[:1], names[:n], "", options.day_first)), 0)
    signs = bool(size) + bool(shipped.words & v.SHIPPED) + _is_triangle(returns[: size or None])
    if not roles.has("shipped") and signs < 2:
        return None
    returns = returns[: size or None]
    ignored = [column for column in table.columns if column not in (shipped, *returns)]
    filled = max((j for j, column in enumerate(returns, 1) if column.filled), default=0)
    if 2 <= filled < len(returns):
        notes.append(f"the empty columns from {returns[filled]} on taken as periods still to come")
        returns = returns[:filled]
    periods = next((c for c in before if c.words & _WHEN or c.dated), before[-1] if before else None)
    return Layout(periods, shipped, returns, [column for column in ignored if column is not periods], notes)


def _plain(columns: list[Column]) -> list[Column]:
    """Those that hold some text."""
    return [column for column in columns if not all(map(is_number, column.filled))]


def _is_triangle(columns: list[Column]) -> bool:
    """Whether the blanks grow steadily more, or fewer, from each column to the next."""
    steps = np.diff([column.map(is_missing, bool).sum() for column in columns])
    return bool((steps < 0).all() or (steps > 0).all())
