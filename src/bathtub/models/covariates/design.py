"""From the covariates' columns to the terms that coefficients multiply."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from bathtub.arrays import Array
from bathtub.data import Lifetimes, RowError
from bathtub.data.checks import level_name
from bathtub.data.covariates import Covariate, parsed, shown
from bathtub.errors import InputError, unknown

# A value for each covariate: a number, or a factor's level.
Conditions = Mapping[str, Any]

# Every Newton step inverts a matrix of this size, for each resample.
MOST_TERMS = 120
# A term that the others explain to within this share of its variance is their combination, but for rounding.
_COLLINEAR = 1e-12
# A change this small along a direction of unit length is rounding.
_MOVED = 1e-5
# The median of this many rows is central enough.
_ROWS_FOR_A_MEDIAN = 5000
# Up to so many combinations of covariates, with so many units each, are looked at one by one.
_MOST_CONDITIONS, UNITS_PER_CONDITION = 16, 3
_STRESSES = ("log", "arrhenius", "arrhenius_kelvin", "eyring", "eyring_kelvin")


@dataclass(frozen=True)
class Term:
    """The product of its `pieces`. Each is a numeric covariate's own term, or else whether a factor has a level."""

    name: str
    covariate: Covariate
    pieces: tuple[tuple[Covariate, str | None], ...]

    @property
    def is_square(self) -> bool:
        return self.covariate.squared and len(self.pieces) == 2

    @property
    def level(self) -> str | None:
        return self.pieces[0][1] if len(self.pieces) == 1 else None

    def of(self, columns: Mapping[str, Array]) -> Array:
        total = np.ones(1)
        for covariate, level in self.pieces:
            column = columns[covariate.name]
            total = total * (covariate.term(column) if level is None else column == level)
        return total


class Design:
    """The terms of a data set, and the `reference` conditions in the middle of it.

    `matrix` has a row for each term, less its value at the reference and over its `scales`. After those comes log
    kelvin, less its reference value, for each of the `eyring` covariates. `centres` are the reference values, on that
    scale.
    """

    def __init__(self, data: Lifetimes) -> None:
        self.data, self.covariates = data, {covariate.name: covariate for covariate in parsed(data.covariates)}
        self.columns = [covariate for covariate in self.covariates.values() if not covariate.parts]
        self.levels = {c.name: self._levels(c) for c in self.columns if c.kind == "factor"}
        self.ranges = {c.name: self._range(c) for c in self.columns if c.is_numeric}
        self.terms = [term for covariate in self.covariates.values() for term in self._terms(covariate)]
        if len(self.terms) > MOST_TERMS:
            raise InputError(
                f"The covariates make {len(self.terms)} terms, and at most {MOST_TERMS} can be fitted. Leave some out, "
                "or merge a factor's levels."
            )
        self.eyring = [covariate for covariate in self.columns if covariate.kind.startswith("eyring")]
        self.reference = {c.name: self._median(c) if c.is_numeric else self.levels[c.name][0] for c in self.columns}
        self._at_reference = self._raw(as_columns(self.reference))
        self.matrix = self._raw(data.columns)
        self.matrix -= self._at_reference
        self.scales = np.append(self._scales(), np.ones(len(self.eyring)))
        self.matrix /= self.scales[:, None]
        self.centres = self._at_reference[:, 0] / self.scales

    @classmethod
    def of(cls, data: Lifetimes) -> Design:
        return data.derived("design", lambda: cls(data))

    def at(self, columns: Mapping[str, Array]) -> Array:
        """As `matrix`, for other units."""
        return (self._raw(columns) - self._at_reference) / self.scales[:, None]

    def _raw(self, columns: Mapping[str, Array]) -> Array:
        rows = [term.of(columns) for term in self.terms]
        return np.array(np.broadcast_arrays(*rows, *(np.log(c.kelvin(columns[c.name])) for c in self.eyring)))

    def _levels(self, factor: Covariate) -> list[str]:
        """The baseline comes first. Unless it was chosen, it is the first by name that has a failure."""
        column = self.data.columns[factor.name]
        levels = sorted(set(column.tolist()), key=_natural_order)
        if len(levels) < 2:
            raise _constant(factor, levels[0])
        failing = set(column[~self.data.running].tolist())
        baseline = next((level for level in levels if level in failing), levels[0])
        if factor.baseline:
            baseline = _known_level(factor.name, factor.baseline, levels)
        return [baseline, *(level for level in levels if level != baseline)]

    def _range(self, covariate: Covariate) -> tuple[float, float]:
        column = self.data.columns[covariate.name]
        least, most = float(column.min()), float(column.max())
        if least == most:
            raise _constant(covariate, level_name(least))
        return least, most

    def _median(self, covariate: Covariate) -> float:
        """Of the rows, so that it is a value that some unit had."""
        values = np.sort(self.data.columns[covariate.name][:: len(self.data.lower) // _ROWS_FOR_A_MEDIAN + 1])
        return float(values[(len(values) - 1) // 2])

    def _terms(self, covariate: Covariate) -> Iterator[Term]:
        def pieces(part: Covariate) -> list[tuple[Covariate, str | None]]:
            return [(part, None)] if part.is_numeric else [(part, level) for level in self.levels[part.name][1:]]

        for chosen in itertools.product(*(pieces(self.covariates[n]) for n in covariate.parts or [covariate.name])):
            name = "*".join(part.name if level is None else f"{part.name}={level}" for part, level in chosen)
            yield Term(name, covariate, chosen)
            if covariate.squared:
                yield Term(f"{name}^2", covariate, chosen * 2)

    def _scales(self) -> Array:
        """1 for a level. For a number, its spread that no other term explains, so that a step of 1 in any coordinate
        is large. Refuses terms that cannot be told apart."""
        matrix = self.matrix[: len(self.terms)]
        mean = matrix.mean(axis=1)
        covariance = matrix @ matrix.T / matrix.shape[1] - np.outer(mean, mean)
        spread = np.sqrt(np.maximum(covariance.diagonal(), 0.0))
        for term in itertools.compress(self.terms, spread == 0):
            raise InputError(
                f"The term {term.name} is the same for every unit, so its effect cannot be estimated. "
                f"Leave out {term.covariate.name!r}."
            )
        variances, axes = np.linalg.eigh(covariance / np.outer(spread, spread))
        if variances[0] < _COLLINEAR:
            names = [term.name for term, part in zip(self.terms, axes[:, 0], strict=True) if abs(part) > 1e-4]
            raise InputError(
                f"The terms {', '.join(names[:-1])} and {names[-1]} are collinear: in these data each follows from the "
                "rest, so their effects cannot be told apart. Leave one of them out."
            )
        unexplained = spread / np.sqrt((axes**2 / variances).sum(axis=1))
        return np.where([term.level is None for term in self.terms], unexplained, 1.0)

    @cached_property
    def usual(self) -> dict[str, Any]:
        """The conditions to speak of when none are asked for: each stress at its lowest, the rest at the reference."""
        return self.reference | {c.name: self.ranges[c.name][0] for c in self.columns if c.kind in _STRESSES}

    def checked(self, conditions: Conditions) -> dict[str, Any]:
        """A user's conditions, with each name and level spelled as in the data."""
        example = ", ".join(f"{name}={level_name(value)}" for name, value in self.usual.items())
        if not isinstance(conditions, Mapping):
            raise InputError(f"`at` gives each covariate a value, as in {self.usual}, not {conditions!r}.")
        spellings = {name.casefold(): name for name in self.reference}
        given = {name if name in self.reference else spellings.get(str(name).casefold(), name): value
                 for name, value in conditions.items()}  # fmt: skip
        for name in given.keys() - self.reference.keys():
            raise InputError(f"In `at`: {unknown('covariate', name, self.reference)}")
        if missing := [name for name in self.reference if name not in given]:
            raise InputError(f"`at` needs a value for {' and '.join(missing)} too. Give them all, as in {example}.")
        return {c.name: self._value(c, given[c.name]) for c in self.columns}

    def _value(self, covariate: Covariate, value: Any) -> Any:
        if not covariate.is_numeric:
            return _known_level(covariate.name, value, self.levels[covariate.name])
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = np.nan
        if not np.isfinite(number):
            raise InputError(f"In `at`, {covariate.name} must be one number, not {value!r}.")
        try:
            covariate.checked(np.array([number]))
        except RowError as error:
            raise InputError(f"In `at`, {covariate.name} {number:g} {error.problem}") from None
        return number

    def untested(self, conditions: Conditions) -> list[str]:
        """The covariates that lie outside the range of the data."""
        return [name for name, (least, most) in self.ranges.items() if not least <= conditions[name] <= most]

    def is_extrapolated(self, conditions: Conditions) -> bool:
        """Whether a covariate is untested, or the numbers together lie further from the data's middle than any unit's
        do, by Mahalanobis's distance. A low voltage and a low temperature may each have been tested, and never both."""
        if self.untested(conditions) or len(self.ranges) < 2:
            return bool(self.untested(conditions))
        own = [i for i, term in enumerate(self.terms) if term.name in self.ranges]
        points = np.hstack((self.matrix[own], self.at(as_columns(conditions))[own]))
        points -= points[:, :-1].mean(axis=1, keepdims=True)
        distances = (points * np.linalg.solve(points[:, :-1] @ points[:, :-1].T, points)).sum(axis=0)
        return bool(distances[-1] > (1 + _MOVED) * distances[:-1].max())

    @cached_property
    def settings(self) -> tuple[Array, Array]:
        """The distinct combinations of covariates: a row of the data that has each, and the number of each row's."""
        index = np.zeros(len(self.data.lower), dtype=np.int64)
        for covariate in self.columns:
            distinct, own = np.unique(self.data.columns[covariate.name], return_inverse=True)
            _, first, index = np.unique(index * len(distinct) + own, return_index=True, return_inverse=True)
            if len(first) == len(index):
                break
        return first, index

    @property
    def has_few_settings(self) -> bool:
        """Whether the combinations of covariates are the conditions of a test, each with several units."""
        return len(self.settings[0]) <= min(self.data.n / UNITS_PER_CONDITION, _MOST_CONDITIONS)

    def conditions_of(self, row: int) -> dict[str, Any]:
        return {name: self.data.columns[name][row].item() for name in self.reference}

    @cached_property
    def unbounded(self) -> list[Term]:
        """The terms whose coefficients can grow without end, as when all the failures are at the highest stress.

        They make a direction that changes no failure's life, lengthens some running unit's, and shortens none.
        """
        x, failed = np.vstack((self.matrix[: len(self.terms)], np.ones(len(self.data.lower)))), ~self.data.running
        spread, axes = np.linalg.eigh(x[:, failed] @ x[:, failed].T)
        free = axes[:, spread <= _COLLINEAR * spread[-1]]
        if not free.size:
            return []
        changes = np.unique((x[:, ~failed].T @ free).round(7), axis=0)
        found = scipy.optimize.linprog(-changes.sum(axis=0), -changes, np.zeros(len(changes)), bounds=(-1, 1))
        moved = np.abs(free @ found.x) > _MOVED if found.success and -found.fun > _MOVED else []
        return list(itertools.compress(self.terms, moved))

    @cached_property
    def levels_without_failure(self) -> list[tuple[str, str]]:
        """Each as its factor and its name."""
        failing = {name: set(self.data.columns[name][~self.data.running].tolist()) for name in self.levels}
        return [(name, level) for name, levels in self.levels.items() for level in levels if level not in failing[name]]


def as_columns(conditions: Conditions) -> dict[str, Array]:
    return {name: np.array([value]) for name, value in conditions.items()}


def described(conditions: Conditions) -> str:
    return ", ".join(f"{name} = {shown(value)}" for name, value in conditions.items())


def _natural_order(level: str) -> tuple[float, str]:
    try:
        return float(level) if level[-1].isdigit() else np.inf, level
    except ValueError:
        return np.inf, level.casefold()


def _known_level(factor: str, value: Any, levels: list[str]) -> str:
    name = level_name(value)
    for same in (str, str.casefold, _natural_order):
        for level in levels:
            if name and same(level) == same(name):
                return level
    raise InputError(unknown(f"level of {factor}", name, levels))


def _constant(covariate: Covariate, value: str) -> InputError:
    return InputError(
        f"The covariate {covariate.name!r} is {value} for every unit, so its effect cannot be estimated. Leave it out."
    )
