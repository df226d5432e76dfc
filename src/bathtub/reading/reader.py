"""`read`: load a table, give its columns their roles, and say what was understood."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING

from bathtub.data.lifetimes import Lifetimes
from bathtub.errors import InputError
from bathtub.reading.columns.layouts.observe import observe
from bathtub.reading.columns.roles.assign import assign_roles
from bathtub.reading.files.table import listed
from bathtub.reading.logs.notice import ask_about_spans, ask_about_system
from bathtub.reading.options import LOG_OPTIONS, Options, flag, is_declined
from bathtub.reading.source import Source
from bathtub.reading.warranty.layout import find_chart
from bathtub.reading.warranty.nevada import read_chart

if TYPE_CHECKING:
    import pandas as pd


def read(
    source: str | os.PathLike[str] | pd.DataFrame | pd.Series,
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
    survivors: str | int | None = None,
    covariates: Mapping[str, str] | None = None,
    mode: str | int | None = None,
    system: str | None = None,
    shipped: str | int | None = None,
    returns_at: str | None = None,
    **misspelt: object,
) -> Lifetimes:
    """Read lifetimes from a text file, a workbook, a Parquet, Stata or SAS file, or a DataFrame.

    Columns are found by their names and their values, so most files need no keyword. Where two readings are plausible,
    InputError lists them, the likelier first, each with the keyword that chooses it (`--as-of` there is `as_of` here).
    A column goes by name, in any letter case, or by position from 1.

    Parameters
    ----------
    source : path, DataFrame or Series
        The data. A file's format is told from its contents, and text may be compressed.
    time : str or int, optional
        The column of ages.
    status : str or int, optional
        The column that says which units failed, or "none" if all did.
    failed : str, number or a sequence of them, optional
        The status values that mean failed. Every other value means still running.
    count : str or int, optional
        The column of how many units each row stands for, or "none" for one each.
    entry : str or int, optional
        The column of ages at which units came under observation, or "none" if all were watched from new.
    lower, upper : str or int, optional
        The columns of ages between which each unit failed. A blank `upper` is a unit still running.
    group : str or int, optional
        The column that names each unit's group, or "none" to pool them.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 1.
    cells : {"exact", "floor", "ceil", "nearest"}, default "exact"
        How the times were rounded to whole numbers.
    start, end : str or int, optional
        The columns of dates on which units went into service and failed. Ages are then in days.
    as_of : str or date, optional
        The date on which units with no end date were still running, or a column of such dates.
    dates : {"day-first", "month-first"}, optional
        The order of a date such as 01/02/2024, where no other date shows it.
    decimal : {"point", "comma"}, optional
        The decimal mark, where no number shows it.
    encoding : str, optional
        A text file's encoding, such as "cp1250". It is detected if not given.
    survivors : str or int, optional
        A life table's column of how many units are still working at each age, or "none" if the table is not one.
    covariates : mapping of str to str, optional
        The columns on which life depends, each with its kind: "linear", "log", "inverse", "arrhenius" or "eyring"
        (in °C; "arrhenius_kelvin" and "eyring_kelvin" otherwise), or "factor". "log+square" adds a term's square,
        "factor:north" chooses the baseline, and `{"celsius*volts": "product"}` multiplies two covariates.
    mode : str or int, optional
        The column that names each failure's cause. A failure with none is of the mode "unknown". If no column gives
        the status, a unit with no mode is still running.
    system : {"none"}, optional
        Says that the rows are separate units, though a machine's name repeats. For a log, use `read_repairs`.
    shipped : str or int, optional
        A warranty (Nevada) chart's column of units shipped, or "none" if the table is not one.
    returns_at : {"within", "end"}, default "within"
        Whether a return in a unit's k-th period lies between ages k − 1 and k, or at k as Weibull++ has it.

    Returns
    -------
    Lifetimes
        The data. Its `description` says what was understood, and is also logged. Check it.

    Raises
    ------
    InputError
        If the data are ambiguous, a cell is bad, or a keyword is unknown. The message says where, and what to do.

    Examples
    --------
    >>> import pandas as pd
    >>> import bathtub
    >>> pumps = pd.DataFrame({"hours": [120, 340, 800, 800], "code": ["leak", "wear", "ok", "ok"]})
    >>> data = bathtub.read(pumps, status="code", failed=["leak", "wear"])
    >>> data
    <Lifetimes of 4 units: 2 failed, 2 still running>
    >>> data.description.split("; ")[1:3]
    ["time from column 'hours'", "status from column 'code' (leak or wear = failed, ok = running)"]
    """
    if not is_declined(system):
        raise InputError("A log of repairs is read by bathtub.read_repairs, which takes the same keywords.")
    for name in LOG_OPTIONS:
        if not is_declined(misspelt.get(name)):
            raise InputError(f"{flag(name)} is for a log of repairs. Name the column of machines with --system too.")
    options = Options.of(
        time=time, status=status, failed=failed, count=count, entry=entry, lower=lower, upper=upper, group=group,
        sheet=sheet, cells=cells, start=start, end=end, as_of=as_of, dates=dates, decimal=decimal, encoding=encoding,
        survivors=survivors, covariates=covariates, mode=mode, system=system, shipped=shipped,
        returns_at=returns_at, **misspelt,
    )  # fmt: skip
    opened = Source(source)
    with opened.named_in_errors():
        table = opened.table(options)
        if chart := find_chart(table, options):
            data, notes = read_chart(chart, options)
            notes += table.notes
        else:
            ask_about_system(table, options)
            observations = observe(ask_about_spans(assign_roles(table, options)))
            notes = [*observations.notes, *table.notes]
            del table
            _release_arrow()
            data = observations.lifetimes()
            data.unit = observations.unit
    if data.modes:
        tally = [f"{name} {own.failures}" for name, own in data.modes.items()]
        notes.append(f"failures by mode from column {data.mode!r}: {listed(tally)}")
    data.description = opened.described(data, notes)
    return data


def _release_arrow() -> None:
    """Arrow keeps freed memory for itself, just when sorting the rows needs it."""
    if arrow := sys.modules.get("pyarrow"):
        arrow.default_memory_pool().release_unused()
