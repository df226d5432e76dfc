"""How much is read. Anything larger is refused before memory is spent on it."""

from bathtub.errors import InputError

FILE_BYTES = 4_000_000_000
WORKBOOK_BYTES = 1_000_000_000
SHEET_CELLS = 50_000_000
ROWS = 100_000_000


def enforce(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(
            f"it has more than the limit of {limit:,} {what}. Keep only the rows and columns that are needed, "
            "or merge equal rows and give their number in a count column."
        )
