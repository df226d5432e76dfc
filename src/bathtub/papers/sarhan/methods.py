"""The paper's parameters, and its three estimators."""

from dataclasses import replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data.sample import Term
from bathtub.inference.estimators import ESTIMATORS, Estimator, criteria
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.papers.views import DTPBT

CHEN = DTPBT.family


def in_paper(values: Array) -> Array:
    """(q, β) from Chen's parameters, along the last axis."""
    return np.stack(DTPBT.to_paper(values[..., 0], values[..., 1]), axis=-1)


def _recorded_quartiles(likelihood: PopulationLikelihood) -> tuple[PopulationLikelihood, Array]:
    """Equation (3.1) sets the quartiles of the whole numbers equal to those of the continuous law."""
    sample, cells = likelihood.sample, likelihood.sample.interval
    empty = np.empty((1, 0))
    as_exact = replace(sample, exact=Term(np.asarray(cells.upper), cells.weight), interval=Term(empty, empty, empty))
    return criteria.quantiles(likelihood.on(as_exact))


METHODS = {
    "ML": ESTIMATORS["ml"],
    "LS": ESTIMATORS["least_squares"],
    "QE": Estimator("quartiles", "the paper's quartiles", _recorded_quartiles),
}
