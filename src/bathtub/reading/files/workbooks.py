"""Workbooks (xlsx, xlsm, xlsb, xls, ods): which sheet, and its cells."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from bathtub.errors import InputError
from bathtub.reading import vocabulary
from bathtub.reading.files import grid
from bathtub.reading.files.cells import Cell, from_object, is_number, is_value
from bathtub.reading.files.error_cells import expose_ods_faults, find_faults
from bathtub.reading.files.table import CellError, Table, listed


def read_workbook(data: bytes, wanted: str | int | None) -> Table:
    with _damage():
        book = CalamineWorkbook.from_filelike(io.BytesIO(expose_ods_faults(data)))
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        if wanted is not None:
            name = _find(names, wanted)
        else:
            visible = [
                s.name for s in book.sheets_metadata if s.name in names and s.visible == SheetVisibleEnum.Visible
            ]
            name = _only_data(book, data, visible or names)
        rows = list(_rows(book, data, name))
    try:
        table = grid.as_list(rows) if len(rows) < grid.HEAD else None
        table = table or _table(rows)
    except InputError as error:
        raise CellError(f"sheet {name!r}: {error}") from None
    table.sheet = name if len(names) > 1 else None
    return table


def _table(rows: list[grid.Row]) -> Table:
    frame = grid.locate([cells for _, cells in rows[: grid.HEAD]])
    if frame is None:
        raise InputError("it holds no rows of numbers or dates. Each unit needs a row with its age.")
    # A column without a heading may be the status, so the table is as wide as the sheet.
    frame = grid.Frame(frame.names, frame.start, max(len(cells) for _, cells in rows), frame.titles)
    return grid.collect(rows[frame.start :], frame)


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    # A panic in calamine's Rust arrives as a BaseException.
    except BaseException as error:
        raise InputError(
            f"it is damaged, incomplete, locked by a password or not a workbook ({error}). Save it as xlsx or CSV."
        ) from None


def _find(names: list[str], wanted: str | int) -> str:
    if isinstance(wanted, str) or not 1 <= wanted <= len(names):
        for key in (str, lambda name: "".join(vocabulary.fold(name).split())):
            for name in names:
                if key(name) == key(str(wanted)):
                    return name
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"--sheet names {wanted!r}, but the sheets are {listed(map(repr, names), most=30)}.")


def _only_data(book: Any, data: bytes, names: list[str]) -> str:
    if len(names) == 1:
        return names[0]

    def holds_data(name: str) -> bool:
        cells = [cell for _, row in islice(_rows(book, data, name), grid.HEAD) for cell in row]
        return sum(map(is_number, cells)) > 1 or sum(map(is_value, cells)) > 3

    filled = list(filter(holds_data, names))
    if len(filled) != 1:
        which = "several sheets hold" if filled else "no sheet seems to hold"
        raise InputError(f"{which} data. Choose one with --sheet: {listed(map(repr, filled or names), 'or', 30)}.")
    return filled[0]


def _rows(book: Any, data: bytes, name: str) -> Iterator[grid.Row]:
    faults = find_faults(data, name, book.sheet_names.index(name))
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows += [[] for _ in range(len(rows), max(faults, default=0))]
    for number, row in enumerate(rows, start=1):
        cells: list[Cell] = [from_object(value) for value in row]
        for column, text in faults.get(number, {}).items():
            cells += [""] * (column - len(cells))
            cells[column - 1] = text if cells[column - 1] == "" else cells[column - 1]
        yield number, cells
