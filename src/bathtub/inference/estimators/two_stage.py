"""The quadratic hazard on cells in two stages: a regression, then the likelihood (Nair, Sankaran and Ramesh, 6.3).

The log-likelihood is concave in the coefficients, so this reaches the same maximum as `fit`.
"""

import math
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import quietly
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.continuous.quadratic_hazard import quadratic_hazard
from bathtub.inference.estimators.lattice_least_squares import quadratic_regression, target
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.optimise.newton import maximise


@dataclass(frozen=True)
class TwoStage:
    """`start` is the regression of −log S on age, and `estimate` the maximum that is climbed to from there."""

    start: Quadratic
    estimate: Quadratic
    loglik: float


@quietly
def two_stage(data: Lifetimes) -> TwoStage:
    start, _ = quadratic_regression(target(data, "cumulative_hazard", over="units"))
    # The regression may give a negative hazard, where there is no likelihood to climb.
    least = 0.01 / data.oldest ** np.arange(1, 4)
    initial, wear = max(start.a, least[0]), max(start.c, least[2])
    lift = max(start.b + 2 * math.sqrt(initial * wear), least[1])
    likelihood = PopulationLikelihood(quadratic_hazard, Sample.of(data), data.oldest)
    space = likelihood.coordinates
    theta = space.of(np.array([[initial, lift, wear]]))
    top = maximise(likelihood, theta, np.zeros(1, dtype=int), space.lower, space.upper, 400, tolerance=1e-13)
    return TwoStage(start, Quadratic.of(*space.values(top.theta)[0].tolist()), float(top.value[0]))
