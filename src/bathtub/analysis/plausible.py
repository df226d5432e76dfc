"""The plausible laws of units that have covariates, or several modes of failure."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.assess.averaging import Member, average
from bathtub.assess.residuals import carried
from bathtub.data import Lifetimes
from bathtub.decide.pooled import PooledLaws
from bathtub.decide.uncertainty import Draws, Units
from bathtub.decide.warranty import check_for_returns
from bathtub.errors import InputError
from bathtub.families.moving_spline import at_any_ages
from bathtub.inference.fit import Estimate
from bathtub.models.covariates.design import Conditions, Design, as_columns
from bathtub.models.covariates.model import Regression
from bathtub.models.interface import Model
from bathtub.models.modes.series import qualified
from bathtub.models.of_lifetimes import require_covariates
from bathtub.randomness import stream

# Beyond one for each coefficient: one for the level, and two for the scatter, as for one population's shape.
_SPARE_FAILURES = 3


@dataclass(frozen=True, eq=False)
class Plausible:
    """Each mode has its own `members`; data with no modes have one, named "". The modes are independent, so their draws
    are paired at random. `pilot` is a fair single fit, at the conditions of the headline."""

    pilot: Estimate
    members: Mapping[str, Sequence[Member]]
    seed: int

    @classmethod
    def of(cls, pilot: Estimate, fits: Sequence[Estimate], seed: int) -> Plausible | None:
        """None if the data, or one of their modes, give no estimate."""
        members = {mode: average(own, seed + number) for number, (mode, own) in enumerate(fits_by_mode(fits).items())}
        return cls(pilot, members, seed) if all(members.values()) else None

    @cached_property
    def _orders(self) -> dict[str, Array]:
        sizes = {mode: sum(len(member.values) for member in own) for mode, own in self.members.items()}
        return {mode: stream(self.seed, "pairing", mode).permutation(size) for mode, size in sizes.items()}

    def laws(self, columns: Mapping[str, Array], count: int | None = None, modes: Collection[str] = ()) -> PooledLaws:
        """`count` of the draws, or all, for units with these covariates; under some of the `modes`, or all."""
        parts = []
        for mode in modes or self.members:
            chosen, first = self._orders[mode][:count], 0
            for member in self.members[mode]:
                rows = np.flatnonzero((chosen >= first) & (chosen < first + len(member.values)))
                if len(rows):
                    parts.append((rows, at_any_ages(member.model.laws(member.values[chosen[rows] - first], columns))))
                first += len(member.values)
        return PooledLaws(len(chosen), parts)

    @cached_property
    def seen(self) -> Lifetimes:
        """The data as one population, at the conditions of the headline."""
        return carried(self.pilot) if self.pilot.data.covariates else self.pilot.data

    def at(self, conditions: Conditions) -> Plausible:
        return replace(self, pilot=self.pilot.under(conditions))

    def draws(self, modes: Collection[str] = ()) -> Draws:
        """Of a unit that can fail by some of the `modes`, or by all."""
        laws = self.laws(as_columns(self.pilot.model.conditions), modes=modes)
        units = Units.of(self.pilot, partial(self.laws, modes=modes))
        return replace(Draws.pooled(self.seen, laws.cumulative_hazard), units=units)


def check_settings(data: Lifetimes, settings: Mapping[str, Any]) -> None:
    """Refuses, before any work, what the analysis could only ignore."""
    if settings.get("at") is not None:
        require_covariates(data, "`at` (--at)")
        Design.of(data).checked(settings["at"])
    if settings.get("warranty") is not None:
        check_for_returns(data)
    if data.covariates and not data.failures:
        raise InputError(
            "No unit has failed, so the data cannot show what the covariates do. Leave them out to get bounds on life "
            "under the conditions that the units had."
        )
    if settings.get("known_shape") is not None and (data.covariates or data.modes):
        name = qualified(next(iter(data.modes)), "shape") if data.modes else "shape"
        raise InputError(
            "known_shape is for one population. With covariates or modes, name the Weibull as the family and fix the "
            f"shape, as in --family weibull --fixed {name}=2."
        )


def check_model(model: Model) -> None:
    """Refuses a regression whose headline could come only from a prior. A mode in that state gets a caution instead."""
    if not isinstance(model, Regression) or model.refusal:
        return
    if stresses := [term.name for term in model.unbounded if all(level is None for _, level in term.pieces)]:
        raise InputError(
            f"{model.why_on_edge()} Failures are needed at more conditions. If the coefficient is known from "
            f"experience, as an activation energy may be, fix it: --family weibull --fixed {stresses[0]}=VALUE."
        )
    free = [name for name in model.names[len(model.family.names) :] if name not in model.fixed]
    if free and model.data.failures < len(free) + _SPARE_FAILURES:
        raise InputError(
            f"With these covariates it takes {len(free) + _SPARE_FAILURES} failures to show their effects and the "
            f"scatter about them, and the data have {model.data.failures}. Leave some covariates out."
        )


def fits_by_mode(fits: Sequence[Estimate]) -> dict[str, list[Estimate]]:
    """Each family's fit to each mode. A mode with a failure or two has the same fit in every family, and gets it twice:
    a single fit would say that its family is known."""
    fits = [fit for fit in fits if not fit.model.refusal]
    if not fits[0].modes:
        return {"": fits}
    by_mode: dict[str, list[Estimate]] = {
        mode: list({fit.modes[mode].family: fit.modes[mode] for fit in fits}.values()) for mode in fits[0].modes
    }
    return {mode: own * 2 if len(own) == 1 < len(fits) else own for mode, own in by_mode.items()}
