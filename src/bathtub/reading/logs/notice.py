"""Stops a log of repairs from passing for a list of separate units."""

import numpy as np

from bathtub.errors import InputError
from bathtub.reading.cells import is_missing
from bathtub.reading.columns.roles import clues as lifetime_clues
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values.dates import spelled
from bathtub.reading.files.table import Column, Table
from bathtub.reading.logs import clues
from bathtub.reading.logs.clock import day_order, read_days
from bathtub.reading.logs.columns import has_start_and_stop
from bathtub.reading.options import Options

# Under a name such as `id`, fewer repeats than this share of the rows are taken for slips.
_SLIPS = 0.05
# Lives are long beside the period in which they began. Spans shorter than this share of it are outages.
_BRIEF = 0.05
# Nearly all outages are over within this many days, and few things last for less.
_LONGEST_OUTAGE = 7.0
_OR_NOT = "If every row is a separate unit, pass --system none."
_IN_PYTHON = " (In Python, a log is read by bathtub.read_repairs.)"


def ask_about_system(table: Table, options: Options) -> None:
    """Raises InputError if machines repeat. A column that the user has given another role is not suspected."""
    roles = Roles(table, options)
    if not roles.is_open("system") or has_start_and_stop(roles) or roles.is_named("entry"):
        return
    for column in roles.free(clues.is_machine) + roles.free(clues.may_be_machine):
        names, rows = _names_and_rows(column)
        if rows - names > (0 if clues.is_machine(column) else _SLIPS * rows):
            raise InputError(
                f"column {column} has {names} name{'s' * (names > 1)} in {rows} rows, so this looks like a log of "
                f"repairs. If so, pass --system {column.reference}{_further_advice(roles)}. {_OR_NOT}{_IN_PYTHON}"
            )


def ask_about_spans(roles: Roles) -> Roles:
    """The roles, unless the time from each start to its end looks like a repair, not a life."""
    if not (roles.is_open("system") and roles.has("start") and roles.has("end")):
        return roles
    first, last = roles.columns["start"], roles.columns["end"]
    day_first = day_order([first, last], roles.options)
    start, end = read_days(first, day_first), read_days(last, day_first)
    spans = (end - start)[end >= start]
    if len(spans) < 3 or np.median(spans) > min(_BRIEF * (np.nanmax(start) - np.nanmin(start)), _LONGEST_OUTAGE):
        return roles
    named = roles.free(lambda column: not column.dated and 1 < len(column.filled) < len(column.rows))
    choice = f" (perhaps --system {min(named, key=lambda column: column.position).reference})" if named else ""
    raise InputError(
        f"from column {first} to column {last} is typically {24 * np.median(spans):.3g} hours, which looks like a "
        f"repair, not a life. If this is a log of outages, name the column of machines with --system{choice}, or pass "
        f"--system single if all are of one machine. {_OR_NOT}{_IN_PYTHON}"
    )


def _names_and_rows(column: Column) -> tuple[int, int]:
    labels, codes = column.distinct()
    named = ~np.array([is_missing(label) for label in labels])
    return int(named.sum()), int(named[codes].sum())


def _further_advice(roles: Roles) -> str:
    """The options that such a log most likely needs as well."""
    advice = ""
    if parts := roles.free(clues.is_part):
        advice += f", with --part {parts[0].reference} if each part has lives of its own"
    dated = [column for column in roles.table.columns if lifetime_clues.is_dates(column)]
    if dated and not roles.options.as_of and not roles.has("time"):
        try:
            day_first = day_order(dated, roles.options)
            latest = max(np.nanmax(read_days(column, day_first), initial=0.0) for column in dated)
        except InputError:
            return advice
        advice += f", and the date to which the log runs, as in --as-of {spelled(latest)}"
    return advice
