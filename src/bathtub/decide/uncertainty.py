"""An estimated law with a batch of plausible ones beside it, so that any quantity gets an interval."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy.special import ndtr, ndtri

from bathtub.arrays import Array, quietly
from bathtub.assess.residuals import carried
from bathtub.data import Lifetimes
from bathtub.data.coarsening import SEARCH_BINS, coarsen
from bathtub.families.laws.distribution import Distribution
from bathtub.families.laws.law import Law
from bathtub.families.laws.tabulated import Tabulated
from bathtub.families.sketch import Sketch
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import checked_level
from bathtub.inference.stand_in import needs_stand_in, stand_in
from bathtub.models.covariates.design import Design

Lifetime = Distribution | Tabulated

# Entry is late in life if no unit was watched before this share of the oldest age.
_LATE = 0.1
# The bias correction is noise where the draws pile up on the estimate, and is held to what a bias could explain.
_MOST_BIAS = 0.5


@dataclass(frozen=True)
class Units:
    """The real units of `data` that have covariates. `laws` gives, for their columns, so many laws of a batch, and
    `law` the estimate, where there is a single one. An age beyond `reach` is extrapolated: it is 0 at untested
    conditions."""

    data: Lifetimes
    laws: Callable[[Mapping[str, Array], int], Law]
    law: Callable[[Mapping[str, Array]], Law] | None
    reach: float

    @classmethod
    def of(cls, fit: Estimate, laws: Callable[[Mapping[str, Array], int], Law], single: bool = False) -> Units | None:
        data = fit.data
        if not data.covariates:
            return None
        reach = 0.0 if Design.of(data).is_extrapolated(fit.model.conditions) else data.oldest
        return cls(data, laws, partial(fit.model.laws, fit.values) if single else None, reach)


@dataclass(frozen=True)
class Draws:
    """The estimate `law`, and the batch `laws`, for units like those of the `data`.

    The batch holds either one family's bootstrap refits, or `posterior` draws, which may come from several families.
    With covariates, the laws are those at some conditions, to which `data` are carried from the real `units`.
    """

    data: Lifetimes
    law: Lifetime
    laws: Lifetime
    level: float = 0.95
    posterior: bool = False
    units: Units | None = None

    @classmethod
    def of(cls, fit: Estimate, resamples: int, seed: int, level: float = 0.95) -> Draws:
        """By the bootstrap of one fit."""
        if fit.method == "ml" and needs_stand_in(fit):
            return cls.around(fit, stand_in(fit, resamples, seed), level)
        return cls.around(fit, fit.refits(resamples, seed), level)

    @classmethod
    def around(cls, fit: Estimate, refits: Array, level: float = 0.95) -> Draws:
        """`refits`: (resamples, parameters). If none of them has an estimate, every interval is NaN."""
        usable = refits[~np.isnan(refits).any(axis=1)]
        usable = usable if len(usable) else np.full((1, len(fit.values)), np.nan)
        data = carried(fit) if fit.data.covariates else fit.data
        law, laws = (replace(fit.model.distribution(values), given=first_age(data)) for values in (fit.values, usable))
        units = Units.of(fit, lambda columns, count: fit.model.laws(usable[:count], columns), single=True)
        return cls(data, law, laws, checked_level(level), units=units)

    @classmethod
    @quietly
    def pooled(cls, data: Lifetimes, cumulative_hazards: Callable[[Array], Array], level: float = 0.95) -> Draws:
        """Of posterior draws, whose cumulative hazards at a row of ages have the shape (draws, ages)."""
        given = first_age(data)
        ages = _shared_ages(data, given)
        table = cumulative_hazards(ages)
        laws = Tabulated.of(ages, table - cumulative_hazards(np.array([given])) if given else table, given)
        return cls(data, laws.middle(), laws, checked_level(level), posterior=True)

    @property
    def given(self) -> float:
        return self.law.given

    @cached_property
    def _has_no_refit(self) -> bool:
        return isinstance(self.laws, Distribution) and all(np.isnan(v).all() for v in self.laws.params.values())

    def interval(self, estimate: Array | float, draws: Array) -> tuple[Array, Array]:
        """A percentile interval for each column of `draws`, with Efron's correction for bias if they are refits.

        It takes order statistics, so it carries over to any monotone scale and copes with an infinite draw.
        """
        draws = np.sort(draws, axis=0)
        count = (~np.isnan(draws)).sum(axis=0)
        if self.posterior:
            outside = np.floor((count + 1) * (1 - self.level) / 2 + 1e-9)
            ranks = outside, count + 1 - outside
        else:
            below = ((draws < estimate).sum(axis=0) + (draws <= estimate).sum(axis=0) + 1) / (2 * count + 2)
            bias, reach = np.clip(ndtri(below), -_MOST_BIAS, _MOST_BIAS), ndtri(0.5 + self.level / 2)
            ranks = np.floor((count + 1) * ndtr(2 * bias - reach)), np.ceil((count + 1) * ndtr(2 * bias + reach))
        lower, upper = (
            np.take_along_axis(draws, np.clip(rank - 1, 0, np.maximum(count - 1, 0)).astype(int)[None], 0)[0]
            for rank in ranks
        )
        if self._has_no_refit:
            return lower * np.nan, upper * np.nan
        return np.minimum(lower, estimate), np.maximum(upper, estimate)

    def band(self, curve: str, ages: Array) -> tuple[Array, Array, Array]:
        """A curve, such as "sf" or "hazard", with its pointwise lower and upper limits."""
        estimate = getattr(self.law, curve)(ages)
        return estimate, *self.interval(estimate, getattr(self.laws, curve)(ages))


def first_age(data: Lifetimes) -> float:
    """The age that all answers take a unit to have reached; 0 unless every unit entered late in life.

    The data then say nothing of the early life, and equally good models disagree on it without limit.
    """
    first = float(data.entry.min())
    return first if first > _LATE * data.oldest else 0.0


def _shared_ages(data: Lifetimes, given: float) -> Array:
    """Close together over the ages seen, by age, by log age and by the failures' ranks, and ever further apart
    outside."""
    sketch = Sketch.of(coarsen(data, SEARCH_BINS))
    last = (data.oldest - given) or data.oldest
    failures = np.maximum(sketch.quantile(np.linspace(0, 1, 41)) - given, 1e-12 * last)
    first = min(failures[0], 0.9 * last)
    seen = np.log(np.concatenate((failures, np.geomspace(first, last, 40), np.linspace(first, last, 50))))
    # In log age, the first step outwards is a twentieth of the failures' spread, and each is 12% longer than the last.
    spread = float(np.clip(sketch.spread, 0.01, 3.0))
    outwards = 0.4 * spread * np.sinh(np.arange(0.12, np.arcsinh(100 / spread), 0.12))
    x = np.unique(np.concatenate((np.log(first) - outwards[outwards < 20][::2], seen, np.log(last) + outwards)))
    # A slope between two ages that are almost the same would be rounding error.
    return np.unique(given + np.exp(x[np.diff(x, prepend=-np.inf) > 1e-6]))
