"""The raw rows of a simulation, in blocks that any shard computes alike."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import permutations, product
from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly
from bathtub.blocks import WHOLE, Shard, blocks
from bathtub.data.sample import Sample
from bathtub.families.family import Family
from bathtub.inference import intervals
from bathtub.inference.bootstrap import KINDS, bootstrap_bounds
from bathtub.inference.estimators import ML
from bathtub.inference.estimators.method import Estimates, Estimator
from bathtub.inference.profiles import profile
from bathtub.inference.refit import Refitter
from bathtub.inference.simulation.design import Design, SamplingPlan
from bathtub.models.interface import Likelihood
from bathtub.models.population.model import Population

_MOST_UNITS = 200_000
_MOST_SAMPLES = 500
_COLUMNS = {"setting": int, "n": int, "censoring": float, "estimator": str, "replicate": int, "position": int}
_COLUMNS |= {"parameter": str, "truth": float, "estimate": float, "status": str, "censored": float}


@quietly
def replicate(design: Design, seed: int, shard: Shard = WHOLE) -> pd.DataFrame:
    """A row for each sample, estimator and parameter, with the bounds of each kind of interval.

    `setting` counts the rows of the design's parameters from 1, and `censored` is the share that came out.
    `estimate` is where the search stopped: it counts as an estimate only if `status` is `ok` or `edge`.
    """
    columns = _COLUMNS | {f"{kind}_{side}": float for kind in design.kinds for side in ("lower", "upper")}
    frames = [pd.DataFrame(part, columns=list(columns)) for part in _parts(design, seed, shard)]
    return (pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=list(columns))).astype(columns)


def _parts(design: Design, seed: int, shard: Shard) -> Iterator[dict[str, Any]]:
    family, k = design.family, len(design.family.parameters)
    cases = product(enumerate(design.parameters, 1), design.sample_sizes, design.censoring)
    for turn, ((setting, values), n, censoring) in enumerate(cases):
        truth = np.array(values, dtype=float)
        plan = SamplingPlan(family.at(truth), design.cells, censoring)
        each = n * (design.resamples if "bootstrap" in design.intervals else 1)
        size = int(np.clip(_MOST_UNITS // each, 1, _MOST_SAMPLES))
        purpose = ("simulation", family.name, *truth.tolist(), n, float(censoring))
        # The shards take turns to begin, or the first would get every case that has only one block.
        mine, trial = Shard((shard.index - turn) % shard.count, shard.count), None
        for rows, random in blocks(design.replicates, size, seed, purpose, mine):
            trial = trial or _Trial(design, plan, truth, n)
            lower, upper = plan.draw(len(rows), n, random)
            shared = {"setting": setting, "n": n, "censoring": censoring, "replicate": np.repeat(rows, k)}
            shared |= {"position": np.tile(np.arange(k), len(rows)), "parameter": family.names * len(rows)}
            shared |= {"truth": np.tile(truth, len(rows)), "censored": np.isinf(upper).mean(axis=1).repeat(k)}
            for results in trial.results(lower, upper, random):
                yield shared | results


class _Trial:
    """Estimates from samples of one size and one law."""

    def __init__(self, design: Design, plan: SamplingPlan, truth: Array, n: int) -> None:
        self.design, self.truth = design, truth
        self.model = Population(design.family, plan.ideal(n))
        self.refitter = Refitter(self.model, truth, restarts=2)
        self.symmetries = _symmetries(design.family, truth, plan.ideal(9).upper)

    def results(self, lower: Array, upper: Array, random: np.random.Generator) -> Iterator[dict[str, Any]]:
        design, (size, n) = self.design, lower.shape
        sample, resampled = self.model.on(Sample.stacked(lower, upper, np.zeros(1))), None
        if "bootstrap" in design.intervals:
            owner = np.arange(size).repeat(design.resamples)[:, None]
            units = random.integers(n, size=(len(owner), n))
            resampled = self.model.on(Sample.stacked(lower[owner, units], upper[owner, units], np.zeros(1)))
        for estimator in design.estimators:
            found = estimator(self.refitter, sample)
            labels = np.arange(size)[:, None], self._labels(found.stopped)
            bounds = {} if resampled is None else self._bootstrap(estimator, found.values[labels], resampled)
            for kind, method in (("wald", intervals.wald), ("profile", partial(profile, self.model))):
                if kind in design.intervals and estimator is ML and isinstance(found, Estimates):
                    found.loglik[np.isnan(found.values[:, 0])] = -np.inf
                    bounds[kind] = method(found, design.level)[labels]
            results = {"estimator": estimator.name, "estimate": found.stopped[labels].ravel()}
            for kind, ends in bounds.items():
                results |= {f"{kind}_lower": ends[:, :, 0].ravel(), f"{kind}_upper": ends[:, :, 1].ravel()}
            yield results | {"status": found.status.repeat(len(self.truth))}

    def _labels(self, values: Array) -> Array:
        """Of the orders of each row that give the same law, the one that is nearest to the truth."""
        distance = np.abs(np.arcsinh(1e6 * values[:, self.symmetries]) - np.arcsinh(1e6 * self.truth)) ** 0.5
        return self.symmetries[distance.sum(axis=2).argmin(axis=1)]

    def _bootstrap(self, estimator: Estimator, estimates: Array, resampled: Likelihood) -> dict[str, Array]:
        values = estimator(self.refitter, resampled).values
        values = np.take_along_axis(values, self._labels(values), 1).reshape(len(estimates), -1, len(self.truth))
        bounds = {kind: np.full((*estimates.shape, 2), np.nan) for kind in KINDS}
        usable = ~np.isnan(estimates[:, 0]) & ~np.isnan(values[:, :, 0]).all(axis=1)
        for i, kind in product(np.flatnonzero(usable), KINDS):
            bounds[kind][i] = bootstrap_bounds(estimates[i], values[i], kind, self.design.level)
        return bounds


def _symmetries(family: Family, truth: Array, ages: Array) -> Array:
    """The orders of the parameters that leave the law as it is, as when two like causes change places."""
    k = len(truth)
    if family.search.ordered or family.support.discrete or k > 7:
        return np.arange(k)[None]
    orders = np.array(list(permutations(range(k))))
    # Parameters that happen to be equal would pass for interchangeable, so they are moved apart.
    cumulatives = family.at((truth * (1 - 0.01 * np.sqrt(np.arange(k))))[orders]).cumulative_hazard(ages)
    return orders[np.isclose(cumulatives, cumulatives[0], rtol=1e-10, atol=0, equal_nan=True).all(axis=1)]
