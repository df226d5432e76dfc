"""Turns a sympy expression into numpy code for its value, gradient and Hessian.

Differentiating the whole expression twice in sympy takes seconds and swells it. Here sympy differentiates one
function at a time, and the chain rule is applied to the lines of code, which takes milliseconds.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import scipy
import sympy

from bathtub.symbolic.functions import after, is_exponential, log_of, special

# A constant, or the name of a variable in the code.
Value = float | str
# The value under the key (), first derivatives under (i,), second under (i, j) with i <= j. Zeros are left out.
Jet = dict[tuple[int, ...], Value]
Kernel = Callable[..., list[Any]]

_NUMERIC: dict[Any, Callable[..., Any]] = {
    sympy.exp: np.exp,
    sympy.log: np.log,
    sympy.sin: np.sin,
    sympy.cos: np.cos,
    sympy.tan: np.tan,
    sympy.atan: np.arctan,
    sympy.sinh: np.sinh,
    sympy.cosh: np.cosh,
    sympy.tanh: np.tanh,
    sympy.erf: special("erf"),
    sympy.erfc: special("erfc"),
    sympy.gamma: special("gamma"),
    sympy.loggamma: special("gammaln"),
    sympy.polygamma: lambda order, x: (
        scipy.special.digamma(x) if order == 0 else scipy.special.polygamma(int(order), x)
    ),
}
_HUGE = 1e140


def can_compile(expression: sympy.Expr) -> bool:
    """Whether every part of the expression has a numpy form."""
    return all(
        part.is_Symbol
        or (part.is_Atom and part.is_real)
        or isinstance(part, (sympy.Add, sympy.Mul, sympy.Pow, after))
        or part.func in _NUMERIC
        or hasattr(part, "numeric")
        for part in sympy.preorder_traversal(expression)
    )


def jet_keys(size: int) -> list[tuple[int, ...]]:
    """The order in which a kernel returns the value and its derivatives by `size` variables."""
    return [(), *((i,) for i in range(size)), *((i, j) for i in range(size) for j in range(i, size))]


def compile_kernel(
    expression: sympy.Expr,
    arguments: Sequence[sympy.Expr],
    variables: Sequence[sympy.Symbol] = (),
    definitions: Mapping[sympy.Expr, sympy.Expr] | None = None,
) -> Kernel:
    """A function of `arguments` that returns the list of the value and its derivatives by `variables`.

    `definitions` give parts of the expression in terms of the arguments. No name from the expression reaches the code.
    """
    program = _Program()
    known: dict[sympy.Expr, Jet] = {argument: {(): f"a{i}"} for i, argument in enumerate(arguments)}
    for i, variable in enumerate(variables):
        known[variable][(i,)] = 1.0
    for part, meaning in (definitions or {}).items():
        known[part] = program.jet(meaning, known)
    jet = program.jet(expression, known)
    return program.build(len(arguments), [jet.get(key, 0.0) for key in jet_keys(len(variables))])


@cache
def _placeholders(count: int) -> tuple[sympy.Dummy, ...]:
    return tuple(sympy.Dummy(real=True) for _ in range(count))


@cache
def _partial(local: sympy.Expr, *symbols: sympy.Dummy) -> sympy.Expr:
    return local.diff(symbols[0]) if len(symbols) == 1 else _partial(local, symbols[0]).diff(symbols[1])


class _Program:
    """Straight-line code, in which each distinct line is written once."""

    def __init__(self) -> None:
        self.lines: dict[str, str] = {}
        self.functions: dict[Callable[..., Any], str] = {}

    def line(self, code: str) -> str:
        return self.lines.setdefault(code, f"v{len(self.lines)}")

    def call(self, numeric: Callable[..., Any], *values: Value) -> str:
        name = self.functions.setdefault(numeric, f"f{len(self.functions)}")
        return self.line(f"{name}({', '.join(map(str, values))})")

    def times(self, a: Value, b: Value) -> Value:
        if isinstance(a, float) and isinstance(b, float):
            return a * b
        if 0.0 in (a, b):
            return 0.0
        if 1.0 in (a, b):
            return b if a == 1.0 else a
        return self.line(" * ".join(sorted(map(str, (a, b)))))

    def plus(self, a: Value, b: Value) -> Value:
        if isinstance(a, float) and isinstance(b, float):
            return a + b
        if 0.0 in (a, b):
            return b if a == 0.0 else a
        return self.line(" + ".join(sorted(map(str, (a, b)))))

    def accumulate(self, total: Jet, key: tuple[int, ...], a: Value, b: Value = 1.0) -> None:
        term = self.times(a, b)
        if term != 0.0:
            total[key] = self.plus(total.get(key, 0.0), term)

    def product(self, left: Jet, right: Jet) -> Jet:
        total: Jet = {}
        for i, a in left.items():
            for j, b in right.items():
                if len(i + j) <= 2:
                    self.accumulate(total, tuple(sorted(i + j)), self.times(a, 2.0) if i and i == j else a, b)
        return total

    def jet(self, expression: sympy.Expr, known: dict[sympy.Expr, Jet]) -> Jet:
        if expression not in known:
            known[expression] = self._derive(expression, known)
        return known[expression]

    def _derive(self, expression: sympy.Expr, known: dict[sympy.Expr, Jet]) -> Jet:
        if expression.is_Atom:
            return {(): float(expression)}
        if expression.is_Add:
            total: Jet = {}
            for term in expression.args:
                for key, value in self.jet(term, known).items():
                    self.accumulate(total, key, value)
            return total
        if expression.is_Mul:
            total = {(): 1.0}
            for factor in _merge_exponentials(expression.args):
                total = self.product(total, self.jet(factor, known))
            return total
        if expression.is_Pow and is_exponential(expression):
            return self.jet(sympy.exp(log_of(expression), evaluate=False), known)
        if isinstance(expression, after):
            begun = self.line(f"{self.jet(expression.args[0], known)[()]} > 0")
            inner = self.jet(expression.args[1], known)
            return {key: self.call(np.where, begun, value, 0.0) for key, value in inner.items()}
        return self._chain(expression, known)

    def _chain(self, expression: sympy.Expr, known: dict[sympy.Expr, Jet]) -> Jet:
        """The chain rule through one function, or through a power with a constant exponent."""
        jets = [self.jet(argument, known) for argument in expression.args]
        values = [jet.get((), 0.0) for jet in jets]
        if expression.is_Pow:
            total: Jet = {
                (): self.call(np.power, *values) if values[1] != -1.0 else self.call(np.divide, 1.0, values[0])
            }
        else:
            total = {(): self.call(_NUMERIC.get(expression.func) or expression.numeric, *values)}
        moving = [i for i, jet in enumerate(jets) if any(jet)]
        if not moving:
            return total
        if getattr(expression, "saturates", False):
            # An infinite derivative of an argument that has no weight would give 0 * inf.
            jets = [{key: self.call(_finite, value) for key, value in jet.items() if key} for jet in jets]
        symbols = _placeholders(len(jets))
        local = expression.func(*(a if a.is_Number else s for a, s in zip(expression.args, symbols, strict=True)))
        if hasattr(expression, "partials"):
            local = expression.func(*symbols)
        scope: dict[sympy.Expr, Jet] = {symbol: {(): value} for symbol, value in zip(symbols, values, strict=True)}
        scope[local] = {(): total[()]}
        partial = self._partials(local, symbols, values, scope)
        for a in moving:
            slope = partial(a)
            for key, value in jets[a].items():
                if key:
                    self.accumulate(total, key, slope, value)
            # The gradient of this slope, times the argument's gradient.
            change: Jet = {}
            for b in moving:
                for key, value in jets[b].items():
                    if len(key) == 1:
                        self.accumulate(change, key, partial(min(a, b), max(a, b)), value)
            for i, first in change.items():
                for j, second in jets[a].items():
                    if len(j) == 1 and i <= j:
                        self.accumulate(total, i + j, first, second)
        return total

    def _partials(
        self, local: sympy.Expr, symbols: Sequence[sympy.Dummy], values: list[Value], scope: dict[sympy.Expr, Jet]
    ) -> Callable[..., Value]:
        def symbolic(*indices: int) -> Value:
            return self.jet(_partial(local, *(symbols[i] for i in indices)), scope).get((), 0.0)

        if not hasattr(local, "partials"):
            return symbolic
        table, rows = self.call(local.partials, *values), jet_keys(len(symbols) - 1)[1:]

        def numerical(*indices: int) -> Value:
            if indices[0] > 0:
                return self.line(f"{table}[{rows.index(tuple(i - 1 for i in indices))}]")
            slope = local.fdiff(1)
            if len(indices) == 1:
                return self.jet(slope, scope).get((), 0.0)
            # The slope is a formula in the function's own value, whose derivative is known by now.
            own = sympy.Dummy(real=True)
            slope, by = slope.xreplace({local: own}), indices[1]
            scope[own] = scope[local]
            direct, through = (self.jet(slope.diff(s), scope).get((), 0.0) for s in (symbols[by], own))
            return self.plus(direct, self.times(through, numerical(by)))

        return cache(numerical)

    def build(self, arity: int, outputs: list[Value]) -> Kernel:
        """Only the lines that the outputs need. Each array is freed after its last use, so the work stays in cache."""
        needed = {value for value in outputs if isinstance(value, str)}
        body = [f"return [{', '.join(map(str, outputs))}]"]
        for code, name in reversed(self.lines.items()):
            if name in needed:
                last_used = sorted(set(re.findall(r"v\d+", code)) - needed)
                needed.update(last_used)
                body.append(f"{name} = {code}" + (f"; del {', '.join(last_used)}" if last_used else ""))
        source = f"def kernel({', '.join(f'a{i}' for i in range(arity))}):\n " + "\n ".join(reversed(body))
        namespace: dict[str, Any] = {name: numeric for numeric, name in self.functions.items()}
        namespace.update(inf=np.inf, nan=np.nan)
        exec(source, namespace)
        return namespace["kernel"]


def _finite(x: Any) -> Any:
    return np.fmin(np.fmax(x, -_HUGE), _HUGE)


def _merge_exponentials(factors: Sequence[sympy.Expr]) -> list[sympy.Expr]:
    """b * exp(c*t) as exp(log b + c*t): it stays finite where b is 1e-200, and its derivatives are cheaper."""
    merged = [factor for factor in factors if is_exponential(factor) or (factor.is_Symbol and factor.is_positive)]
    if len(merged) < 2 or not any(map(is_exponential, merged)):
        return list(factors)
    return [*(f for f in factors if f not in merged), sympy.exp(sympy.Add(*map(log_of, merged)), evaluate=False)]
