"""A row for each unit or batch, with its age or the interval in which it failed."""

import numpy as np

from bathtub.arrays import Array
from bathtub.reading.columns.layouts.draft import NO_AGE, Draft
from bathtub.reading.columns.roles.statuses import ask_about_status
from bathtub.reading.columns.values.status import FAILED, INTERVAL, LEFT, RUNNING
from bathtub.reading.files.table import Column


def from_times(draft: Draft) -> None:
    column = draft.columns["time"]
    numbers = draft.ages("time")
    times = numbers.values
    column.refuse(np.isnan(times), NO_AGE)
    if "time" not in draft.options.columns and len(times) > 5 and abs(times[:-1].sum() - times[-1]) < 1e-9 * times[-1]:
        problem = f"is the sum of the rows above. Delete a totals row; if it is a unit, pass --time {column.reference}."
        raise column.fault(len(times) - 1, problem)
    if numbers.plus is None:
        draft.notes.append(f"time from column {column}")
    else:
        draft.notes.append(f"time from column {column} (+ or > = running)")
        if draft.kinds is None:
            draft.kinds = np.where(numbers.plus, RUNNING, FAILED)
        column.refuse(numbers.plus & (draft.kinds != RUNNING), "marks a running unit, but its status says failed.")
    set_times(draft, times, column)


def set_times(draft: Draft, times: Array, column: Column) -> None:
    if draft.kinds is None:
        _all_failed(draft)
        draft.values["time"] = times
    elif draft.kinds.max() <= RUNNING:
        draft.values |= {"time": times, "failed": draft.kinds == FAILED}
    else:
        column.refuse(draft.kinds == INTERVAL, "is one age, but the status says interval. Pass --lower and --upper.")
        draft.values["lower"] = np.where(draft.kinds == LEFT, 0.0, times)
        draft.values["upper"] = np.where(draft.kinds == RUNNING, np.inf, times)


def _all_failed(draft: Draft) -> None:
    if draft.needs_status:
        ask_about_status(draft.roles)
        draft.notes.append("no status column, so every unit counts as failed")


def from_intervals(draft: Draft) -> None:
    low, high = ("lower" if draft.roles.has("lower") else "time"), ("upper" if draft.roles.has("upper") else "time")
    lower, upper = draft.plain_ages(low), draft.plain_ages(high)
    first, last = draft.columns[low], draft.columns[high]
    no_lower, no_upper = np.isnan(lower) | (lower == -np.inf), np.isnan(upper) | (upper == np.inf)
    first.refuse(no_lower & no_upper, NO_AGE)
    lower, upper = np.where(no_lower, 0.0, lower), np.where(no_upper, np.inf, upper)
    if draft.kinds is not None:
        running, left = draft.kinds == RUNNING, draft.kinds == LEFT
        two_ages = (lower > 0) & ~no_upper & (lower != upper)
        if high != "time":
            last.refuse(running & two_ages, "ends an interval, but the unit is running. Leave the cell empty.")
        first.refuse(left & two_ages, "begins an interval, but the status says left-censored. Correct one of them.")
        last.refuse((draft.kinds == INTERVAL) & no_upper, "leaves the interval without an end. Fill it in.")
        if low != "time":
            last.refuse((draft.kinds == FAILED) & no_upper, "gives no age by which this failed unit had failed.")
        age = np.where(no_upper, lower, upper)
        exact = (draft.kinds == FAILED) & (no_upper | (no_lower & (high == "time")))
        lower, upper = np.where(left, 0.0, np.where(running | exact, age, lower)), np.where(running, np.inf, age)
    elif not no_upper.any() and draft.needs_status:
        ask_about_status(draft.roles)
    draft.values |= {"lower": lower, "upper": upper}
    draft.notes.append(f"intervals from columns {first} and {last}")
