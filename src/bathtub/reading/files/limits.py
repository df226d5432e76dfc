"""How much is read. Anything larger is refused before memory is spent on it."""

import os
import sys

from bathtub.errors import InputError

FILE_BYTES = 4_000_000_000
WORKBOOK_BYTES = 1_000_000_000
SHEET_CELLS = 50_000_000
SHEET_ROWS = 16_777_216  # As many as the largest spreadsheet has.
ROWS = 100_000_000
COLUMNS = 16_384  # As many as a spreadsheet has.
# Text is held as bytes, as Arrow's cells and as numbers. Arrow may abort the process where it finds no memory.
_MEMORY_PER_BYTE = 3

ADVICE = "Keep only the rows and columns that are needed, or merge equal rows and give their number in a count column."


def enforce(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(f"it has more than the limit of {limit:,} {what}. {ADVICE}")


def enforce_size(size: int, what: str = "bytes") -> None:
    """The limit on a file's size, which is lower where memory is short."""
    memory = _memory()
    if memory is None or memory >= _MEMORY_PER_BYTE * FILE_BYTES:
        enforce(size, FILE_BYTES, what)
    else:
        enforce(size, memory // _MEMORY_PER_BYTE, f"{what} that {memory / 1e9:.1f} GB of memory allow")


def _memory() -> int | None:
    """The machine's memory in bytes, or the cap on this process if that is less."""
    if sys.platform == "win32":
        return None
    import resource

    physical = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return physical if cap == resource.RLIM_INFINITY else min(physical, cap)


def enforce_sheet(rows: int, columns: int) -> None:
    """A sheet takes memory for its whole rectangle, however few of the cells are filled."""
    enforce(rows, SHEET_ROWS, "rows in a sheet")
    if rows * columns > SHEET_CELLS or columns > COLUMNS:
        raise InputError(
            f"it reaches row {rows:,} and column {columns:,}, past the limit of {SHEET_CELLS:,} cells in a sheet or "
            f"{COLUMNS:,} columns. Delete any stray cell far from the table, or save the table as CSV."
        )
