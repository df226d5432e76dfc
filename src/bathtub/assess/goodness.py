"""Goodness of fit by a parametric bootstrap, which allows for estimated parameters, ties, cells and censoring."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.assess.distances import TESTS, Staircase
from bathtub.assess.residuals import Residuals
from bathtub.assess.sharing import shared_among_steps
from bathtub.blocks import WHOLE, Shard, blocks
from bathtub.data.lifetimes import cell_bounds
from bathtub.data.sample import Sample
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.fit import Fit
from bathtub.inference.refit import Refitter
from bathtub.models.scheme import Scheme
from bathtub.progress import progress

BLOCK = 125
# The number under which the data's own statistics are filed among the resamples.
OBSERVED = -1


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
        p_values = {
            test: (1 + int((usable[test] >= value * (1 - 1e-9)).sum())) / (1 + len(usable))
            if value == value
            else np.nan
            for test, value in statistics.items()
        }
        return cls(statistics, p_values, len(usable), len(simulated) - len(usable))


def resample(fit: Fit, resamples: int, seed: int, name: str = "", shard: Shard = WHOLE) -> pd.DataFrame:
    """Simulates data like the fit's, and refits. A row has `resample`, the three statistics and the estimates
    `p0`, `p1`, ... The first shard also holds the row of the data themselves."""
    scheme, family = Scheme.of(fit.data), fit.family
    # A fit on an edge is tested as the limit that it is, so its resamples stay on that edge.
    refit = Refitter(family, scheme.data, fit.values, restarts=int(fit.interior))
    own, values = Sample.of(scheme.data), fit.values[None]
    if scheme.data is not fit.data:
        # The data's statistics must come from a grouped fit, as the resamples' do. Those are drawn from the fit itself.
        own = shared_among_steps(fit.data, scheme.edges, family.at(fit.values))
        regrouped = refit(own).values
        values = values if np.isnan(regrouped).any() else regrouped
    cuts = _class_cuts(scheme, family.at(values[0]))

    def rows(numbers: range, sample: Sample, estimates: Array) -> pd.DataFrame:
        missing = np.isnan(estimates).any(axis=1, keepdims=True)
        statistics = np.full((len(numbers), len(TESTS)), np.nan)
        if not missing.all():
            laws = family.at(np.where(missing, values, estimates))
            gaps = Residuals(sample, laws, scheme) if scheme.overlapping else Staircase(sample, laws)
            found = np.column_stack((gaps.kolmogorov_smirnov(), gaps.anderson_darling(), gaps.chi_square(cuts)))
            statistics = np.where(missing, np.nan, found)
        frame = pd.DataFrame(np.hstack((statistics, estimates)), columns=[*TESTS, *(f"p{i}" for i in range(fit.k))])
        return frame.assign(resample=np.array(numbers))

    frames = [rows(range(OBSERVED, 0), own, values)]
    # The shards take turns at the first block, or the first shard would get every family's.
    turn = Shard((shard.index + len(family.name)) % shard.count, shard.count)
    for numbers, random in blocks(resamples, BLOCK, seed, (name, family.name), turn):
        sample = scheme.simulate(family.at(fit.values), len(numbers), random)
        frames.append(rows(numbers, sample, refit(sample, patience=40).values))
    return pd.concat(frames, ignore_index=True).iloc[int(shard.index > 0) :]


def resample_all(fits: Sequence[Fit], resamples: int, seed: int, name: str = "", shard: Shard = WHOLE) -> pd.DataFrame:
    """The rows of every fit that has an estimate, with a column `family`."""
    fitted = progress([fit for fit in fits if fit.params], "resampling")
    frames = [resample(fit, resamples, seed, name, shard).assign(family=fit.family.name) for fit in fitted]
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame({"family": pd.Series(dtype=str)})


def by_family(rows: pd.DataFrame) -> dict[str, Goodness]:
    return {str(name): Goodness.of(own) for name, own in rows.groupby("family")}


def estimates(rows: pd.DataFrame, size: int) -> Array:
    """The refitted parameters among the rows of `resample`, leaving out the resamples that had no estimate."""
    simulated = rows[rows["resample"] != OBSERVED].sort_values("resample")
    return simulated[[f"p{i}" for i in range(size)]].dropna().to_numpy()


def _class_cuts(scheme: Scheme, law: Distribution) -> Array:
    """Up to ten classes that expect about the same number of failures, and five at least, cut where the data can be."""
    data = scheme.data
    classes = int(np.clip(data.failures // 5, 2, 10))
    first, last = law.cumulative_hazard([data.entry.min(), data.oldest])
    shares = np.arange(1, classes + data.running[-1]) / classes * -np.expm1(first - last)
    cuts = np.minimum(law.age_at(first - np.log1p(-np.minimum(shares, 1 - 1e-12))), data.oldest)
    if not scheme.singly:
        edges = scheme.edges[1:]
        return np.unique(edges[np.abs(edges[:, None] - cuts).argmin(axis=0)])
    return np.unique(cuts if data.cells == "exact" else cell_bounds(cuts, data.cells)[1])
