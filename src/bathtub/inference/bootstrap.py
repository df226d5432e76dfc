"""The bootstrap: by resampling the units, or by simulating from the fitted law."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.blocks import blocks
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.errors import InputError, unknown
from bathtub.families.family import Family
from bathtub.inference.intervals import as_frame, checked_level
from bathtub.inference.refit import Refits, Refitter
from bathtub.models.scheme import Scheme

if TYPE_CHECKING:
    import pandas as pd

METHODS = ("resampling", "parametric")
KINDS = ("percentile", "pivotal", "normal")


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """`values` has a row for each resample. It is NaN where a resample has no estimate, and `failed` counts those."""

    family: Family
    estimate: Array
    values: Array
    method: str

    @property
    def estimates(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.values, columns=self.family.names)

    @property
    def failed(self) -> int:
        return int(np.isnan(self.values).any(axis=1).sum())

    def intervals(self, method: str = "percentile", level: float = 0.95) -> pd.DataFrame:
        """`percentile`, `pivotal` or `normal` intervals, from the resamples that have an estimate."""
        bounds = bootstrap_bounds(self.estimate, self.values, method, level)
        if self.family.end and method == "percentile":
            # Every estimate of an end point lies below the truth, so its percentiles cannot cover it.
            i = self.family.names.index(self.family.end)
            bounds[i] = np.exp(bootstrap_bounds(np.log(self.estimate), np.log(self.values), "pivotal", level)[i])
        return as_frame(self.family.names, bounds)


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


def resampled_counts(data: Lifetimes, resamples: int, seed: int) -> Iterator[Array]:
    """How often each row of the data is drawn in each resample of its units, a block of resamples at a time."""
    size = int(np.clip(250_000 // len(data.lower), 1, 1000))
    for rows, random in blocks(resamples, size, seed, ("resampling",)):
        if data.n > 8 * len(data.lower):
            yield random.multinomial(data.n, data.count / data.n, size=len(rows))
        else:
            # With few units to a row, drawing the units is several times quicker than a binomial for each row.
            drawn = np.repeat(np.arange(len(data.lower)), data.count)[random.integers(data.n, size=(len(rows), data.n))]
            drawn += len(data.lower) * np.arange(len(rows))[:, None]
            yield np.bincount(drawn.ravel(), minlength=len(rows) * len(data.lower)).reshape(len(rows), -1)


def run_bootstrap(
    family: Family,
    data: Lifetimes,
    estimate: Array,
    resamples: int,
    seed: int,
    method: str | None,
    estimator: Callable[[Refitter, Sample], Refits] = Refitter.__call__,
) -> Bootstrap:
    method = method or ("parametric" if family.end else "resampling")
    if method not in METHODS:
        raise InputError(unknown("bootstrap method", method, METHODS))
    refit = Refitter(family, data, estimate)
    if method == "resampling":
        samples = (Sample.of(data, counts) for counts in resampled_counts(data, resamples, seed))
    else:
        scheme, law = Scheme.of(data), family.at(estimate)
        samples = (scheme.simulate(law, len(rows), random) for rows, random in blocks(resamples, 250, seed, (method,)))
    return Bootstrap(family, estimate, np.vstack([estimator(refit, sample).values for sample in samples]), method)
