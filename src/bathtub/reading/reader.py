"""`read`: load a table, give its columns their roles, and say what was understood."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from bathtub.data.lifetimes import Lifetimes
from bathtub.errors import InputError
from bathtub.reading.columns.layouts import Layout, refuse_totals
from bathtub.reading.columns.roles import Roles
from bathtub.reading.files.sources import load
from bathtub.reading.files.table import CellError, Table
from bathtub.reading.options import Options

logger = logging.getLogger("bathtub")


def read(
    source: Any,
    *,
    time: str | int | None = None,
    status: str | int | None = None,
    failed: str | float | Sequence[str | float] | None = None,
    count: str | int | None = None,
    entry: str | int | None = None,
    lower: str | int | None = None,
    upper: str | int | None = None,
    group: str | int | None = None,
    sheet: str | int | None = None,
    cells: str = "exact",
    start: str | int | None = None,
    end: str | int | None = None,
    as_of: str | date | None = None,
    dates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Lifetimes:
    """Read lifetimes from a text file, a workbook, a Parquet file or a DataFrame.

    Columns are found by their names and contents. Where that leaves a doubt, InputError names the keyword that
    settles it. A column goes by name, or by position from 1; `status`, `count`, `entry` and `group` also take "none".
    The result's `description` says what was understood, and is logged.
    """
    options = Options.of(
        time=time, status=status, failed=failed, count=count, entry=entry, lower=lower, upper=upper, group=group,
        sheet=sheet, cells=cells, start=start, end=end, as_of=as_of, dates=dates, decimal=decimal, encoding=encoding,
    )  # fmt: skip
    path = Path(source).expanduser() if isinstance(source, str | os.PathLike) else None
    place = "the DataFrame" if path is None else path.name or str(path)
    try:
        table = _from_memory(source) if path is None else load(path, options)
        if table.sheet is not None:
            place += f", sheet {table.sheet!r}"
        refuse_totals(table.columns)
        roles = Roles(table, options)
        roles.assign()
        observations = Layout(roles).observe()
        notes = [*observations.notes, *table.notes, f"read from {place}"]
        del table, roles
        _release_arrow()
        data = observations.lifetimes()
    except InputError as error:
        raise InputError(f"{place}{',' if isinstance(error, CellError) else ':'} {error}") from None
    data.description = "; ".join([str(data), *notes]) + "."
    logger.info("%s", data.description)
    return data


def _from_memory(source: Any) -> Table:
    import pandas as pd

    from bathtub.reading.files.bulk import read_frame

    if not isinstance(source, pd.DataFrame | pd.Series):
        raise InputError(f"read takes a path or a DataFrame, not {type(source).__name__}. For arrays, use Lifetimes.")
    return read_frame(pd.DataFrame(source))


def _release_arrow() -> None:
    """Arrow keeps freed memory for itself, just when sorting the rows needs it."""
    if arrow := sys.modules.get("pyarrow"):
        arrow.default_memory_pool().release_unused()
