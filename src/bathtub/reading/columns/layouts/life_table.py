"""A life table: at each age, the units still working and perhaps the number that failed."""

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading.columns.layouts.draft import Draft
from bathtub.reading.columns.roles.life_tables import last_rows, survivors_are_counted, withdrawals


def from_life_table(draft: Draft) -> None:
    """Make two rows of each: its failures, and the units last seen working there."""
    column, values = draft.columns["survivors"], draft.values
    survivors = draft.numbers("survivors")
    column.refuse(~np.isfinite(survivors), "is not a number of units. Fill it in.")
    ages = values["time"] if "time" in values else values["lower"]
    last = last_rows(ages)
    if 2 * last.sum() > len(ages):
        raise InputError("a life table's ages must rise from row to row. Sort the rows by age.")
    failed, running = _numbers_leaving(draft, survivors, ages)
    column.refuse((failed < 0) | (running < 0), "leaves fewer survivors than the next row has. Correct one of them.")
    # An open last age, such as 110+, says only that its units lived so long.
    is_open = ~values.pop("failed", np.ones(len(ages), bool))
    failed, running = np.where(is_open, 0, failed), np.where(is_open, failed + running, running)

    if draft.result.cells == "floor" and "entry" not in values:
        # Each table follows only those who were alive at its first age.
        first = np.flatnonzero(np.roll(last, 1))
        values["entry"] = np.repeat(ages[first], np.diff(first, append=len(ages)))
        if values["entry"].any():
            draft.notes.append("units enter at the table's first age")
    if "lower" in values:
        _in_intervals(draft, failed, running, last)
    elif not draft.roles.has("count") or (draft.result.cells == "floor" and (np.diff(ages)[~last[:-1]] != 1).any()):
        _between_ages(draft, failed, running, last)
    else:
        # On floor cells, those who outlive the last row have completed its whole cell.
        seen = ages + (last & ~is_open) if draft.result.cells == "floor" else ages
        draft.stack([failed > 0, running > 0], count=[failed, running], time=[ages, seen], failed=[True, False])
    draft.result.origins.setdefault("count", f"column {column}")
    draft.notes.append(f"a life table, with survivors from column {column}")


def _numbers_leaving(draft: Draft, survivors: Array, ages: Array) -> tuple[Array, Array]:
    """How many units fail in each row, and how many are last seen working there."""
    last = last_rows(ages)
    if not draft.roles.has("count"):
        return np.where(last, 0, survivors - np.roll(survivors, -1)), np.where(last, survivors, 0)
    failed = draft.values["count"]
    when = survivors_are_counted(survivors, failed, ages)
    if when is None:
        return failed, withdrawals(survivors, failed, ages)
    remaining = survivors if when == "after" else np.maximum(survivors - failed, 0)
    return failed, np.where(last, remaining, 0)


def _between_ages(draft: Draft, failed: Array, running: Array, last: Array) -> None:
    """Failures lie between a row's age and the next. The last row has no next, so its units count as running."""
    ages = draft.values.pop("time")
    failed, running = np.where(last, 0, failed), np.where(last, failed + running, running)
    draft.stack(
        [failed > 0, running > 0], count=[failed, running], lower=[ages, ages], upper=[np.roll(ages, -1), np.inf]
    )
    draft.result.cells = "exact"
    draft.result.origins |= dict.fromkeys(("lower", "upper"), draft.result.origins["time"])
    draft.notes.append("failures between one age and the next")


def _in_intervals(draft: Draft, failed: Array, running: Array, last: Array) -> None:
    lower, upper = draft.values["lower"], draft.values["upper"]
    problem = "falls by more than the failures, so units left at an unknown age. Give them a row with no upper age."
    draft.columns["survivors"].refuse((running > 0) & ~last, problem)
    if not draft.roles.has("count"):
        raise InputError("survivors beside intervals could be counted at either end. Name the failures with --count.")
    seen = np.where(np.isfinite(upper), upper, lower)
    draft.stack([failed > 0, running > 0], count=[failed, running], lower=[lower, seen], upper=[upper, np.inf])
