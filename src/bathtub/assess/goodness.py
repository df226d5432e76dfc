"""Goodness of fit by a parametric bootstrap, which allows for estimated parameters, ties, cells and censoring."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.assess.classes import class_cuts
from bathtub.assess.distances import TESTS, ProductLimitGaps
from bathtub.assess.expected_shares import ExpectedShareGaps
from bathtub.assess.residuals import ResidualTests
from bathtub.assess.sharing import shared_among_steps
from bathtub.blocks import WHOLE, Shard
from bathtub.cores import each
from bathtub.data.sample import Sample
from bathtub.inference.bootstrap import simulated_refits
from bathtub.inference.fit import Estimate
from bathtub.inference.refit import Refitter
from bathtub.inference.stand_in import needs_stand_in, stand_in
from bathtub.models.covariates.model import Regression
from bathtub.models.interface import Likelihood
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.models.population.model import Population
from bathtub.models.scheme import Scheme

# The number under which the data's own statistics are filed among the resamples.
OBSERVED = -1
# So many resamples can give p = 0.008, which is enough to reject a family.
QUICK = 125


@dataclass(frozen=True)
class Goodness:
    """Each test's statistic and p-value. `used` resamples had an estimate, and `failed` had none."""

    statistics: dict[str, float]
    p_values: dict[str, float]
    used: int
    failed: int

    @property
    def rejected(self) -> bool:
        """Whether any test rejects at a third of 5%, so that a true model is rejected 5% of the time at most."""
        return min(self.p_values.values()) <= 0.05 / len(TESTS)

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Goodness":
        observed = rows[rows["resample"] == OBSERVED].iloc[0]
        simulated = rows[rows["resample"] != OBSERVED]
        usable = simulated.dropna(subset=list(TESTS))
        statistics = {test: float(observed[test]) for test in TESTS}
        p_values = {test: _p_value(value, usable[test].to_numpy()) for test, value in statistics.items()}
        # Where there are no tests, a resample counts if it has an estimate.
        used = len(usable) if not np.isnan([*statistics.values()]).all() else int(simulated["p0"].notna().sum())
        return cls(statistics, p_values, used, len(simulated) - used)


def _p_value(observed: float, simulated: Array) -> float:
    """The data count as one more resample. On cells, statistics tie, and rounding must not break those ties."""
    if np.isnan(observed):
        return np.nan
    return (1 + int((simulated >= observed * (1 - 1e-9)).sum())) / (1 + len(simulated))


def resample(fit: Estimate, resamples: int, seed: int, shard: Shard = WHOLE) -> pd.DataFrame:
    """The fit's parametric bootstrap. A row has `resample`, the three statistics and the estimates `p0`, `p1`, ...

    The first shard also holds the row of the data themselves. The statistics compare the data, or a regression's
    residuals, with one law. They are NaN for any other model.
    """
    if fit.modes:
        return _of_modes(fit, resamples, seed, shard)
    if needs_stand_in(fit):
        draws = (
            np.vstack((fit.values, stand_in(fit, resamples, seed)))
            if shard.index == 0
            else np.empty((0, len(fit.values)))
        )
        return _rows(range(OBSERVED, len(draws) - 1), np.nan, draws)
    tests: _Tests | ResidualTests | None = _Tests(fit) if isinstance(fit.model, Population) else None
    if isinstance(fit.model, Regression):
        tests = ResidualTests(fit)
    parts = []
    if shard.index == 0:
        parts.append(
            _rows([OBSERVED], tests.observed if tests else np.nan, (tests.values if tests else fit.values[None]))
        )
    for numbers, refits in simulated_refits(fit.model, fit.values, fit.interior, resamples, seed, shard):
        estimates, statistics = refits.values, np.array(np.nan)
        if tests:
            statistics = tests.of_refits(refits.likelihood, estimates)
        parts.append(_rows(numbers, statistics, estimates))
    return pd.concat(parts or [_rows([], np.nan, np.empty((0, len(fit.values))))], ignore_index=True)


def _of_modes(fit: Estimate, resamples: int, seed: int, shard: Shard) -> pd.DataFrame:
    """The modes are simulated apart, as they are fitted. Their estimates are joined, and their statistics added.

    They cannot share out one family's blocks alike, so each shard takes whole families.
    """
    if len(fit.model.name) % shard.count != shard.index:
        return _rows([], np.nan, np.empty((0, len(fit.values))))
    each = [resample(part, resamples, seed + number) for number, part in enumerate(fit.modes.values())]
    statistics = np.sum([own[list(TESTS)].to_numpy() for own in each], axis=0)
    return _rows(
        each[0]["resample"].tolist(), statistics, np.hstack([own.filter(regex=r"^p\d").to_numpy() for own in each])
    )


def _rows(numbers: Sequence[int], statistics: Array | float, estimates: Array) -> pd.DataFrame:
    columns = [*TESTS, *(f"p{i}" for i in range(estimates.shape[1]))]
    table = np.hstack((np.broadcast_to(statistics, (len(numbers), len(TESTS))), estimates))
    return pd.DataFrame(table, columns=columns).assign(resample=np.array(numbers, dtype=np.int64))


class _Tests:
    """The three statistics, for one population's data and for data simulated like them."""

    def __init__(self, fit: Estimate) -> None:
        self.family, self.scheme = fit.family, Scheme.of(fit.data)
        own, self.values = Sample.of(self.scheme.data), fit.values[None]
        if self.scheme.data is not fit.data:
            # The simulated data are counted in intervals, so the data's own statistics must come from such a fit too.
            own = shared_among_steps(fit.data, self.scheme.edges, fit.distribution.continuous)
            refit = Refitter(fit.model, fit.values, restarts=int(fit.interior))
            regrouped = refit(cast(Population, fit.model).on(own)).values
            self.values = self.values if np.isnan(regrouped).any() else regrouped
        self.cuts = class_cuts(self.scheme, self.family.at(self.values[0]))
        self.observed = self.statistics(own, self.values)

    def of_refits(self, likelihood: Likelihood, estimates: Array) -> Array:
        return self.statistics(cast(PopulationLikelihood, likelihood).sample, estimates)

    def statistics(self, sample: Sample, estimates: Array) -> Array:
        """Of shape (sets, tests); NaN where a data set has no estimate."""
        missing = np.isnan(estimates).any(axis=1, keepdims=True)
        if missing.all():
            return np.full((len(estimates), len(TESTS)), np.nan)
        laws, scheme = self.family.at(np.where(missing, self.values, estimates)), self.scheme
        gaps = ExpectedShareGaps(sample, laws, scheme) if scheme.overlapping else ProductLimitGaps(sample, laws)
        found = np.column_stack((gaps.kolmogorov_smirnov(), gaps.anderson_darling(), gaps.chi_square(self.cuts)))
        return np.where(missing, np.nan, found)


def resample_all(
    fits: Sequence[Estimate], resamples: int, seed: int, shard: Shard = WHOLE, thorough: Container[str] | None = None
) -> pd.DataFrame:
    """The rows of every fit that has an estimate, with a column `family`.

    If the `thorough` families are named, the others get no more than `QUICK` resamples.
    """

    def rows_of(fit: Estimate) -> pd.DataFrame:
        count = resamples if thorough is None or fit.family.name in thorough else min(resamples, QUICK)
        return resample(fit, count, seed, shard).assign(family=fit.model.name)

    frames = each(rows_of, [fit for fit in fits if fit.params], "resampling")
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame({"family": pd.Series(dtype=str)})


def by_family(rows: pd.DataFrame) -> dict[str, Goodness]:
    return {str(name): Goodness.of(own) for name, own in rows.groupby("family")}


def estimates(rows: pd.DataFrame, size: int) -> Array:
    """The refitted parameters among the rows of `resample`, leaving out the resamples that had no estimate."""
    simulated = rows[rows["resample"] != OBSERVED].sort_values("resample")
    return simulated[[f"p{i}" for i in range(size)]].dropna().to_numpy()
