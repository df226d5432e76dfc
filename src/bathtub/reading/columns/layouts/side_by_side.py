"""Rows that stand for several kinds of unit at once, each kind in a column of its own."""

import numpy as np

from bathtub.errors import InputError
from bathtub.reading.columns.layouts.draft import NO_AGE, Draft
from bathtub.reading.columns.values.status import key
from bathtub.reading.files.table import listed


def ages_side_by_side(draft: Draft) -> None:
    failures, suspensions = draft.columns["failures"], draft.columns["suspensions"]
    ages = [draft.plain_ages("failures"), draft.ages("suspensions").values]
    given = [~np.isnan(column) for column in ages]
    if (given[0] & given[1]).any():
        for column, present in zip((failures, suspensions), given, strict=True):
            column.refuse(
                ~present & (np.cumsum(present[::-1])[::-1] > 0), "is a gap in a list of ages. Fill or close it."
            )
        if draft.values:
            suspensions.refuse(given[0] & given[1], "shares its row with a failure. Give each a row of its own.")
    failures.refuse(~given[0] & ~given[1], NO_AGE)
    if "count" in draft.values:
        draft.columns["count"].refuse(np.isnan(draft.values["count"]), "is not a number of units. Fill it in.")
    draft.stack(given, time=ages, failed=[True, False])
    draft.result.origins["time"] = f"column {failures} or {suspensions}"
    draft.notes.insert(0, f"failure times from column {failures}, running times from column {suspensions}")


def counts_side_by_side(draft: Draft) -> None:
    failures, suspensions = draft.columns["failures"], draft.columns["suspensions"]
    if "count" in draft.values or "failed" in draft.values:
        raise InputError(
            f"columns {failures} and {suspensions} count the units, and so does another. Pass --count none."
        )
    counts = [np.nan_to_num(draft.numbers(role), posinf=-1) for role in ("failures", "suspensions")]
    if "lower" in draft.values:
        problem = "counts units withdrawn at an unknown age in the interval. Give them a row with no upper age."
        suspensions.refuse((counts[1] != 0) & (draft.values["upper"] < np.inf), problem)
        failures.refuse((counts[0] != 0) & (draft.values["upper"] == np.inf), "counts failures with no upper age.")
    draft.stack([count != 0 for count in counts], count=counts, failed=[True, False])
    if "lower" in draft.values:
        del draft.values["failed"]
    draft.result.origins["count"] = f"column {failures} or {suspensions}"
    draft.notes.append(f"numbers failed from column {failures}, numbers running from column {suspensions}")


def status_by_group(draft: Draft) -> None:
    """GraphPad Prism's layout: 1 is a failure and 0 a running unit, in the group that heads the column."""
    columns = draft.roles.status_by_group
    told = {key(value) for value in draft.options.failed} or {"1"}
    if told not in ({"0"}, {"1"}):
        raise InputError(f"columns {listed(columns)} hold only 0 and 1. Pass --failed 1 or --failed 0.")
    (failure,) = told
    if "failed" in draft.values:
        raise InputError(f"the times mark running units, and so do columns {listed(columns)}. Pass --status none.")
    marks = [column.map(key, object) for column in columns]
    present = [(mark == "0") | (mark == "1") for mark in marks]
    columns[0].refuse(~np.any(present, axis=0), "leaves the unit with a status in no group. Fill one in.")
    draft.stack(present, failed=[mark == failure for mark in marks], group=[column.name for column in columns])
    note = f"status from columns {listed(columns)} ({failure} = failed, {1 - int(failure)} = running)"
    if "group" in draft.roles.declined:
        del draft.values["group"]
    else:
        note += ", one for each group"
    draft.notes.append(note)
