"""A log's times: dates, as days, or ages in any unit."""

import re
from collections.abc import Sequence

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading.cells import is_missing
from bathtub.reading.columns.layouts.draft import Draft
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values import units
from bathtub.reading.columns.values.dates import day_comes_first, spelled, to_days
from bathtub.reading.files.table import Column
from bathtub.reading.logs import clues
from bathtub.reading.options import Options, flag

_ISO = re.compile(r"(19[1-9]|2[01]\d)\d-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?|")
_EPOCH = np.datetime64("1899-12-30", "us")
# Each of these options is a column, or one value for all machines.
_EITHER = ("as_of", "in_service")


def day_order(columns: Sequence[Column], options: Options) -> bool:
    return day_comes_first(list(columns)) if options.day_first is None else options.day_first


def read_days(column: Column, day_first: bool) -> Array:
    """NaN where blank. Nearly every time in a log is distinct, so plain ISO ones are left to numpy."""
    labels, codes = column.distinct()
    if all(isinstance(label, str) and _ISO.fullmatch(label) for label in labels):
        try:
            return ((np.array(labels, dtype="datetime64[us]") - _EPOCH) / np.timedelta64(1, "D"))[codes]
        except ValueError:
            pass  # The reading below names the row.
    return column.map(lambda cell: to_days(cell, day_first), float)


class Clock:
    """Reads all of a log's times on one scale. The column of the role `main` says whether they are dates."""

    def __init__(self, roles: Roles, main: str) -> None:
        self.roles, self.draft = roles, Draft(roles)
        self.dated = clues.holds_dates(roles.columns[main], roles.options)
        for role in _EITHER:
            text = getattr(roles.options, role)
            if text and not self._is_value(text):
                roles.columns[role] = roles.table.find(text, flag(role))
        timed = [roles.columns[role] for role in (main, "end", *_EITHER) if roles.has(role)]
        self.day_first = not self.dated or day_order(timed, roles.options)

    def _is_value(self, text: str) -> bool:
        return bool(re.search(r"\d{4}|\d[-/.]\d", text) if self.dated else re.fullmatch(r"[\d.]+(e\+?\d+)?", text))

    @property
    def unit(self) -> str:
        return units.plural("day" if self.dated else self.draft.unit)

    def read(self, role: str) -> Array:
        """A time for each row, from the role's column or its one value. It is NaN where there is none."""
        rows = len(self.roles.table.columns[0].rows)
        if self.roles.has(role):
            column = self.roles.columns[role]
            if self.dated:
                return read_days(column, self.day_first)
            if column.dated:
                filled = column.map(lambda cell: not is_missing(cell), bool)
                column.refuse(filled, "is a date, but the events are given by age. Give all times in one way.")
            ages = self.draft.plain_ages(role)
            column.refuse((ages < 0) | np.isinf(ages), "is not an age. An age counts from the start of service.")
            return ages
        text = getattr(self.roles.options, role) if role in _EITHER else None
        if not text:
            return np.full(rows, np.nan)
        try:
            return np.full(rows, to_days(text, self.roles.options.day_first) if self.dated else float(text))
        except ValueError as error:
            raise InputError(f"{flag(role)} {text!r} {error if self.dated else 'is not an age.'}") from None

    def spelled(self, time: float) -> str:
        return spelled(time) if self.dated else f"{time:.12g}"
