"""Functions that formulas are built from, each with its derivative and a numpy form that holds in both tails."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
import sympy
from sympy import exp, log

from bathtub.arrays import Array

Numeric = Callable[..., Any]


def special(name: str) -> Numeric:
    """A function of scipy.special, which takes a fifth of a second to load, and so is loaded on first use."""
    return lambda *arguments: getattr(scipy.special, name)(*arguments)


def function(name: str, numeric: Numeric, *derivatives: Callable[..., Any], **traits: Any) -> Any:
    """A sympy function that compiles to `numeric`, with its derivative by each argument.

    Traits: `saturates` marks a function that stops depending on an argument as that goes to infinity, and
    `is_positive` is sympy's own assumption.
    """

    def fdiff(self: sympy.Function, argindex: int = 1) -> sympy.Expr:
        return sympy.sympify(derivatives[argindex - 1](*self.args))

    members = {"numeric": staticmethod(numeric), "fdiff": fdiff, "is_real": True, **traits}
    return type(name, (sympy.Function,), members)


def tabulated(name: str, numeric: Numeric, slope: Callable[..., Any], partials: Numeric | None = None) -> Any:
    """A function f(x, *shapes) whose derivative by x is a formula, and by the shapes is computed numerically.

    `partials` returns the first derivatives by the shapes and then the upper triangle of the second.
    Central differences stand in where it is not given.
    """
    return function(name, numeric, slope, partials=staticmethod(partials or differences(numeric)))


def differences(numeric: Numeric) -> Numeric:
    """Partials by central differences, with steps of 1e-4 of each shape, which must be positive."""

    def partials(x: Array, *shapes: Array) -> list[Array]:
        steps = [1e-4 * shape for shape in shapes]

        def moved(sign: int, *which: int) -> Array:
            return numeric(x, *(s + sign * steps[i] if i in which else s for i, s in enumerate(shapes)))

        centre, indices = moved(0), range(len(shapes))
        up, down = ([moved(sign, i) for i in indices] for sign in (1, -1))
        bend = [up[i] + down[i] - 2 * centre for i in indices]
        second = [
            bend[i] / steps[i] ** 2
            if i == j
            else (moved(1, i, j) + moved(-1, i, j) - 2 * centre - bend[i] - bend[j]) / (2 * steps[i] * steps[j])
            for i in indices
            for j in indices[i:]
        ]
        return [(up[i] - down[i]) / (2 * steps[i]) for i in indices] + second

    return partials


def log1mexp(x: Array) -> Array:
    """log(1 - exp(-x)) for x > 0 (Mächler 2012)."""
    return np.where(x < 0.693, np.log(-np.expm1(-x)), np.log1p(-np.exp(-x)))


def _logaddexp(a: Array, b: Array) -> Array:
    # numpy's own is not vectorised, and takes five times as long.
    top = np.maximum(a, b)
    return top + np.log1p(np.exp(np.fmin(np.minimum(a, b) - top, 0.0)))


def _mixed(share: Array, first: Array, second: Array) -> Array:
    failed = -share * np.expm1(-first) - (1 - share) * np.expm1(-second)
    return np.where(failed < 0.5, -np.log1p(-failed), -_logaddexp(np.log(share) - first, np.log1p(-share) - second))


def _log_odds_gap(y: Array) -> Array:
    z = np.exp(y)
    return np.where(y < -20, z / 2, y - np.log(-np.expm1(-z)))


def _flip(y: Array) -> Array:
    z = np.exp(y)
    return np.where(z > 37, -z, np.log(np.where(y < -37, -y, -log1mexp(z))))


expm1 = function("expm1", np.expm1, exp)
log1p = function("log1p", np.log1p, lambda x: 1 / (1 + x))
whole = function("whole", np.floor, lambda x: 0)
log_beta = function(
    "log_beta",
    special("betaln"),
    lambda a, b: sympy.digamma(a) - sympy.digamma(a + b),
    lambda a, b: sympy.digamma(b) - sympy.digamma(a + b),
)
log_normal_cdf: Any = function(
    "log_normal_cdf", special("log_ndtr"), lambda z: exp(-(z**2) / 2 - log(2 * sympy.pi) / 2 - log_normal_cdf(z))
)
logaddexp: Any = function(
    "logaddexp",
    _logaddexp,
    lambda a, b: exp(a - logaddexp(a, b)),
    lambda a, b: exp(b - logaddexp(a, b)),
    saturates=True,
)
# -log(1 - u): the cumulative hazard at which the share u has failed. It is infinite from u = 1 on.
depletion = function("depletion", lambda u: -np.log1p(-np.minimum(u, 1.0)), lambda u: 1 / (1 - u))
# The cumulative hazard of a mixture, from the first component's share and the two cumulative hazards.
mixed: Any = function(
    "mixed",
    _mixed,
    lambda p, a, b: exp(mixed(p, a, b) - b) - exp(mixed(p, a, b) - a),
    lambda p, a, b: p * exp(mixed(p, a, b) - a),
    lambda p, a, b: (1 - p) * exp(mixed(p, a, b) - b),
    saturates=True,
)
# log(H / F) as a function of y = log H.
log_odds_gap: Any = function("log_odds_gap", _log_odds_gap, lambda y: -expm1(log_odds_gap(y) - exp(y)))
# log(-log F) as a function of y = log(-log S). It is its own inverse, and neither tail underflows.
flip: Any = function("flip", _flip, lambda y: -exp(log_odds_gap(y) - exp(y) - flip(y)))


class after(sympy.Function):
    """after(d, value) is the value where d > 0, and 0 before."""

    def _eval_derivative(self, symbol: sympy.Symbol) -> sympy.Expr:
        return after(self.args[0], self.args[1].diff(symbol))


def tidy(expression: sympy.Expr) -> sympy.Expr:
    """exp(x) - 1 as expm1(x) and log(1 + x) as log1p(x), which keep their digits when x is small."""

    def shifted(total: sympy.Expr) -> sympy.Expr:
        for term in total.args:
            growth = next((factor for factor in sympy.Mul.make_args(term) if isinstance(factor, exp)), None)
            if growth is not None and -term / growth in total.args:
                return total - term + term / growth + term / growth * expm1(growth.args[0])
        return total

    expression = expression.replace(lambda part: part.is_Add, shifted)
    return expression.replace(
        lambda part: isinstance(part, log) and sympy.S.One in sympy.Add.make_args(part.args[0]),
        lambda part: log1p(part.args[0] - 1),
    )


def plain(expression: sympy.Expr) -> sympy.Expr:
    """The expression in textbook functions, for reading and for sympy's algebra."""
    forms: dict[Any, Callable[..., sympy.Expr]] = {
        expm1: lambda x: exp(x) - 1,
        log1p: lambda x: log(1 + x),
        depletion: lambda u: -log(1 - u),
        logaddexp: lambda a, b: log(exp(a) + exp(b)),
        mixed: lambda p, a, b: -log(p * exp(-a) + (1 - p) * exp(-b)),
        flip: lambda y: log(-log(1 - exp(-exp(y)))),
        log_odds_gap: lambda y: y - log(1 - exp(-exp(y))),
        log_normal_cdf: lambda z: log(sympy.Function("Phi")(z)),
        log_beta: lambda a, b: log(sympy.beta(a, b)),
        whole: sympy.floor,
        after: lambda d, value: sympy.Piecewise((value, d > 0), (0, True)),
    }
    return expression.replace(lambda part: part.func in forms, lambda part: forms[part.func](*part.args))


def log_of(expression: sympy.Expr) -> sympy.Expr:
    """The logarithm of a positive expression, taken term by term, so that nothing overflows on the way."""
    if isinstance(expression, exp):
        return expression.args[0]
    if isinstance(expression, after):
        return after(expression.args[0], log_of(expression.args[1])) + log(after(expression.args[0], 1))
    if expression.is_Pow and _is_positive(expression):
        return expression.exp * log_of(expression.base)
    if expression.is_Mul:
        known = [factor for factor in expression.args if _is_positive(factor)]
        if known:
            rest = sympy.Mul(*(factor for factor in expression.args if factor not in known))
            return sympy.Add(*map(log_of, known), log_of(rest))
    if (
        expression.is_Add
        and _is_positive(expression)
        and any(map(is_exponential, sympy.preorder_traversal(expression)))
    ):
        logs = [log_of(term) for term in expression.args]
        shared = sympy.Add(*set.intersection(*(set(sympy.Add.make_args(term)) for term in logs)))
        total, *others = (term - shared for term in logs)
        for term in others:
            total = logaddexp(total, term)
        return shared + total
    return log(expression)


def is_exponential(expression: sympy.Expr) -> bool:
    return isinstance(expression, exp) or (expression.is_Pow and not expression.exp.is_number)


def _is_positive(expression: sympy.Expr) -> bool:
    """Whether the expression is positive wherever the formula is valid."""
    if expression.is_Add:
        constant, rest = expression.as_coeff_Add()
        is_complement = constant == 1 and (-rest).is_Symbol and (-rest).assumptions0.get("share", False)
        return is_complement or all(map(_is_positive, expression.args))
    if expression.is_Mul:
        return all(map(_is_positive, expression.args))
    if expression.is_Pow:
        return is_exponential(expression) or _is_positive(expression.base)
    if isinstance(expression, (expm1, log1p)):
        return _is_positive(expression.args[0])
    return isinstance(expression, exp) or bool(expression.is_positive)
