"""Values of a family's parameters that show it off, for when the user gives none."""

import numpy as np
import sympy

from bathtub.arrays import Array, quietly
from bathtub.families.family import Family

# On whole numbers, lives of about 1 would all fall in one or two cells.
_CELLS_IN_A_LIFE = 20.0


@quietly
def typical_values(family: Family, on_cells: bool = False) -> Array:
    """Two valid rows, from opposite parts of the typical ranges. No two parameters take the same place in theirs,
    so that like parts of a formula stay apart."""
    k = len(family.parameters)
    # The middle of a shape's range is about 1, where many families turn into simpler ones.
    places = np.linspace(0.1, 0.9, k + k % 2)
    places = np.delete(places, k // 2 + 1) if k % 2 else places
    places = np.vstack((places, 1 - places, np.random.default_rng(0).random((60, k))))
    if family.support.discrete:
        # A discrete hazard may need smaller values than are typical, or every life ends in the first cells.
        places = np.vstack((places, np.random.default_rng(0).uniform(-1, 0.5, (60, k))))
    columns = {}
    for parameter, place in zip(family.parameters, places.T, strict=True):
        low, high = parameter.coordinate(np.array(parameter.typical))
        columns[parameter.symbol] = _rounded(parameter.value(low + place * (high - low)))
    if on_cells and not family.support.discrete:
        for parameter in family.parameters:
            power = sympy.lambdify(family.symbols, parameter.time_power, dummify=True)(*columns.values())
            columns[parameter.symbol] = _rounded(columns[parameter.symbol] * _CELLS_IN_A_LIFE**power)
    values = np.column_stack(list(columns.values()))
    values = family.in_order(values)
    values = values[is_valid(family, values)]
    if family.support.discrete or (on_cells and not family.scalable):
        spans = np.diff(family.at(values).ppf([0.1, 0.9]))[:, 0]
        values = values[np.argsort(spans < _CELLS_IN_A_LIFE / 4, kind="stable")]
    return values[:2]


@quietly
def is_valid(family: Family, values: Array) -> Array:
    """Which rows lie in the parameters' domains, and give a hazard that is nowhere negative."""
    lower, upper = np.array([(parameter.lower, parameter.upper) for parameter in family.parameters]).T
    inside = ((values > lower) & (values < upper)).all(axis=1)
    if not (family.search.guarded or family.support.discrete):
        return inside
    law, ages = family.at(values), np.arange(0.5, 200) if family.support.discrete else np.geomspace(1e-6, 1e6, 400)
    cumulatives = law.cumulative_hazard(ages)
    ended = np.logical_or.accumulate(cumulatives > 30, axis=1)
    return inside & (ended | ~np.isnan(cumulatives + law.hazard(ages))).all(axis=1)


def _rounded(values: Array) -> Array:
    return np.array([float(f"{value:.2g}") for value in values])
