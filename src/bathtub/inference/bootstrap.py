"""The one bootstrap: by resampling the units, or by simulating from the fitted model."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Protocol

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.blocks import WHOLE, Shard, blocks
from bathtub.errors import InputError, checked_keywords, unknown
from bathtub.families.family import Family
from bathtub.families.notation import Notation
from bathtub.inference.intervals import as_frame, checked_level
from bathtub.inference.maximum import Maxima
from bathtub.inference.refit import Refitter
from bathtub.models.interface import Likelihood, Model

if TYPE_CHECKING:
    import pandas as pd

METHODS = ("resampling", "parametric")
KINDS = ("percentile", "pivotal", "normal")


class Estimates(Protocol):
    @property
    def values(self) -> Array: ...


Estimator = Callable[[Refitter, Likelihood], Estimates]

# Simulated data sets in a block: enough to fill numpy's arrays, and few enough to share 499 among four shards.
_SIMULATED_BLOCK = 125
# A block of resampled counts holds about this many numbers.
_COUNTS_IN_A_BLOCK = 250_000
# Simulated data lie near the estimate. A refit that needs more steps than this is creeping towards an edge.
_PATIENCE = 40
# A refit that could gain less log-likelihood than this is within 0.005 standard errors of its maximum.
_ENOUGH = 1e-5


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """A model's estimates on resampled or simulated data.

    Attributes
    ----------
    values : ndarray of shape (resamples, parameters)
        NaN where a resample has no estimate.
    method : str
        "resampling" or "parametric".
    """

    model: Model
    estimate: Array
    values: Array
    method: str
    end_on_data: bool = field(default=True, repr=False)
    _names: list[str] | None = field(default=None, repr=False)

    @property
    def names(self) -> list[str]:
        return self._names or self.model.names

    def in_paper(self) -> Bootstrap:
        """The same resamples, in the parameters of the family's paper."""
        notation = notation_of(self.model)
        if self._names:
            return self
        return replace(
            self, estimate=notation.values(self.estimate), values=notation.values(self.values), _names=notation.names
        )

    @property
    def family(self) -> Family:
        return self.model.family

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each resample, and a column for each parameter."""
        import pandas as pd

        return pd.DataFrame(self.values, columns=self.names)

    @property
    def failed(self) -> int:
        """How many resamples have no estimate."""
        return int(np.isnan(self.values).any(axis=1).sum())

    @checked_keywords
    def intervals(self, method: str = "percentile", level: float = 0.95) -> pd.DataFrame:
        """Intervals from the resamples that have an estimate.

        Parameters
        ----------
        method : {"percentile", "pivotal", "normal"}
        level : float
            The confidence level.

        Returns
        -------
        DataFrame
            `lower` and `upper`, by parameter.
        """
        bounds = bootstrap_bounds(self.estimate, self.values, method, level)
        if self.family.support.end and self.end_on_data and method == "percentile":
            # Every estimate of an end point lies below the truth, so its percentiles cannot cover it.
            i = self.model.names.index(self.family.support.end)
            bounds[i] = np.exp(
                bootstrap_bounds(np.log(self.estimate[[i]]), np.log(self.values[:, [i]]), "pivotal", level)
            )
        return as_frame(self.names, bounds)


def notation_of(model: Model) -> Notation:
    if model.family.notation is None or model.names != model.family.names:
        raise InputError(
            f"No paper has other parameters for {model.name}. Fit one population by a paper's name, such as DTPBT."
        )
    return model.family.notation


@quietly
def bootstrap_bounds(estimate: Array, values: Array, kind: str, level: float) -> Array:
    """A lower and an upper bound for each column of `values`, leaving out the rows that hold a NaN."""
    if kind not in KINDS:
        raise InputError(unknown("kind of bootstrap interval", kind, KINDS))
    tails = 0.5 + np.array([-0.5, 0.5]) * checked_level(level)
    values = values[~np.isnan(values).any(axis=1)]
    if not len(values):
        raise InputError("No resample has an estimate, so there is no bootstrap interval.")
    if kind == "normal":
        return estimate[:, None] + values.std(axis=0)[:, None] * scipy.special.ndtri(tails)
    quantiles = np.quantile(values, tails, axis=0).T
    return quantiles if kind == "percentile" else 2 * estimate[:, None] - quantiles[:, ::-1]


def resampled_counts(counts: Array, resamples: int, seed: int) -> Iterator[Array]:
    """How often each distinct unit is drawn in each resample, in blocks of shape (resamples, distinct units)."""
    distinct, total = len(counts), int(counts.sum())
    size = int(np.clip(_COUNTS_IN_A_BLOCK // distinct, 1, 1000))
    for rows, random in blocks(resamples, size, seed, ("resampling",)):
        if total > 8 * distinct:
            yield random.multinomial(total, counts / total, size=len(rows))
        else:
            # With few units to a row, drawing the units is several times quicker than a binomial for each row.
            drawn = np.repeat(np.arange(distinct), counts)[random.integers(total, size=(len(rows), total))]
            drawn += distinct * np.arange(len(rows))[:, None]
            yield np.bincount(drawn.ravel(), minlength=len(rows) * distinct).reshape(len(rows), -1)


def simulated_sets(
    model: Model, values: Array, resamples: int, seed: int, shard: Shard = WHOLE
) -> Iterator[tuple[range, Likelihood]]:
    """This shard's blocks of data sets that are drawn from the model at `values`: their numbers, and likelihood."""
    # The shards take turns at the first block, or the first shard would get every family's.
    turn = Shard((shard.index + len(model.name)) % shard.count, shard.count)
    for numbers, random in blocks(resamples, _SIMULATED_BLOCK, seed, ("parametric", model.name), turn):
        yield numbers, model.simulated(values, len(numbers), random)


def simulated_refits(
    model: Model, values: Array, interior: bool, resamples: int, seed: int, shard: Shard = WHOLE
) -> Iterator[tuple[range, Maxima]]:
    """The parametric bootstrap of a maximum likelihood fit, from which both intervals and tests of fit come."""
    # A fit on an edge is taken as the limit that it is, so its refits start from that edge alone.
    refit = Refitter(model, values, restarts=int(interior))
    for numbers, likelihood in simulated_sets(model, values, resamples, seed, shard):
        yield numbers, refit(likelihood, _PATIENCE, _ENOUGH)


def run_bootstrap(
    model: Model,
    values: Array,
    resamples: int,
    seed: int,
    method: str | None = None,
    estimator: Estimator | None = None,
    interior: bool = True,
) -> Bootstrap:
    """Of maximum likelihood, or of another `estimator`. Resampling is inconsistent for an end point."""
    method = method or ("parametric" if model.family.support.end else "resampling")
    if method not in METHODS:
        raise InputError(unknown("bootstrap method", method, METHODS))
    refits: Iterator[Estimates]
    if method == "parametric" and estimator is None:
        refits = (maxima for _, maxima in simulated_refits(model, values, interior, resamples, seed))
    else:
        if method == "parametric":
            sets = (likelihood for _, likelihood in simulated_sets(model, values, resamples, seed))
        else:
            sets = (model.resampled(counts) for counts in resampled_counts(model.counts, resamples, seed))
        refit, estimate = Refitter(model, values), estimator or Refitter.__call__
        refits = (estimate(refit, likelihood) for likelihood in sets)
    return Bootstrap(model, values, np.vstack([maxima.values for maxima in refits]), method)
