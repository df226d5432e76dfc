"""What a simulation varies, and how its samples are drawn."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.lifetimes import cell_bounds
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.bootstrap import KINDS
from bathtub.inference.estimators import Estimator

INTERVALS = ("wald", "profile", "bootstrap")


@dataclass(frozen=True)
class Design:
    """Every combination of a row of `parameters`, a sample size and a share censored, `replicates` times over.

    All estimators see the same samples. Wald and profile intervals belong to maximum likelihood; `bootstrap` gives
    every estimator its percentile, pivotal and normal intervals, from `resamples` resamples of each sample.
    """

    family: Family
    parameters: Sequence[Sequence[float]]
    sample_sizes: Sequence[int]
    estimators: Sequence[Estimator]
    censoring: Sequence[float] = (0.0,)
    intervals: Sequence[str] = ()
    replicates: int = 1000
    cells: str = "exact"
    level: float = 0.95
    resamples: int = 199

    @property
    def kinds(self) -> list[str]:
        """The kinds of interval, with the bootstrap's spelt out."""
        return [kind for name in self.intervals for kind in (KINDS if name == "bootstrap" else (name,))]


@dataclass(frozen=True)
class SamplingPlan:
    """A law, seen on `cells` under random censoring that leaves the expected share `censoring` still running.

    The hazard of withdrawal is a multiple of the hazard of failure (Koziol and Green 1976). On cells, a unit is
    withdrawn at the end of a cell.
    """

    law: Distribution
    cells: str = "exact"
    censoring: float = 0.0

    @quietly
    def draw(self, samples: int, n: int, random: np.random.Generator) -> tuple[Array, Array]:
        """The lower and upper ends of each unit's failure, a row for each sample."""
        lower, upper = self._recorded(random.exponential(size=(samples, n)))
        end = np.full(lower.shape, self._horizon)
        if self._withdrawal > 0:
            end = np.minimum(end, self._recorded(random.exponential(1 / self._withdrawal, lower.shape))[1])
        return np.where(upper > end, end, lower), np.where(upper > end, np.inf, upper)

    @quietly
    def ideal(self, n: int) -> Lifetimes:
        """An uncensored sample that sits on the law's quantiles."""
        lower, upper = self._recorded(-np.log1p(-(np.arange(n) + 0.5) / n * self.law.cdf(self._horizon)))
        return Lifetimes.from_rows(lower, upper, np.zeros(n), np.ones(n), self.cells)

    def _recorded(self, cumulatives: Array) -> tuple[Array, Array]:
        ages = np.maximum(self.law.age_at(cumulatives), 1e-300)
        return (ages, ages) if self.cells == "exact" else cell_bounds(ages, self.cells)

    @cached_property
    def _horizon(self) -> float:
        """If some units never fail, the record ends when all but a thousandth of the others have."""
        ever = self.law.cdf(np.inf)
        return float(self._recorded(-np.log1p(-0.999 * ever))[1]) if ever < 1 - 1e-12 else np.inf

    @cached_property
    def _withdrawal(self) -> float:
        """The multiple. Cells, and units that never fail, change the share that it censors, so it is solved for."""
        if self.censoring == 0 or (self.cells == "exact" and self._horizon == np.inf):
            return self.censoring / (1 - self.censoring)
        edges = np.minimum(self._recorded(np.geomspace(1e-5, 30, 1500))[1], self._horizon)
        cumulatives = np.append(0.0, np.minimum(self.law.cumulative_hazard(edges), 700))
        multiples = np.append(0.0, np.geomspace(1e-3, 1e3, 200))
        failed = np.exp(-multiples[:, None] * cumulatives[:-1]) @ -np.diff(np.exp(-cumulatives))
        return float(np.interp(self.censoring, 1 - failed, multiples))
