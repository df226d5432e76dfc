"""Opening a workbook, and choosing its sheet."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from bathtub.errors import InputError
from bathtub.reading import vocabulary
from bathtub.reading.cells import is_number, is_value
from bathtub.reading.files import grid
from bathtub.reading.files.sheets.excel import ExcelBook
from bathtub.reading.files.sheets.ods import OdsBook
from bathtub.reading.files.table import CellError, Table, listed


def read_workbook(data: bytes, wanted: str | int | None) -> Table:
    with _damage():
        is_ods = data.startswith(b"PK") and "content.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()
        book = OdsBook(data) if is_ods else ExcelBook(data)
        name = _only_data(book) if wanted is None else _find(book.names, wanted)
        sheet = book.sheet(name)
    try:
        table = sheet.table()
    except InputError as error:
        raise CellError(f"sheet {name!r}: {error}") from None
    table.sheet = name if len(book.names) > 1 else None
    return table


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


def _only_data(book: ExcelBook | OdsBook) -> str:
    names = book.visible or book.names
    if len(names) == 1:
        return names[0]

    def holds_data(name: str) -> bool:
        cells = [cell for row in book.sheet(name).rows[: grid.HEAD] for cell in row]
        return sum(map(is_number, cells)) > 1 or sum(map(is_value, cells)) > 3

    filled = list(filter(holds_data, names))
    if len(filled) != 1:
        which = "several sheets hold" if filled else "no sheet seems to hold"
        raise InputError(f"{which} data. Choose one with --sheet: {listed(map(repr, filled or names), 'or', 30)}.")
    return filled[0]
