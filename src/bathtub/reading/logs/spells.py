"""From events to the spells in service between them."""

from dataclasses import replace
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.reading.files.table import CellError
from bathtub.reading.logs.clues import END, FAILURE, PLANNED, RETIRED, SEEN, START
from bathtub.reading.logs.events import EVERY_PART, Events


def for_each_part(events: Events, parts: int) -> Events:
    """With each row that speaks of a whole machine repeated for all its parts."""
    whole = np.flatnonzero(events.part == EVERY_PART)
    copies = replace(events[whole.repeat(parts)], part=np.tile(np.arange(parts), len(whole)))
    return events[events.part != EVERY_PART] + copies


def with_beginnings(events: Events, began: Array, parts: int) -> Events:
    """The events in order, with a start for every part of each machine whose service `began` at a known time."""
    _refuse(events, events.start < began[events.system], "the event is before the machine's service began.")
    known = np.flatnonzero(~np.isnan(began))
    starts = _marks(known, np.full(len(known), EVERY_PART), began[known], START)
    return for_each_part(events + starts, parts).in_order()


def with_endings(events: Events, as_of: Array, dated: bool, has_parts: bool) -> Events:
    """The ordered events that bound a spell. A record ends where it says so, or else at its machine's `as_of`, or
    else at the machine's last row."""
    inner = ~events.closes & (events.start < np.roll(events.start, -1))
    _refuse(events, inner & (events.kind == RETIRED), "the machine leaves service, but has later events.")
    if not has_parts:
        problem = "the record ends, but the machine has later events. If this row is planned work, call it 'planned'."
        advice = "" if dated else " If the times are those between events, name their column with --gap."
        _refuse(events, inner & (events.kind == END), problem + advice)
    _refuse(events, inner & np.isnan(events.end), "the outage has no end, but the machine has later events.")
    # A date stands for the whole of its day.
    late = (np.floor(events.start) if dated else events.start) > as_of[events.system]
    _refuse(events, late, "the event is after --as-of. Pass a later one, or delete the row.")
    latest = np.nan_to_num(as_of, nan=-np.inf)
    np.fmax.at(latest, events.system, np.fmax(events.start, events.end))
    last = events[events.closes]
    last = last[~np.isin(last.kind, (END, RETIRED)) & ~np.isnan(last.end)]
    ends = _marks(last.system, last.part, latest[last.system], END)
    return (events[events.kind != SEEN] + ends).in_order()


def spells_between(events: Events, machines: int, dated: bool) -> dict[str, Any]:
    """The arrays of Repairs. A spell runs from each event's end to the start of the next in its record."""
    opens = events.opens
    first = np.flatnonzero(opens)[np.cumsum(opens) - 1]
    outage = np.nan_to_num(events.end - events.start)
    # An age is the clock less all earlier outages; on a calendar, also less the time at which the record opened.
    spent = np.cumsum(outage) - outage
    age = events.start - (spent - spent[first]) - (events.start[first] if dated else 0.0)
    if dated or outage.any():
        # Rounding to a millisecond or so lets equal ages compare equal whatever their dates.
        age = np.round(age, 8)
    failed, begin = events.kind == FAILURE, np.roll(age, 1)
    ended = ~opens & (failed | (age > begin))
    timed = failed & (outage > 0)
    retired = np.ones(machines, dtype=bool)
    retired[events.system[events.closes & (events.kind != RETIRED)]] = False
    return {
        "system": events.system[ended],
        "part": events.part[ended],
        "begin": begin[ended],
        "end": np.maximum(age, begin)[ended],
        "failed": failed[ended],
        "downtime": np.where(np.isin(events.kind, (FAILURE, PLANNED)), outage, 0.0)[ended],
        "repair_times": np.round(outage[timed], 8),
        "clock": events.start[ended],
        "repaired_system": events.system[timed],
        "repaired_part": events.part[timed],
        "retired": retired,
        "dated": dated,
        "from_new": bool((events.kind[opens] == START).all()),
    }


def _marks(system: Array, part: Array, time: Array, kind: int) -> Events:
    """Events that stand in no row of the file."""
    return Events(system, part, time, time, np.full(len(system), kind, dtype=np.int8), np.zeros(len(system), dtype=int))


def _refuse(events: Events, bad: Array, problem: str) -> None:
    if bad.any():
        raise CellError(f"row {events.row[bad].min()}: {problem}")
