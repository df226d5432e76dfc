"""What one cell looks like. A cell is text, or a float where the source itself stores a number."""

import re
import unicodedata
from datetime import date, time, timedelta
from numbers import Integral, Real

Cell = str | float

# A float holds every whole number up to this one. Those of more than 15 digits are names, and must keep them all.
EXACT_INTEGERS = 2**53
_LONG_NUMBER = 1e15

_MISSING = frozenset({"", "na", "n/a", "n.a.", "nan", "nat", "<na>", "null", "none", "-", "--", "—", ".", "*", "\\n"})
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00\x1a\ufeff\u200b-\u200f\u2060\xad]")
_ERROR = re.compile(r"#[A-ZÀ-Я/0_]+[!?]|#N/[AD]|#NV|Err:\d+|#{3,}")
_NUMBER = re.compile(r"[-+>]? ?(\d+([.,' ]\d+)*\.?|[.,]\d+)(e[-+]?\d+)?( ?[+*])?|\d+(:\d\d){1,2}(\.\d+)?", re.I)
_TWO_NUMBERS = re.compile(r"\d (?!\d{3}\b)\d|\d{4} \d|[.,]\d+ \d")
_DATE = re.compile(
    r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}\.?[- /]?[^\W\d]{3,9}\.?[- /]?\d{2,4}|[^\W\d]{3,9}\.? \d{1,2},? \d{4})"
    r"(,?[T ]\d{1,2}:\d\d.*)?"
)
WITH_UNIT = re.compile(
    r"(.*\d) ?(h|hrs?|hours?|std|s|secs?|seconds?|mins?|minutes?|d|days?|weeks?|months?|y|yrs?|years?|km|mi|miles?|"
    r"cycles?)\.?( ?\+)?",
    re.I,
)


def clean(cell: Cell) -> str:
    """The cell as plain text: no padding, invisible marks, or typographic forms of digits and signs."""
    if isinstance(cell, float):
        if _LONG_NUMBER <= abs(cell) <= EXACT_INTEGERS and cell.is_integer():
            return str(int(cell))
        return f"{cell:.15g}" if cell == cell else ""
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFKC", _INVISIBLE.sub("", cell))
        cell = " ".join(cell.replace("−", "-").replace("–", "-").replace("’", "'").split())
    return cell.strip()


def is_missing(cell: Cell) -> bool:
    return clean(cell).lower() in _MISSING


def is_error(cell: Cell) -> bool:
    """Whether it is a spreadsheet's error, such as #DIV/0!."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell.strip()) is not None


def _is_plain_number(text: str) -> bool:
    """Digits with at most one point: most cells, and quicker to tell than by any pattern."""
    return text.isascii() and text.replace(".", "", 1).isdigit()


def is_date(cell: Cell) -> bool:
    if isinstance(cell, float) or _is_plain_number(cell):
        return False
    text = clean(cell)
    return _DATE.fullmatch(text) is not None and not re.fullmatch(r"\d{1,3}(\.\d{3}){2}", text)


def is_number(cell: Cell) -> bool:
    if isinstance(cell, float):
        return cell == cell
    if _is_plain_number(cell):
        return True
    text = clean(cell)
    if with_unit := WITH_UNIT.fullmatch(text):
        text = with_unit[1]
    return _NUMBER.fullmatch(text) is not None and not _TWO_NUMBERS.search(text) and not is_date(text)


def is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell)


def from_object(value: object) -> Cell:
    """A workbook's or a DataFrame's value as a cell. Dates become ISO text, which has one reading."""
    if isinstance(value, str | float):
        return value if isinstance(value, str) else float(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Integral) and abs(int(value)) > EXACT_INTEGERS:
        return str(value)
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds() / 3600!r} hours"
    if isinstance(value, time):
        return f"{value.hour + value.minute / 60 + (value.second + value.microsecond / 1e6) / 3600!r} hours"
    return value.isoformat() if isinstance(value, date) else str(value)
