"""The smooth curve for a regression with many rows, on which a fit of curve and coefficients together takes minutes.

The best family carries every unit's age to the failures' mean covariates. There the data are one population, whose
curve is cheap at any size, and whose errors are independent of the coefficients'. So the curve's draws are paired with
that family's draws of the coefficients.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np

from bathtub.arrays import Array
from bathtub.assess.flexible import Flexible
from bathtub.assess.residuals import carried_to
from bathtub.data.coarsening import SEARCH_BINS
from bathtub.families.moving_spline import MovingSpline
from bathtub.families.spline import Spline
from bathtub.inference.fit import Estimate
from bathtub.inference.posterior import Posterior
from bathtub.models.covariates.model import Regression
from bathtub.models.covariates.samples import is_thinned
from bathtub.models.interface import Model
from bathtub.models.population.model import Population


def needs_carrying(model: Model) -> bool:
    """A coefficient with no finite estimate needs the prior that only the joint fit gives it."""
    if not isinstance(model, Regression) or model.actions.on_parameters:
        return False
    return is_thinned(model.data, SEARCH_BINS) and not model.unbounded


@dataclass(frozen=True)
class CarriedCurve:
    """`curve` and `rival`, which is the `best` fit's family, are fitted to the carried ages."""

    model: Regression
    best: Estimate
    curve: Flexible
    rival: Estimate

    @classmethod
    def of(cls, best: Estimate) -> CarriedCurve | None:
        regression, data = cast(Regression, best.model), best.data
        middle = regression.design.matrix @ (data.count * ~data.running) / data.failures
        population = Population(best.family, carried_to(best, regression.laws_by_design(best.values, middle[:, None])))
        curve, rival = Flexible.of(population), Estimate.of(population)
        if curve is None or not rival.params:
            return None
        spline = cast(Spline, curve.model.family)
        model = regression.with_family(MovingSpline.through(spline.knots, spline.centre))
        model.origin = middle[:, None]
        return cls(model, best, curve, rival)

    def draw(self, count: int, random: np.random.Generator) -> Array:
        own = Posterior.around(self.best.model, self.best.values).draw(count, random)
        return np.hstack((self.curve.draw(count, random), own[:, len(self.best.family.names) :]))
