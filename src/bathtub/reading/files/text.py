"""Delimited and aligned text: which separator it uses, and its rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from bathtub.errors import InputError
from bathtub.reading.cells import is_value
from bathtub.reading.files import grid, limits
from bathtub.reading.files.decoding import to_utf8
from bathtub.reading.files.table import CellError, Table
from bathtub.reading.options import Options

# Below this size, importing pyarrow takes longer than the csv module takes to read the file.
BULK_BYTES = 1_000_000
# The head of a very wide table is cut short, as each separator is tried on every cell of it.
_DETECT_CHARACTERS, _HEAD_CHARACTERS = 100_000, 400_000
_LONG_LINE, _FEWEST_LONG_LINES = 1000, 6

_NONE, _SPACES, _GAPS, _TAB_RUNS = "\x1f", "spaces", "gaps", "tab runs"
_ALIGNED = {
    _SPACES: re.compile(r'"[^"]*"|(?:# +)?[^ \t]+(?: [(\[][^)\]]*[)\]])?'),
    _GAPS: re.compile(r"[^ \t]+(?: [^ \t]+)*"),
    _TAB_RUNS: re.compile(r"[^\t ][^\t]*"),
}
# In order of preference: a comma or a space is often part of a value, and a tab or a semicolon seldom is.
_SEPARATORS = ("\t", ";", "|", ",", _NONE, _SPACES, _GAPS)


def read_text(data: bytes, options: Options) -> Table:
    notes: list[str] = []
    data = to_utf8(data, options.encoding, notes)
    if len(data) > limits.ROWS:
        limits.enforce((data.count(b"\n") or data.count(b"\r")) - 1, limits.ROWS, "rows")
    lines = list(islice(_lines(data), grid.HEAD))
    is_whole = len(lines) < grid.HEAD
    if not any(line.strip() for line in lines):
        raise InputError("it is empty.")
    if re.match(r"\s*(\{\s*[\"}]|\[\s*[{\[]|<[?!a-zA-Z]\w+[ >]|%PDF)", "".join(lines[:3])[:200]):
        raise InputError("it holds JSON, markup or PDF, not a table. Save the data as CSV or xlsx.")
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.I)
    if declared:
        lines[0] = "\n"
    separator = declared[1] if declared else _detect(_opening(lines, _DETECT_CHARACTERS), options.decimal)
    opening = _opening(lines, _HEAD_CHARACTERS)
    head = _head(opening, separator)
    table = grid.as_list(head) if is_whole and len(opening) == len(lines) else None
    if table is None:
        frame = grid.locate([cells for _, cells in head])
        if frame is None:
            raise InputError("it holds no rows of numbers or dates. Each unit needs a row with its age.")
        table = _body(data, separator, frame, head[frame.start][0])
    table.separator = "," if separator == "," else ";" if separator == ";" else None
    table.notes[:0] = notes
    return table


def _opening(lines: list[str], characters: int) -> list[str]:
    """The first lines, up to about so many characters, and at least a header and a few rows of that length."""
    long_lines = 0
    for count, line in enumerate(lines, start=1):
        characters -= len(line)
        long_lines += len(line) > _LONG_LINE
        if characters < 0 and long_lines >= _FEWEST_LONG_LINES:
            return lines[:count]
    return lines


def _body(data: bytes, separator: str, frame: grid.Frame, first_line: int) -> Table:
    lines = _lines(data)
    offset = sum(len(line.encode()) for line in islice(lines, first_line - 1))
    if len(data) > BULK_BYTES and (separator not in _ALIGNED or separator == _SPACES):
        from bathtub.reading.files.bulk import read_regular

        table = read_regular(data, offset, " " if separator == _SPACES else separator, frame, first_line)
        if table is not None:
            return table
    return grid.collect(_rows(lines, separator, first_line), frame, aligned=separator in _ALIGNED)


def _lines(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")


def _rows(lines: Iterable[str], separator: str, number: int = 1) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the number of the line on which it begins."""
    if separator in _ALIGNED:
        for offset, line in enumerate(lines):
            yield number + offset, _split(line, separator)
        return
    # An unclosed quote swallows every line after it; one more line shows whether that has happened.
    reader = csv.reader(chain(lines, ["\x1e"]), delimiter=separator, skipinitialspace=True)
    first = number
    try:
        for cells in reader:
            if cells == ["\x1e"]:
                return
            spread = first + reader.line_num - number > 1
            if spread and any(cell.endswith("\x1e") or _holds_rows(cell, separator) for cell in cells):
                break
            yield number, cells
            number = first + reader.line_num
    except csv.Error:
        pass
    raise CellError(
        f"row {number}: a quotation mark is opened and not closed, or a cell is far too long. Mend the row."
    )


def _holds_rows(cell: str, separator: str) -> bool:
    return any(separator in line and any(map(is_value, line.split(separator))) for line in cell.splitlines()[1:])


def _split(line: str, separator: str) -> list[str]:
    # A no-break space separates columns like any other, except inside a number such as 1 234.
    line = re.sub(r"(?<!\d)\xa0|\xa0(?!\d{3})", " ", line) if "\xa0" in line else line
    return [cell.strip('"') for cell in _ALIGNED[separator].findall(line.rstrip("\r\n"))]


def _head(lines: list[str], separator: str) -> list[tuple[int, list[str]]]:
    rows: list[tuple[int, list[str]]] = []
    try:
        rows.extend(_rows(lines, separator))
    except CellError:
        # The head may end inside a quoted cell. A real fault is met again when the whole file is read.
        if not any(is_value(cell) for _, cells in rows for cell in cells):
            rows = [(i + 1, line.rstrip("\r\n").split(separator)) for i, line in enumerate(lines)]
    if separator == _SPACES:
        # A header over single-spaced numbers may still hold names of several words, set apart by wider gaps.
        width = _usual_width([cells for _, cells in rows if any(map(is_value, cells))])
        for i, (number, cells) in enumerate(rows):
            if len(cells) > width and len(wide := _split(lines[i], _GAPS)) == width and not any(map(is_value, wide)):
                rows[i] = number, wide
    return rows


def _usual_width(rows: list[list[str]]) -> int:
    return Counter(map(len, rows[len(rows) // 2 :])).most_common(1)[0][0] if rows else 0


def _detect(lines: list[str], decimal: str | None) -> str:
    text = "".join(lines)
    heads = {
        separator: [cells for _, cells in _head(lines, separator)]
        for separator in _SEPARATORS
        if separator == _NONE or (separator if len(separator) == 1 else " ") in text
    }
    data = {
        separator: [cells for cells in head if _is_data(cells, separator) and not grid.is_comment(cells)]
        for separator, head in heads.items()
    }
    most = max(map(len, data.values()))

    def merit(separator: str) -> tuple[bool, bool, bool]:
        frame = grid.locate(heads[separator])
        rows = data[separator][len(data[separator]) // 2 :]
        width = _usual_width(rows)
        if separator in _ALIGNED:
            even = all(len(cells) == width for cells in rows)
            named = frame is not None and len(frame.names) == width
        else:
            even = True
            named = (
                frame is not None and bool(frame.names) and all(len(grid.trimmed(c)) <= frame.width for c in rows[-3:])
            )
        return named, even, not (separator == "," == decimal)

    best = max((separator for separator in data if len(data[separator]) >= 0.6 * most), key=merit) if most else _NONE
    if (
        best == _NONE
        and decimal is None
        and most > 2
        and all(re.fullmatch(r"\d+,[01]", c[0].strip()) for c in data[best])
    ):
        raise InputError(
            f"{data[best][0][0]!r} could be one number, or a time and a status. Pass --decimal comma if it is one "
            "number; otherwise give both columns a name in the header."
        )
    return _TAB_RUNS if best == "\t" and _tabs_align(heads[best], data[best]) else best


def _is_data(cells: list[str], separator: str) -> bool:
    if separator == _NONE:
        return len(cells) == 1 and is_value(cells[0]) and cells[0].count(",") < 2 and not re.search(r"\d \d", cells[0])
    return len(cells) > 1 and any(map(is_value, cells))


def _tabs_align(head: list[list[str]], data: list[list[str]]) -> bool:
    """Whether tabs are repeated to line the columns up, so that two in a row do not mean an empty cell."""
    start = head.index(data[0])
    rows = [cells for cells in head[max(start - 1, 0) : start] if len(cells) > 1] + data
    uneven = len({len(grid.trimmed(cells)) for cells in rows}) > 1 and len(set(map(len, rows))) > 1
    return uneven and len({sum(bool(cell.strip()) for cell in cells) for cells in rows}) == 1
