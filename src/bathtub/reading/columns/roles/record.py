"""The record of which column has which role."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data.covariates import parsed
from bathtub.errors import InputError
from bathtub.reading.columns.values.numbers import read_numbers
from bathtub.reading.columns.values.status import Status
from bathtub.reading.files.table import Column, Table, listed
from bathtub.reading.options import Options

Test = Callable[[Column], object]

_MAY_SHARE = ({"status", "end"}, {"status", "group"}, {"lower", "upper"}, {"status", "mode"}, {"group", "mode"})


def covariate_role(name: str) -> str:
    return f"covariate {name}"


def _declines(reference: str, table: Table) -> bool:
    """Whether an option says that there is no such column. A config may say so with no, off or false."""
    if reference.lower() == "none":
        return not any(column.name == reference for column in table.columns)
    is_a_name = any(column.name.lower().rstrip(".") == reference.lower() for column in table.columns)
    return reference.lower() in ("no", "off", "false") and not is_a_name


class Roles:
    """The columns given a role so far: those that the user named, then those whose names or contents are plain.

    Beside the roles that are options, `failures` and `suspensions` are a pair of columns of ages or of counts, and
    `truncation` is surpyval's right truncation. `status_by_group` holds a status column for each group.
    """

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.columns: dict[str, Column] = {}
        self.declined: set[str] = set()
        self.status: Status | None = None
        self.status_by_group: list[Column] = []
        self.surpyval = False
        self._numbers: dict[Column, Array | None] = {}
        for role, reference in options.columns.items():
            if _declines(str(reference), table):
                self.declined.add(role)
                continue
            column = table.find(reference, f"--{role}")
            for other, taken in self.columns.items():
                if taken is column and {role, other} not in _MAY_SHARE:
                    raise InputError(f"--{other} and --{role} both name column {column}. Each needs its own.")
            self.columns[role] = column
        for covariate in parsed(options.covariates):
            if not covariate.parts:
                self._take_covariate(covariate.name)
        if self.has("time") and (self.has("start", "end") or (self.has("lower") and self.has("upper"))):
            raise InputError("ages come from --time, from --lower and --upper, or from --start and --end. Give one.")

    def _take_covariate(self, name: str) -> None:
        """It may be the group too; and the age at entry, or the date of the start, may well bear on life."""
        column = self.table.find(name, "--covariate")
        for other, taken in self.columns.items():
            if taken is column and other not in ("group", "entry", "start"):
                raise InputError(f"--{other} and --covariate both name column {column}. Each needs its own.")
        self.columns[covariate_role(name)] = column

    def has(self, *roles: str) -> bool:
        return any(role in self.columns for role in roles)

    def free(self, test: Test = bool) -> list[Column]:
        """The columns with no role yet that pass the test."""
        taken = {*self.columns.values(), *self.status_by_group}
        return [column for column in self.table.columns if column not in taken and test(column)]

    def is_named(self, role: str) -> bool:
        """Whether the user chose the role's column."""
        return role in self.options.columns and role not in self.declined

    def is_open(self, role: str) -> bool:
        return role not in self.columns and role not in self.declined

    def take(self, role: str, test: Test) -> None:
        if self.is_open(role) and (found := self.free(test)):
            if len(found) > 1:
                raise InputError(f"columns {listed(found)} could each be the {role}. Choose one with --{role}.")
            self.columns[role] = found[0]

    def numbers(self, column: Column) -> Array | None:
        """A column's values as evidence of its role; None unless every cell is a finite number."""
        if column not in self._numbers:
            self._numbers[column] = None
            if column.numeric:
                try:
                    # A look at a column must leave no note in the description.
                    values = read_numbers(column, replace(self.table, notes=[]), self.options.decimal).values
                except InputError:
                    return None
                if np.isfinite(values).all():
                    self._numbers[column] = values
        return self._numbers[column]
