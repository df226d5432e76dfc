"""Numbers as people write them: either decimal mark, thousands separators, a unit, a plus for still running."""

import re
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.reading.cells import WITH_UNIT, Cell, clean, is_date, is_missing
from bathtub.reading.columns.values import units
from bathtub.reading.files.table import Column, Table

_FORMS = {
    ".": re.compile(r"[-+]?((\d+|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)(e[-+]?\d+)?", re.I),
    ",": re.compile(r"[-+]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?|,\d+)(e[-+]?\d+)?", re.I),
}
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_INFINITE = frozenset({"inf", "+inf", "infinity", "∞", "-inf", "-infinity"})


@dataclass(frozen=True)
class Numbers:
    """A column's values, NaN where blank. `plus` marks those written as 2500+ or >2500, if any is.

    `unit` is the one written in the cells.
    """

    values: Array
    plus: Array | None = None
    unit: str | None = None


def read_numbers(column: Column, table: Table, decimal: str | None) -> Numbers:
    plain = column.plain_numbers(decimal or _evident_mark(column, table))
    if plain is not None:
        return Numbers(plain)
    mark = decimal or _decimal_mark(column, table)
    seen: list[str] = []
    marked = False

    def interpret(cell: Cell) -> float:
        nonlocal marked
        if isinstance(cell, float):
            return cell
        if mark == "." and cell.isascii() and cell.replace(".", "", 1).isdigit():
            return float(cell)
        text, unit, plus = _parts(cell)
        marked |= plus
        if unit and unit not in seen:
            seen.append(unit)
            if len(seen) > 1:
                raise ValueError(f"is in {unit}s, but other rows are in {seen[0]}s. Give all in one unit.")
        return _number(text, mark)

    values = column.map(interpret, float)
    if seen:
        table.notes.append(f"column {column} is in {seen[0]}s")
    plus = column.map(lambda cell: _parts(cell)[2], bool) if marked else None
    return Numbers(values, plus, seen[0] if seen else None)


def _parts(cell: Cell) -> tuple[str, str, bool]:
    text = clean(cell)
    bare = text.removeprefix(">").removesuffix("+").strip() or text
    unit = "hour" if _CLOCK.fullmatch(bare) else ""
    if match := WITH_UNIT.fullmatch(bare):
        return match[1], units.named(match[2]) or "", bare != text
    return bare, unit, bare != text


def _number(text: str, mark: str) -> float:
    if _FORMS[mark].fullmatch(text):
        return float(re.sub(r"[, ']", "", text) if mark == "." else re.sub(r"[. ']", "", text).replace(",", "."))
    if is_missing(text):
        return np.nan
    if text.lower() in _INFINITE:
        return -np.inf if text.startswith("-") else np.inf
    if clock := _CLOCK.fullmatch(text):
        return int(clock[1]) + int(clock[2]) / 60 + float(clock[3] or 0) / 3600
    if is_date(text):
        raise ValueError("is a date, not an age. For ages from dates, pass --start and --end.")
    if any(form.fullmatch(text) for form in _FORMS.values()):
        name = "point" if mark == "." else "comma"
        raise ValueError(f"does not fit a decimal {name}. Write all numbers one way, or pass the right --decimal.")
    raise ValueError("is not a number. Correct it, or delete the row if it is not data.")


def _shown_mark(cells: list[Cell]) -> str | None:
    """The decimal mark, if some number can be read only one way."""
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            fits = [mark for mark, form in _FORMS.items() if form.fullmatch(_parts(cell)[0])]
            if len(fits) == 1:
                return fits[0]
    return None


def _marks_in(table: Table) -> set[str]:
    """The decimal marks that the table's columns show. They are looked for once."""
    if "marks" not in table.found:
        shown = (_shown_mark(column.sample()) for column in table.columns if column.numeric)
        table.found["marks"] = set(filter(None, shown))
    return set(table.found["marks"])


def _evident_mark(column: Column, table: Table) -> str | None:
    """The mark that `_decimal_mark` would give, where that is known without a look at every cell."""
    if shown := _shown_mark(column.sample()):
        return shown
    return "." if table.separator == "," and _marks_in(table) != {","} else None


def _decimal_mark(column: Column, table: Table) -> str:
    labels, codes = column.distinct()
    if shown := _shown_mark(labels):
        return shown
    texts = [_parts(label)[0] if isinstance(label, str) else "" for label in labels]
    doubtful = [code for code, text in enumerate(texts) if re.fullmatch(r"[-+]?\d{1,3}[.,]\d{3}", text)]
    if not doubtful:
        return "."
    signs = {texts[code][-4] for code in doubtful}
    sign = texts[doubtful[0]][-4]
    elsewhere = _marks_in(table)
    if len(elsewhere) == 1:
        return str(elsewhere.pop())
    # Thousands separators leave the numbers below 1000 bare; a fixed three decimals leave none bare.
    bare = any(text.isdigit() for text in texts) or any(isinstance(label, float) for label in labels)
    if len(signs) == 1:
        if table.separator == "," and (sign == "." or bare):
            if sign == ",":
                table.notes.append(f"commas in column {column} separate thousands")
            return "."
        if not bare and sign == ("," if table.separator == ";" else "."):
            table.notes.append(f"{texts[doubtful[0]]} in column {column} has three decimals (--decimal)")
            return sign
    raise column.fault(
        int((codes == doubtful[0]).argmax()),
        "could have three decimals, or be in the thousands. Pass --decimal point or --decimal comma.",
    )
