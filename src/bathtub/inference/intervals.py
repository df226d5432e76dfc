"""Standard errors and Wald intervals, for each data set of a batch. Bounds have the shape (sets, parameters, 2).

An end point that sits on the largest failure is not regular: n f(T) (T − estimate) is exponential, not normal, and
every kind of interval uses that law for it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError
from bathtub.inference.maximum import Maxima
from bathtub.optimise import tolerances
from bathtub.optimise.multistart import is_interior

if TYPE_CHECKING:
    import pandas as pd

# On the way to an edge the curvature is still dying out, so a standard error above 10 already counts as flat.
_FLAT_NEAR_AN_EDGE = 1e-2
# A coordinate that makes up more than 1% of a flat direction's length is not determined.
_SHARE_OF_FLAT = 0.01**2


def checked_level(level: float) -> float:
    if not 0 < level < 1:
        raise InputError(f"A confidence level lies between 0 and 1, such as 0.95, not {level}.")
    return level


def normal_reach(level: float) -> Array:
    """The multiples of a standard error at which a normal interval begins and ends."""
    return scipy.special.ndtri(0.5 + checked_level(level) / 2) * np.array([-1.0, 1.0])


def as_frame(names: Sequence[str], bounds: Array) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(bounds, index=pd.Index(names, name="parameter"), columns=["lower", "upper"])


def on_corner(maxima: Maxima) -> Array:
    """Which parameters are an end of the support that lies on an observed age."""
    return maxima.optima.active & maxima.likelihood.irregular


def _crossed(marked: Array) -> Array:
    """The rows and columns of the marked parameters: from (sets, parameters) to (sets, parameters, parameters)."""
    return marked[:, :, None] | marked[:, None, :]


@quietly
def covariance(maxima: Maxima) -> Array:
    """Of the coordinates: the inverse of the observed information, along the directions in which there is any.

    It is NaN for a coordinate on an edge or along a flat direction, and the others are given those.
    """
    likelihood, optima = maxima.likelihood, maxima.optima
    corner, eye = on_corner(maxima), np.eye(likelihood.size)
    apart = corner | likelihood.coordinates.held
    absent = apart | ~np.isfinite(optima.value)[:, None]
    curvature, axes = np.linalg.eigh(np.where(_crossed(absent), eye, -optima.hessian))
    flat = curvature < np.where(is_interior(likelihood, optima), tolerances.FLAT, _FLAT_NEAR_AN_EDGE)[:, None]
    matrix = (axes * np.where(flat, 0.0, 1 / curvature)[:, None, :]) @ axes.transpose(0, 2, 1)
    undetermined = absent | ((axes**2 * flat[:, None, :]).sum(axis=2) > _SHARE_OF_FLAT)
    matrix = np.where(_crossed(undetermined), np.nan, matrix)
    # An estimate on a corner converges faster than the rest, so it is independent of them in the limit.
    # Its error is exponential, with the slope of the log-likelihood as its rate.
    matrix = np.where(_crossed(apart), 0.0, matrix)
    return np.where(corner[:, :, None] & (eye > 0), optima.gradient[:, :, None] ** -2.0, matrix)


def coordinate_errors(maxima: Maxima) -> Array:
    """The standard error of each coordinate: (sets, parameters)."""
    return np.sqrt(np.diagonal(covariance(maxima), axis1=1, axis2=2))


@quietly
def standard_errors(maxima: Maxima) -> Array:
    """Of the parameters in the data's unit, by the delta method."""
    return coordinate_errors(maxima) * maxima.likelihood.coordinates.slopes(maxima.optima.theta)


@quietly
def wald(maxima: Maxima, level: float) -> Array:
    """Symmetric in the coordinates, so that an interval never leaves the parameter's domain."""
    optima = maxima.optima
    normal = normal_reach(level)
    # From a corner the interval runs one way only: downhill.
    exponential = -np.log1p(-level) * np.stack((-1.0 * (optima.gradient > 0), optima.gradient < 0), axis=2)
    errors = np.where(on_corner(maxima)[:, :, None], exponential, normal) * coordinate_errors(maxima)[:, :, None]
    return in_units(maxima, optima.theta[:, :, None] + errors)


def in_units(maxima: Maxima, bounds: Array) -> Array:
    """Bounds on the coordinates, as bounds on the parameters."""
    return np.stack([maxima.likelihood.values(bounds[:, :, side]) for side in (0, 1)], axis=2)
