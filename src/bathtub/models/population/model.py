"""One population: every row is a separate unit, and all follow the same law."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.data.coarsening import SEARCH_BINS, coarsen
from bathtub.data.sample import Sample
from bathtub.families.lattice import MOST_CELLS
from bathtub.families.laws.distribution import Distribution
from bathtub.families.sketch import Sketch
from bathtub.models.interface import Model
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.models.population.starts import own_starts, scattered_starts
from bathtub.models.scheme import Scheme
from bathtub.models.spikes import can_spike
from bathtub.optimise.multistart import SearchResult


class Population(Model):
    """The model's parameters are the family's."""

    data: Lifetimes

    @cached_property
    def sketch(self) -> Sketch:
        return Sketch.of(coarsen(self.data, SEARCH_BINS))

    def on(self, sample: Sample) -> PopulationLikelihood:
        """The likelihood of any data sets that resemble the model's own."""
        spread = self.sketch.spread if len(self.sketch.failure_ages) else 1.0
        return PopulationLikelihood(self.family, sample, self.sketch.oldest, spread, self.fixed)

    def likelihood(self, bins: int | None = None) -> PopulationLikelihood:
        return self.on(Sample.of(self.data if bins is None else coarsen(self.data, bins)))

    def unit_logliks(self, values: Array, bins: int) -> tuple[Array, Array]:
        likelihood, data = self.likelihood(bins), coarsen(self.data, bins)
        return likelihood.by_row(likelihood.coordinates.of(values[None]), data)[0], data.count

    @property
    def rows(self) -> int:
        return len(self.data.lower)

    def starts(self) -> Array:
        return own_starts(self.family, self.sketch)

    def scattered_starts(self, count: int) -> Array:
        return scattered_starts(self.family, self.sketch, count)

    @property
    def hides_peaks(self) -> bool:
        """Late entry hides the early life, which is what pins a third parameter down."""
        return super().hides_peaks or (len(self.parameters) > 2 and bool(self.data.entry.any()))

    def obstacle(self) -> str:
        data = self.data
        if data.running.all():
            return "No unit has failed, and without a failure there is no estimate."
        if not (data.lower > data.entry).any():
            return "No unit is known to have survived any time under observation, so nothing sets the scale of a life."
        if self.family.support.discrete:
            if data.cells not in ("floor", "ceil"):
                return "This family exists only in discrete time. It needs whole numbers: pass --cells floor or ceil."
            if data.oldest > MOST_CELLS:
                return f"This family is summed cell by cell, up to {MOST_CELLS} cells. Use a coarser unit of time."
        return ""

    def why_no_maximum(self, found: SearchResult) -> str:
        ages = np.unique(self.data.lower[self.data.exact])
        if self.family.support.onset and len(ages) >= len(self.parameters):
            return (
                f"The onset runs into the first failure, at {ages[0]:g}, where the density grows without limit, so "
                "there is no maximum. Giving each failure as an interval avoids this: pass --cells for times that "
                "were rounded to whole numbers, or else each failure's lower and upper age."
            )
        return super().why_no_maximum(found)

    def why_unbounded(self, values: Array) -> str:
        search, exact = self.family.search, Sample.of(self.data).exact
        if not len(exact) or self.fixed:
            return ""
        if search.spikes == "any":
            return "The likelihood is unbounded, with a spike on any single failure."
        last = exact.age.max()
        if last < self.data.lower[-1]:
            return ""
        # Only a built-in family, which has starts of its own, says where it spikes. Any other is probed.
        if search.spikes == "last" or (search.starts is None and can_spike(self.family, values, last)):
            return "The likelihood is unbounded, with a spike on the largest failure."
        return ""

    def simpler(self) -> Sequence[Population]:
        return () if self.fixed else [Population(limit, self.data) for limit in self.family.limits]

    @property
    def counts(self) -> Array:
        return self.data.count

    def resampled(self, counts: Array) -> PopulationLikelihood:
        return self.on(Sample.of(self.data, counts))

    def simulated(self, values: Array, sets: int, random: np.random.Generator) -> PopulationLikelihood:
        return self.on(Scheme.of(self.data).simulate(self.distribution(values), sets, random))

    def distribution(self, values: Array) -> Distribution:
        return self.family.at(values)
