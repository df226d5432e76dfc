"""The life of a unit that fails when the first of several independent causes strikes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.families.formulas import Formulas
from bathtub.families.laws.distribution import Distribution
from bathtub.families.support import Support


def qualified(mode: str, name: str) -> str:
    """The name of a mode's parameter among those of all the modes."""
    return f"{mode}:{name}"


@dataclass(frozen=True)
class _FirstEnd(Support):
    parts: Sequence[Formulas] = ()

    def last_age(self, params: Mapping[str, Any]) -> Any:
        each = _shared_out(self.parts, params.values())
        return reduce(
            np.minimum, (part.support.last_age(dict(zip(part.names, own, strict=True))) for part, own in each)
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Series(Formulas):
    """Its parts' own compiled code is used, so a new combination of families costs nothing to make."""

    parts: Mapping[str, Formulas]

    def evaluate(self, quantity: str, ages: Array, values: Iterable[Any]) -> Array:
        each = list(_shared_out(self.parts.values(), values))
        if quantity == "log_hazard":
            return reduce(np.logaddexp, (part.evaluate(quantity, ages, own) for part, own in each))
        cumulative = reduce(np.add, (part.evaluate("cumulative_hazard", ages, own) for part, own in each))
        if quantity == "cumulative_hazard":
            return cumulative
        return self.evaluate("log_hazard", ages, [value for _, own in each for value in own]) - cumulative

    def __reduce__(self) -> tuple[Any, ...]:
        return _series_of, (dict(self.parts),)


def _shared_out(parts: Iterable[Formulas], values: Iterable[Any]) -> Iterator[tuple[Formulas, list[Any]]]:
    remaining = iter(values)
    return ((part, [next(remaining) for _ in part.parameters]) for part in parts)


def _series_of(parts: Mapping[str, Formulas]) -> _Series:
    def cumulative_hazard(t: Any, *values: Any) -> Any:
        return sum(part.cumulative_hazard(t, *own) for part, own in _shared_out(parts.values(), values))

    parameters = [replace(p, name=qualified(mode, p.name)) for mode, part in parts.items() for p in part.parameters]
    support = _FirstEnd(discrete=any(part.support.discrete for part in parts.values()), parts=list(parts.values()))
    return _Series("series", parameters, cumulative_hazard, support=support, parts=parts)


def in_series(laws: Mapping[str, Distribution]) -> Distribution:
    """The cumulative hazards add. Batches are joined law by law."""
    series = _series_of({mode: law.family for mode, law in laws.items()})
    values = [value for law in laws.values() for value in law.params.values()]
    return Distribution(series, dict(zip(series.names, values, strict=True)))
