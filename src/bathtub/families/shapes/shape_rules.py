"""The shape of a hazard, read from the scaled TTT transform or from Glaser's η = −f′/f."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.families.laws.distribution import Distribution
from bathtub.families.laws.turning import HazardShape, turns
from bathtub.families.shapes.ttt import scaled_ttt

# Shares that crowd both ends, from about 1e-6 to 1 - 1e-6.
_SHARES = 1 / (1 + np.exp(-np.linspace(-14, 14, 1401)))
_LEAST_STEP = 1e-11
_STENCIL = {-2: 1 / 12, -1: -8 / 12, 1: 8 / 12, 2: -1 / 12}


def transform_shape(shares: Array, transform: Array) -> HazardShape:
    """Haupt and Schäbe's Theorem 4.1: the hazard falls where the transform is convex, and rises where it is concave.

    The change points are the transform's inflections, as shares that have failed.
    """
    widths = np.diff(shares)
    slopes, middles = np.diff(transform) / widths, shares[:-1] + widths / 2
    name, indices = turns(-slopes, 1e-11 * transform[1:] / widths)
    return HazardShape(name, tuple(_vertex(middles[i - 1 : i + 2], slopes[i - 1 : i + 2]) for i in indices))


def ttt_shape(distribution: Distribution) -> HazardShape:
    """The shape by Theorem 4.1, with the change points as ages. Scaling at a horizon lets the mean be infinite."""
    last = _SHARES[-1] * _ever_failing(distribution)
    shares = _SHARES / _SHARES[-1]
    shape = transform_shape(shares, scaled_ttt(distribution, shares, float(distribution.ppf(last))))
    return HazardShape(shape.name, tuple(float(distribution.ppf(u * last)) for u in shape.change_points))


def _ever_failing(distribution: Any) -> float:
    """The share of units that fail at some age. A formula that has no value at infinity is taken to reach 1."""
    return float(np.nan_to_num(distribution.cdf(np.inf), nan=1.0))


@dataclass(frozen=True)
class GlaserShape:
    """The shape of η, and that of the hazard which follows from it."""

    eta: HazardShape
    hazard: HazardShape


def eta(distribution: Any, ages: ArrayLike) -> Any:
    """Glaser's −f′/f inside the support, for anything with `logpdf`, `cdf` and `sf`, such as scipy's laws."""
    return _eta(distribution, np.asarray(ages, dtype=float))[0][()]


@quietly
def glaser_shape(distribution: Any) -> GlaserShape:
    """Glaser's (1980) rule, for any number of turns of η and for a support that ends. It also needs `ppf`.

    The hazard's slope has the sign of f − ηS, whose own slope is −η′S. So between two turns of η the hazard turns
    once at most, and the signs at those turns and at the two ends settle the shape. Glaser's shorter rule, by which
    a falling η gives a falling hazard, needs the density to vanish at the far end.
    """
    ages = distribution.ppf(_SHARES * _ever_failing(distribution))
    # Beside an onset or an end point, a share can lie too near it for a float to take a slope there.
    ages = ages[_step(distribution, ages) > _LEAST_STEP * ages]
    values, noise = _eta(distribution, ages)
    name, indices = turns(values, noise)
    turning = [_turn(lambda t: eta(distribution, t), *ages[i - 1 : i + 2]) for i in indices]

    def excess(age: Any) -> Any:
        return np.exp(distribution.logpdf(age)) / distribution.sf(age) - eta(distribution, age)

    clear = ages[np.abs(excess(ages)) > noise + 1e-7 * np.abs(values)]
    probes = np.sort([*clear[:1], *turning, *clear[-1:]])
    signs = np.sign(excess(probes))
    changes = [
        _root(excess, *pair) for pair, differ in zip(pairwise(probes), np.diff(signs), strict=True) if differ != 0
    ]
    hazard = HazardShape(turns(np.append(0.0, signs.cumsum()))[0], tuple(changes))
    return GlaserShape(HazardShape(name, tuple(turning)), hazard)


@quietly
def _eta(distribution: Any, ages: Array) -> tuple[Array, Array]:
    """η and its rounding error."""
    height, step = distribution.logpdf(ages), _step(distribution, ages)
    values = -sum(weight * distribution.logpdf(ages + k * step) for k, weight in _STENCIL.items()) / step
    return np.asarray(values), 1e-13 * (1 + np.abs(height) + ages * np.abs(values)) / step


def _step(distribution: Any, ages: Array) -> Array:
    """For a numerical slope. It follows the nearer tail, so that it never leaves the support."""
    tail = np.minimum(distribution.cdf(ages), distribution.sf(ages))
    return 3e-3 * np.minimum(ages, tail / np.exp(distribution.logpdf(ages)))


def _vertex(x: Array, y: Array) -> float:
    """Of the parabola through three points."""
    before, after = np.diff(y) / np.diff(x)
    return float(x[0] + x[1] + (x[2] - x[0]) * before / (before - after)) / 2


def _turn(curve: Callable[[Array], Array], before: float, near: float, beyond: float) -> float:
    sign = np.sign(np.diff(curve(np.array([before, near])))[0])
    for _ in range(3):
        ages = np.linspace(before, beyond, 41)
        best = int(np.clip(np.argmax(sign * curve(ages)), 1, 39))
        before, near, beyond = ages[best - 1 : best + 2]
    return float(near)


def _root(curve: Callable[[Array], Array], low: float, high: float) -> float:
    for _ in range(6):
        ages = np.geomspace(low, high, 65)
        signs = np.sign(curve(ages))
        past = max(int(np.argmax(signs != signs[0])), 1)
        low, high = ages[past - 1], ages[past]
    return float(np.sqrt(low * high))
