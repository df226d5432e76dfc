"""What real logs get wrong: one machine under several spellings, an event entered twice, outages that overlap."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading.files.grid import rows_named
from bathtub.reading.files.table import counted, listed
from bathtub.reading.logs.clues import FAILURE, PLANNED
from bathtub.reading.logs.events import Events
from bathtub.reading.vocabulary import fold

_MOST_LISTED = 10


@dataclass
class Conflicts:
    """Finds conflicts, and settles them by the user's `choice`: merge, keep, or None if there was none."""

    choice: str | None
    unsettled: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def names(self, names: list[str], codes: Array, rows: Array) -> tuple[list[str], Array]:
        """Names that differ only in case or punctuation become the commonest of them, unless they are to be kept."""
        alike = defaultdict(list)
        for index, name in enumerate(names):
            alike[re.sub(r"[\W_]", "", fold(name)) or name].append(index)
        clashes = [indices for indices in alike.values() if len(indices) > 1]
        if not clashes:
            return names, codes
        found = _listed(
            [
                listed(f"{names[i]!r} ({rows_named(rows[codes == i].tolist())})" for i in indices)
                for indices in clashes[:_MOST_LISTED]
            ],
            len(clashes),
        )
        self._report(f"names differ only in case or punctuation: {found}", "taken as one", "kept apart")
        if self.choice == "keep":
            return names, codes
        target, counts = np.arange(len(names)), np.bincount(codes[codes >= 0], minlength=len(names))
        for indices in clashes:
            target[indices] = indices[int(counts[indices].argmax())]
        kept, place = np.unique(target, return_inverse=True)
        return [names[i] for i in kept], np.where(codes >= 0, place[codes], codes)

    def events(self, events: Events, systems: list[str], dated: bool) -> Events:
        """The ordered events, with each run of repeated or overlapping ones made one, or moved to follow on."""
        is_outage = np.isin(events.kind, (FAILURE, PLANNED))
        outages = events[is_outage]
        if not len(outages):
            return events
        end = np.where(np.isnan(outages.end), outages.start, outages.end)
        back = np.roll(_latest_so_far(end, outages.opens), 1)
        repeats = ~outages.opens & (outages.start == np.roll(outages.start, 1))
        joins = repeats | (~outages.opens & (outages.start < back))
        if not joins.any():
            return events
        run = np.cumsum(~joins) - 1
        clashes = np.unique(run[joins])
        texts = []
        for members in (np.flatnonzero(run == number) for number in clashes[:_MOST_LISTED]):
            verb = "are at the same time" if repeats[members[1:]].all() else "overlap"
            rows = rows_named(np.sort(outages.row[members]).tolist())
            texts.append(f"{rows} ({systems[outages.system[members[0]]]}) {verb}")
        found = _listed(texts, len(clashes))
        if self.choice is None and not dated and (end == outages.start).all():
            # Two valve seats of one engine are replaced at one inspection: at an age, a tie is usually meant.
            self.notes.append(f"{found}: kept as separate events (--conflicts merge would make each one event)")
        else:
            self._report(found, "made one event", "kept, with no time in service between them")
        if self.choice == "keep":
            start = np.where(joins, back, outages.start)
            outages = replace(outages, start=start, end=np.maximum(outages.end, start))
        elif self.choice == "merge":
            firsts = np.flatnonzero(~joins)
            kinds, ends = np.minimum.reduceat(outages.kind, firsts), np.maximum.reduceat(outages.end, firsts)
            outages = replace(outages[firsts], kind=kinds, end=ends)
        return (outages + events[~is_outage]).in_order()

    def _report(self, found: str, if_merged: str, if_kept: str) -> None:
        if self.choice is None:
            self.unsettled.append(found)
        else:
            self.notes.append(f"{found}: {if_merged if self.choice == 'merge' else if_kept}")

    def require_settled(self, events: int, machines: int) -> None:
        if self.unsettled:
            raise InputError(
                f"among {counted(events, 'event')} of {counted(machines, 'machine')}, {'; and '.join(self.unsettled)}. "
                "Correct the log, or pass --conflicts merge to take such names as one, and such events as one. "
                "To keep them all apart, pass --conflicts keep."
            )


def _listed(texts: list[str], total: int) -> str:
    return "; ".join(texts) + (f"; and {total - len(texts)} more like these" if total > len(texts) else "")


def _latest_so_far(times: Array, opens: Array) -> Array:
    """The running maximum within each record. It runs on ranks, to which a record's number can be added exactly."""
    distinct, rank = np.unique(times, return_inverse=True)
    shift = np.cumsum(opens) * len(distinct)
    return distinct[np.maximum.accumulate(rank + shift) - shift]
