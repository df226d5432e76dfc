"""Maximum likelihood, least squares, quantile matching and the maximum product of spacings, for any family."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.errors import InputError, unknown
from bathtub.families.catalogue import lookup
from bathtub.families.family import Family
from bathtub.inference.bootstrap import Bootstrap, run_bootstrap
from bathtub.inference.estimators import criteria
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import coordinate_errors
from bathtub.inference.maximum import Maxima
from bathtub.inference.refit import Refitter
from bathtub.inference.status import FAR
from bathtub.models.interface import Likelihood
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.models.population.model import Population
from bathtub.optimise.multistart import search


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
class Estimator:
    """`label` reads in a sentence. Without a criterion it is maximum likelihood."""

    name: str
    label: str
    criterion: criteria.Criterion | None = None

    @quietly
    def __call__(self, refitter: Refitter, likelihood: Likelihood) -> Estimates:
        """An estimate for each data set of one population's likelihood, from the refitter's starts."""
        if self.criterion is None:
            found = refitter(likelihood)
        else:
            objective, enough = self.criterion(cast(PopulationLikelihood, likelihood))
            found = Maxima.of(objective, search(objective, refitter.starts[None], 160))
            found.optima.value[~enough] = -np.inf
        return Estimates(found.optima, found.interior, found.spike, found.likelihood, _status(found))


def _status(found: Maxima) -> Array:
    theta, parameters = found.optima.theta, found.likelihood.coordinates.parameters
    has_floor, has_ceiling = np.isfinite([(p.lower, p.upper) for p in parameters]).T
    at_limit = (has_floor & (theta < -FAR)) | (has_ceiling & (theta > FAR))
    lost = (np.isnan(coordinate_errors(found)) & ~at_limit).any(axis=1) | ~np.isfinite(found.values).all(axis=1)
    return np.select([~np.isfinite(found.optima.value), found.interior, lost], ["none", "ok", "diverged"], "edge")


ESTIMATORS = {
    estimator.name: estimator
    for estimator in (
        Estimator("ml", "maximum likelihood"),
        Estimator("least_squares", "least squares", criteria.least_squares),
        Estimator("quantiles", "quantile matching", criteria.quantiles),
        Estimator("spacings", "product of spacings", criteria.spacings),
    )
}


def estimator(method: str | Estimator) -> Estimator:
    if isinstance(method, Estimator):
        return method
    if not isinstance(method, str) or method not in ESTIMATORS:
        raise InputError(unknown("estimator", method, ESTIMATORS))
    return ESTIMATORS[method]


@quietly
def estimate(data: Lifetimes, family: str | Family, method: str | Estimator = "ml") -> dict[str, float]:
    """The parameters by `ml`, `least_squares`, `quantiles` or `spacings`. It raises InputError if there are none."""
    chosen, model = estimator(method), Population(lookup(family), data)
    problem = f"There is no estimate for {model.name} by {chosen.label}."
    if reason := model.obstacle() or (_unordered(data) if chosen.criterion else ""):
        raise InputError(f"{problem} {reason}")
    likeliest = Estimate.of(model)
    if chosen.criterion is None:
        if likeliest.status == "none":
            raise InputError(f"{problem} {likeliest.reason}")
        return likeliest.params
    if likeliest.status == "none":
        start = np.vstack((model.starts(), model.scattered_starts(1)))[0]
    else:
        start = likeliest.values
    found = chosen(Refitter(model, start, restarts=16), model.likelihood())
    if found.status[0] == "none":
        raise InputError(f"{problem} The failures have too few distinct ages for {len(start)} parameters.")
    if found.status[0] == "diverged":
        raise InputError(f"{problem} A parameter runs to infinity, or these data do not determine it.")
    return dict(zip(model.names, found.values[0].tolist(), strict=True))


def bootstrap(
    data: Lifetimes, family: str | Family, method: str | Estimator = "ml", resamples: int = 1000, seed: int = 1
) -> Bootstrap:
    """The bootstrap of any estimator. Under one seed, all estimators see the same resamples of the units."""
    values = np.array(list(estimate(data, family, method).values()))
    return run_bootstrap(Population(lookup(family), data), values, resamples, seed, None, estimator(method))


def _unordered(data: Lifetimes) -> str:
    """Why the failures cannot be ranked; empty if they can."""
    if data.entry.any():
        return "Some units entered late, which only maximum likelihood allows for."
    lower, upper = data.lower[~data.running], data.upper[~data.running]
    if ((lower[1:] < upper[:-1]) | (upper[1:] == upper[:-1])).any():
        return "Some failures lie in overlapping intervals, which only maximum likelihood allows for."
    return ""
