"""Families that exist only in discrete time, given by their hazard P(X = x | X >= x) on x = 0, 1, 2, ...

The first cell is x = 0 on floor cells. On ceil cells, where counting starts from 1, x is one less than the record.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.families.family import Family, Search
from bathtub.families.formulas import Forms, Formula
from bathtub.families.parameters import Parameter
from bathtub.families.support import Support
from bathtub.symbolic.compiler import Kernel, compile_kernel
from bathtub.symbolic.functions import depletion, tabulated, whole

# The cumulative hazard is a sum over every cell up to an age, so its cost grows with the age.
MOST_CELLS = 20_000
UNKNOWN_PEAKS = Search(best_of=4)
X = sympy.Symbol("x", nonnegative=True)
# Stands for the infinite cumulative hazard past the last cell, where inf - inf would give NaN.
_CERTAIN = 1e4


def probability(name: str, typical: tuple[float, float]) -> Parameter:
    """A parameter that is a chance of failing in one cell."""
    return Parameter(name, 0.0, 1.0, typical=typical)


def lattice_family(
    name: str, parameters: Sequence[Parameter], hazard: Formula, search: Search = UNKNOWN_PEAKS, **traits: Any
) -> Family:
    """The family whose discrete hazard is `hazard(x, *parameters)`. Its support ends where that reaches 1."""
    symbols = [parameter.symbol for parameter in parameters]

    @cache
    def step() -> sympy.Expr:
        return depletion(hazard(X, *symbols))

    @cache
    def kernel(derivatives: bool) -> Kernel:
        return compile_kernel(step(), [X, *symbols], symbols if derivatives else ())

    def slope(t: sympy.Expr, *values: sympy.Expr) -> sympy.Expr:
        return step().xreplace(dict(zip([X, *symbols], [whole(t), *values], strict=True)))

    def cumulative(t: Array, *values: Array) -> Array:
        total = _running_sums(kernel(False), t, values)[0]
        return np.where(total >= _CERTAIN, np.inf, total)

    total = tabulated("H_lattice", cumulative, slope, lambda t, *values: _running_sums(kernel(True), t, values)[1:])
    return Family(
        name,
        parameters,
        total,
        forms=Forms(discrete_hazard=hazard),
        support=Support(discrete=True),
        search=search,
        **traits,
    )


def _running_sums(kernel: Callable[..., list[Array]], t: Array, values: Sequence[Array]) -> list[Array]:
    """Each of the kernel's results, summed over the cells before t, and linear within a cell."""
    shape = np.broadcast(t, *values).shape
    columns = np.broadcast_arrays(*values)
    owner = np.broadcast_to(np.arange(columns[0].size).reshape(columns[0].shape), shape)
    cell = np.clip(np.nan_to_num(np.ceil(t)) - 1, 0, MOST_CELLS).astype(int)
    cells = np.arange(cell.max(initial=0) + 1.0)
    steps = [
        np.broadcast_to(s, (columns[0].size, len(cells))) for s in kernel(cells, *(c.reshape(-1, 1) for c in columns))
    ]
    over = np.logical_or.accumulate(steps[0] == np.inf, axis=1)
    sums = []
    for layer, step in enumerate(steps):
        # A negative hazard is no hazard; a derivative at x = 0 of a power of x is 0 * log 0.
        step = (
            np.where(over, _CERTAIN, np.where(step < 0, np.nan, step))
            if layer == 0
            else np.where(over | np.isnan(step), 0.0, step)
        )
        sums.append((step.cumsum(axis=1) - step)[owner, cell] + (t - cell) * step[owner, cell])
    return sums
