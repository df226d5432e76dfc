"""Finds the power of time that each parameter of a formula carries, so that a search starts at the right size."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from bathtub.families.parameters import Parameter


def with_dimensions(
    expression: sympy.Expr, age: sympy.Symbol, parameters: Sequence[Parameter], total: int
) -> tuple[list[Parameter], bool]:
    """The parameters with their `time_power`, given that the expression has the power `total`; and whether all its
    parts agree. Where they do not, as in exp(t**b), the family has no scale."""
    unknowns = {p.symbol: sympy.Dummy() for p in parameters if p.upper == sympy.oo and p.lower in (0, -sympy.oo)}
    conditions: list[sympy.Expr] = []

    def power(part: sympy.Expr) -> sympy.Expr:
        if part.is_Atom:
            return sympy.S.One if part == age else unknowns.get(part, sympy.S.Zero)
        powers = [power(argument) for argument in part.args]
        if part.is_Mul:
            return sympy.Add(*powers)
        if part.is_Add:
            conditions.extend(other - powers[0] for other in powers[1:])
            return powers[0]
        if part.is_Pow:
            conditions.append(powers[1])
            return powers[0] * part.exp
        conditions.extend(powers)
        return sympy.S.Zero

    conditions.append(power(expression) - total)
    solution: dict[sympy.Expr, sympy.Expr] = {}
    consistent = True
    for condition in conditions:
        left = sympy.expand(condition.xreplace(solution))
        free = next((u for u in reversed(unknowns.values()) if left.has(u)), None)
        if free is None or left.has(age):
            consistent &= sympy.cancel(left) == 0
            continue
        solved = sympy.cancel(-left.xreplace({free: sympy.S.Zero}) / left.diff(free))
        solution = {u: sympy.cancel(v.xreplace({free: solved})) for u, v in solution.items()} | {free: solved}
    rest = dict.fromkeys(unknowns.values(), sympy.S.Zero)
    found = {symbol: solution.get(u, u).xreplace(rest) for symbol, u in unknowns.items()}
    powers = [found.get(parameter.symbol, sympy.S.Zero) for parameter in parameters]
    return [
        replace(p, time_power=float(d) if d.is_number else d) for p, d in zip(parameters, powers, strict=True)
    ], consistent
