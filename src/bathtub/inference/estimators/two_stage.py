"""The quadratic hazard on cells in two stages: a regression, then the likelihood (Nair, Sankaran and Ramesh, 6.3).

The log-likelihood is concave in the coefficients, so this reaches the same maximum as a plain fit.
"""

from dataclasses import replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.continuous.quadratic_hazard import quadratic_hazard
from bathtub.inference.estimators.lattice_least_squares import (
    ON_CELLS,
    empirical,
    quadratic_regression,
    regression,
    target,
)
from bathtub.inference.estimators.method import Estimator
from bathtub.models.population.likelihood import PopulationLikelihood

_CURVE, _OVER = "cumulative_hazard", "units"
# The regression may give a negative hazard, where there is no likelihood to climb. So each term of the start has at
# least this cumulative hazard at the oldest age.
_LEAST_TERM = 0.01


def first_stage(data: Lifetimes) -> Quadratic:
    """The regression of −log S on age, over the failed units."""
    return quadratic_regression(target(data, _CURVE, _OVER))[0]


def _starts(likelihood: PopulationLikelihood) -> Array:
    a, b, c = regression(_CURVE, *empirical(likelihood.sample, _CURVE, _OVER)).T
    least = _LEAST_TERM / likelihood.oldest ** np.arange(1, 4)
    initial, wear = np.maximum(a, least[0]), np.maximum(c, least[2])
    return np.column_stack((initial, np.maximum(b + 2 * np.sqrt(initial * wear), least[1]), wear))


TWO_STAGE = Estimator(
    "two_stage",
    "a regression and then the likelihood",
    first_stage=_starts,
    scope=replace(
        ON_CELLS,
        suits=lambda family: family.cumulative_hazard is quadratic_hazard.cumulative_hazard,
        families="DQHM, which is quadratic_hazard on cells",
    ),
)
