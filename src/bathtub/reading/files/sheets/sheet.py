"""One sheet of a workbook, and the table in it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from bathtub.errors import InputError
from bathtub.reading.cells import Cell, clean, is_value
from bathtub.reading.files import grid
from bathtub.reading.files.table import Table, counted


class Merge(NamedTuple):
    """The first and last row and column of a merged cell, counted from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """Every row from the first, though an empty one may have no cells. Hidden rows are numbered from 1."""

    rows: list[list[Cell]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)

    def table(self) -> Table:
        table = grid.as_list(list(enumerate(self.rows, start=1))) if len(self.rows) < grid.HEAD else None
        table = table or self._columns()
        if hidden := sorted(set(self.hidden).intersection(table.columns[0].rows)):
            table.notes.append(f"hidden {grid.rows_named(hidden)} included")
        return table

    def _columns(self) -> Table:
        frame = grid.locate(self.rows[: grid.HEAD])
        if frame is None:
            raise InputError("it holds no rows of numbers or dates. Each unit needs a row with its age.")
        # A column without a heading may be the status, so the table is as wide as the sheet.
        frame = replace(frame, width=max(map(len, self.rows)))
        merged = sum(self._spread(merge, frame) for merge in self.merges if merge.top >= frame.start)
        table = grid.collect(enumerate(self.rows[frame.start :], start=frame.start + 1), frame)
        if merged:
            table.notes.append(f"{counted(merged, 'merged cell')} read as holding for each row or column spanned")
        return table

    def _spread(self, merge: Merge, frame: grid.Frame) -> bool:
        """Copy a merged cell's value into the cells that it covers, and say whether there were any."""
        corner = self.rows[merge.top][merge.left : merge.left + 1] if merge.top < len(self.rows) else []
        if not corner or not clean(corner[0]):
            return False
        # Text across columns is a remark. A number across named columns, such as lower and upper, belongs to each.
        across = range(merge.left + 1, min(merge.right + 1, len(frame.names))) if is_value(corner[0]) else ()
        columns = [merge.left, *(j for j in across if frame.names[j])]
        spread = False
        for i in range(merge.top, min(merge.bottom + 1, len(self.rows))):
            # A row with nothing of its own only makes the row above it taller.
            if any(map(clean, self.rows[i])) and (i > merge.top or len(columns) > 1):
                row = self.rows[i] = self.rows[i] + [""] * (frame.width - len(self.rows[i]))
                for j in columns:
                    row[j] = corner[0]
                spread = True
        return spread
