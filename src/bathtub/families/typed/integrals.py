"""Families given by their hazard, which has to be integrated."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.families.family import Family
from bathtub.families.formulas import Forms, Formula, T
from bathtub.families.parameters import Parameter
from bathtub.symbolic.compiler import Kernel, can_compile, compile_kernel
from bathtub.symbolic.functions import plain, tabulated, tidy

# The tanh-sinh rule on (0, 1). Its nodes crowd both ends, so it copes with a pole at 0 and with steep wear-out.
_STEPS = np.arange(-5.8, 3.2, 0.08)
_NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_STEPS)))
_WEIGHTS = 0.08 * np.pi * np.cosh(_STEPS) * _NODES / (1 + np.exp(np.pi * np.sinh(_STEPS)))
_MOST_OPERATIONS = 12


def hazard_family(name: str, parameters: Sequence[Parameter], hazard: Formula, **traits: Any) -> Family:
    """The family with this hazard. Each term is integrated symbolically if it can be, and the rest by quadrature."""
    symbols = [parameter.symbol for parameter in parameters]
    rate = hazard(T, *symbols)
    integrals = {term: _antiderivative(term) for term in sympy.Add.make_args(rate)}
    total = sympy.Add(*(integral for integral in integrals.values() if integral is not None))
    rest = sympy.Add(*(term for term, integral in integrals.items() if integral is None))
    if rest != 0:
        total += by_quadrature(rest, [symbol for symbol in symbols if rest.has(symbol)])
    return Family(name, parameters, formula_of(total, [T, *symbols]), forms=Forms(hazard=hazard), **traits)


def formula_of(expression: sympy.Expr, symbols: Sequence[sympy.Symbol]) -> Formula:
    """The expression as a function of its symbols."""
    return lambda *values: expression.xreplace(dict(zip(symbols, map(sympy.sympify, values), strict=True)))


def _antiderivative(term: sympy.Expr) -> sympy.Expr | None:
    """The integral from 0 to T, by a change of variable or a table. sympy's full search can take minutes."""
    from sympy.integrals.manualintegrate import manualintegrate

    constant, varying = term.as_independent(T, as_Add=False)
    if varying == 1:
        return term * T
    power = sympy.cancel(sympy.expand(T * sympy.expand_log(sympy.log(varying), force=True).diff(T)))
    if not power.has(T):
        return term * T / (power + 1)
    inner = [part for part in sympy.preorder_traversal(varying) if part.has(T) and (part.is_Function or part.is_Pow)]
    if sympy.count_ops(varying) > _MOST_OPERATIONS or len(inner) > 1 or inner[0].args[0].diff(T, 2) != 0:
        return None
    integral = manualintegrate(plain(varying), T)
    integral = constant * (integral - integral.subs(T, 0))
    return tidy(integral) if can_compile(integral) and not integral.has(sympy.oo, sympy.zoo, sympy.nan) else None


def by_quadrature(rate: sympy.Expr, symbols: list[sympy.Symbol]) -> sympy.Expr:
    value, jet = (compile_kernel(rate, [T, *symbols], variables) for variables in ((), symbols))
    integral = tabulated(
        "H_integral",
        lambda t, *values: _integrate(value, t, values)[0],
        formula_of(rate, [T, *symbols]),
        lambda t, *values: _integrate(jet, t, values)[1:],
    )
    return integral(T, *symbols)


def _integrate(kernel: Kernel, end: Array, values: Sequence[Array]) -> list[Array]:
    end, *values = np.broadcast_arrays(end, *values)
    columns = [array.reshape(-1, 1) for array in (end, *values)]
    parts = []
    for top in range(0, max(end.size, 1), 100):
        stop, *rest = (column[top : top + 100] for column in columns)
        ages = np.maximum(stop * _NODES, 1e-300)
        parts.append([np.broadcast_to(layer, ages.shape) @ _WEIGHTS * stop[:, 0] for layer in kernel(ages, *rest)])
    return [np.concatenate(layer).reshape(end.shape) for layer in zip(*parts, strict=True)]
