"""A log's rows as events: which machine and part, when, and of what kind."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading.cells import Cell, clean, is_missing
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values.status import key
from bathtub.reading.files.table import Column
from bathtub.reading.logs import clues
from bathtub.reading.logs.clock import Clock
from bathtub.reading.logs.clues import FAILURE, PLANNED, SEEN

# The part of a row that speaks of the whole machine.
EVERY_PART = -1
_AGE_WORDS = frozenset({"age", "cumulative", "cum", "total", "odometer", "meter", "mileage"})


@dataclass(frozen=True)
class Events:
    """An event lasts from `start` to `end`, which is NaN for an outage that is not over. `row` is in the file."""

    system: Array
    part: Array
    start: Array
    end: Array
    kind: Array
    row: Array

    def __getitem__(self, picked: Array) -> Events:
        return Events(*(column[picked] for column in vars(self).values()))

    def __len__(self) -> int:
        return len(self.kind)

    def __add__(self, other: Events) -> Events:
        return Events(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    def in_order(self) -> Events:
        return self[np.lexsort((self.kind, self.start, self.part, self.system))]

    @property
    def opens(self) -> Array:
        """Which of the ordered events are the first of their record."""
        return (np.diff(self.system, prepend=-2) != 0) | (np.diff(self.part, prepend=-2) != 0)

    @property
    def closes(self) -> Array:
        return np.roll(self.opens, -1)


def read_names(column: Column) -> tuple[list[str], Array]:
    """The distinct names, in their natural order (P2 before P10), and each row's index among them; −1 for a blank."""
    labels, codes = column.distinct()
    texts = ["" if is_missing(label) else clean(label) for label in labels]

    def natural(name: str) -> list[str | int]:
        return [int(piece) if i % 2 else piece for i, piece in enumerate(re.split(r"([0-9]+)", name))]

    names = sorted(set(texts) - {""}, key=lambda name: (natural(name), name))
    index = {name: i for i, name in enumerate(names)}
    return names, np.array([index.get(text, -1) for text in texts])[codes]


def event_times(roles: Roles, clock: Clock, main: str, events: Events, cautions: list[str]) -> Events:
    """The events, which are in the order of the file, with their times."""
    column, kind = roles.columns[main], events.kind
    start = clock.read(main)
    if roles.has("in_service"):
        # A machine that has had no event is listed with only the date on which its service began.
        idle = np.isnan(start) & ~np.isnan(began := clock.read("in_service"))
        start, kind = np.where(idle, began, start), np.where(idle, SEEN, kind)
    column.refuse(np.isnan(start), "leaves the event without a time. Fill it in, or delete the row.")
    order = np.lexsort((events.part, events.system))
    opens = events[order].opens
    if main == "gap":
        start = _accumulated(start, order, opens)
        kind = np.where(kind == clues.END, PLANNED, kind)
    elif main == "time" and not clock.dated:
        cautions += _doubt_ages(roles, start[order], opens, order)
    end = start
    if roles.has("end"):
        end = np.where(np.isin(kind, (FAILURE, PLANNED)), clock.read("end"), start)
        roles.columns["end"].refuse(end < start, "is before the outage began. Correct it, or check --dates.")
    if roles.has("entry"):
        kind = _without_cuts(roles, clock, start, kind, events)
    return Events(events.system, events.part, start, end, kind, events.row)


def _accumulated(gaps: Array, order: Array, opens: Array) -> Array:
    """Ages from the times between events. Each record is summed apart, so that rounding does not carry over."""
    ages = np.empty(len(gaps))
    ages[order] = np.concatenate([np.cumsum(own) for own in np.split(gaps[order], np.flatnonzero(opens)[1:])])
    return ages


def _doubt_ages(roles: Roles, ages: Array, opens: Array, order: Array) -> list[str]:
    """Ages rise from row to row, or fall, unless the log is sorted by something else. Times between events do not."""
    column, steps = roles.columns["time"], np.diff(ages)[~opens[1:]]
    if clues.is_gap(column):
        return [f"Column {column} was read as ages. If it holds times between failures, pass --gap, not --time."]
    if column.words & _AGE_WORDS or min((steps > 0).sum(), (steps < 0).sum()) <= 0.2 * len(steps):
        return []
    by_machine = (np.diff(order)[~opens[1:]] == 1).all()
    if by_machine and not roles.is_named("time"):
        raise InputError(
            f"column {column} goes up and down within a machine. Pass --gap {column.reference} if it holds the time "
            f"since the event before, or --time {column.reference} if it holds the machine's age."
        )
    return [
        f"Column {column} was read as each machine's age, though its rows are not in that order. If it holds the time "
        f"since the event before, pass --gap {column.reference}."
    ]


def _without_cuts(roles: Roles, clock: Clock, stop: Array, kind: Array, events: Events) -> Array:
    """A machine has one age of entry, or its rows are stretches that follow on. A stretch's mere end is no event."""
    entry, column = clock.read("entry"), roles.columns["entry"]
    column.refuse(np.isnan(entry), "is not an entry age. Write 0 for a machine watched from new.")
    column.refuse(entry > stop, "is after the event. Entry is the machine's age when the log began.")
    order = np.lexsort((stop, entry, events.part, events.system))
    later = ~events[order].opens[1:]
    if (np.diff(entry[order])[later] == 0).all():
        return kind
    hole = np.zeros(len(stop), dtype=bool)
    hole[order[1:]] = later & (entry[order[1:]] != stop[order[:-1]])
    column.refuse(hole, "is not where the machine's row before it stops. A record must have no holes or overlaps.")
    if not roles.has("status"):
        return kind

    def says_planned(cell: Cell) -> bool:
        return len(key(cell)) > 1 and clues.event_kind(key(cell)) == PLANNED

    return np.where((kind == FAILURE) | roles.columns["status"].map(says_planned, bool), kind, SEEN)
