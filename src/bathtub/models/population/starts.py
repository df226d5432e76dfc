"""Starting points for a search. The user never gives one."""

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.families.family import Family
from bathtub.families.parameters import Parameter
from bathtub.families.sketch import Sketch


def own_starts(family: Family, sketch: Sketch) -> Array:
    """The family's own suggestions, a row each, in the data's unit."""
    starts = list(family.search.starts(sketch)) if family.search.starts else []
    return np.array(starts, dtype=float).reshape(-1, len(family.parameters))


def scattered_starts(family: Family, sketch: Sketch, count: int) -> Array:
    """Points spread over all plausible values, for any family: a number times an age to the parameter's dimension.

    They are always the same for the same data, so a fit needs no seed.
    """
    random = np.random.default_rng(0)
    columns = {p.symbol: _numbers(p, sketch, random, count, family.scalable) for p in family.parameters}
    for parameter in family.parameters:
        power = parameter.time_power
        if isinstance(power, sympy.Expr):
            symbols = list(power.free_symbols)
            power = sympy.lambdify(symbols, power, dummify=True)(*(columns[symbol] for symbol in symbols))
        columns[parameter.symbol] = columns[parameter.symbol] * _ages(sketch, random, count) ** power
    return np.column_stack(list(columns.values()))


def _numbers(parameter: Parameter, sketch: Sketch, random: np.random.Generator, count: int, scalable: bool) -> Array:
    kind = random.integers(10, size=count)
    if parameter.upper < np.inf:
        return parameter.value(random.normal(0, np.where(kind < 6, 1.5, 5.0)))
    if parameter.lower == -np.inf:
        centre = np.where(kind < 3, np.log(sketch.scale), 0.0)
        return centre + random.normal(0, 1, count) * np.exp(
            random.normal(0, 1.5, count) - 8 * (kind > 7) * random.random(count)
        )
    if parameter.time_power != 0:
        return np.exp(random.normal(0, np.select([kind < 5, kind < 8], [0.0, 1.0], 3.0)))
    small = random.uniform(-14 if scalable else -14 - 3 * abs(np.log(sketch.oldest)), 0, count)
    near, steep = random.normal(0, 1, count), random.uniform(1, 6, count)
    return np.exp(np.select([kind < 3, kind < 6, kind < 8], [near, near + np.log(sketch.shape), steep], small))


def _ages(sketch: Sketch, random: np.random.Generator, count: int) -> Array:
    kind = random.integers(10, size=count)
    late = sketch.oldest * np.exp(random.normal(0, 0.03 * min(sketch.spread, 1.0), count))
    return np.select([kind < 3, kind < 6], [sketch.quantile(random.random(count)), late], sketch.scale)
