"""Starting points for a regression: rough coefficients, and the family's own starts for the ages that those leave."""

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.data.coarsening import SEARCH_BINS
from bathtub.families.sketch import Sketch
from bathtub.models.covariates.actions import Actions
from bathtub.models.covariates.design import Design
from bathtub.models.covariates.samples import thinned

# Keeps least squares solvable where the failures do not span every term, as a share of their number.
_RIDGE = 1e-3
# A rough coefficient is on its way to infinity if it changes life by more than exp(this) across the data.
_WIDEST_EFFECT = 25.0
# No age is carried further than exp(this), so that it stays a float.
_FURTHEST = 200.0


class Rough:
    """Enough rows of the data for a first look, with a failure in an interval at its middle."""

    def __init__(self, data: Lifetimes) -> None:
        weights = thinned(data, SEARCH_BINS)
        rows = np.flatnonzero(weights)
        self.failed, self.weights, self.entries = ~data.running[rows], weights[rows], data.entry[rows]
        self.ages = np.where(self.failed, (data.lower[rows] + data.upper[rows]) / 2, data.lower[rows])
        self.terms = len(Design.of(data).terms)
        self.matrix = Design.of(data).matrix[:, rows]

    def least_squares(self) -> Array:
        """The slopes of the failures' log ages on the terms."""
        weights, x, y = (
            self.weights[self.failed],
            self.matrix[: self.terms, self.failed],
            np.log(self.ages[self.failed]),
        )
        weights = weights / weights.sum()
        x = x - (x @ weights)[:, None]
        return np.linalg.solve((x * weights) @ x.T + _RIDGE * np.eye(len(x)), x @ (weights * y))

    def tamed(self, slopes: Array) -> Array:
        spread = np.ptp(slopes @ self.matrix[: self.terms])
        return slopes * min(1.0, _WIDEST_EFFECT / max(spread, 1e-9))

    def sketch(self, log_stretch: Array | float = 0.0) -> Sketch:
        """Of the ages, each divided by its unit's factor on time."""
        stretch = np.exp(np.clip(log_stretch, -_FURTHEST, _FURTHEST))
        ages = self.ages / stretch
        return Sketch(ages[self.failed], self.weights[self.failed], ages, self.entries / stretch, self.weights)


def rough_coefficients(actions: Actions, rough: Rough, slopes: Array, shape: float) -> tuple[Array, Array, Array]:
    """Their coordinates; the log of each row's factor on time; and that of one which stands for all the effects.

    `slopes` are each term's effect on log life, in a Weibull of this `shape`. A term's first target takes it up as far
    as it can: a factor on the hazard is one on time to the power of −shape, and a parameter moves as its dimension.
    """
    coefficients, (on_time, log_stretch) = [np.empty(0)], np.zeros((2, len(rough.ages)))
    for block in actions.blocks:
        rate = {"time": 1.0, "hazard": -shape}.get(block.target, -block.offset)
        is_first = [actions.targets[i][0] == block.target for i in block.terms]
        coefficients.append(rate * slopes[block.terms] * is_first)
        if rate:
            shift = coefficients[-1] @ actions.design_of(block, rough.matrix) + actions.offset_of(block, rough.matrix)
            log_stretch += shift / rate
            on_time += shift * (block.target == "time")
    return np.concatenate(coefficients), on_time, log_stretch
