"""A family from a chosen excess of the hazard over the score, a(x) = h(x+1) − η(x) (Nair, Sankaran and Ramesh).

By their identity (3), h(x+1) = h(x) (1 + a(x)). So a(x) and the first value, `initial`, give the whole hazard.
"""

from collections.abc import Sequence

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.families.lattice import MOST_CELLS, X, probability
from bathtub.symbolic.compiler import Kernel, compile_kernel
from bathtub.symbolic.functions import log1p, tabulated

H = sympy.Symbol("h", positive=True)
INITIAL = probability("initial", typical=(0.02, 0.2))


def hazard_with_excess(excess: sympy.Expr, symbols: Sequence[sympy.Symbol]) -> sympy.Expr:
    """The hazard at X. A function of x alone multiplies it from cell to cell, and one over h adds to it."""
    if not excess.has(H):
        return INITIAL.symbol * sympy.exp(_summed(log1p(excess), symbols))
    step = sympy.expand_mul(excess * H, deep=False)
    if step.has(H):
        raise InputError("score_excess must be a function of x, or such a function divided by h, as in (a*x + b)/h.")
    return INITIAL.symbol + _summed(step, symbols)


def _summed(term: sympy.Expr, symbols: Sequence[sympy.Symbol]) -> sympy.Expr:
    """The sum of the term over the cells before X."""
    value, jet = (compile_kernel(term, [X, *symbols], variables) for variables in ((), symbols))
    total = tabulated(
        "sum_before",
        lambda x, *values: _sums(value, x, values)[0],
        lambda *_: 0,
        lambda x, *values: _sums(jet, x, values)[1:],
    )
    return total(X, *symbols)


def _sums(kernel: Kernel, x: Array, values: Sequence[Array]) -> list[Array]:
    """Each of the kernel's results, summed over the cells before x, with the shape of x and the values together."""
    columns = np.broadcast_arrays(*values)
    owner = np.arange(columns[0].size).reshape(columns[0].shape)
    cell = np.clip(np.nan_to_num(x), 0, MOST_CELLS).astype(int)
    cells = np.arange(cell.max(initial=0) + 1.0)
    sums = []
    for layer in kernel(cells, *(column.reshape(-1, 1) for column in columns)):
        terms = np.broadcast_to(layer, (owner.size, len(cells)))
        sums.append(np.pad(terms.cumsum(axis=1), ((0, 0), (1, 0)))[owner, cell])
    return sums
