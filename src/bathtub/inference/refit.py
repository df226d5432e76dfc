"""Maximum likelihood for a batch of data sets that resemble one that is known."""

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.coarsening import coarsen
from bathtub.data.sample import Sample
from bathtub.families.family import Family
from bathtub.families.sketch import Sketch
from bathtub.inference.maximum import best_starts
from bathtub.inference.search import SearchResult, search
from bathtub.inference.whole_end import with_whole_end
from bathtub.models.population.likelihood import Likelihood
from bathtub.models.population.starts import own_starts, scattered_starts


@dataclass(frozen=True)
class Refits:
    """A row for each data set. `values` are NaN, and `loglik` is -inf, where no estimate exists."""

    likelihood: Likelihood
    summit: SearchResult
    values: Array

    @property
    def loglik(self) -> Array:
        return self.summit.peaks.value


class Refitter:
    """Fits batches from `values`, the estimate on the data `like` or a simulation's truth.

    A family that can have several peaks, or that sits on an edge, also climbs from up to `restarts` other starts.
    """

    @quietly
    def __init__(self, family: Family, like: Lifetimes, values: Array, restarts: int = 3) -> None:
        like = coarsen(like, 400)
        self.family, self.sketch = family, Sketch.of(like)
        likelihood = Likelihood(family, Sample.of(like), self.sketch.oldest)
        self.starts = likelihood.coordinates.of(values[None])
        simple = family.starts is not None and family.climbs == 1
        if restarts and not (simple and np.abs(self.starts).max() < 8):
            others = own_starts(family, self.sketch) if family.starts else scattered_starts(family, self.sketch, 1000)
            self.starts = np.vstack((self.starts, best_starts(likelihood, others, 1 if simple else restarts)))

    @quietly
    def __call__(self, sample: Sample, patience: int = 160) -> Refits:
        likelihood = Likelihood(self.family, sample, self.sketch.oldest)
        summit = with_whole_end(likelihood, search(likelihood, self.starts[None], self.sketch.spread, patience))
        value = summit.peaks.value
        certain = (sample.exact.weight.sum(axis=1) == 0) & (value > -1e-5)
        value[(sample.failures == 0) | certain] = -np.inf
        return Refits(likelihood, summit, summit.values(likelihood))
