"""A table of uninterpreted cells, which remembers where each came from."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading import vocabulary
from bathtub.reading.cells import Cell, clean, is_date, is_error, is_missing, is_number

SAMPLE = 500
UNCALCULATED = "#FORMULA!"


class CellError(InputError):
    """A fault in one row. Its message begins with the place, so that the file's name can be put before it."""


class Column:
    """Each distinct cell is held, and so interpreted, once. `codes` says which one stands in each row."""

    unit = ""  # From a row of units below the header.
    is_index = False  # Whether it is a level of a DataFrame's index.

    def __init__(self, name: str, position: int, rows: Sequence[int] | Array, labels: list[Cell], codes: Array) -> None:
        self.name, self.position, self.rows = name, position, rows
        self._distinct = labels, codes

    def distinct(self) -> tuple[list[Cell], Array]:
        return self._distinct

    def cell(self, index: int) -> Cell:
        labels, codes = self.distinct()
        return labels[codes[index]]

    def sample(self) -> list[Cell]:
        """Enough distinct cells to tell what kind of column this is."""
        return self.distinct()[0][:SAMPLE]

    def plain_numbers(self, decimal: str | None) -> Array | None:
        """All the cells as floats, where that can be had without looking at each."""
        return None

    def has_gaps(self) -> bool:
        return any(map(is_missing, self.distinct()[0]))

    def map(self, interpret: Callable[[Cell], Any], dtype: Any) -> Array:
        """Interpret every cell. `interpret` raises ValueError with the end of a sentence about the cell."""
        labels, codes = self.distinct()
        values = []
        for code, label in enumerate(labels):
            try:
                if is_error(label):
                    raise ValueError("is a spreadsheet error. Mend the formula, or type the value in.")
                values.append(interpret(label))
            except ValueError as error:
                raise self.fault(int((codes == code).argmax()), str(error)) from None
        return np.array(values, dtype=dtype)[codes]

    def fault(self, index: int, problem: str) -> CellError:
        text = clean(self.cell(index))
        what = f"{shorten(text)!r} {problem}" if text else f"the empty cell {problem}"
        if text == UNCALCULATED:
            what = "the formula has no saved value. Open the workbook in a spreadsheet program and save it again."
        return CellError(f"row {self.rows[index]}, column {self}: {what}")

    def refuse(self, bad: Array, problem: str) -> None:
        if bad.any():
            raise self.fault(int(bad.argmax()), problem)

    @cached_property
    def words(self) -> frozenset[str]:
        """The words of the name, but for a unit or a remark in brackets."""
        return frozenset(vocabulary.words(re.sub(r"\(.*?\)|\[.*?\]", " ", self.name)) or vocabulary.words(self.name))

    @cached_property
    def filled(self) -> list[Cell]:
        return [label for label in self.sample() if not is_missing(label)]

    @cached_property
    def numeric(self) -> bool:
        """Whether it is meant to hold numbers. A few bad cells must lead to a message, not to another column."""
        return 2 * sum(map(is_number, self.filled)) >= len(self.filled) > 0

    @cached_property
    def dated(self) -> bool:
        return 2 * sum(map(is_date, self.filled)) >= len(self.filled) > 0

    @property
    def reference(self) -> str:
        """How to name it on the command line."""
        if not self.name or re.search(r'["$`\\!]|^-', self.name):
            return str(self.position)
        return self.name if re.fullmatch(r"[\w.]+", self.name) else f'"{self.name}"'

    def __str__(self) -> str:
        return repr(shorten(self.name)) if self.name else str(self.position)


@dataclass
class Table:
    """`notes` go into the description. `found` keeps what took a search of every column to learn."""

    columns: list[Column]
    separator: str | None = None
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)
    found: dict[str, Any] = field(default_factory=dict)

    def find(self, reference: str | int, flag: str) -> Column:
        """The column of that name, or else at that position."""
        text = clean(str(reference))
        if isinstance(reference, str):
            for key in (str, str.casefold, lambda name: "".join(vocabulary.words(name))):
                matches = [column for column in self.columns if key(text) and key(column.name) == key(text)]
                if len(matches) > 1:
                    places = listed([str(column.position) for column in matches], "or")
                    raise InputError(f"several columns are called {text!r}. Give {flag} a position: {places}.")
                if matches:
                    return matches[0]
            matches = [column for column in self.columns if column.words == frozenset(vocabulary.words(text))]
            if len(matches) == 1 and matches[0].words:
                return matches[0]
        for column in self.columns:
            if text == str(column.position):
                return column
        raise InputError(f"{flag} names {reference!r}, but there is no such column. The columns are {self.outline()}.")

    def outline(self) -> str:
        return listed(
            f"{column.position} {column}" if column.name else f"{column} (first value {clean(column.cell(0))!r})"
            for column in self.columns
        )


def shorten(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."


def listed(things: Iterable[object], joint: str = "and", most: int = 12) -> str:
    names = list(map(str, things))
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return f" {joint} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"
