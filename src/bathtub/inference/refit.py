"""Maximum likelihood for a batch of data sets that resemble a model's own."""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data.coarsening import SEARCH_BINS
from bathtub.inference.maximum import Maxima, best_starts
from bathtub.models.interface import Likelihood, Model
from bathtub.optimise.multistart import search
from bathtub.optimise.tolerances import GAIN

# Beyond this coordinate an estimate is near an edge, where the likelihood is too flat to lead back from.
NEAR_AN_EDGE = 8.0


class Refitter:
    """Fits batches from `values`, which are the model's estimate or a simulation's truth.

    A model that can have several peaks, or that sits on an edge, is also searched from up to `restarts` other starts.
    """

    @quietly
    def __init__(self, model: Model, values: Array, restarts: int = 3) -> None:
        self.model = model
        likelihood = model.likelihood(SEARCH_BINS)
        self.starts = likelihood.coordinates.of(values[None])
        if restarts and not (model.has_one_peak and np.abs(self.starts).max() < NEAR_AN_EDGE):
            others = model.starts()
            if not len(others):
                others = model.scattered_starts(1000)
            count = 1 if model.has_one_peak else restarts
            self.starts = np.vstack((self.starts, best_starts(likelihood, others, count)))

    @quietly
    def __call__(self, likelihood: Likelihood, patience: int = 160, tolerance: float = GAIN) -> Maxima:
        maxima = Maxima.of(likelihood, search(likelihood, self.starts[None], patience, tolerance=tolerance))
        maxima.loglik[likelihood.has_no_maximum(maxima.loglik)] = -np.inf
        return maxima
