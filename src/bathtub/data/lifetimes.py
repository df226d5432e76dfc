"""Lifetime data: every observation is (lower, upper, entry, count)."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.data.merging import merge_rows
from bathtub.errors import InputError, unknown

CELLS = ("exact", "floor", "ceil", "nearest")
# The whole number x stands for continuous time from x + offset to x + offset + 1.
CELL_OFFSET = {"floor": 0.0, "ceil": -1.0, "nearest": -0.5}


class RowError(InputError):
    """A bad value in one row. `index` counts from 0, and `field` is the argument that holds the value."""

    def __init__(self, index: int, field: str, value: object, problem: str) -> None:
        super().__init__(index, field, value, problem)
        self.index, self.field, self.value, self.problem = index, field, value, problem

    def __str__(self) -> str:
        shown = f"{self.value:.12g}" if isinstance(self.value, float) else repr(self.value)
        return f"Row {self.index + 1}: {self.field} {shown} {self.problem}"


class Lifetimes:
    """Ages at failure, or ages of units that are still running.

    The rows are sorted, and equal rows are merged. A row with `lower == upper` is an exact failure, one with
    `upper == inf` is still running, and any other failed between the two. `entry` is the age at which the
    unit came under observation. `groups` maps each group's name to its own Lifetimes; the rows here are pooled.

    On `floor`, `ceil` or `nearest` cells a failure is known only to its whole-number cell. A running unit's
    age and an entry age are taken as recorded.
    """

    lower: Array
    upper: Array
    entry: Array
    count: Array
    cells: str
    groups: dict[str, Lifetimes]
    description: str = ""

    def __init__(
        self,
        time: ArrayLike,
        failed: ArrayLike | None = None,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        cells: str = "exact",
        *,
        group: ArrayLike | None = None,
    ) -> None:
        if cells not in CELLS:
            raise InputError(unknown("kind of cells", cells, CELLS))
        ages = _ages(time, "time")
        lower, upper = (ages, ages) if cells == "exact" else cell_bounds(ages, cells)
        if failed is not None:
            has_failed = _flags(failed, len(ages))
            lower = ages if cells == "exact" else np.where(has_failed, lower, ages)
            upper = np.where(has_failed, upper, np.inf)
        _refuse(upper == 0, "time", ages, _ZERO_FAILURE)
        self._store(lower, upper, count, entry, cells, group)

    @classmethod
    def between(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
    ) -> Lifetimes:
        """Failures known to lie in (lower, upper]. `upper = inf` is still running; `lower = 0` is left-censored."""
        low = _ages(lower, "lower")
        high = _numbers(upper, "upper", len(low))
        _refuse(np.isnan(high), "upper", high, "is missing. Write inf for a unit that is still running.")
        _refuse(high < low, "upper", high, "is below the row's lower value. Check the row, and the order of the two.")
        _refuse(high == 0, "upper", high, "puts a failure at exactly zero. Give the interval that it lies in.")
        data = cls.__new__(cls)
        data._store(low, high, count, entry, "exact", group)
        return data

    @classmethod
    def from_rows(cls, lower: Array, upper: Array, entry: Array, count: Array, cells: str = "exact") -> Lifetimes:
        """Rows in the form that Lifetimes holds, such as a subset or a resample, with their kind of cells."""
        data = cls.between(lower, upper, count, entry)
        data.cells = cells
        return data

    def _store(self, lower: Array, upper: Array, count: Any, entry: Any, cells: str, group: Any) -> None:
        size = len(lower)
        counts = None if count is None else _counts(count, size)
        entries = None
        if entry is not None:
            entries = _ages(entry, "entry", size)
            late = np.where((upper == np.inf) | (upper == lower), entries > lower, entries >= upper)
            _refuse(late, "entry", entries, "is after the unit's exit. Entry is its age when observation began.")
            lower = np.maximum(lower, entries)
        self.cells = cells
        self.groups = {}
        for name, rows in _members(group, size).items():
            if counts is None or counts[rows].any():
                part = self.groups[name] = Lifetimes.__new__(Lifetimes)
                part._store(lower[rows], upper[rows], _take(counts, rows), _take(entries, rows), cells, None)
        if counts is not None and not counts.all():
            rows = counts > 0
            lower, upper, entries, counts = lower[rows], upper[rows], _take(entries, rows), counts[rows]
        if len(lower) == 0:
            raise InputError("The data hold no units.")
        self.lower, self.upper, self.entry, self.count = merge_rows(lower, upper, entries, counts)
        for column in (self.lower, self.upper, self.entry, self.count):
            column.setflags(write=False)

    @property
    def running(self) -> Array:
        """Which rows are still running (right-censored)."""
        return self.upper == np.inf

    @property
    def exact(self) -> Array:
        """Which rows are failures at a known age."""
        return self.lower == self.upper

    @property
    def n(self) -> int:
        """The number of units."""
        return int(self.count.sum())

    @property
    def censored(self) -> int:
        """The number of units still running."""
        return int(self.count[self.running].sum())

    @property
    def failures(self) -> int:
        """The number of units that failed, at a known age or within an interval."""
        return self.n - self.censored

    @property
    def oldest(self) -> float:
        """The greatest age that the data speak of. Anything later is extrapolation."""
        return float(max(self.lower[-1], self.upper.max(where=~self.running, initial=0.0)))

    def to_frame(self) -> Any:
        """The rows as a DataFrame of lower, upper, entry and count."""
        import pandas as pd

        return pd.DataFrame({"lower": self.lower, "upper": self.upper, "entry": self.entry, "count": self.count})

    def __str__(self) -> str:
        return f"{self.n} unit{'s' * (self.n != 1)}: {self.failures} failed, {self.censored} still running"

    def __repr__(self) -> str:
        return f"<Lifetimes of {self}>"


def whole_number(ages: Array, cells: str) -> Array:
    """The whole number that records each continuous age."""
    return np.ceil(ages) if cells == "ceil" else np.floor(ages - CELL_OFFSET[cells])


def cell_bounds(ages: Array, cells: str) -> tuple[Array, Array]:
    """The two ends of the cell that each age lies in."""
    start = whole_number(ages, cells) + CELL_OFFSET[cells]
    return np.maximum(start, 0.0), start + 1.0


_ZERO_FAILURE = (
    "is a failure at zero, which no continuous lifetime can have. If times were rounded down to whole numbers, "
    'pass --cells floor (cells="floor"), or --cells nearest if they were rounded.'
)


def _refuse(bad: Array, field: str, values: Array, problem: str) -> None:
    if bad.any():
        index = int(bad.argmax())
        raise RowError(index, field, float(values[index]), problem)


def _take(column: Array | None, rows: Array) -> Array | None:
    return None if column is None else column[rows]


def _column(values: Any, field: str, size: int | None) -> Array:
    column = np.atleast_1d(np.asarray(values))
    if column.ndim != 1:
        raise InputError(f"{field} must be one column of values, not an array of shape {column.shape}.")
    if size is not None and len(column) != size:
        raise InputError(f"{field} has {len(column)} values for {size} rows. Give one for each row.")
    if np.ma.is_masked(values):
        raise RowError(int(np.ma.getmaskarray(values).argmax()), field, None, "is masked. Fill it or drop the row.")
    return column


def _numbers(values: Any, field: str, size: int | None) -> Array:
    column = _column(values, field, size)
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


def _ages(values: Any, field: str, size: int | None = None) -> Array:
    ages = _numbers(values, field, size)
    if len(ages) and not (ages.min() >= 0 and ages.max() < np.inf):
        _refuse(~np.isfinite(ages), field, ages, "is missing or not finite. Every row needs an age.")
        _refuse(ages < 0, field, ages, "is negative. An age counts from the start of the unit's life.")
    return ages


def _flags(values: Any, size: int) -> Array:
    column = _column(values, "failed", size)
    if column.dtype == bool:
        return column
    flags = _numbers(column, "failed", size)
    problem = "is neither 1 (failed) nor 0 (running). Say which code means failed, as in failed=(status == 2)."
    _refuse((flags != 0) & (flags != 1), "failed", flags, problem)
    return flags == 1


def _counts(values: Any, size: int) -> Array:
    counts = _numbers(values, "count", size)
    whole = (counts >= 0) & (counts < 1e15) & (counts == np.floor(counts))
    _refuse(~whole, "count", counts, "is not a whole number of units.")
    return counts.astype(np.int64)


def _members(group: Any, size: int) -> dict[str, Array]:
    if group is None:
        return {}
    import pandas as pd

    codes, names = pd.factorize(_column(np.asarray(group, dtype=object), "group", size))
    if (codes < 0).any():
        raise RowError(int(codes.argmin()), "group", None, "is missing. Every row needs a group.")
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(sorted(zip(map(str, names), rows, strict=False), key=lambda member: member[0]))
