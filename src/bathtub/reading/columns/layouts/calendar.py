"""Ages as the days between two dates."""

import re

import numpy as np

from bathtub.errors import InputError
from bathtub.reading.cells import clean
from bathtub.reading.columns.layouts.ages import set_times
from bathtub.reading.columns.layouts.draft import Draft
from bathtub.reading.columns.values.dates import day_comes_first, spelled, to_days
from bathtub.reading.columns.values.status import FAILED, RUNNING


def from_dates(draft: Draft) -> None:
    first, last = draft.columns["start"], draft.columns["end"]
    as_of = draft.options.as_of
    if as_of and not re.search(r"\d{4}|\d[-/.]\d", as_of):
        draft.columns["as_of"] = draft.table.find(as_of, "--as-of")
    dated = [draft.columns[role] for role in ("start", "end", "as_of") if role in draft.columns]
    day_first = day_comes_first(dated) if draft.options.day_first is None else draft.options.day_first
    start, end, *seen = (column.map(lambda cell: to_days(cell, day_first), float) for column in dated)
    first.refuse(np.isnan(start), "leaves the unit without a start date. Fill it in, or delete the row.")
    last.refuse(end < start, "is before the unit's start date. Correct it, or give the order with --dates.")
    no_end = np.isnan(end)
    note = f"time in days from column {first} to column {last}"
    if any(re.match(r"\d\d?[-/.]\d", clean(cell)) for column in dated for cell in column.sample()):
        note += ", day first" if day_first else ", month first"
    if draft.kinds is not None:
        last.refuse(no_end & (draft.kinds != RUNNING), "gives no date for a unit that failed. Fill it in.")
    elif no_end.any():
        draft.kinds = np.where(no_end, RUNNING, FAILED)
    if seen:
        dated[2].refuse(no_end & np.isnan(seen[0]), "gives no date on which the unit was running. Fill it in.")
        end = np.where(no_end, seen[0], end)
        note += f", or to column {dated[2]} where that is blank (running)"
    elif as_of:
        today = _as_of(draft, as_of)
        last.refuse(np.floor(end) > today, f"is after --as-of {spelled(today)}. Pass a later date.")
        end = np.where(no_end, today, end)
        note += f", or to {spelled(today)} where that is blank (running)"
    else:
        last.refuse(
            no_end, "means still running, but not until when. Pass the date of the data, as in --as-of 2024-12-31."
        )
    first.refuse(end < start, "is after the --as-of date. Pass a later date, or delete the row.")
    draft.notes.append(note)
    draft.unit = "day"
    draft.result.origins["time"] = f"days from column {first} to column {last}"
    # Rounding to a millisecond or so lets equal ages compare equal whatever their dates.
    set_times(draft, np.round(end - start, 8), last)


def _as_of(draft: Draft, text: str) -> float:
    try:
        return to_days(text, draft.options.day_first)
    except ValueError as error:
        raise InputError(f"--as-of {text!r} {error}") from None
