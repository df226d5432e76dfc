"""Tables whose columns have types: DataFrames, and Parquet, Stata and SAS files."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from bathtub.errors import InputError
from bathtub.reading.cells import EXACT_INTEGERS, clean, from_object
from bathtub.reading.files import limits
from bathtub.reading.files.bulk import BulkColumn
from bathtub.reading.files.table import Column, Table

# pandas reads a zero in a SAS transport file as the smallest number of IBM's format, 16 ** -65.
_SAS_ZERO = 1e-78


def read_parquet(data: bytes) -> Table:
    from pyarrow.parquet import ParquetFile

    try:
        file = ParquetFile(pa.BufferReader(data))
        limits.enforce(file.metadata.num_rows, limits.ROWS, "rows")
        unpacked = sum(file.metadata.row_group(i).total_byte_size for i in range(file.num_row_groups))
        limits.enforce_size(unpacked, "bytes when unpacked")
        frame = file.read().to_pandas()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"it is a damaged or incomplete Parquet file ({error}). Export it again.") from None
    return read_frame(frame)


def read_stata(data: bytes) -> Table:
    """Coded values are read as their labels, which say more than the codes do."""
    with _damage("Stata"):
        try:
            frame = pd.read_stata(io.BytesIO(data))
        except ValueError:
            # pandas refuses a label that two codes share.
            frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    for name in frame.select_dtypes("float32"):
        # Stata stores 1.1 in single precision, which would widen to 1.10000002.
        frame[name] = frame[name].to_numpy().astype(str).astype(float)
    return read_frame(frame)


def read_sas(data: bytes, kind: str, encoding: str | None) -> Table:
    """`kind` is "sas7bdat" or "xport"."""
    with _damage("SAS"):
        default = "infer" if kind == "sas7bdat" else "latin-1"
        frame = pd.read_sas(io.BytesIO(data), format=kind, encoding=encoding or default)
    for name in frame.select_dtypes("float"):
        frame[name] = frame[name].mask(frame[name].abs() < _SAS_ZERO, 0.0)
    return read_frame(frame)


@contextmanager
def _damage(program: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except MemoryError:
        raise
    # On a damaged file, pandas fails with whatever error its parser meets first.
    except Exception as error:
        raise InputError(f"it is a damaged or unsupported {program} file ({error}). Export it as CSV.") from None


def read_frame(frame: pd.DataFrame) -> Table:
    """A DataFrame's columns, and then the levels of its index that have names. Rows are numbered from 1."""
    limits.enforce(len(frame), limits.ROWS, "rows")
    if frame.empty:
        raise InputError("it holds no rows of data.")
    series = list(frame.items())
    series += [(name, frame.index.get_level_values(j)) for j, name in enumerate(frame.index.names) if name is not None]
    columns = [_column(label, position, values) for position, (label, values) in enumerate(series, start=1)]
    for column in columns[frame.shape[1] :]:
        column.is_index = True
    return Table(columns)


def _column(label: object, position: int, values: Any) -> Column:
    name = "" if isinstance(label, int | np.integer) else clean(str(label))
    rows = range(1, len(values) + 1)
    if values.dtype.kind in "iuf":
        floats = values.to_numpy(dtype=float, na_value=np.nan)
        if values.dtype.kind == "f" or not (np.abs(floats) >= EXACT_INTEGERS).any():
            return BulkColumn(name, position, rows, pa.chunked_array([pa.array(floats)]))
    try:
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
    except TypeError:
        codes, distinct = pd.factorize(values.map(str), use_na_sentinel=False)
    labels = ["" if pd.isna(value) is True else from_object(value) for value in distinct.tolist()]
    return Column(name, position, rows, labels, codes)
