"""Choosing the layout that the roles imply, and adding the columns that any layout may have."""

import re

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading.cells import Cell, clean
from bathtub.reading.columns.layouts.ages import from_intervals, from_times
from bathtub.reading.columns.layouts.calendar import from_dates
from bathtub.reading.columns.layouts.causes import add_causes, hints
from bathtub.reading.columns.layouts.draft import Draft, Observations
from bathtub.reading.columns.layouts.life_table import from_life_table
from bathtub.reading.columns.layouts.side_by_side import ages_side_by_side, counts_side_by_side, status_by_group
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values import units
from bathtub.reading.files.table import Column, counted, listed

_PAIR = re.compile(r"[\[(]\s*([^\s,]+)[\s,]+([^\s,]+)\s*[\])]")


def observe(roles: Roles) -> Observations:
    """The rows of lifetimes that the columns give, with notes on how they were read."""
    draft = Draft(roles)
    if roles.surpyval:
        _unpack_surpyval(draft)
    draft.result.origins = {role: f"column {column}" for role, column in roles.columns.items()}
    if roles.has("start"):
        from_dates(draft)
    elif roles.options.as_of:
        raise InputError("--as-of applies only to ages from dates, with --start and --end. Leave it out.")
    elif roles.has("lower", "upper"):
        from_intervals(draft)
    elif roles.has("time"):
        from_times(draft)
    else:
        draft.ages("failures")  # Its unit is that of the other ages, so it is read before them.
    if roles.status is not None:
        draft.notes.append(f"status from column {roles.status.column} ({roles.status.meaning})")
    _companions(draft)
    add_causes(draft)
    if roles.has("survivors"):
        from_life_table(draft)
    elif roles.status_by_group:
        status_by_group(draft)
    elif roles.has("failures") and roles.has("time", "lower"):
        counts_side_by_side(draft)
    elif roles.has("failures"):
        ages_side_by_side(draft)
    _describe_cells(draft)
    draft.result.unit = units.plural("day" if roles.has("start") else draft.unit)
    if ignored := roles.free():
        noun = "columns" if len(ignored) > 1 else "column"
        draft.notes.append(f"{noun} {listed(ignored, most=8)} ignored")
    draft.notes += hints(draft)
    return draft.result


def _companions(draft: Draft) -> None:
    if draft.roles.has("count"):
        draft.values["count"] = draft.numbers("count")
        if not draft.roles.has("failures"):
            draft.columns["count"].refuse(np.isnan(draft.values["count"]), "is not a number of units. Fill it in.")
        draft.notes.append(f"counts from column {draft.columns['count']}")
    if draft.roles.has("entry"):
        entry = draft.plain_ages("entry")
        unbounded = (entry == -np.inf) | (np.isnan(entry) & draft.roles.surpyval)
        draft.values["entry"] = entry = np.where(unbounded, 0.0, entry)
        draft.columns["entry"].refuse(np.isnan(entry), "is not an entry age. Write 0 for a unit watched from new.")
        draft.notes.append(f"entry ages from column {draft.columns['entry']}")
    if draft.roles.has("truncation"):
        problem = "is a right truncation, which is not supported. Only late entry (left truncation) is."
        draft.columns["truncation"].refuse(np.isfinite(draft.numbers("truncation")), problem)
    if draft.roles.has("group"):
        draft.values["group"] = _groups(draft.columns["group"])
        draft.notes.append(f"groups from column {draft.columns['group']}")


def _groups(column: Column) -> Array:
    spellings: dict[str, str] = {}

    def name(cell: Cell) -> str:
        text = clean(cell)
        if not text:
            raise ValueError("leaves the unit without a group. Fill it in, or pass --group none.")
        return spellings.setdefault(text.casefold(), text)

    return column.map(name, object)


def _unpack_surpyval(draft: Draft) -> None:
    """surpyval writes an interval, and the two truncations, as [a, b] in one cell."""
    for role, halves in (("time", ("lower", "upper")), ("entry", ("entry", "truncation"))):
        column = draft.columns.get(role)
        if column is not None and any(_PAIR.fullmatch(clean(cell)) for cell in column.sample()):
            labels, codes = column.distinct()
            del draft.columns[role]
            for side, half in enumerate(halves, start=1):
                ends = [match[side] if (match := _PAIR.fullmatch(clean(cell))) else cell for cell in labels]
                draft.columns[half] = Column(column.name, column.position, column.rows, ends, codes)
            draft.table.columns.remove(column)


def _describe_cells(draft: Draft) -> None:
    cells = draft.result.cells
    if cells == "exact":
        return
    if "time" not in draft.values:
        raise InputError(f"--cells {cells} applies to single times, but these data are intervals. Leave it out.")
    times = draft.values["time"][draft.values.get("failed", slice(None))]
    rounded = int((times != np.floor(times)).sum())
    note = f"failures on {cells} cells"
    if rounded:
        note += f", with {counted(rounded, 'non-whole time')} rounded onto them"
    draft.notes.append(note)
