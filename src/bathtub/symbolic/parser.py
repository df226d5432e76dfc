"""Reads a typed formula. The text is data: only the operators, functions and names listed here mean anything."""

import math
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple, NoReturn

import sympy

from bathtub.errors import InputError, unknown
from bathtub.symbolic.functions import expm1, log1p, log_normal_cdf

MOST_CHARACTERS = 1000
MOST_DEPTH = 20
LARGEST_CONSTANT = 1e30
LARGEST_EXPONENT = 100

FUNCTIONS: Mapping[str, Callable[[sympy.Expr], sympy.Expr]] = {
    "exp": sympy.exp,
    "expm1": expm1,
    "log": sympy.log,
    "ln": sympy.log,
    "log1p": log1p,
    "sqrt": sympy.sqrt,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tan": sympy.tan,
    "atan": sympy.atan,
    "sinh": sympy.sinh,
    "cosh": sympy.cosh,
    "tanh": sympy.tanh,
    "erf": sympy.erf,
    "erfc": sympy.erfc,
    "gamma": sympy.gamma,
    "loggamma": sympy.loggamma,
    "normal_cdf": lambda z: sympy.exp(log_normal_cdf(z)),
}
NAME = r"[^\W\d_]\w{0,29}"
_TOKEN = re.compile(rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{NAME})|(?P<sign>\*\*|\S)")
_CONSTANTS = {"pi": sympy.pi, "e": sympy.E}


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse(text: str, names: Mapping[str, sympy.Symbol]) -> sympy.Expr:
    """The formula as a sympy expression in `names`. Anything else raises an InputError that says where."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"The formula has {len(text)} characters, and the limit is {MOST_CHARACTERS}.")
    parser = _Parser(text, names)
    expression = parser.sum()
    if parser.next.kind != "end":
        missing = parser.next.kind != "sign" or parser.next.text == "("
        parser.fail(parser.next, f"Unexpected {parser.next.text!r}." + " Write * for a product." * missing)
    return expression


class _Parser:
    """Recursive descent, with the usual precedence: -a^b is -(a^b), and a^b^c is a^(b^c)."""

    def __init__(self, text: str, names: Mapping[str, sympy.Symbol]) -> None:
        self.text, self.names, self.depth = text, _CONSTANTS | dict(names), 0
        found = [_Token(str(m.lastgroup), m.group().replace("−", "-"), m.start()) for m in _TOKEN.finditer(text)]
        self.tokens = [_Token("end", "", len(text)), *reversed(found)]

    @property
    def next(self) -> _Token:
        return self.tokens[-1]

    def fail(self, token: _Token, problem: str) -> NoReturn:
        raise InputError(f"At character {token.position + 1} of {self.text!r}: {problem}")

    def sum(self) -> sympy.Expr:
        total = self.product()
        while self.next.text in ("+", "-"):
            sign = self.tokens.pop()
            total = self.checked(sign, total + self.product() if sign.text == "+" else total - self.product())
        return total

    def product(self) -> sympy.Expr:
        total = self.power()
        while self.next.text in ("*", "/"):
            sign = self.tokens.pop()
            total = self.checked(sign, total * self.power() if sign.text == "*" else total / self.power())
        return total

    def power(self) -> sympy.Expr:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            self.fail(self.next, f"The formula is nested more than {MOST_DEPTH} deep.")
        if self.next.text in ("+", "-"):
            result = -self.power() if self.tokens.pop().text == "-" else self.power()
        else:
            result = self.atom()
            if self.next.text in ("^", "**"):
                sign, exponent = self.tokens.pop(), self.power()
                self.check_exponent(sign, exponent)
                result = self.checked(sign, result**exponent)
        self.depth -= 1
        return result

    def atom(self) -> sympy.Expr:
        if self.next.kind == "end":
            self.fail(self.next, "The formula ends where a number, a name or a bracket should follow.")
        token = self.tokens.pop()
        if token.kind == "number":
            value = float(token.text)
            if value > LARGEST_CONSTANT or 0 < value < 1 / LARGEST_CONSTANT:
                self.fail(token, f"A constant must lie between {1 / LARGEST_CONSTANT:g} and {LARGEST_CONSTANT:g}.")
            fraction = Fraction(repr(value))
            return sympy.Rational(fraction) if fraction.denominator <= 10 else sympy.Float(value)
        if token.text == "(":
            return self.bracket(token)
        if token.kind != "name":
            self.fail(token, f"Unexpected {token.text!r}. A formula holds numbers, names, brackets and + - * / ^.")
        if self.next.text == "(" and token.text in FUNCTIONS:
            argument = self.bracket(self.tokens.pop())
            if token.text in ("exp", "gamma", "loggamma", "sinh", "cosh"):
                self.check_exponent(token, argument)
            return self.checked(token, FUNCTIONS[token.text](argument))
        if token.text not in self.names and self.next.text == "(":
            self.fail(token, unknown("function", token.text, FUNCTIONS))
        if token.text not in self.names:
            self.fail(token, unknown("name", token.text, self.names) + " Declare each parameter under `parameters`.")
        return self.names[token.text]

    def bracket(self, opening: _Token) -> sympy.Expr:
        inside = self.sum()
        if self.next.text != ")":
            problem = "This bracket is never closed." if self.next.kind == "end" else f"Unexpected {self.next.text!r}."
            self.fail(opening if self.next.kind == "end" else self.next, problem)
        self.tokens.pop()
        return inside

    def check_exponent(self, token: _Token, exponent: sympy.Expr) -> None:
        """sympy works out powers exactly, so a large one must be refused before it is formed."""
        for term in sympy.Add.make_args(exponent):
            factor = term.as_independent(*term.free_symbols, as_Add=False)[0] if term.free_symbols else term
            if (term.is_number or term.has(sympy.log)) and not abs(_value(factor)) <= LARGEST_EXPONENT:
                self.fail(token, f"A constant exponent must lie between -{LARGEST_EXPONENT} and {LARGEST_EXPONENT}.")

    def checked(self, token: _Token, expression: sympy.Expr) -> sympy.Expr:
        if expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I):
            self.fail(token, "This has no finite real value.")
        for part in sympy.preorder_traversal(expression):
            if part.is_number and not abs(_value(part)) <= LARGEST_CONSTANT:
                self.fail(token, f"This gives a constant that is not real, or is larger than {LARGEST_CONSTANT:g}.")
            if part.is_Rational and part.q > LARGEST_CONSTANT:
                self.fail(token, f"This gives a fraction whose denominator is larger than {LARGEST_CONSTANT:g}.")
            if part.is_Pow and part.exp.is_number:
                self.check_exponent(token, part.exp)
        return expression


def _value(constant: sympy.Expr) -> float:
    try:
        return float(constant)
    except (TypeError, OverflowError):
        return math.nan
