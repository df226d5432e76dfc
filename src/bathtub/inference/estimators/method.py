"""An estimator: what it can be applied to, and its estimates for a batch of data sets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Literal, cast

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.families.family import Family
from bathtub.families.lattice import MOST_CELLS
from bathtub.inference.estimators.criteria import Criterion
from bathtub.inference.intervals import coordinate_errors
from bathtub.inference.maximum import Maxima
from bathtub.inference.refit import Refitter
from bathtub.inference.status import FAR
from bathtub.models.interface import Likelihood
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.optimise.multistart import search

# From the data sets of a likelihood to the family's parameters for each: (sets, parameters), NaN where there are none.
Formula = Callable[[PopulationLikelihood], Array]

_PATIENCE = 160


@dataclass(frozen=True)
class Estimates(Maxima):
    """The maxima of an estimator's criterion, each with a status.

    That is `ok`; `edge`, with a parameter at a finite limit such as 0; `diverged`, where one runs to infinity or is
    left undetermined; or `none`, where the data are too few or the only maximum is a spike.
    """

    status: Array

    @property
    def stopped(self) -> Array:
        """Where each search ended."""
        return super().values

    @property
    def values(self) -> Array:
        """NaN unless the status is `ok` or `edge`."""
        return np.where(np.isin(self.status, ("ok", "edge"))[:, None], self.stopped, np.nan)


@dataclass(frozen=True)
class Solutions:
    """Estimates in closed form. Nothing keeps them inside the parameters' domains, or the data inside the support."""

    values: Array

    @property
    def stopped(self) -> Array:
        return self.values

    @property
    def status(self) -> Array:
        return np.where(np.isfinite(self.values).all(axis=1), "ok", "none")


@dataclass(frozen=True)
class Scope:
    """What an estimator can be applied to.

    suits, families: the test of a family, and those that pass it, in words.
    failures: "ranked" ones must not overlap; "single" ones are each an exact time or a cell; "exact" and "cells"
        allow only the one.
    running, late: whether it allows for units that are still running, and for late entry.
    """

    suits: Callable[[Family], bool] = lambda family: True
    families: str = ""
    failures: Literal["any", "ranked", "single", "exact", "cells"] = "ranked"
    running: bool = True
    late: bool = False

    def objection(self, data: Lifetimes) -> str:
        """Why these data will not do; empty if they will."""
        if data.entry.any() and not self.late:
            return "Some units entered late, which this method does not allow for. Maximum likelihood does."
        if data.running.any() and not self.running:
            return (
                "Some units are still running, and this method needs all to have failed. Maximum likelihood does not."
            )
        lower, upper = data.lower[~data.running], data.upper[~data.running]
        if self.failures == "ranked" and ((lower[1:] < upper[:-1]) | (upper[1:] == upper[:-1])).any():
            return "Some failures lie in overlapping intervals, which only maximum likelihood allows for."
        in_intervals = (lower < upper).any()
        if in_intervals and (self.failures == "exact" or (self.failures == "single" and data.cells == "exact")):
            return "It needs each failure's own age, and these failures are known only to intervals or cells."
        if self.failures == "cells" and data.cells not in ("floor", "ceil"):
            return "It needs lifetimes that are whole numbers: pass --cells floor or ceil."
        if self.failures == "cells" and data.oldest > MOST_CELLS:
            return f"It runs cell by cell, up to {MOST_CELLS} cells. Use a coarser unit of time."
        return ""


@dataclass(frozen=True)
class Estimator:
    """It maximises a `criterion`, or has a `formula`; with neither, it maximises the likelihood.

    `label` reads in a sentence. A `first_stage` gives each data set the one start of its search. `on_cells` is a
    caution that goes with every estimate from whole numbers.
    """

    name: str
    label: str
    criterion: Criterion | None = None
    _: KW_ONLY
    formula: Formula | None = None
    first_stage: Formula | None = None
    scope: Scope = Scope()
    on_cells: str = ""

    @quietly
    def __call__(self, refitter: Refitter, likelihood: Likelihood) -> Estimates | Solutions:
        """An estimate for each data set of one population's likelihood, from the refitter's starts."""
        own = cast(PopulationLikelihood, likelihood)
        if self.formula:
            return Solutions(self.formula(own))
        if self.criterion:
            objective, enough = self.criterion(own)
            found = Maxima.of(objective, search(objective, refitter.starts[None], _PATIENCE))
            found.optima.value[~enough] = -np.inf
        elif self.first_stage:
            starts = own.coordinates.of(self.first_stage(own))
            found = Maxima.of(own, search(own, np.nan_to_num(starts)[:, None], _PATIENCE))
            found.optima.value[np.isnan(starts).any(axis=1)] = -np.inf
        else:
            found = refitter(likelihood)
        return Estimates(found.optima, found.interior, found.spike, found.likelihood, _status(found))

    def objection_to(self, family: Family) -> str:
        """Why the family will not do; empty if it will."""
        return "" if self.scope.suits(family) else f"This method is for {self.scope.families}, not {family.name}."


def _status(found: Maxima) -> Array:
    theta, parameters = found.optima.theta, found.likelihood.coordinates.parameters
    has_floor, has_ceiling = np.isfinite([(p.lower, p.upper) for p in parameters]).T
    at_limit = (has_floor & (theta < -FAR)) | (has_ceiling & (theta > FAR))
    lost = (np.isnan(coordinate_errors(found)) & ~at_limit).any(axis=1) | ~np.isfinite(found.values).all(axis=1)
    return np.select([~np.isfinite(found.optima.value), found.interior, lost], ["none", "ok", "diverged"], "edge")
