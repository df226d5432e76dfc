"""A family from its scaled total-time-on-test transform (Haupt and Schäbe, 1997)."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.families.family import Family, Search
from bathtub.families.formulas import Formula, T
from bathtub.families.laws.quantiles import invert
from bathtub.families.parameters import Parameter, age
from bathtub.families.sketch import Sketch
from bathtub.families.support import Support
from bathtub.families.typed.integrals import by_quadrature, formula_of
from bathtub.symbolic.compiler import compile_kernel, jet_keys
from bathtub.symbolic.functions import expm1, tabulated

U = sympy.Symbol("u", positive=True)
# At this cumulative hazard F is 1 to the last digit.
_ALL_FAILED = 36.0


def ttt_family(name: str, parameters: Sequence[Parameter], transform: Formula, guarded: bool = False) -> Family:
    """The family whose scaled TTT transform is `transform(u, *parameters)`, with one further parameter for scale.

    By Haupt and Schäbe's equation (1), dt = mean Φ'(F) dH: the age is an integral over H, which is inverted. That
    parameter is `mean`; but where Φ'(1) = 0 the support is finite, and it is the end point, `end`.
    """
    symbols = [parameter.symbol for parameter in parameters]
    slope = transform(U, *symbols).diff(U)
    failed = -expm1(-T)
    finite = sympy.cancel(slope.subs(U, 1)) == 0
    pace = slope.xreplace({U: failed})
    if slope.is_polynomial(U):
        quotient, remainder = sympy.div(sympy.Poly(slope, U), sympy.Poly(1 - U, U))
        reached = quotient.integrate().as_expr().xreplace({U: failed}) + remainder.as_expr() * T
        if finite:
            pace = quotient.as_expr().xreplace({U: failed}) * sympy.exp(-T)
    else:
        reached = by_quadrature(pace, symbols)
    if finite:
        whole = reached.xreplace({T: sympy.Float(_ALL_FAILED)})
        reached, pace = reached / whole, pace / whole
    cumulative = _inverse(reached, pace, symbols, finite)

    def starts(data: Sketch) -> Iterator[tuple[float, ...]]:
        for coordinates in np.random.default_rng(0).normal(0, 1.5, (12 * len(parameters), len(parameters))):
            values = (float(p.value(coordinate)) for p, coordinate in zip(parameters, coordinates, strict=True))
            yield *values, 1.2 * data.oldest if finite else data.scale_for(1)

    return Family(
        name,
        [*parameters, age("end" if finite else "mean")],
        lambda t, *values: cumulative(t / values[-1], *values[:-1]),
        support=Support(end="end" if finite else None),
        search=Search(starts, best_of=4, guarded=guarded),
    )


def _inverse(reached: sympy.Expr, pace: sympy.Expr, symbols: list[sympy.Symbol], finite: bool) -> Any:
    """H as a function of the scaled age `reached`, with its derivatives by implicit differentiation."""
    arguments = [T, *symbols]
    value, rate = compile_kernel(reached, arguments), compile_kernel(pace, arguments)
    jet, keys = compile_kernel(reached, arguments, arguments), jet_keys(len(arguments))

    def cumulative(x: Array, *values: Array) -> Array:
        x = np.broadcast_to(x, np.broadcast(x, *values).shape)
        target = np.where(x > 0, np.minimum(x, 1 - 1e-14) if finite else x, 0.5)
        found = invert(lambda w: value(w, *values)[0], lambda w: np.log(rate(w, *values)[0]), target, target)
        return np.where(finite & (x > 1), np.inf, np.where(x > 0, found, 0.0))

    def partials(x: Array, *values: Array) -> list[Array]:
        d = dict(zip(keys, jet(cumulative(x, *values), *values), strict=True))
        indices = range(1, len(arguments))
        first = {i: -d[i,] / d[0,] for i in indices}
        second = [
            -(d[i, j] + d[0, i] * first[j] + d[0, j] * first[i] + d[0, 0] * first[i] * first[j]) / d[0,]
            for i in indices
            for j in range(i, len(arguments))
        ]
        return [*first.values(), *second]

    solved: Any = tabulated(
        "H_ttt", cumulative, lambda x, *v: 1 / formula_of(pace, arguments)(solved(x, *v), *v), partials
    )
    return solved
