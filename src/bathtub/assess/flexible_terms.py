"""The coefficients of covariates under the smooth curve: where their search starts, and their prior."""

import numpy as np
import scipy

from bathtub.arrays import Array
from bathtub.families.moving_spline import MovingSpline
from bathtub.families.sketch import Sketch
from bathtub.inference.posterior import Prior
from bathtub.models.covariates.model import Regression
from bathtub.models.interface import Model

# The standard deviations of a coefficient's coordinate. The first is as good as flat. The second is for one that the
# data bound on one side only: a level with no failure may well last ten times as long, but hardly a thousand.
_ANY_EFFECT, _UNFAILED_EFFECT = 50.0, 2.0


def rough_start(model: Regression) -> tuple[Sketch, Array]:
    """The knots are not yet known, and any will do for this."""
    return model.with_family(MovingSpline.through(np.arange(2.0), 0.0)).rough_start()


def with_coefficients(prior: Prior, model: Model) -> Prior:
    if not isinstance(model, Regression):
        return prior
    terms = [term for _, term, _ in model.actions.coefficients]
    spreads = np.array([_UNFAILED_EFFECT if term in model.design.unbounded else _ANY_EFFECT for term in terms])
    return Prior(
        np.append(prior.mean, np.zeros(len(terms))), scipy.linalg.block_diag(prior.precision, np.diag(spreads**-2))
    )
