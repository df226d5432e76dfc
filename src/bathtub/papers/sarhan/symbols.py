"""The paper's parameters, and its three estimators."""

from dataclasses import replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data.sample import Sample, Term
from bathtub.families.family import Family
from bathtub.inference.estimators import ESTIMATORS, Estimator, criteria
from bathtub.models.population.likelihood import Likelihood
from bathtub.papers.views import DTPBT

CHEN = DTPBT.family
GREEK = {"beta": "β", "alpha": "α", "theta": "θ", "gamma": "γ"}


def symbol(name: str) -> str:
    return GREEK.get(name, name)


def in_paper(values: Array) -> Array:
    """(q, β) from Chen's parameters, along the last axis."""
    return np.stack(DTPBT.to_paper(values[..., 0], values[..., 1]), axis=-1)


def _recorded_quartiles(family: Family, sample: Sample, oldest: float) -> tuple[Likelihood, Array]:
    """Equation (3.1) sets the quartiles of the whole numbers equal to those of the continuous law."""
    cells = sample.interval
    empty = np.empty((1, 0))
    as_exact = replace(sample, exact=Term(np.asarray(cells.upper), cells.weight), interval=Term(empty, empty, empty))
    return criteria.quantiles(family, as_exact, oldest)


METHODS = {
    "ML": ESTIMATORS["ml"],
    "LS": ESTIMATORS["least_squares"],
    "QE": Estimator("quartiles", "the paper's quartiles", _recorded_quartiles),
}
