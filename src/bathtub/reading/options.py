"""The reading options, and their values as the command line, YAML or Python give them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from bathtub.data.chart import RETURNS_AT
from bathtub.data.covariates import parsed
from bathtub.data.lifetimes import CELLS
from bathtub.errors import InputError, unknown

OPTIONS: Mapping[str, str] = {
    "time": "the column of ages, by name or by position from 1",
    "status": "the column that says which units failed; 'none' if all did",
    "failed": "the status value that means failed, or several with commas between",
    "count": "the column of how many units each row stands for; 'none' for one each",
    "entry": "the column of ages at which units came under observation; 'none' if all were watched from new",
    "lower": "the column of ages at which units were last seen working",
    "upper": "the column of ages by which units had failed; blank if still running",
    "group": "the column that names each unit's group; 'none' to pool them",
    "sheet": "the workbook's sheet, by name or by position from 1",
    "cells": "how times were rounded to whole numbers: exact (they were not), floor, ceil or nearest",
    "start": "the column of dates on which units went into service; in a log, of the outages' starts",
    "end": "the column of dates on which units failed, blank if still running; in a log, of the outages' ends",
    "as_of": "the date on which units with no end date were still running (2024-12-31), or a column of such dates",
    "dates": "the order of a date such as 01/02/2024: day-first or month-first",
    "decimal": "the decimal mark: point or comma",
    "encoding": "a text file's encoding, such as cp1250; detected if not given",
    "survivors": "a life table's column of how many units are still working at each age; 'none' if it is not one",
    "covariates": "a column on which life depends, and its kind: linear, log, inverse, arrhenius, eyring or factor",
    "mode": "the column that names each failure's cause",
    "system": "a repair log's column of machines; 'single' for one machine; 'none' if rows are separate units",
    "part": "a log's column of components, each of which has lives of its own",
    "gap": "a log's column of times since the machine's event before",
    "in_service": "the date on which a log's machines went into service, or a column of such dates",
    "conflicts": "for a log's overlapping or repeated events, and names that nearly agree: merge or keep",
    "shipped": "a warranty chart's column of units shipped; 'none' if the table is not such a chart",
    "returns_at": "where a return lies in its period: within (the default), or at its end, as Weibull++ has it",
}
COLUMN_OPTIONS = (
    *("time", "status", "count", "entry", "lower", "upper", "group", "start", "end", "survivors", "mode"),
    *("system", "part", "gap", "shipped"),
)
LOG_OPTIONS = ("system", "part", "gap", "in_service", "conflicts")

_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ",", "dot": "."}
_ORDERS = {"day-first": True, "month-first": False, "dayfirst": True, "monthfirst": False, "dmy": True, "mdy": False}


@dataclass(frozen=True)
class Options:
    columns: Mapping[str, str | int]
    failed: tuple[str, ...]
    sheet: str | int | None
    cells: str
    as_of: str | None
    day_first: bool | None
    decimal: str | None
    encoding: str | None
    covariates: Mapping[str, str]
    in_service: str | None = None
    conflicts: str | None = None
    returns_at: str | None = None

    @classmethod
    def of(cls, **given: Any) -> "Options":
        """The options from keywords, any of which may be left out."""
        for name in given:
            if name not in OPTIONS:
                raise InputError(unknown("keyword", name, OPTIONS))
        given = dict.fromkeys(OPTIONS) | given
        cells = str(given["cells"] or "exact").strip().lower()
        if cells not in CELLS:
            raise InputError(unknown("--cells", cells, CELLS))
        return cls(
            columns={role: _reference(given[role]) for role in COLUMN_OPTIONS if given[role] is not None},
            failed=_values(given["failed"]),
            sheet=None if given["sheet"] is None else _reference(given["sheet"]),
            cells=cells,
            as_of=None if given["as_of"] is None else str(given["as_of"]).strip(),
            day_first=_choice("--dates", given["dates"], _ORDERS),
            decimal=_choice("--decimal", given["decimal"], _DECIMALS),
            encoding=None if given["encoding"] is None else str(given["encoding"]),
            covariates={c.name: c.spelled for c in parsed({} if given["covariates"] is None else given["covariates"])},
            in_service=None if given["in_service"] is None else str(given["in_service"]).strip(),
            conflicts=_choice("--conflicts", given["conflicts"], {name: name for name in ("merge", "keep")}),
            returns_at=_choice("--returns-at", given["returns_at"], {name: name for name in RETURNS_AT}),
        )


def flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def is_declined(value: object) -> bool:
    """Whether an option says that there is no such column."""
    return str(value).lower() in ("none", "false")


def is_log(options: Mapping[str, Any]) -> bool:
    return not is_declined(options.get("system"))


def _reference(value: object) -> str | int:
    if value is False:
        return "none"
    return value if type(value) is int else str(value)


def _values(failed: Any) -> tuple[str, ...]:
    if failed is None:
        return ()
    if isinstance(failed, str):
        return tuple(failed.split(","))
    return tuple(map(str, failed)) if isinstance(failed, list | tuple | set | frozenset) else (str(failed),)


def _choice(flag: str, value: object, choices: Mapping[str, Any]) -> Any:
    if value is None:
        return None
    key = str(value).strip().lower().replace("_", "-").replace(" ", "-")
    if key not in choices:
        raise InputError(unknown(flag, value, list(choices)[:2]))
    return choices[key]
