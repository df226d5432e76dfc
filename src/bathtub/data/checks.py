"""Turns the columns that a caller gives into arrays, and names the first row that is wrong."""

from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError


class RowError(InputError):
    """A bad value in one row. `index` counts from 0, and `field` is the argument that holds the value."""

    def __init__(self, index: int, field: str, value: object, problem: str) -> None:
        super().__init__(index, field, value, problem)
        self.index, self.field, self.value, self.problem = index, field, value, problem

    def __str__(self) -> str:
        shown = f"{self.value:.12g}" if isinstance(self.value, float) else repr(self.value)
        return f"Row {self.index + 1}: {self.field} {shown} {self.problem}"


def refuse(bad: Array, field: str, values: Array, problem: str) -> None:
    if bad.any():
        index = int(bad.argmax())
        raise RowError(index, field, float(values[index]), problem)


def one_column(values: Any, field: str, size: int | None) -> Array:
    column = np.atleast_1d(np.asarray(values))
    if column.ndim != 1:
        raise InputError(f"{field} must be one column of values, not an array of shape {column.shape}.")
    if size is not None and len(column) != size:
        raise InputError(f"{field} has {len(column)} values for {size} rows. Give one for each row.")
    if np.ma.is_masked(values):
        raise RowError(int(np.ma.getmaskarray(values).argmax()), field, None, "is masked. Fill it or drop the row.")
    return column


def numbers(values: Any, field: str, size: int | None) -> Array:
    column = one_column(values, field, size)
    if column.dtype.kind in "mMc":
        raise InputError(f"{field} holds {column.dtype} values. Give plain numbers, such as days.")
    try:
        return column.astype(float, copy=False)
    except (TypeError, ValueError):
        for index, value in enumerate(column.tolist()):
            try:
                float(value)
            except (TypeError, ValueError):
                raise RowError(index, field, value, "is not a number.") from None
        raise


def ages_in(values: Any, field: str, size: int | None = None) -> Array:
    ages = numbers(values, field, size)
    if len(ages) and not (ages.min() >= 0 and ages.max() < np.inf):
        refuse(~np.isfinite(ages), field, ages, "is missing or not finite. Every row needs an age.")
        refuse(ages < 0, field, ages, "is negative. An age counts from the start of the unit's life.")
    return ages


def flags(values: Any, size: int) -> Array:
    column = one_column(values, "failed", size)
    if column.dtype == bool:
        return column
    codes = numbers(column, "failed", size)
    problem = "is neither 1 (failed) nor 0 (running). Say which code means failed, as in failed=(status == 2)."
    refuse((codes != 0) & (codes != 1), "failed", codes, problem)
    return codes == 1


def unit_counts(values: Any, size: int) -> Array:
    counts = numbers(values, "count", size)
    whole = (counts >= 0) & (counts < 1e15) & (counts == np.floor(counts))
    refuse(~whole, "count", counts, "is not a whole number of units.")
    return counts.astype(np.int64)


def further_column(values: Any, field: str, size: int, may_be_blank: bool = False) -> Array:
    """Finite numbers, or else text. A column that `may_be_blank` is text, and is empty where a value is missing."""
    column = one_column(
        np.asarray(values, dtype=object) if may_be_blank and isinstance(values, list) else values, field, size
    )
    if may_be_blank and column.dtype.kind in "Of":
        import pandas as pd

        codes, distinct = pd.factorize(column)
        return np.array([*map(level_name, distinct.tolist()), ""])[codes]
    if column.dtype.kind == "O":
        import pandas as pd

        if (missing := pd.isna(column)).any():
            raise RowError(int(missing.argmax()), field, None, "is missing. Fill it or drop the row.")
        column = np.array(column.tolist())
    if column.dtype.kind not in "biuf":
        return column.astype(str)
    column = column.astype(float, copy=False)
    refuse(~np.isfinite(column), field, column, "is missing or not finite. Fill it or drop the row.")
    return column


def level_name(value: object) -> str:
    """A number that serves as a name is written without a needless decimal point."""
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def members(group: Any, size: int) -> dict[str, Array]:
    if group is None:
        return {}
    import pandas as pd

    codes, names = pd.factorize(one_column(np.asarray(group, dtype=object), "group", size))
    if (codes < 0).any():
        raise RowError(int(codes.argmin()), "group", None, "is missing. Every row needs a group.")
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(sorted(zip(map(str, names), rows, strict=False), key=lambda member: member[0]))
