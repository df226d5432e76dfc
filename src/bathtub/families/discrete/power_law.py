"""Lai and Wang (1995): the j-th cell has a mass in proportion to j^shape, for j = 1 … end. A bathtub when shape < 0.

On ceil cells j is the record itself; on floor cells it is the record plus one. A fit gives a whole number for `end`.
Between whole numbers the running sum is joined almost smoothly, so that a search can move `end` like any parameter.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy
from sympy import exp, log

from bathtub.arrays import Array
from bathtub.families.family import Family, Search
from bathtub.families.parameters import positive, real
from bathtub.families.sketch import Sketch
from bathtub.families.support import Support
from bathtub.symbolic.functions import depletion, function, tabulated, whole

_SUMMED = 512


def _log_exprel(y: Array) -> Array:
    """log((exp(y) − 1) / y)."""
    return np.maximum(y, 0) + np.log(scipy.special.exprel(-np.abs(y)))


def _log_far_sum(cells: Array, shape: Array) -> Array:
    """Of the cells after the first `_SUMMED`: the midpoint rule with its Euler–Maclaurin correction."""
    start = _SUMMED + 0.5
    span = np.log((np.maximum(cells, _SUMMED) + 0.5) / start)
    body, bend = _log_exprel((shape + 1) * span), _log_exprel((shape - 1) * span)
    correction = shape * (shape - 1) / (24 * start**2) * np.exp(bend - body)
    return (shape + 1) * np.log(start) + np.log(span) + body + np.log1p(-correction)


def _log_mass(t: Array, shape: Array) -> Array:
    """The logarithm of the sum of j^shape over the cells before t."""
    t, shape = np.asarray(t, dtype=float), np.asarray(shape, dtype=float)
    cells = np.floor(t)
    near = np.minimum(np.nan_to_num(cells), _SUMMED).astype(int)
    terms = shape.reshape(-1, 1) * np.log(np.arange(1, near.max(initial=0) + 1))
    sums = np.logaddexp.accumulate(np.column_stack((np.full(shape.size, -np.inf), terms)), axis=1)
    total = sums[np.arange(shape.size).reshape(shape.shape), near]
    if (cells > _SUMMED).any():
        total = np.logaddexp(total, _log_far_sum(cells, shape))
    part, tilt = t - cells, shape / (cells + 1)
    return np.logaddexp(total, shape * np.log1p(cells) + np.log(part) + _log_exprel(tilt * part) - _log_exprel(tilt))


def _partials(t: Array, shape: Array) -> list[Array]:
    # The usual step is a share of the shape, which here may be zero.
    step = 1e-4 * (1 + np.abs(shape))
    down, centre, up = (_log_mass(t, shape + side * step) for side in (-1, 0, 1))
    return [(up - down) / (2 * step), (up + down - 2 * centre) / step**2]


def _slope(t: Any, shape: Any) -> Any:
    tilt = shape / (whole(t) + 1)
    return exp(shape * log(whole(t) + 1) + tilt * (t - whole(t)) - log_exprel(tilt) - log_mass(t, shape))


def _starts(data: Sketch) -> Iterator[tuple[float, float]]:
    for shape in (-1.5, -0.5, data.shape - 0.99):
        for end in (data.oldest + 1, 2 * max(data.oldest, data.scale) + 1):
            yield shape, end


# The two derivatives of log_exprel, whose formulas are 0/0 at zero.
_bend = function(
    "log_exprel_bend", lambda y: np.where(np.abs(y) < 1e-3, 1 / 12, 1 / np.square(y) - 0.25 / np.sinh(y / 2) ** 2)
)
_lean = function(
    "log_exprel_slope",
    lambda y: np.where(np.abs(y) < 1e-3, 0.5 + y / 12, -1 / np.expm1(-y) - 1 / np.asarray(y)),
    _bend,
)
log_exprel = function("log_exprel", _log_exprel, _lean)
log_mass = tabulated("log_mass", _log_mass, _slope, _partials)

discrete_power_law = Family(
    "discrete_power_law",
    [real("shape", typical=(-0.9, 1.5)), positive("end", time_power=1, typical=(10.0, 100.0))],
    lambda t, shape, end: depletion(exp(log_mass(t, shape) - log_mass(end, shape))),
    title="Lai–Wang power law",
    support=Support(end="end", discrete=True),
    search=Search(_starts, best_of=6),
)
