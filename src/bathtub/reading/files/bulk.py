"""Large tables, parsed by pyarrow and left in its memory: regular delimited text, Parquet and DataFrames."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading.files import grid, limits
from bathtub.reading.files.cells import Cell, clean, from_object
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
        labels = self.values[:20_000].unique()
        # In sorted data a rare status may come last, so a column of few values is searched to its end.
        return (self.values.unique() if len(labels) < 50 else labels)[:SAMPLE].to_pylist()

    def has_gaps(self) -> bool:
        if pa.types.is_floating(self.values.type):
            return pc.any(pc.is_nan(self.values)).as_py()
        return pc.any(pc.is_in(self.values, pa.array(_BLANKS))).as_py()

    def plain_numbers(self, decimal: str | None) -> Array | None:
        if pa.types.is_floating(self.values.type):
            return self.values.to_numpy()
        numbers = np.empty(len(self.values))
        done = 0
        for chunk in self.values.chunks:
            if decimal != "." and pc.any(pc.match_substring(chunk, ".")).as_py():
                return None
            text = pc.replace_substring(chunk, ",", ".") if decimal == "," else chunk
            try:
                floats = _floats(text)
            except pa.ArrowInvalid:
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
    if separator == " " and b"  " in data:
        return None
    names = [str(j) for j in range(frame.width)]
    first_row = data[offset : offset + 65536].splitlines()[0].decode(errors="replace").split(separator)
    if not first_row[-1].strip():
        names = [str(j) for j in range(max(frame.width, len(first_row)))]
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
    if parsed.num_rows != lines or pc.any(pc.starts_with(parsed[0], "#")).as_py():
        return None
    blank = [pc.equal(pc.binary_length(column), 0).to_numpy() for column in parsed.columns]
    if not all(cells.all() for cells in blank[frame.width :]):
        return None
    empty = np.logical_and.reduce(blank)
    rows: Sequence[int] | Array = range(first_line, first_line + parsed.num_rows)
    inside: list[int] = []
    if empty.any():
        kept = np.flatnonzero(~empty)
        inside = (np.flatnonzero(empty[: kept[-1]]) + first_line).tolist()
        parsed, rows = (
            (parsed.filter(~empty), kept + first_line)
            if empty[: len(kept)].any()
            else (parsed[: len(kept)], rows[: len(kept)])
        )
    headings = frame.names + [""] * (frame.width - len(frame.names))
    columns: list[Column] = [
        BulkColumn(name, j + 1, rows, parsed[j]) for j, name in enumerate(headings) if name or not blank[j].all()
    ]
    return Table(columns, notes=grid.skipped(frame, inside))


def read_parquet(data: bytes) -> Table:
    from pyarrow.parquet import ParquetFile

    try:
        file = ParquetFile(pa.BufferReader(data))
        limits.enforce(file.metadata.num_rows, limits.ROWS, "rows")
        unpacked = sum(file.metadata.row_group(i).total_byte_size for i in range(file.num_row_groups))
        limits.enforce(unpacked, limits.FILE_BYTES, "bytes when unpacked")
        frame = file.read().to_pandas()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"it is a damaged or incomplete Parquet file ({error}). Export it again.") from None
    return read_frame(frame)


def read_frame(frame: Any) -> Table:
    """A DataFrame's columns, and its index if that has a name. Rows are numbered from 1."""
    import pandas as pd

    limits.enforce(len(frame), limits.ROWS, "rows")
    if frame.empty:
        raise InputError("it holds no rows of data.")
    series = [(name, frame.iloc[:, j]) for j, name in enumerate(frame.columns)]
    series += [(name, frame.index.get_level_values(j)) for j, name in enumerate(frame.index.names) if name is not None]
    rows = range(1, len(frame) + 1)
    columns: list[Column] = []
    for position, (label, values) in enumerate(series, start=1):
        name = "" if isinstance(label, int | np.integer) else clean(str(label))
        if values.dtype.kind in "iuf":
            floats = values.to_numpy(dtype=float, na_value=np.nan)
            columns.append(BulkColumn(name, position, rows, pa.chunked_array([pa.array(floats)])))
            continue
        try:
            codes, distinct = pd.factorize(values, use_na_sentinel=False)
        except TypeError:
            codes, distinct = pd.factorize(values.map(str), use_na_sentinel=False)
        labels = ["" if pd.isna(value) is True else from_object(value) for value in distinct.tolist()]
        columns.append(Column(name, position, rows, labels, codes))
    return Table(columns)
