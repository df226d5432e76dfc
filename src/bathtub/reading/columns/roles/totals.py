"""Totals that would pass for lifetimes: a last row of sums, or the time in service of a whole fleet."""

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.cells import clean, is_missing
from bathtub.reading.columns.roles import clues
from bathtub.reading.columns.roles.counts import whole_columns
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values import units
from bathtub.reading.files.table import Column


def refuse_totals_row(columns: list[Column]) -> None:
    """A last row labelled Total or Mean would otherwise pass for one more unit."""
    size = len(columns[0].rows)
    for column in columns:
        for index in range(max(size - 6, 1), size):
            cell = column.cell(index)
            if not is_missing(cell) and v.TOTAL.fullmatch(" ".join(v.words(cell))):
                codes = column.distinct()[1]
                if (codes == codes[index]).sum() == 1 or "total" in clean(cell).lower():
                    raise column.fault(index, "marks a row of totals, not a unit. Delete the row.")


def refuse_exposure(roles: Roles) -> None:
    """Failures beside the summed time of all the units of a model give a rate, but no unit's age."""
    if not roles.has("time") or roles.has("lower", "upper", "failures") or "count" in roles.declined:
        return
    time = roles.columns["time"]
    if roles.status is not None or time.words & v.FAILURE:
        return
    whole = whole_columns(roles)
    if roles.has("count") and (values := roles.numbers(roles.columns["count"])) is not None:
        whole[roles.columns["count"]] = values
    whole = {c: values for c, values in whole.items() if values.max() > 1 and not clues.is_row_number(c)}
    exposure = roles.numbers(time) if whole else None
    if exposure is None or exposure.min() <= 0:
        return
    # A longer name, such as "earlier failures", is a covariate's.
    plain = [c for c in whole if len(c.words) == 1 or clues.may_be_count(c) or c is roles.columns.get("count")]
    named = [column for column in plain if clues.hints_at_failure(column)]
    failures = named[0] if named else min(whole, key=lambda column: whole[column].sum())
    fleets = [c for c in whole if c is not failures and ((whole[failures] <= whole[c]) & (whole[c] <= exposure)).all()]
    counts_failures = bool(named) or (roles.is_named("count") and bool(fleets))
    if counts_failures and _is_summed(roles, exposure, {column: whole[column] for column in fleets}):
        raise _only_a_rate(time, failures, float(exposure.sum()), float(whole[failures].sum()))


def _is_summed(roles: Roles, exposure: Array, fleets: dict[Column, Array]) -> bool:
    """`fleets` are the columns that could give the number of units behind each row."""
    time = roles.columns["time"]
    # Such as drive_days beside drives.
    if any(f"{word}s" in fleet.words for word in time.words for fleet in fleets):
        return True
    one_row_each = roles.free(lambda column: not column.numeric and len(column.distinct()[0]) == len(exposure))
    labelled = any(not column.dated for column in one_row_each)
    in_order = bool((np.diff(exposure) >= 0).all())
    if time.words & (v.CUMULATIVE | v.EXPOSURE):
        return labelled or not in_order or bool(time.words & v.EXPOSURE)
    # Ages at inspections rise while the units on test do not. A fleet's time rises with its size.
    with_size = any(np.dot(size - size.mean(), exposure - exposure.mean()) > 0 for size in fleets.values())
    return labelled and (with_size or not in_order)


def _only_a_rate(time: Column, failures: Column, exposure: float, failed: float) -> InputError:
    unit = units.of_heading(time)
    span = f"{unit}s" if unit else "units of time"
    return InputError(
        f"column {time} seems to be the total time in service of many units, and column {failures} their failures. "
        f"Totals give a failure rate, {failed:,.0f} in {exposure:,.12g} {span} (one in {exposure / failed:,.6g}), and "
        "no shape of the hazard. For that, give each unit's own age and status. If the column does hold the age at "
        "which each row's units failed, call it 'age at failure'; if each row is one unit, pass --count none."
    )
