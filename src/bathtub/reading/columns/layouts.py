"""From columns with roles to lifetimes: one method for each way in which failure data are laid out."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes, RowError
from bathtub.errors import InputError
from bathtub.reading import vocabulary
from bathtub.reading.columns.dates import day_comes_first, spelled, to_days
from bathtub.reading.columns.numbers import Numbers, read_numbers
from bathtub.reading.columns.roles import Roles
from bathtub.reading.columns.status import FAILED, INTERVAL, LEFT, RUNNING
from bathtub.reading.files.cells import Cell, clean, is_missing
from bathtub.reading.files.table import CellError, Column, counted, listed

_NO_AGE = "leaves the unit without an age. Fill it in, or delete the row."
_PAIR = re.compile(r"[\[(]\s*([^\s,]+)[\s,]+([^\s,]+)\s*[\])]")


@dataclass
class Observations:
    """The arguments of Lifetimes, and where they came from. It keeps no cells, so a large table can be freed."""

    rows: Sequence[int] | Array
    cells: str
    values: dict[str, Array] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def lifetimes(self) -> Lifetimes:
        make: Callable[..., Lifetimes] = Lifetimes if "time" in self.values else Lifetimes.between
        try:
            return make(**self.values, **({"cells": self.cells} if "time" in self.values else {}))
        except RowError as error:
            origin = self.origins.get(error.field) or self.origins["time"]
            value = f"{error.value:.12g}" if isinstance(error.value, float) else repr(error.value)
            raise CellError(f"row {self.rows[error.index]}, {origin}: {value} {error.problem}") from None


class Layout:
    def __init__(self, roles: Roles) -> None:
        self.roles, self.table, self.options = roles, roles.table, roles.options
        self.columns = roles.columns
        self.kinds = None if roles.status is None else roles.status.kinds
        self.result = Observations(self.table.columns[0].rows, self.options.cells)
        self.values, self.notes = self.result.values, self.result.notes

    def observe(self) -> Observations:
        has = self.roles.has
        if self.roles.surpyval:
            self._unpack_surpyval()
        self.result.origins = {role: f"column {column}" for role, column in self.columns.items()}
        if has("start"):
            self._dates()
        elif self.options.as_of:
            raise InputError("--as-of applies only to ages from dates, with --start and --end. Leave it out.")
        elif has("lower", "upper"):
            self._intervals()
        elif has("time"):
            self._times()
        if self.roles.status is not None:
            self.notes.append(f"status from column {self.roles.status.column} ({self.roles.status.meaning})")
        self._companions()
        if has("failures"):
            self._counts_side_by_side() if has("time", "lower") else self._ages_side_by_side()
        self._describe_cells()
        if ignored := self.roles.free():
            self.notes.append(f"column{'s' * (len(ignored) > 1)} {listed(ignored, most=8)} ignored")
        return self.result

    def _read(self, column: Column) -> Numbers:
        return read_numbers(column, self.table, self.options.decimal)

    def _numbers(self, role: str) -> Array:
        numbers = self._read(self.columns[role])
        if numbers.plus is not None:
            self.columns[role].refuse(numbers.plus, "marks a running unit, which only a column of times can do.")
        return numbers.values

    def _all_failed(self) -> None:
        if not self.roles.has("failures"):
            self.roles.ask_about_status()
            self.notes.append("no status column, so every unit counts as failed")

    def _times(self) -> None:
        column = self.columns["time"]
        numbers = self._read(column)
        times = numbers.values
        column.refuse(np.isnan(times), _NO_AGE)
        if (
            "time" not in self.options.columns
            and len(times) > 5
            and abs(times[:-1].sum() - times[-1]) < 1e-9 * times[-1]
        ):
            problem = (
                f"is the sum of the rows above. Delete a totals row; if it is a unit, pass --time {column.reference}."
            )
            raise column.fault(len(times) - 1, problem)
        self.notes.append(f"time from column {column}" + " (+ or > = running)" * (numbers.plus is not None))
        if numbers.plus is not None:
            if self.kinds is None:
                self.kinds = np.where(numbers.plus, RUNNING, FAILED)
            column.refuse(numbers.plus & (self.kinds != RUNNING), "marks a running unit, but its status says failed.")
        self._set_times(times, column)

    def _set_times(self, times: Array, column: Column) -> None:
        if self.kinds is None:
            self._all_failed()
            self.values["time"] = times
        elif self.kinds.max() <= RUNNING:
            self.values |= {"time": times, "failed": self.kinds == FAILED}
        else:
            column.refuse(self.kinds == INTERVAL, "is one age, but the status says interval. Pass --lower and --upper.")
            self.values["lower"] = np.where(self.kinds == LEFT, 0.0, times)
            self.values["upper"] = np.where(self.kinds == RUNNING, np.inf, times)

    def _intervals(self) -> None:
        low, high = ("lower" if self.roles.has("lower") else "time"), ("upper" if self.roles.has("upper") else "time")
        lower, upper = self._numbers(low), self._numbers(high)
        first, last = self.columns[low], self.columns[high]
        no_lower, no_upper = np.isnan(lower) | (lower == -np.inf), np.isnan(upper) | (upper == np.inf)
        first.refuse(no_lower & no_upper, _NO_AGE)
        lower, upper = np.where(no_lower, 0.0, lower), np.where(no_upper, np.inf, upper)
        if self.kinds is not None:
            running, left = self.kinds == RUNNING, self.kinds == LEFT
            two_ages = (lower > 0) & ~no_upper & (lower != upper)
            if high != "time":
                last.refuse(running & two_ages, "ends an interval, but the unit is running. Leave the cell empty.")
            first.refuse(left & two_ages, "begins an interval, but the status says left-censored. Correct one of them.")
            last.refuse((self.kinds == INTERVAL) & no_upper, "leaves the interval without an end. Fill it in.")
            if low != "time":
                last.refuse((self.kinds == FAILED) & no_upper, "gives no age by which this failed unit had failed.")
            age = np.where(no_upper, lower, upper)
            exact = (self.kinds == FAILED) & (no_upper | (no_lower & (high == "time")))
            lower, upper = np.where(left, 0.0, np.where(running | exact, age, lower)), np.where(running, np.inf, age)
        elif not no_upper.any() and not self.roles.has("failures"):
            self.roles.ask_about_status()
        self.values |= {"lower": lower, "upper": upper}
        self.notes.append(f"intervals from columns {first} and {last}")

    def _dates(self) -> None:
        first, last = self.columns["start"], self.columns["end"]
        as_of = self.options.as_of
        if as_of and not re.search(r"\d{4}|\d[-/.]\d", as_of):
            self.columns["as_of"] = self.table.find(as_of, "--as-of")
        dated = [self.columns[role] for role in ("start", "end", "as_of") if role in self.columns]
        day_first = day_comes_first(dated) if self.options.day_first is None else self.options.day_first
        start, end, *seen = (column.map(lambda cell: to_days(cell, day_first), float) for column in dated)
        first.refuse(np.isnan(start), "leaves the unit without a start date. Fill it in, or delete the row.")
        last.refuse(end < start, "is before the unit's start date. Correct it, or give the order with --dates.")
        no_end = np.isnan(end)
        note = f"time in days from column {first} to column {last}"
        if any(re.match(r"\d\d?[-/.]\d", clean(cell)) for column in dated for cell in column.sample()):
            note += ", day first" if day_first else ", month first"
        if self.kinds is not None:
            last.refuse(no_end & (self.kinds != RUNNING), "gives no date for a unit that failed. Fill it in.")
        elif no_end.any():
            self.kinds = np.where(no_end, RUNNING, FAILED)
        if seen:
            dated[2].refuse(no_end & np.isnan(seen[0]), "gives no date on which the unit was running. Fill it in.")
            end = np.where(no_end, seen[0], end)
            note += f", or to column {dated[2]} where that is blank (running)"
        elif as_of:
            today = self._as_of(as_of)
            last.refuse(np.floor(end) > today, f"is after --as-of {spelled(today)}. Pass a later date.")
            end = np.where(no_end, today, end)
            note += f", or to {spelled(today)} where that is blank (running)"
        else:
            last.refuse(
                no_end, "means still running, but not until when. Pass the date of the data, as in --as-of 2024-12-31."
            )
        first.refuse(end < start, "is after the --as-of date. Pass a later date, or delete the row.")
        self.notes.append(note)
        self.result.origins["time"] = f"days from column {first} to column {last}"
        # Rounding to a millisecond or so lets equal ages compare equal whatever their dates.
        self._set_times(np.round(end - start, 8), last)

    def _as_of(self, text: str) -> float:
        try:
            return to_days(text, self.options.day_first)
        except ValueError as error:
            raise InputError(f"--as-of {text!r} {error}") from None

    def _companions(self) -> None:
        if self.roles.has("count"):
            self.values["count"] = self._numbers("count")
            if not self.roles.has("failures"):
                self.columns["count"].refuse(np.isnan(self.values["count"]), "is not a number of units. Fill it in.")
            self.notes.append(f"counts from column {self.columns['count']}")
        if self.roles.has("entry"):
            entry = self._numbers("entry")
            unbounded = (entry == -np.inf) | (np.isnan(entry) & self.roles.surpyval)
            self.values["entry"] = entry = np.where(unbounded, 0.0, entry)
            self.columns["entry"].refuse(np.isnan(entry), "is not an entry age. Write 0 for a unit watched from new.")
            self.notes.append(f"entry ages from column {self.columns['entry']}")
        if self.roles.has("truncation"):
            problem = "is a right truncation, which is not supported. Only late entry (left truncation) is."
            self.columns["truncation"].refuse(np.isfinite(self._numbers("truncation")), problem)
        if self.roles.has("group"):
            self.values["group"] = self._groups(self.columns["group"])
            self.notes.append(f"groups from column {self.columns['group']}")

    def _groups(self, column: Column) -> Array:
        spellings: dict[str, str] = {}

        def name(cell: Cell) -> str:
            text = clean(cell)
            if not text:
                raise ValueError("leaves the unit without a group. Fill it in, or pass --group none.")
            return spellings.setdefault(text.casefold(), text)

        return column.map(name, object)

    def _ages_side_by_side(self) -> None:
        failures, suspensions = self.columns["failures"], self.columns["suspensions"]
        ages = [self._numbers("failures"), self._read(suspensions).values]
        given = [~np.isnan(column) for column in ages]
        if (given[0] & given[1]).any():
            for column, present in zip((failures, suspensions), given, strict=True):
                column.refuse(
                    ~present & (np.cumsum(present[::-1])[::-1] > 0), "is a gap in a list of ages. Fill or close it."
                )
            if self.values:
                suspensions.refuse(given[0] & given[1], "shares its row with a failure. Give each a row of its own.")
        failures.refuse(~given[0] & ~given[1], _NO_AGE)
        if "count" in self.values:
            self.columns["count"].refuse(np.isnan(self.values["count"]), "is not a number of units. Fill it in.")
        self._stack(given, time=ages)
        self.result.origins["time"] = f"column {failures} or {suspensions}"
        self.notes.insert(0, f"failure times from column {failures}, running times from column {suspensions}")

    def _counts_side_by_side(self) -> None:
        failures, suspensions = self.columns["failures"], self.columns["suspensions"]
        if "count" in self.values or "failed" in self.values:
            raise InputError(
                f"columns {failures} and {suspensions} count the units, and so does another. Pass --count none."
            )
        counts = [np.nan_to_num(self._numbers(role), posinf=-1) for role in ("failures", "suspensions")]
        if "lower" in self.values:
            problem = "counts units withdrawn at an unknown age in the interval. Give them a row with no upper age."
            suspensions.refuse((counts[1] != 0) & (self.values["upper"] < np.inf), problem)
            failures.refuse((counts[0] != 0) & (self.values["upper"] == np.inf), "counts failures with no upper age.")
        self._stack([count != 0 for count in counts], count=counts)
        self.result.origins["count"] = f"column {failures} or {suspensions}"
        self.notes.append(f"numbers failed from column {failures}, numbers running from column {suspensions}")

    def _stack(self, keep: list[Array], **pairs: list[Array]) -> None:
        """Make two rows of each: its failures, and its suspensions."""
        source = np.concatenate([np.flatnonzero(rows) for rows in keep])
        self.values.update({name: column[source] for name, column in self.values.items()})
        for name, pair in pairs.items():
            self.values[name] = np.concatenate([column[rows] for column, rows in zip(pair, keep, strict=True)])
        if "time" in self.values:
            self.values["failed"] = np.arange(len(source)) < keep[0].sum()
        self.result.rows = np.asarray(self.result.rows)[source]

    def _unpack_surpyval(self) -> None:
        """surpyval writes an interval, and the two truncations, as [a, b] in one cell."""
        for role, halves in (("time", ("lower", "upper")), ("entry", ("entry", "truncation"))):
            column = self.columns.get(role)
            if column is not None and any(_PAIR.fullmatch(clean(cell)) for cell in column.sample()):
                labels, codes = column.distinct()
                del self.columns[role]
                for side, half in enumerate(halves, start=1):
                    ends = [match[side] if (match := _PAIR.fullmatch(clean(cell))) else cell for cell in labels]
                    self.columns[half] = Column(column.name, column.position, column.rows, ends, codes)
                self.table.columns.remove(column)

    def _describe_cells(self) -> None:
        cells = self.options.cells
        if cells == "exact":
            return
        if "time" not in self.values:
            raise InputError(f"--cells {cells} applies to single times, but these data are intervals. Leave it out.")
        times = self.values["time"][self.values.get("failed", slice(None))]
        rounded = int((times != np.floor(times)).sum())
        self.notes.append(
            f"failures on {cells} cells"
            + f", with {counted(rounded, 'non-whole time')} rounded onto them" * bool(rounded)
        )


def refuse_totals(columns: list[Column]) -> None:
    """A last row labelled Total or Mean would otherwise pass for one more unit."""
    size = len(columns[0].rows)
    for column in columns:
        for index in range(max(size - 6, 1), size):
            cell = column.cell(index)
            if not is_missing(cell) and vocabulary.TOTAL.fullmatch(" ".join(vocabulary.words(cell))):
                codes = column.distinct()[1]
                if (codes == codes[index]).sum() == 1 or "total" in clean(cell).lower():
                    raise column.fault(index, "marks a row of totals, not a unit. Delete the row.")
