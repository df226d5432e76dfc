"""Maximum likelihood, least squares, quantile matching and the maximum product of spacings, for any family."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.errors import InputError, unknown
from bathtub.families.family import Family
from bathtub.families.sketch import Sketch
from bathtub.inference.bootstrap import Bootstrap, run_bootstrap
from bathtub.inference.estimators import criteria
from bathtub.inference.fit import fit
from bathtub.inference.intervals import covariance
from bathtub.inference.refit import Refits, Refitter
from bathtub.inference.search import search
from bathtub.inference.status import obstacle
from bathtub.models.population.starts import own_starts, scattered_starts

# A coordinate this far out, along which the criterion is flat, is on its way to the edge of its domain.
_FAR = 5.0


@dataclass(frozen=True)
class Estimates(Refits):
    """`stopped` is where each search ended; `values` is NaN unless the status is `ok` or `edge`.

    A status is `ok`; `edge`, with a parameter at a finite limit such as 0; `diverged`, where one runs to infinity
    or is left undetermined; or `none`, where the data are too few or the only maximum is a spike.
    """

    status: Array
    stopped: Array


@dataclass(frozen=True)
class Estimator:
    """`label` reads in a sentence. Without a criterion it is maximum likelihood."""

    name: str
    label: str
    criterion: criteria.Criterion | None = None

    @quietly
    def __call__(self, refitter: Refitter, sample: Sample) -> Estimates:
        """An estimate for each data set of the batch, from the refitter's starts."""
        if self.criterion is None:
            refits = refitter(sample)
        else:
            objective, enough = self.criterion(refitter.family, sample, refitter.sketch.oldest)
            summit = search(objective, refitter.starts[None], refitter.sketch.spread, 160)
            summit.peaks.value[~enough] = -np.inf
            refits = Refits(objective, summit, summit.values(objective))
        status = _status(refits)
        values = np.where(np.isin(status, ("ok", "edge"))[:, None], refits.values, np.nan)
        return Estimates(refits.likelihood, refits.summit, values, status, refits.values)


def _status(refits: Refits) -> Array:
    peaks, parameters = refits.summit.peaks, refits.likelihood.family.parameters
    loose = np.isnan(np.diagonal(covariance(refits.likelihood, peaks), axis1=1, axis2=2))
    floor, ceiling = np.isfinite([(p.lower, p.upper) for p in parameters]).T
    at_limit = (floor & (peaks.theta < -_FAR)) | (ceiling & (peaks.theta > _FAR))
    lost = (loose & ~at_limit).any(axis=1) | ~np.isfinite(refits.values).all(axis=1)
    return np.select([~np.isfinite(peaks.value), refits.summit.interior, lost], ["none", "ok", "diverged"], "edge")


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
def estimate(data: Lifetimes, family: Family, method: str | Estimator = "ml") -> dict[str, float]:
    """The parameters by `ml`, `least_squares`, `quantiles` or `spacings`. It raises InputError if there are none."""
    chosen = estimator(method)
    problem = f"There is no estimate for {family.name} by {chosen.label}."
    if reason := obstacle(family, data) or (_unordered(data) if chosen.criterion else ""):
        raise InputError(f"{problem} {reason}")
    likeliest = fit(data, family)
    if chosen.criterion is None:
        if likeliest.status == "none":
            raise InputError(f"{problem} {likeliest.reason}")
        return likeliest.params
    if likeliest.status == "none":
        sketch = Sketch.of(data)
        start = (own_starts(family, sketch) if family.starts else scattered_starts(family, sketch, 1))[0]
    else:
        start = likeliest.values
    found = chosen(Refitter(family, data, start, restarts=16), Sample.of(data))
    if found.status[0] == "none":
        raise InputError(f"{problem} The failures have too few distinct ages for {len(start)} parameters.")
    if found.status[0] == "diverged":
        raise InputError(f"{problem} A parameter runs to infinity, or these data do not determine it.")
    return dict(zip(family.names, found.values[0].tolist(), strict=True))


def bootstrap(
    data: Lifetimes, family: Family, method: str | Estimator = "ml", resamples: int = 1000, seed: int = 1
) -> Bootstrap:
    """The bootstrap of any estimator. Under one seed, all estimators see the same resamples of the units."""
    values = np.array(list(estimate(data, family, method).values()))
    return run_bootstrap(family, data, values, resamples, seed, None, estimator(method))


def _unordered(data: Lifetimes) -> str:
    """Why the failures cannot be ranked; empty if they can."""
    if data.entry.any():
        return "Some units entered late, which only maximum likelihood allows for."
    lower, upper = data.lower[~data.running], data.upper[~data.running]
    if ((lower[1:] < upper[:-1]) | (upper[1:] == upper[:-1])).any():
        return "Some failures lie in overlapping intervals, which only maximum likelihood allows for."
    return ""
