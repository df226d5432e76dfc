"""Which events of a log are failures, which are planned work, and which only begin or end a record."""

import shlex

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.cells import Cell, clean, is_missing
from bathtub.reading.columns.roles import clues as lifetime_clues
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values.status import FAILED, key, read_status
from bathtub.reading.files.table import Column, listed
from bathtub.reading.logs import clues
from bathtub.reading.logs.clues import FAILURE, PLANNED

_MEANINGS = ("start of service", "failure", "no failure", "seen running", "end of the record", "left service")
_ALL_FAILED = (
    "Every replacement counts as a failure. If some were planned, the parts last longer than they seem to: mark those "
    "in a column, and name it with --status."
)


def read_kinds(roles: Roles, notes: list[str], cautions: list[str]) -> Array:
    """The kind of each row. It adds what it understood to `notes`, and its doubts to `cautions`."""
    _find_status(roles)
    if not roles.has("status"):
        if roles.options.failed:
            raise InputError(f"--failed needs a column: name it with --status. They are {roles.table.outline()}.")
        notes.append("every event counts as a failure")
        if roles.is_open("status"):
            cautions += _unused_kinds(roles) or [_ALL_FAILED] * roles.has("part")
        return np.full(len(roles.table.columns[0].rows), FAILURE, dtype=np.int8)
    column = roles.columns["status"]
    labels, codes = column.distinct()
    kinds = _kinds(column, roles)
    by_label = np.empty(len(labels), dtype=int)
    by_label[codes] = kinds
    legend = [
        f"{listed([clean(labels[i]) or 'blank' for i in np.flatnonzero(by_label == kind)], 'or', 6)} = {meaning}"
        for kind, meaning in enumerate(_MEANINGS)
        if kind in by_label
    ]
    notes.append(f"kinds of event from column {column} ({', '.join(legend)})")
    return kinds


def _find_status(roles: Roles) -> None:
    def tells_kinds_apart(column: Column) -> bool:
        kinds = clues.spoken_kinds(column)
        return len(kinds) > 1 and (PLANNED in kinds or (FAILURE in kinds and len(kinds - {None}) > 1))

    roles.take("status", tells_kinds_apart)
    # A status that is the same in every row, such as "closed", is the work order's, unless it speaks of events.
    roles.take(
        "status",
        lambda c: (
            lifetime_clues.is_named_status(c) and (len(c.sample()) > 1 or c.numeric or any(clues.spoken_kinds(c)))
        ),
    )
    typed = roles.free(lambda column: FAILURE in clues.spoken_kinds(column))
    if roles.options.failed:
        wanted = set(map(key, roles.options.failed))
        roles.take("status", lambda column: not column.numeric and wanted <= set(map(key, column.filled)))
    elif not typed:
        roles.take("status", clues.is_planned_flag)


def _kinds(column: Column, roles: Roles) -> Array:
    def said(cell: Cell) -> int:
        kind = None if is_missing(cell) else clues.event_kind(key(cell))
        return -1 if kind is None else kind

    failed = roles.options.failed
    if not failed and clues.is_planned_flag(column):
        return column.map(lambda cell: PLANNED if key(cell) in v.YES else FAILURE, np.int8)
    kinds = column.map(said, np.int8)
    if not failed and (kinds >= 0).all():
        return kinds
    if not failed and PLANNED in clues.spoken_kinds(column):
        column.refuse(column.map(is_missing, bool), "leaves the kind of event unknown. Fill it in.")
        likely = [clean(cell) for cell in column.filled if said(cell) in (FAILURE, -1)]
        raise InputError(
            f"column {column} holds {listed(map(repr, map(clean, column.filled)), most=8)}, and which are failures is "
            f"not certain. List them, as in --failed {shlex.quote(','.join(likely))}."
        )
    is_failure = read_status(column, failed, roles.is_named("status")).kinds == FAILED
    return np.where(is_failure, FAILURE, np.where(np.isin(kinds, (-1, FAILURE)), PLANNED, kinds)).astype(np.int8)


def _unused_kinds(roles: Roles) -> list[str]:
    """Columns that may say that some events were no failures."""
    advice = []
    for column in roles.free(lambda column: len(column.filled) > 1):
        if clues.is_planned_flag(column):
            advice.append(f"if column {column} marks planned work, pass --status {column.reference}")
        elif FAILURE in clues.spoken_kinds(column) and column.words & {"type", "kind", "class", "event"}:
            labels, codes = column.distinct()
            tally = listed([f"{count} {clean(label)}" for label, count in zip(labels, np.bincount(codes), strict=True)])
            first = next(clean(cell) for cell in column.filled if clues.event_kind(key(cell)) == FAILURE)
            advice.append(
                f"column {column} has {tally}: to count only some, pass --status {column.reference} "
                f"--failed {shlex.quote(first)}"
            )
    return [f"Every event counts as a failure, but {'; and '.join(advice)}."] if advice else []
