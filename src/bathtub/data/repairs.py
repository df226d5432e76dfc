"""A log of repaired machines: every row is one spell in service."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from bathtub.arrays import Array
from bathtub.data.lifetimes import Derived, Lifetimes

if TYPE_CHECKING:
    import pandas as pd

# The arrays that have an entry for each spell, and those that have one for each timed repair.
SPELLS = ("system", "part", "begin", "end", "failed", "downtime", "clock")
OUTAGES = ("repair_times", "repaired_system", "repaired_part")


@dataclass(frozen=True, eq=False, repr=False)
class Repairs:
    """The spells in service of machines that are repaired, as `read_repairs` gives them.

    A record is the spells of one machine, or of one part of one machine, in order. Ages count time in service.

    Attributes
    ----------
    systems, parts : list of str
        The names of the machines, and of their parts if the log tells those apart.
    system, part : ndarray of int
        For each spell, an index into those names.
    begin, end : ndarray
        The ages between which the spell ran.
    failed : ndarray of bool
        Whether a failure ended it. If not, planned work did, or it was still open when the record ended.
    downtime : ndarray
        The length of the outage that ended it; 0 where the log gives none.
    clock : ndarray
        When it ended on the log's own clock: a spreadsheet's day number if the log is `dated`.
    repair_times, repaired_system, repaired_part : ndarray
        The length, machine and part of every outage that a failure began, where the log gives its end.
    retired : ndarray of bool
        For each machine, whether it has left service.
    from_new : bool
        Whether ages count from the start of service. If not, they count from each record's first event.
    unit, description : str
        The unit of time if the log shows it, and what was understood.
    cautions : list of str
        What in the reading may mislead.

    Examples
    --------
    >>> import pandas as pd
    >>> import bathtub
    >>> log = bathtub.read_repairs(pd.DataFrame({"machine": list("AAB"), "hours": [400, 900, 700]}), as_of=1000)
    >>> log
    <Repairs of 2 machines: 3 failures, 2 spells still open>
    >>> log.gaps.lower.tolist()
    [100.0, 300.0, 400.0, 500.0, 700.0]
    """

    systems: list[str]
    parts: list[str]
    system: Array
    part: Array
    begin: Array
    end: Array
    failed: Array
    downtime: Array
    clock: Array
    repair_times: Array
    repaired_system: Array
    repaired_part: Array
    retired: Array
    from_new: bool = True
    dated: bool = False
    unit: str = ""
    description: str = ""
    cautions: list[str] = field(default_factory=list)

    # What a fit asks of any data.
    cells: ClassVar[str] = "exact"
    covariates: ClassVar[Mapping[str, str]] = {}
    modes: ClassVar[Mapping[str, Lifetimes]] = {}

    def derived(self, key: Hashable, make: Callable[[], Derived]) -> Derived:
        """Something worked out from the spells. It is kept, since every model asks for it again."""
        kept = vars(self).setdefault("_derived", {})
        if key not in kept:
            kept[key] = make()
        return kept[key]

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def first(self) -> Array:
        """The index of each record's first spell."""
        return np.flatnonzero((np.diff(self.system, prepend=-1) != 0) | (np.diff(self.part, prepend=-1) != 0))

    @cached_property
    def last(self) -> Array:
        """The index of each record's last spell."""
        return np.append(self.first[1:], self.n)[: len(self.first)] - 1

    @cached_property
    def record(self) -> Array:
        """The record that each spell belongs to."""
        return np.repeat(np.arange(len(self.first)), self.last - self.first + 1)

    @cached_property
    def resolution(self) -> float:
        """The shortest time that the log is seen to tell from none: 1 for whole numbers, or else the shortest spell."""
        lengths = self.end - self.begin
        return 1.0 if (self.end == np.round(self.end)).all() else float(lengths.min(where=lengths > 0, initial=np.inf))

    @cached_property
    def lengths(self) -> Array:
        """Of the spells. No life is zero, so one between two failures at the same time gets half the resolution."""
        lengths = self.end - self.begin
        if self.dated:
            # Rounding to a millisecond or so lets equal lengths compare equal whatever their dates.
            lengths = np.round(lengths, 8)
        return np.where(lengths > 0, lengths, self.resolution / 2)

    @cached_property
    def gaps(self) -> Lifetimes:
        """The spells as lifetimes, grouped by part. One that no failure ended is running."""
        group = np.array(self.parts, dtype=object)[self.part] if self.parts else None
        return Lifetimes(self.lengths, self.failed, group=group)

    @property
    def n(self) -> int:
        """The number of spells."""
        return len(self.end)

    @property
    def failures(self) -> int:
        """The number of spells that ended in a failure."""
        return int(self.failed.sum())

    @property
    def censored(self) -> int:
        """The number of spells that did not."""
        return self.n - self.failures

    @property
    def oldest(self) -> float:
        """The greatest age that was watched. Anything later is extrapolation."""
        return float(self.end.max())

    def subset(self, spells: Array) -> Repairs:
        """The log of the spells that a mask picks: whole records, or their beginnings."""
        return replace(self, **{name: getattr(self, name)[spells] for name in SPELLS})

    @cached_property
    def by_part(self) -> dict[str, Repairs]:
        """Each part's own log; or the whole log, under an empty name, if it has no parts."""
        if not self.parts:
            return {"": self}
        logs = {}
        for index in np.unique(self.part).tolist():
            outages = {name: getattr(self, name)[self.repaired_part == index] for name in OUTAGES}
            logs[self.parts[index]] = replace(self.subset(self.part == index), **outages)
        return logs

    def columns(self) -> dict[str, Array]:
        """The spells as a table, by column."""
        status = np.where(self.failed, "failed", "planned")
        status[self.last] = np.where(self.failed[self.last], "failed", "running")
        names = {"system": np.array(self.systems, dtype=object)[self.system]}
        if self.parts:
            names["part"] = np.array(self.parts, dtype=object)[self.part]
        length = np.round(self.end - self.begin, 8)
        return names | {"start": self.begin, "stop": self.end, "length": length, "status": status}

    def to_frame(self) -> pd.DataFrame:
        """A row for each spell: its system, any part, the ages at start and stop, its length and its status."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def __str__(self) -> str:
        def counted(number: int, noun: str) -> str:
            return f"{number} {noun}{'s' * (number != 1)}"

        still_open = int((~self.failed[self.last]).sum())
        parts = f" with {counted(len(self.parts), 'part')}" if self.parts else ""
        planned = f", {self.censored - still_open} planned" if self.censored > still_open else ""
        return (
            f"{counted(len(self.systems), 'machine')}{parts}: {counted(self.failures, 'failure')}{planned}, "
            f"{counted(still_open, 'spell')} still open"
        )

    def __repr__(self) -> str:
        return f"<Repairs of {self}>"
