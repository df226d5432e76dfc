"""A study's settings, checked as they are read from the config, and its simulation."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from bathtub.blocks import WHOLE, Shard
from bathtub.data.lifetimes import CELLS, Lifetimes
from bathtub.errors import InputError, unknown
from bathtub.families.catalogue import lookup
from bathtub.families.family import CellFamily, Family
from bathtub.families.typical import is_valid, typical_values
from bathtub.inference.estimators import ESTIMATORS, METHODS
from bathtub.inference.simulation import INTERVALS, Design, replicate

if TYPE_CHECKING:
    import pandas as pd

V = TypeVar("V")
MOST_CENSORED = 0.95


@dataclass(frozen=True)
class Study:
    """The fields are the config's keys. Each row of `parameters` is in the order of the family's own."""

    name: str
    family: Family
    parameters: tuple[tuple[float, ...], ...]
    sample_sizes: tuple[int, ...]
    censoring: tuple[float, ...]
    estimators: tuple[str, ...]
    intervals: tuple[str, ...]
    replicates: int
    cells: str
    datasets: tuple[str, ...]
    nested: tuple[Family, ...]

    @classmethod
    def from_config(cls, entry: Mapping[str, Any]) -> Study:
        try:
            return cls._read(entry)
        except InputError as error:
            raise InputError(f"Study {entry.get('name', entry.get('family', ''))!r}: {error}") from None

    @classmethod
    def _read(cls, entry: Mapping[str, Any]) -> Study:
        for key in entry:
            _choice("key", key, [field.name for field in fields(cls)])
        if "family" not in entry:
            raise InputError("Say which family it is about, as in `family: weibull`.")
        family = lookup(entry["family"])
        name = entry.get("name", family.name)
        if not isinstance(name, str) or not re.fullmatch(r"\w[\w-]{0,59}", name):
            raise InputError("The name is that of a folder. Use letters, digits, - and _.")
        usual = family.cells if isinstance(family, CellFamily) else "floor" if family.support.discrete else "exact"
        cells = _choice("kind of cells", entry.get("cells", usual), CELLS)
        if family.support.discrete and cells not in ("floor", "ceil"):
            raise InputError(f"{family.name} exists only in discrete time, so cells must be floor or ceil.")

        def each(key: str, default: Iterable[Any], read: Callable[[Any], V], needed: bool = True) -> tuple[V, ...]:
            values = entry.get(key, list(default))
            if not isinstance(values, list | tuple) or (needed and not values):
                raise InputError(f"{key} must be a list{' of at least one entry' if needed else ''}, not {values!r}.")
            return tuple(dict.fromkeys(map(read, values)))

        typical = [] if "parameters" in entry else typical_values(family, cells != "exact").tolist()
        defaults = [dict(zip(family.names, row, strict=True)) for row in typical]
        estimators = each("estimators", ESTIMATORS, lambda v: _choice("estimator", v, METHODS))
        censoring = each("censoring", (0.0,), _share)
        _check_estimators(estimators, family, cells, any(censoring))
        own = ["wald", "profile"] if "ml" in estimators else []
        intervals = each("intervals", own, lambda v: _choice("kind of interval", v, INTERVALS), needed=False)
        if set(intervals) - {"bootstrap"} and not own:
            raise InputError("Wald and profile intervals belong to maximum likelihood. Add ml to the estimators.")
        return cls(
            name,
            family,
            each("parameters", defaults, lambda v: _values(family, v)),
            each("sample_sizes", (30, 100), lambda v: _whole("A sample size", v, len(family.parameters) + 1)),
            censoring,
            estimators,
            intervals,
            _whole("replicates", entry.get("replicates", 200), 2),
            cells,
            each("datasets", (), str, needed=False),
            each("nested", (), lambda v: _relative(family, lookup(v)), needed=False),
        )

    @property
    def design(self) -> Design:
        estimators = [METHODS[name] for name in self.estimators]
        settings = self.parameters, self.sample_sizes, estimators, self.censoring, self.intervals
        return Design(self.family, *settings, self.replicates, self.cells)


def simulate(study: Study, seed: int, shard: Shard = WHOLE) -> pd.DataFrame:
    """One shard's raw rows. The analysis takes those of all shards, in any order."""
    return replicate(study.design, seed, shard)


def _check_estimators(names: Iterable[str], family: Family, cells: str, censored: bool) -> None:
    like_a_sample = Lifetimes([1, 2], failed=[True, not censored], cells=cells)
    for name in names:
        if reason := METHODS[name].objection_to(family) or METHODS[name].scope.objection(like_a_sample):
            raise InputError(f"The estimator {name} does not suit this family, `cells` or `censoring`. {reason}")


def _choice(kind: str, value: Any, choices: Iterable[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(unknown(kind, value, choices))
    return value


def _number(value: Any) -> float:
    """NaN for what is no number. A number may be in quotes."""
    try:
        return np.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def _whole(what: str, value: Any, least: int) -> int:
    if not (_number(value).is_integer() and _number(value) >= least):
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}.")
    return int(_number(value))


def _share(value: Any) -> float:
    if not 0 <= _number(value) <= MOST_CENSORED:
        raise InputError(f"censoring holds shares from 0 to {MOST_CENSORED}, such as 0.3 for 30%, not {value!r}.")
    return _number(value)


def _values(family: Family, given: Any) -> tuple[float, ...]:
    if not isinstance(given, Mapping):
        raise InputError(f"Each entry of parameters maps {', '.join(family.names)} to their values, unlike {given!r}.")
    for name, value in given.items():
        if np.isnan(_number(value)):
            raise InputError(f"The value of {name} must be a number, not {value!r}.")
    row = np.array([list(family(**{str(name): _number(value) for name, value in given.items()}).params.values())])
    if not is_valid(family, row)[0]:
        raise InputError(f"At {dict(given)} the hazard of {family.name} is negative or undefined at some age.")
    return tuple(family.in_order(row)[0].tolist())


def _relative(family: Family, other: Family) -> Family:
    if len(other.parameters) == len(family.parameters):
        raise InputError(f"{other.name} has as many parameters as {family.name}, so neither is nested in the other.")
    return other
