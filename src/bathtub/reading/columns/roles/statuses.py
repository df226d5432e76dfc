"""Finding which units failed: one status column, or one for each group."""

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading.cells import clean
from bathtub.reading.columns.roles import clues, evidence
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values.status import (
    RUNNING,
    SURPYVAL,
    Status,
    is_flag,
    is_mode,
    key,
    read_status,
    status_from_modes,
    word_kind,
)
from bathtub.reading.files.table import CellError, Column, listed

# In GraphPad Prism's layout a row nearly always belongs to one group; two share it only where their times tie.
_SHARE_IN_ONE_GROUP = 0.75


def find_status(roles: Roles) -> None:
    failed = roles.options.failed
    if roles.has("status"):
        column = roles.columns["status"]
        if column is roles.columns.get("mode"):
            roles.status = status_from_modes(column, failed)
        elif column is not roles.columns.get("end"):
            codes = SURPYVAL if roles.surpyval and column.name.lower() == "c" else None
            roles.status = read_status(column, failed, "status" in roles.options.columns, codes)
        return
    if roles.is_open("status") and not roles.has("failures"):
        found = roles.free(lambda column: clues.is_named_status(column) or clues.speaks_of_status(column))
        if not found and _modes_give_the_status(roles):
            roles.status = status_from_modes(roles.columns["mode"], failed)
            return
        if not found and not roles.has("end", "upper"):
            found = roles.free(
                lambda c: is_mode(c) and any(word_kind(key(x)) == RUNNING or key(x) == "none" for x in c.sample())
            )
        if failed and not found:
            found = roles.free(clues.may_be_status)
        if found:
            roles.status = _agreed(roles, found)
            roles.columns["status"] = roles.status.column
    if failed and roles.status is None:
        raise InputError(
            f"--failed needs a status column: name it with --status. The columns are {roles.table.outline()}."
        )


def _modes_give_the_status(roles: Roles) -> bool:
    """A unit with no mode is running, unless something else could say that it failed of an unknown cause."""
    if not roles.has("mode") or roles.has("end", "upper", "survivors"):
        return False
    marked = roles.has("time") and any("+" in clean(c)[-1:] or ">" in clean(c) for c in roles.columns["time"].sample())
    return not marked and not roles.free(lambda column: clues.may_be_status(column) and clues.hints_at_status(column))


def _agreed(roles: Roles, found: list[Column]) -> Status:
    """The status, if all the columns that may hold it tell the same story."""
    if len(found) == 1:
        return _sole(roles, found[0])
    readings, unread = [], []
    for column in found:
        try:
            readings.append(read_status(column, roles.options.failed, False))
        except InputError:
            unread.append(column)
    if readings:
        running = readings[0].kinds == RUNNING
        agree = all(((other.kinds == RUNNING) == running).all() for other in readings[1:])
        for column in unread:
            codes = column.distinct()[1]
            agree &= not set(codes[running].tolist()) & set(codes[~running].tolist())
        if agree:
            return max(readings, key=lambda reading: int(reading.kinds.max()))
    raise _which_status(roles, found)


def _sole(roles: Roles, column: Column) -> Status:
    """The one column that is named like a status, unless another looks more like it."""
    others = roles.free(lambda other: other is not column and clues.may_be_status(other) and not is_mode(other))
    try:
        status = read_status(column, roles.options.failed, False)
    except CellError:
        raise
    except InputError as error:
        if not others:
            raise
        if _likelier_first(roles, [column, *others])[0] is column:
            raise InputError(f"{error} The status may also be column {listed(others, 'or', 5)}.") from None
        raise _which_status(roles, [column, *others]) from None
    oldest = _oldest_rows(roles) if others else None
    if oldest is not None and (status.kinds[oldest] != RUNNING).any():
        rivals = [c for c in others if is_flag(c) and clues.hints_at_status(c) and _running_value(roles, c)]
        if rivals:
            raise _which_status(roles, [column, *rivals])
    return status


def find_status_by_group(roles: Roles) -> None:
    """GraphPad Prism's layout: each group has a column, with 1 or 0 in its own rows and blanks in the others."""
    if not roles.has("time") or not roles.is_open("status") or roles.has("group"):
        return
    found = roles.free(lambda c: c.name and c.filled and set(map(key, c.filled)) <= {"0", "1"} and c.has_gaps())
    if len(found) < 2 or all(map(clues.hints_at_status, found)):
        return
    if roles.free(lambda c: c not in found and (clues.is_named_status(c) or clues.speaks_of_status(c))):
        return
    groups_in_row = sum(column.map(lambda cell: key(cell) in ("0", "1"), int) for column in found)
    # With no 0 anywhere, the columns may as well be ticks for failed and for running.
    has_zero = any("0" in map(key, column.filled) for column in found)
    if has_zero and np.mean(groups_in_row == 1) >= _SHARE_IN_ONE_GROUP:
        roles.status_by_group = found


def ask_about_status(roles: Roles) -> None:
    """Before every unit is counted as failed, make sure that no column says otherwise."""
    if roles.is_open("status") and (found := roles.free(clues.may_be_status)):
        raise _which_status(roles, found)


def _which_status(roles: Roles, found: list[Column]) -> InputError:
    found = _likelier_first(roles, found)[: evidence.MOST_CHOICES]
    if not any(column.filled for column in found):
        return InputError(f"column {found[0]} is empty. Fill it in, or pass --status none if all units failed.")
    choices = ", or ".join(_status_options(roles, column) for column in found)
    if len(found) == 1:
        doubt = f"column {found[0]} may say which units failed. If so, pass {choices}"
    else:
        doubt = f"columns {listed(found)} could each be the status. Pass {choices} (the likelier comes first)"
    if "--failed" in _status_options(roles, found[0]):
        doubt += ", where --failed is the value that means failed"
    elif not found[0].dated:
        doubt += ", with --failed for the value that means failed"
    return InputError(f"{doubt}. If all units failed, pass --status none.")


def _status_options(roles: Roles, column: Column) -> str:
    """The options that choose this column, with the value that means failed where the ages show it."""
    running = _running_value(roles, column)
    failed = set(map(key, column.filled)) - {running}
    if running and len(failed) == 1 and failed <= {"0", "1", "2"} and clues.hints_at_status(column):
        return f"--status {column.reference} --failed {failed.pop()}"
    return f"--status {column.reference}"


def _likelier_first(roles: Roles, found: list[Column]) -> list[Column]:
    def signs(column: Column) -> int:
        named = clues.hints_at_status(column) + clues.speaks_of_status(column)
        return 2 * named + 2 * bool(_running_value(roles, column)) + is_flag(column)

    return sorted(found, key=signs, reverse=True)


def _oldest_rows(roles: Roles) -> Array | None:
    """Which rows share the largest time, if several do."""
    ages = roles.numbers(roles.columns["time"]) if roles.has("time") else None
    if ages is None:
        return None
    oldest = ages == ages.max()
    return oldest if 1 < oldest.sum() < len(ages) else None


def _running_value(roles: Roles, column: Column) -> str | None:
    """The one value that all the oldest units have. They were most likely running when observation ended."""
    oldest = _oldest_rows(roles)
    if oldest is None:
        return None
    labels, codes = column.distinct()
    values = {key(labels[code]) for code in np.unique(codes[oldest])}
    return values.pop() if len(values) == 1 else None
