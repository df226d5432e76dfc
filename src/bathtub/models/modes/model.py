"""Independent failure modes in series, each fitted with the others censored."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.data.coarsening import SEARCH_BINS
from bathtub.data.merging import merge_rows
from bathtub.errors import InputError, unknown
from bathtub.families.continuous.exponential import exponential
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.families.parameters import Parameter
from bathtub.models.coordinates import Coordinates
from bathtub.models.covariates.actions import ActsOn, targets_of
from bathtub.models.covariates.design import Conditions, Design, as_columns
from bathtub.models.covariates.model import Regression
from bathtub.models.interface import Likelihood, Model
from bathtub.models.modes.likelihood import ModesLikelihood
from bathtub.models.modes.series import in_series, qualified
from bathtub.models.population.model import Population

# Fewer failures than this cannot show a shape. Each term of the covariates needs one more.
LEAST_FAILURES = 3
# Each mode is fitted with every family. A column with more names than this holds free text, not modes.
MOST_MODES = 40


class Modes(Model):
    """Its `parts` are a model of each mode in the same family, and its parameters theirs, as in "wear:shape".

    A mode with too few failures has a constant hazard, or is not moved by the covariates. `remarks` say so.
    """

    data: Lifetimes

    def __init__(
        self, family: Family, data: Lifetimes, acts_on: ActsOn = None, fixed: Mapping[str, float] | None = None
    ) -> None:
        if len(data.modes) > MOST_MODES:
            raise InputError(
                f"The column {data.mode!r} names {len(data.modes):,} modes of failure, and at most {MOST_MODES} can "
                "each be fitted. Merge them into fewer."
            )
        self.family, self.data, self.acts_on = family, data, acts_on
        self.remarks: list[str] = []
        self.parts = {mode: self._part(mode, own) for mode, own in acts_by_mode(data, acts_on).items()}
        self._move(Design.of(data).usual if data.covariates else {}, stated=False)
        super().__init__(family, data, None if self.refusal else fixed)
        for mode, part in self.parts.items():
            part.fixed = {name: self.fixed[key] for name in part.names if (key := qualified(mode, name)) in self.fixed}

    def _part(self, mode: str, acts_on: ActsOn) -> Model:
        data = self.data.modes[mode]
        terms = sum(map(bool, targets_of(Design.of(data), acts_on))) if data.covariates else 0
        if terms and data.failures >= LEAST_FAILURES + terms:
            return Regression(self.family, data, acts_on)
        if terms:
            self.remarks.append(f"The mode {mode} has too few failures to show what the covariates do to it.")
        is_sparse = data.failures < LEAST_FAILURES and self.family is not exponential
        if is_sparse:
            self.remarks.append(f"The mode {mode} has too few failures to show a shape, so its hazard is constant.")
        return Population(exponential if is_sparse else self.family, data.without_columns())

    def _move(self, conditions: Conditions, stated: bool) -> None:
        self.conditions, self.stated = conditions, stated
        self.parts = {mode: copy.copy(part) for mode, part in self.parts.items()}
        for part in self.parts.values():
            if isinstance(part, Regression):
                part.conditions, part.stated = conditions, stated

    def at(self, conditions: Conditions) -> Model:
        if not self.data.covariates:
            return super().at(conditions)
        moved = copy.copy(self)
        moved._move(Design.of(self.data).checked(conditions), stated=True)
        return moved

    @cached_property
    def parameters(self) -> Sequence[Parameter]:
        return [replace(p, name=qualified(mode, p.name)) for mode, part in self.parts.items() for p in part.parameters]

    @cached_property
    def irregular(self) -> Array:
        return np.concatenate([part.irregular for part in self.parts.values()])

    @property
    def refusal(self) -> str:
        return next((part.refusal for part in self.parts.values() if part.refusal), "")

    def split(self, values: Array) -> dict[str, Array]:
        """Each mode's own parameters, along the last axis."""
        stops = np.cumsum([len(part.parameters) for part in self.parts.values()])
        return dict(zip(self.parts, np.split(values, stops[:-1], axis=-1), strict=True))

    # The likelihood

    def joined(self, parts: Sequence[Likelihood]) -> ModesLikelihood:
        factors = np.concatenate([part.coordinates.factors for part in parts])
        return ModesLikelihood(parts, Coordinates(self.parameters, None, self.fixed, factors))

    def likelihood(self, bins: int | None = None) -> ModesLikelihood:
        return self.joined([part.likelihood(bins) for part in self.parts.values()])

    def unit_logliks(self, values: Array, bins: int) -> tuple[Array, Array]:
        """What a unit adds to each mode counts as a unit of its own."""
        logliks, counts = zip(
            *(self.parts[m].unit_logliks(own, bins) for m, own in self.split(values).items()), strict=True
        )
        return np.concatenate(logliks), np.concatenate(counts)

    @property
    def rows(self) -> int:
        return sum(part.rows for part in self.parts.values())

    # The search. Each part finds its own maximum, so these serve only refits and profiles.

    def _side_by_side(self, starts: list[Array]) -> Array:
        """Each part's starts, the likeliest first, repeated up to the number that any part has."""
        count = max(map(len, starts)) if all(map(len, starts)) else 0
        ranked = []
        for part, own in zip(self.parts.values(), starts, strict=True):
            likelihood = part.likelihood(SEARCH_BINS)
            heights = likelihood.value(np.nan_to_num(likelihood.coordinates.of(own)), np.zeros(len(own), dtype=int))
            ranked.append(np.resize(own[np.argsort(-heights)], (count, own.shape[1])))
        return np.hstack(ranked)

    def starts(self) -> Array:
        return self._side_by_side([part.starts() for part in self.parts.values()])

    def scattered_starts(self, count: int) -> Array:
        return self._side_by_side([part.scattered_starts(count) for part in self.parts.values()])

    @property
    def has_one_peak(self) -> bool:
        return all(part.has_one_peak for part in self.parts.values())

    def obstacle(self) -> str:
        return self.refusal or Population(self.family, self.data).obstacle()

    # New data, and the law

    @property
    def counts(self) -> Array:
        return self.data.count

    def resampled(self, counts: Array) -> ModesLikelihood:
        """All the modes see the same units."""
        data, likelihoods = self.data, []
        for mode, part in self.parts.items():
            # With its source as a last column no row is merged, and the rows sort as those of the part's data do.
            source, lower, upper, sizes = data.rows_for_mode(mode)
            columns = [*(data.columns[name][source] for name in part.data.columns), source]
            _, _, _, sizes, *_, source = merge_rows(lower, upper, data.entry[source], sizes, columns)
            firsts = sizes.cumsum().searchsorted(part.counts.cumsum() - part.counts, "right")
            weights = counts[:, source] * (sizes / data.count[source])
            likelihoods.append(part.resampled(np.add.reduceat(weights, firsts, axis=1)))
        return self.joined(likelihoods)

    def simulated(self, values: Array, sets: int, random: np.random.Generator) -> ModesLikelihood:
        """To each mode the others are just censoring, at the rate that the data show."""
        return self.joined([self.parts[mode].simulated(own, sets, random) for mode, own in self.split(values).items()])

    def laws(self, values: Array, columns: Mapping[str, Array]) -> Distribution:
        return in_series({mode: self.parts[mode].laws(own, columns) for mode, own in self.split(values).items()})

    def distribution(self, values: Array) -> Distribution:
        return self.laws(values, as_columns(self.conditions))


def acts_by_mode(data: Lifetimes, acts_on: ActsOn) -> dict[str, ActsOn]:
    """A key of `acts_on` may be a covariate, a mode, or "MODE:COVARIATE". The narrower outranks the wider."""
    if not isinstance(acts_on, Mapping):
        return dict.fromkeys(data.modes, acts_on)
    names = [*data.covariates, *(term.name for term in Design.of(data).terms)]
    known = dict.fromkeys([*names, *data.modes, *(qualified(mode, name) for mode in data.modes for name in names)])
    for key in acts_on.keys() - known.keys():
        raise InputError(f"In `acts_on`: {unknown('covariate or mode', key, known)}")
    found: dict[str, ActsOn] = {}
    for mode in data.modes:
        own: dict[str, Any] = {name: acts_on[name] for name in names if name in acts_on}
        if mode in acts_on and mode not in names:
            own |= (
                acts_on[mode] if isinstance(acts_on[mode], Mapping) else dict.fromkeys(data.covariates, acts_on[mode])
            )
        found[mode] = own | {name: acts_on[key] for name in names if (key := qualified(mode, name)) in acts_on}
    return found
