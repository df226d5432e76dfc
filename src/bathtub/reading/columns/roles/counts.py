"""Whether a column that has no role could say how many units each row stands for."""

import re

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.columns.roles import clues, evidence
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values.status import RUNNING
from bathtub.reading.files.table import Column, listed

# Counts rise and fall severalfold from age to age, which settings and measurements seldom do.
_SEVERALFOLD = 3
# Smaller numbers on the rows of running units may as well be grades or codes.
_SMALLEST_BATCH = 8


def ask_about_count(roles: Roles) -> None:
    if not roles.is_open("count") or roles.has("failures"):
        return
    found = roles.free(clues.may_be_count) or _counts_by_value(roles)
    if not found:
        return
    first = found[0]
    if first.words & v.CUMULATIVE:
        raise InputError(
            f"column {first} may be a running total of failures. If so, give the number that failed at each age "
            "instead; if each row is one unit, pass --count none."
        )
    if len(found) == 1:
        raise InputError(
            f"column {first} may give how many units each row stands for. If so, pass --count {first.reference}; "
            "if each row is one unit, --count none."
        )
    found = found[: evidence.MOST_CHOICES]
    choices = ", or ".join(f"--count {column.reference}" for column in found)
    raise InputError(
        f"columns {listed(found)} may give numbers of units. If one counts failures and another the units taken off "
        f"test, call them 'failures' and 'suspensions'. If just one counts units, pass {choices}; if each row is one "
        "unit, --count none."
    )


def whole_columns(roles: Roles) -> dict[Column, Array]:
    """The free columns that could be numbers of units, with their values."""
    columns = roles.table.columns
    if len(columns[0].rows) > evidence.LONGEST_SUMMARY or len(columns) > evidence.WIDEST_SUMMARY:
        return {}
    found = {}
    for column in roles.free(lambda c: not c.is_index and not c.words & (v.NOT_TIME | v.CONDITION | v.TIME)):
        if column.words & v.IDENTIFIER - {"no", "nr"} or clues.is_dates(column):
            continue
        values = roles.numbers(column)
        if values is not None and evidence.are_whole(values) and not evidence.are_years(values):
            found[column] = values
    return found


def row_ages(roles: Roles) -> Array | None:
    """Each row's time, or the start of its interval."""
    column = roles.columns.get("time") or roles.columns.get("lower")
    return None if column is None else roles.numbers(column)


def _counts_by_value(roles: Roles) -> list[Column]:
    """Columns of whole numbers beside ages that are each listed once."""
    whole = {
        column: values
        for column, values in whole_columns(roles).items()
        if values.max() > 1 and not clues.is_coded(column) and not evidence.are_serial_numbers(values)
    }
    ages = row_ages(roles) if whole else None
    if ages is None or _has_unit_names(roles):
        return []
    # A table of counts lists each age once for each status and group.
    labels = [roles.columns[role] for role in ("status", "group", "upper", "entry") if role in roles.columns]
    labels += roles.free(lambda column: column not in whole and (not column.numeric or len(column.filled) <= 2))
    labels += roles.free(lambda column: column.words & v.CONDITION)
    kinds = np.column_stack([np.zeros(len(ages)), *(column.distinct()[1] for column in labels)])
    if len(np.unique(np.column_stack([ages, kinds]), axis=0)) < len(ages):
        return []
    same_kind = (kinds[1:] == kinds[:-1]).all(axis=1)
    steps = np.diff(ages)[same_kind]
    in_order = bool((steps >= 0).all() or (steps <= 0).all())
    alone = len(roles.free(lambda column: column.numeric and not column.words & v.CONDITION)) <= 2
    return [column for column, values in whole.items() if _is_tally(roles, column, values, ages, in_order and alone)]


def _is_tally(roles: Roles, column: Column, values: Array, ages: Array, summary: bool) -> bool:
    """`summary` says that the table looks like one: its ages are in order, and it has little else."""
    if clues.is_row_number(column) or (re.search(r"\(.*\)|\[.*\]", column.name) and not column.words & v.WEAK_COUNT):
        return False
    if roles.status is not None:
        running = roles.status.kinds == RUNNING
        # Failures come singly, and the survivors in a few large batches.
        batches = running.any() and not running.all() and np.median(values[~running]) <= 2
        if batches and values[running].max() >= max(_SEVERALFOLD * values[~running].max(), _SMALLEST_BATCH):
            return True
    mostly_ones = np.mean(values == 1) > 0.5
    if evidence.are_levels(values) and not mostly_ones:
        return False
    if evidence.are_evenly_spaced(ages) or (roles.has("lower") and summary):
        return True
    uneven = values.max() >= _SEVERALFOLD * max(values.min(), 1)
    # A number that grows with the age is another measure of use, such as starts.
    grows = len(ages) > 3 and (np.diff(values[np.argsort(ages)]) > 0).all()
    # Many units share an age only where the age was planned or rounded.
    tied = mostly_ones or evidence.are_round(ages) or evidence.are_smooth(values)
    return bool(uneven and not grows and ((summary and tied) or clues.hints_at_count(column)))


def _has_unit_names(roles: Roles) -> bool:
    """Whether some column gives each row an identity, so that a row is one unit."""
    rows = len(roles.table.columns[0].rows)
    return bool(roles.free(lambda c: c.words & {"id", "serial", "sn"} and len(c.distinct()[0]) == rows))
