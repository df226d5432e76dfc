"""The rows of lifetimes while they are being built, and the steps that every layout shares."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes, RowError
from bathtub.errors import InputError
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values import units
from bathtub.reading.columns.values.numbers import Numbers, read_numbers
from bathtub.reading.files.table import CellError

NO_AGE = "leaves the unit without an age. Fill it in, or delete the row."
# Among the values, a further column's key begins with this.
FURTHER = "further "


@dataclass
class Observations:
    """The arguments of Lifetimes, and where they came from. It keeps no cells, so a large table can be freed."""

    rows: Sequence[int] | Array
    cells: str
    values: dict[str, Array] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unit: str = ""
    covariates: dict[str, str] = field(default_factory=dict)
    mode: str | None = None

    def lifetimes(self) -> Lifetimes:
        make: Callable[..., Lifetimes] = Lifetimes if "time" in self.values else Lifetimes.between
        given: dict[str, Any] = {name: column for name, column in self.values.items() if not name.startswith(FURTHER)}
        if columns := {name.removeprefix(FURTHER): self.values[name] for name in self.values if name not in given}:
            given |= {"columns": columns, "covariates": self.covariates, "mode": self.mode}
        try:
            return make(**given, **({"cells": self.cells} if "time" in self.values else {}))
        except RowError as error:
            origin = self.origins.get(error.field) or self.origins["time"]
            value = f"{error.value:.12g}" if isinstance(error.value, float) else repr(error.value)
            raise CellError(f"row {self.rows[error.index]}, {origin}: {value} {error.problem}") from None


class Draft:
    """`kinds` is each row's status, once known. `unit` is that of the first column of ages that states one."""

    def __init__(self, roles: Roles) -> None:
        self.roles, self.table, self.options = roles, roles.table, roles.options
        self.columns = roles.columns
        self.kinds = None if roles.status is None else roles.status.kinds
        self.result = Observations(self.table.columns[0].rows, self.options.cells)
        self.values, self.notes = self.result.values, self.result.notes
        self.unit: str | None = None
        self._ages: dict[str, Numbers] = {}

    @property
    def needs_status(self) -> bool:
        """Whether nothing but a status column could say that a unit is still running."""
        return not (self.roles.has("failures", "survivors") or self.roles.status_by_group)

    def numbers(self, role: str) -> Array:
        """A column of numbers that are not ages, NaN where blank."""
        return self._unmarked(role, read_numbers(self.columns[role], self.table, self.options.decimal))

    def ages(self, role: str) -> Numbers:
        """A column of ages, in the same unit as those read before it."""
        if role not in self._ages:
            self._ages[role] = self._converted(role)
        return self._ages[role]

    def plain_ages(self, role: str) -> Array:
        """A column of ages that may not mark units as running."""
        return self._unmarked(role, self.ages(role))

    def _unmarked(self, role: str, numbers: Numbers) -> Array:
        if numbers.plus is not None:
            self.columns[role].refuse(numbers.plus, "marks a running unit, which only a column of times can do.")
        return numbers.values

    def _converted(self, role: str) -> Numbers:
        column = self.columns[role]
        numbers = read_numbers(column, self.table, self.options.decimal)
        unit = numbers.unit or units.of_heading(column)
        self.unit = self.unit or unit
        if unit is None or self.unit is None or unit == self.unit:
            return numbers
        values = units.convert(numbers.values, unit, self.unit)
        if values is None:
            raise InputError(
                f"column {column} is in {unit}s, but other ages are in {self.unit}s. Give all in one unit."
            )
        self.notes.append(f"column {column} converted from {unit}s to {self.unit}s")
        return replace(numbers, values=values)

    def stack(self, keep: list[Array], **parts: Sequence[Any]) -> None:
        """Make several rows of each. Part k has the rows `keep[k]`, and the column or constant `parts[name][k]`."""
        source = np.concatenate([np.flatnonzero(rows) for rows in keep])
        self.values.update({name: column[source] for name, column in self.values.items()})
        for name, columns in parts.items():
            pieces = [np.broadcast_to(column, rows.shape)[rows] for column, rows in zip(columns, keep, strict=True)]
            self.values[name] = np.concatenate(pieces)
        self.result.rows = np.asarray(self.result.rows)[source]
