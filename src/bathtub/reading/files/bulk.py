"""Large delimited text, parsed by pyarrow and left in its memory. It must read exactly as `grid.collect` reads it."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from bathtub.arrays import Array
from bathtub.reading.cells import Cell, clean, is_missing
from bathtub.reading.files import grid, limits
from bathtub.reading.files.table import SAMPLE, Column, Table

_BLANKS = ["", "NA", "N/A", "n/a", "NULL", "null", "*", "-", "."]


class BulkColumn(Column):
    """Text or floats. Python objects are made of the distinct cells only when nothing quicker will do."""

    def __init__(self, name: str, position: int, rows: Sequence[int] | Array, values: Any) -> None:
        self.name, self.position, self.rows, self.values = name, position, rows, values

    def distinct(self) -> tuple[list[Cell], Array]:
        if not hasattr(self, "_distinct"):
            encoded = self.values.dictionary_encode().combine_chunks()
            self._distinct = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
        return self._distinct

    def cell(self, index: int) -> Cell:
        return self.values[index].as_py()

    def sample(self) -> list[Cell]:
        if not hasattr(self, "_sample"):
            labels = self.values[:20_000].unique()
            # In sorted data a rare status may come last, so a column of few values is searched to its end.
            self._sample = (self.values.unique() if len(labels) < SAMPLE else labels)[:SAMPLE].to_pylist()
        return self._sample

    def has_gaps(self) -> bool:
        if pa.types.is_floating(self.values.type):
            return pc.any(pc.is_nan(self.values)).as_py()
        if len(self.sample()) < SAMPLE:
            return any(map(is_missing, self.sample()))
        wordy = self.values.filter(pc.invert(pc.match_substring_regex(self.values, r"^ *[-+]?\d")))
        return any(map(is_missing, wordy.unique().to_pylist()))

    def plain_numbers(self, decimal: str | None) -> Array | None:
        if pa.types.is_floating(self.values.type):
            return self.values.to_numpy()
        numbers = np.empty(len(self.values))
        done = 0
        for chunk in self.values.chunks:
            if decimal != "." and pc.any(pc.match_substring(chunk, ".")).as_py():
                return None
            if decimal == "," and pc.any(pc.match_substring_regex(chunk, r",(\D|$)")).as_py():
                return None
            text = pc.replace_substring(chunk, ",", ".") if decimal == "," else chunk
            try:
                floats = _floats(text)
            except pa.ArrowInvalid:
                return None
            # Arrow takes more spellings of NaN and infinity than the row-by-row reader does.
            odd = text.filter(pc.invert(pc.is_finite(floats)))
            if not {cell.strip().lower() for cell in odd.unique().to_pylist()} <= {"nan", "inf", "-inf"}:
                return None
            numbers[done : done + len(chunk)] = floats.to_numpy(zero_copy_only=False)
            done += len(chunk)
        return numbers


def _floats(text: Any) -> Any:
    try:
        return text.cast(pa.float64())
    except pa.ArrowInvalid:
        text = pc.ascii_trim_whitespace(text)
        return pc.if_else(pc.is_in(text, pa.array(_BLANKS)), None, text).cast(pa.float64())


def read_regular(data: bytes, offset: int, separator: str, frame: grid.Frame, first_line: int) -> Table | None:
    """The rows from `offset` on; None if any needs the care of the row-by-row reader."""
    parsed = _parse(data, offset, separator, frame.width)
    if parsed is None:
        return None
    blank = [pc.equal(pc.binary_length(column), 0).to_numpy() for column in parsed.columns]
    empty = np.logical_and.reduce(blank)
    if not all(cells.all() for cells in blank[frame.width :]):
        return None
    if separator == " " and (np.logical_or.reduce(blank[: frame.width]) & ~empty).any():
        return None
    passed_over, comments = empty.copy(), 0
    for index, cells in _doubtful_rows(parsed, empty):
        if reason := grid.not_data(cells):
            passed_over[index], empty[index] = True, reason == "empty"
            comments += reason == "comment"

    rows: Sequence[int] | Array = range(first_line, first_line + parsed.num_rows)
    inside: list[int] = []
    if passed_over.all():
        return None
    if passed_over.any():
        kept = np.flatnonzero(~passed_over)
        inside = (np.flatnonzero(empty[kept[0] : kept[-1]]) + kept[0] + first_line).tolist()
        if passed_over[: len(kept)].any():
            parsed, rows = parsed.filter(~passed_over), kept + first_line
        else:
            parsed, rows = parsed[: len(kept)], rows[: len(kept)]
    columns: list[Column] = [BulkColumn(name, j + 1, rows, parsed[j]) for j, name in enumerate(frame.headings())]
    columns = [column for column in columns if column.name or any(map(clean, column.sample()))]
    frame.give_units(columns)
    return Table(columns, notes=grid.skipped(frame, inside, comments))


def _parse(data: bytes, offset: int, separator: str, width: int) -> Any:
    """An Arrow table of text, with one row for each line; None where Arrow would split a line differently."""
    limits.enforce(width, limits.COLUMNS, "columns")
    if not separator.isascii() or _splits_differently(data, offset, separator):
        return None
    first_row = data[offset : offset + 65536].splitlines()[0].decode(errors="replace").split(separator)
    if not first_row[-1].strip():
        width = max(width, len(first_row))
    names = [str(j) for j in range(width)]
    try:
        parsed = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)[offset:]),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    # Fewer rows than lines means a line break inside quotes, and then the row numbers would be wrong.
    lines = (data.count(b"\n", offset) or data.count(b"\r", offset)) + (not data.endswith((b"\n", b"\r")))
    if parsed.num_rows != lines:
        return None
    # The row-by-row reader skips the spaces after a separator.
    columns = [pc.ascii_ltrim(c, " ") if pc.any(pc.starts_with(c, " ")).as_py() else c for c in parsed.columns]
    return pa.table(columns, names=names)


def _splits_differently(data: bytes, offset: int, separator: str) -> bool:
    def holds(*pieces: bytes) -> bool:
        return any(data.find(piece, offset) >= 0 for piece in pieces)

    # Arrow lets a quotation mark on the last line go unclosed.
    if any(line.count(b'"') % 2 for line in data[-65536:].rstrip().splitlines()[-1:]):
        return True
    if separator == " ":
        # Aligned text has other gaps, and joins a remark in brackets to the cell before it.
        return holds(b"  ", b"\t", b"\xc2\xa0", b" (", b" [", b"# ", b'""')
    # Arrow does not know a quoted cell after a space.
    after_space = re.compile(rb'[\r\n%b] +"' % re.escape(separator.encode()))
    return holds(b'"') and holds(b' "') and after_space.search(data, max(offset - 1, 0)) is not None


def _doubtful_rows(parsed: Any, empty: Array) -> Iterator[tuple[int, list[str]]]:
    """The index and cells of every row that could be a comment, a rule or blank, and of few others."""
    begins_plainly = pc.ascii_is_alnum(pc.utf8_slice_codeunits(parsed[0], 0, 1)).to_numpy()
    indices = np.flatnonzero(~begins_plainly & ~empty)
    if not len(indices):
        return
    rows = parsed.take(indices)
    marked = pc.match_substring_regex(rows[0], r"[#/%]").to_numpy()
    has_digit = [pc.match_substring_regex(column, r"^[^\x1b]*\d").to_numpy() for column in rows.columns]
    doubtful = marked | ~np.logical_or.reduce(has_digit)
    cells = zip(*(column.to_pylist() for column in rows.filter(doubtful).columns), strict=True)
    yield from zip(indices[doubtful].tolist(), map(list, cells), strict=True)
