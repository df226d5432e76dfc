"""Lifetime data: every observation is (lower, upper, entry, count)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from os import PathLike
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.data.chart import Chart
from bathtub.data.checks import RowError as RowError
from bathtub.data.checks import ages_in, flags, further_column, members, numbers, refuse, unit_counts
from bathtub.data.covariates import as_names, parsed
from bathtub.data.merging import merge_rows
from bathtub.errors import InputError, checked_keywords, unknown

if TYPE_CHECKING:
    import pandas as pd

Derived = TypeVar("Derived")

CELLS = ("exact", "floor", "ceil", "nearest")
# The whole number x stands for continuous time from x + offset to x + offset + 1.
CELL_OFFSET = {"floor": 0.0, "ceil": -1.0, "nearest": -0.5}
# The mode of a failure whose cause was not recorded.
UNKNOWN_MODE = "unknown"


class Lifetimes:
    """Ages at failure, or ages of units that are still running.

    Parameters
    ----------
    time : array_like
        Each unit's age at failure, or its age so far.
    failed : array_like of bool or 0 and 1, optional
        Which units failed. By default all did.
    count : array_like of int, optional
        How many units each row stands for.
    entry : array_like, optional
        The age at which each unit came under observation.
    cells : {"exact", "floor", "ceil", "nearest"}
        How failure times were rounded to whole numbers, if they were. A running unit's age and an entry age are
        taken as recorded.
    group : array_like, optional
        The name of each row's group.
    columns : mapping of str to array_like, optional
        Further numbers or text about each row, which stay with it.
    covariates : mapping of str to str, optional
        The further columns on which life depends, each with its kind, as for `read`.
    mode : str, optional
        The further column that names each failure's cause. A failure with an empty name is of the mode "unknown".

    Attributes
    ----------
    lower, upper, entry, count : ndarray
        The rows, sorted, with equal ones merged. A row with `lower == upper` is an exact failure, one with
        `upper == inf` is still running, and any other failed between the two.
    groups : dict of str to Lifetimes
        Each group's own data. The rows here are pooled.
    columns : dict of str to ndarray
        The further columns, in the order of the rows.
    unit : str
        The unit of time, such as "hours", where the file that was read names one.
    modes : dict of str to Lifetimes
        Each failure mode's own data, in which the other modes' failures count as running.
    chart : Chart or None
        The shipments and their calendar, if the data were read from a chart of warranty returns.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.Lifetimes([120, 340, 500], failed=[1, 1, 0], count=[1, 2, 7])
    <Lifetimes of 10 units: 3 failed, 7 still running>
    """

    lower: Array
    upper: Array
    entry: Array
    count: Array
    cells: str
    groups: dict[str, Lifetimes]
    columns: dict[str, Array]
    covariates: Mapping[str, str] = MappingProxyType({})
    mode: str | None = None
    description: str = ""
    unit: str = ""
    chart: Chart | None = None

    @checked_keywords
    def __init__(
        self,
        time: ArrayLike,
        failed: ArrayLike | None = None,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        cells: str = "exact",
        *,
        group: ArrayLike | None = None,
        columns: Mapping[str, ArrayLike] | None = None,
        covariates: Mapping[str, str] | None = None,
        mode: str | None = None,
    ) -> None:
        if cells not in CELLS:
            raise InputError(unknown("kind of cells", cells, CELLS))
        ages = ages_in(time, "time")
        lower, upper = (ages, ages) if cells == "exact" else cell_bounds(ages, cells)
        if failed is not None:
            has_failed = flags(failed, len(ages))
            lower = ages if cells == "exact" else np.where(has_failed, lower, ages)
            upper = np.where(has_failed, upper, np.inf)
        refuse(upper == 0, "time", ages, _ZERO_FAILURE)
        self._store(lower, upper, count, entry, cells, group, columns, covariates, mode)

    @classmethod
    @checked_keywords
    def between(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        columns: Mapping[str, ArrayLike] | None = None,
        covariates: Mapping[str, str] | None = None,
        mode: str | None = None,
    ) -> Lifetimes:
        """Failures known to lie in (lower, upper]. `upper = inf` is still running; `lower = 0` is left-censored.

        The other parameters are those of `Lifetimes`.

        Examples
        --------
        >>> import bathtub
        >>> bathtub.Lifetimes.between([0, 25, 50], [25, 50, float("inf")], count=[9, 4, 2])
        <Lifetimes of 15 units: 13 failed, 2 still running>
        """
        low = ages_in(lower, "lower")
        high = numbers(upper, "upper", len(low))
        refuse(np.isnan(high), "upper", high, "is missing. Write inf for a unit that is still running.")
        refuse(high < low, "upper", high, "is below the row's lower value. Check the row, and the order of the two.")
        refuse(high == 0, "upper", high, "puts a failure at exactly zero. Give the interval that it lies in.")
        data = cls.__new__(cls)
        data._store(low, high, count, entry, "exact", group, columns, covariates, mode)
        return data

    @classmethod
    def from_rows(
        cls,
        lower: Array,
        upper: Array,
        entry: Array,
        count: Array,
        cells: str = "exact",
        columns: Mapping[str, ArrayLike] | None = None,
        covariates: Mapping[str, str] | None = None,
        mode: str | None = None,
    ) -> Lifetimes:
        """Rows in the form that Lifetimes holds, such as a resample, with their kind of cells."""
        data = cls.between(lower, upper, count, entry, columns=columns, covariates=covariates, mode=mode)
        data.cells = cells
        return data

    def subset(self, rows: Array) -> Lifetimes:
        """The rows that a mask or some indices pick, with their further columns but without groups.

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([120, 340, 500], columns={"load": [5, 9, 5]})
        >>> data.subset(data.columns["load"] == 5).lower.tolist()
        [120.0, 500.0]
        """
        columns = {name: column[rows] for name, column in self.columns.items()}
        lower, upper, entry, count = (column[rows] for column in (self.lower, self.upper, self.entry, self.count))
        return Lifetimes.from_rows(lower, upper, entry, count, self.cells, columns, self.covariates, self.mode)

    def _store(
        self,
        lower: Array,
        upper: Array,
        count: Any,
        entry: Any,
        cells: str,
        group: Any,
        columns: Any,
        covariates: Mapping[str, str] | None = None,
        mode: str | None = None,
    ) -> None:
        size = len(lower)
        counts = None if count is None else unit_counts(count, size)
        further = {
            name: further_column(values, name, size, may_be_blank=isinstance(mode, str) and name == mode)
            for name, values in dict({} if columns is None else columns).items()
        }
        self.covariates, self.mode = _with_roles(further, covariates, mode, upper), mode
        entries = None
        if entry is not None:
            entries = ages_in(entry, "entry", size)
            late = np.where((upper == np.inf) | (upper == lower), entries > lower, entries >= upper)
            refuse(late, "entry", entries, "is after the unit's exit. Entry is its age when observation began.")
            lower = np.maximum(lower, entries)

        def picked(rows: Array | slice) -> list[Array]:
            """Merged, and without the rows that count no unit."""
            if counts is not None and not counts[rows].all():
                rows = np.arange(size)[rows][counts[rows] > 0]
            others = [column[rows] for column in further.values()]
            return merge_rows(lower[rows], upper[rows], _take(entries, rows), _take(counts, rows), others)

        if size == 0 or (counts is not None and not counts.any()):
            raise InputError("The data hold no units.")
        self._hold(picked(slice(None)), cells, list(further))
        for name, rows in members(group, size).items():
            if counts is None or counts[rows].any():
                own = self.groups[name] = Lifetimes.__new__(Lifetimes)
                own.covariates, own.mode = self.covariates, mode
                own._hold(picked(rows), cells, list(further))

    def _hold(self, arrays: list[Array], cells: str, names: list[str]) -> None:
        for array in arrays:
            array.setflags(write=False)
        self.lower, self.upper, self.entry, self.count, *further = arrays
        self.columns = dict(zip(names, further, strict=True))
        self.cells, self.groups = cells, {}
        self._derived: dict[Hashable, Any] = {}

    def derived(self, key: Hashable, make: Callable[[], Derived]) -> Derived:
        """Something worked out from the rows, which never change. It is kept, since every family asks for it again."""
        if key not in self._derived:
            self._derived[key] = make()
        return self._derived[key]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_derived": {}}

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

    @property
    def modes(self) -> dict[str, Lifetimes]:
        """Each failure mode's own data, by name; empty unless a column names the modes.

        Examples
        --------
        >>> import bathtub
        >>> causes = {"cause": ["seal", "wear", "wear", ""]}
        >>> bathtub.Lifetimes([5, 60, 80, 90], [1, 1, 1, 0], columns=causes, mode="cause").modes["wear"]
        <Lifetimes of 4 units: 2 failed, 2 still running>
        """
        if self.mode is None:
            return {}
        causes = self.columns[self.mode]
        return self.derived(
            "modes", lambda: {name: self._of_mode(name) for name in sorted(set(causes[~self.running].tolist()))}
        )

    def rows_for_mode(self, name: str) -> tuple[Array, Array, Array, Array]:
        """The rows as one mode sees them: the row that each comes from, and its `lower`, `upper` and `count`.

        Of the units that other modes took within intervals, every second one runs to the interval's end, and the rest
        to its start. To run to its middle would say that this mode spared the first half, which nobody saw.
        """
        other = ~self.running & (self.columns[str(self.mode)] != name)
        split = np.flatnonzero(other & ~self.exact)
        counts, late = self.count.copy(), np.diff(self.count[split].cumsum() // 2, prepend=0)
        counts[split] -= late
        source, counts = np.append(np.arange(len(counts)), split), np.append(counts, late)
        lower, upper = np.append(self.lower, self.upper[split]), np.where(other, np.inf, self.upper)[source]
        return source[counts > 0], lower[counts > 0], upper[counts > 0], counts[counts > 0]

    def _of_mode(self, name: str) -> Lifetimes:
        source, lower, upper, counts = self.rows_for_mode(name)
        columns = {key: column[source] for key, column in self.columns.items() if key != self.mode}
        return Lifetimes.from_rows(lower, upper, self.entry[source], counts, self.cells, columns, self.covariates)

    def without_columns(self) -> Lifetimes:
        """All the units as one population."""
        if not self.columns:
            return self
        return self.derived(
            "pooled", lambda: self.from_rows(self.lower, self.upper, self.entry, self.count, self.cells)
        )

    def to_frame(self) -> pd.DataFrame:
        """The rows as a DataFrame of lower, upper, entry, count and any further columns."""
        import pandas as pd

        rows = pd.DataFrame({"lower": self.lower, "upper": self.upper, "entry": self.entry, "count": self.count})
        return pd.concat([rows, pd.DataFrame(self.columns)], axis=1) if self.columns else rows

    def __str__(self) -> str:
        return f"{self.n} unit{'s' * (self.n != 1)}: {self.failures} failed, {self.censored} still running"

    def __repr__(self) -> str:
        return f"<Lifetimes of {self}>"


def _with_roles(columns: dict[str, Array], covariates: Any, mode: Any, upper: Array) -> dict[str, str]:
    """Checks the columns that have a role, and puts them in its form. Returns each covariate's kind, as it is kept."""
    if mode is not None and not isinstance(mode, str):
        raise InputError('`mode` is the name of one of the `columns`, as in columns={"cause": causes}, mode="cause".')
    found = parsed({} if covariates is None else covariates)
    own = [covariate for covariate in found if not covariate.parts]
    for name in [covariate.name for covariate in own] + [mode] * (mode is not None):
        if name not in columns:
            raise InputError(unknown("column", name, columns))
    for covariate in own:
        if covariate.name == mode:
            raise InputError(f"The column {mode!r} cannot be both a covariate and the mode of failure.")
        columns[covariate.name] = covariate.checked(columns[covariate.name])
    if mode is not None:
        causes = as_names(columns[mode])
        columns[mode] = np.where(upper == np.inf, "", np.where(causes == "", UNKNOWN_MODE, causes))
    return {covariate.name: covariate.spelled for covariate in found}


def as_lifetimes(data: Any, cells: str = "exact") -> Lifetimes:
    """Plain numbers are ages at failure, on these cells."""
    if isinstance(data, Lifetimes):
        return data
    if hasattr(data, "gaps"):
        raise InputError("This takes lifetimes, not a log of repairs. For the log's spells in service, pass its .gaps.")
    if isinstance(data, str | PathLike | Mapping) or hasattr(data, "columns"):
        raise InputError("Read a table or a file first, with bathtub.read(...), and pass the result.")
    return Lifetimes(list(data) if isinstance(data, Iterator) else data, cells=cells)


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


def _take(column: Array | None, rows: Array | slice) -> Array | None:
    return None if column is None else column[rows]
