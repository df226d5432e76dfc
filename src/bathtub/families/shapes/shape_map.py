"""Which values of the parameters give which shape of hazard."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.families.family import Family
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.turning import turns
from bathtub.families.parameters import Parameter
from bathtub.families.typical import is_valid

INVALID = "not a distribution"
_CUMULATIVE_HAZARDS = np.concatenate((np.geomspace(1e-30, 1e-3, 8, endpoint=False), np.geomspace(1e-3, 460, 20)))
_BETWEEN = np.linspace(0, 1, 5, endpoint=False)
_SCOUT, _FINE, _MOST_MAPS = 8, 50, 3


@dataclass(frozen=True)
class ShapeMap:
    """`shapes` has a column for each value of the first parameter, and a row for each of the second, if any."""

    parameters: tuple[Parameter, ...]
    values: tuple[Array, ...]
    shapes: Array


def shape_maps(family: Family, sets: Array, cells: str = "exact") -> list[ShapeMap]:
    """Maps over the pairs of parameters that matter most to the shape, with the others as in the first of `sets`.

    Each axis spans all the sets, and a factor of 6 or so beyond.
    """

    def mapped(pair: tuple[int, ...], points: int) -> ShapeMap:
        axes = tuple(_axis(family.parameters[i], sets[:, i], points) for i in pair)
        values = np.tile(sets[0], (points ** len(pair), 1))
        values[:, pair] = np.column_stack([grid.ravel() for grid in np.meshgrid(*axes)])
        shapes = hazard_shapes(family, values, cells).reshape(-1, points)
        return ShapeMap(tuple(family.parameters[i] for i in pair), axes, shapes)

    def interest(pair: tuple[int, ...]) -> tuple[int, int]:
        """Along how many of its axes the shape changes, and how many shapes there are."""
        shapes = mapped(pair, _SCOUT).shapes
        return int((shapes != shapes[:1]).any()) + int((shapes != shapes[:, :1]).any()), len(np.unique(shapes))

    k = len(family.parameters)
    scores = {pair: interest(pair) for pair in combinations(range(k), min(k, 2))}
    best = sorted(scores, key=lambda pair: scores[pair], reverse=True)[:_MOST_MAPS]
    return [mapped(pair, _FINE) for pair in best[:1] + [pair for pair in best[1:] if scores[pair][0] == 2]]


def _axis(parameter: Parameter, values: Array, points: int) -> Array:
    if parameter.upper < np.inf:
        return parameter.lower + (parameter.upper - parameter.lower) * (np.arange(points) + 0.5) / points
    ends = parameter.coordinate(values)
    margin = 1.8 if parameter.lower > -np.inf else 2 * np.abs(values).max() or 2.0
    return parameter.value(np.linspace(ends.min() - margin, ends.max() + margin, points))


@quietly
def hazard_shapes(family: Family, values: Array, cells: str = "exact") -> Array:
    """The name of the shape at each row of parameters: `hazard_shape` for a batch, on a coarser grid of ages."""
    law = family.at(values)
    if family.support.discrete:
        ages = np.arange(600.0)
    else:
        knots = np.log(np.clip(law.age_at(_CUMULATIVE_HAZARDS), 1e-290, 1e250))
        ages = np.exp(knots[:, :-1, None] + np.diff(knots)[:, :, None] * _BETWEEN).reshape(len(values), -1)
    if cells == "exact":
        curves, cumulatives = np.log(law.hazard(ages)), law.cumulative_hazard(ages)
        noise = 1e-10 * (1 + cumulatives)
        # Close to an end of the support the ages differ only in their last digits, and the hazard is rounding error.
        curves = np.where(np.gradient(np.log(ages), axis=1) > 1e-7, curves, np.nan)
    else:
        whole = Discretised(law, cells)
        if not family.support.discrete:
            ages = np.sort(np.hstack((np.floor(np.minimum(ages, 1e7)), np.tile(np.arange(12.0), (len(ages), 1)))))
        cumulatives = whole.cumulative_hazard(ages + whole.first - 1)
        curves = whole.cumulative_hazard(ages + whole.first) - cumulatives
        noise = 1e-13 * (1 + cumulatives)
    seen = (cumulatives <= 460) & (np.isfinite(curves) | ((curves > 0) & (cells != "exact")))
    names = [turns(curve[kept], error[kept])[0] for curve, error, kept in zip(curves, noise, seen, strict=True)]
    return np.where(is_valid(family, values), names, INVALID)
