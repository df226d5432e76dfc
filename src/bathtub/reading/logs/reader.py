"""`read_repairs`: a maintenance log as spells in service."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from bathtub.data.repairs import Repairs
from bathtub.errors import InputError
from bathtub.reading.logs.log import read_log
from bathtub.reading.options import OPTIONS, Options, flag, is_declined
from bathtub.reading.source import Source, logger

if TYPE_CHECKING:
    import pandas as pd


def read_repairs(
    source: str | os.PathLike[str] | pd.DataFrame,
    *,
    system: str | int | None = None,
    part: str | int | None = None,
    time: str | int | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    gap: str | int | None = None,
    status: str | int | None = None,
    failed: str | float | Sequence[str | float] | None = None,
    as_of: str | float | date | None = None,
    in_service: str | date | None = None,
    entry: str | int | None = None,
    conflicts: str | None = None,
    sheet: str | int | None = None,
    dates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    **others: object,
) -> Repairs:
    """Read a log with a row for each event, in any order, from any file that `read` takes or from a DataFrame.

    A spell in service runs from the end of one event to the start of the machine's next. Columns are found by their
    names where that is safe. They go by name, in any letter case, or by position from 1.

    Parameters
    ----------
    source : path or DataFrame
    system : str or int, optional
        The column that names each event's machine, or "single" if all events are of one.
    part : str or int, optional
        The column that names the component. Each component of each machine then has lives of its own.
    time : str or int, optional
        The column of each event's date, or of the machine's age at it. Dates give times in days.
    start, end : str or int, optional
        The columns of the times at which each outage began and ended.
    gap : str or int, optional
        The column of times since the machine's event before, for rows that are in order.
    status : str or int, optional
        The column of each event's kind: a failure, planned work, or the start or end of a record. By default it is
        looked for, and without one every event is a failure.
    failed : str, number or a sequence of them, optional
        The kinds that are failures. A spell that another kind ends is a suspension.
    as_of : str, number or date, optional
        The date or age until which the machines were watched, or a column of them. Without it, a record ends at its
        machine's last row.
    in_service : str or date, optional
        The date on which service began, or a column of them. Without it, a dated record begins at its first event.
    entry : str or int, optional
        The column of ages at which the machines came under observation.
    conflicts : {"merge", "keep"}, optional
        What to do with events that overlap or repeat, and with names that differ only in case or punctuation.
    sheet, dates, decimal, encoding : optional
        As for `read`.

    Returns
    -------
    Repairs
        The spells. Its `description` and `cautions` say what was understood, and are also logged. Check them.

    Raises
    ------
    InputError
        If the log is ambiguous or contradicts itself. The message gives the rows, and the keyword that settles it.

    Examples
    --------
    >>> import pandas as pd
    >>> import bathtub
    >>> orders = pd.DataFrame({"pump": list("ABA"), "date": ["2024-01-10", "2024-02-01", "2024-03-10"]})
    >>> bathtub.read_repairs(orders, system="pump", as_of="2024-04-01").to_frame()
      system  start  stop  length   status
    0      A    0.0  60.0    60.0   failed
    1      A   60.0  82.0    22.0  running
    2      B    0.0  60.0    60.0  running
    """
    for name, value in others.items():
        if name in OPTIONS and value not in (None, "exact") and not is_declined(value):
            raise InputError(f"{flag(name)} does not apply to a log of repairs. Leave it out, or pass --system none.")
    options = Options.of(
        system=system, part=part, time=time, start=start, end=end, gap=gap, status=status, failed=failed, as_of=as_of,
        in_service=in_service, entry=entry, conflicts=conflicts, sheet=sheet, dates=dates, decimal=decimal,
        encoding=encoding, **others,
    )  # fmt: skip
    opened = Source(source)
    with opened.named_in_errors():
        log, notes = read_log(opened.table(options), options)
    log = replace(log, description=opened.described(log, notes))
    for caution in log.cautions:
        logger.info("%s", caution)
    return log
