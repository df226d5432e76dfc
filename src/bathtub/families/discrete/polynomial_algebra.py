"""Exact algebra for a polynomial failure rate on a finite lattice (Csenki 2015).

Coefficients and rates may be rational numbers or sympy expressions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy
from sympy import QQ, Poly
from sympy.functions.combinatorial.numbers import stirling
from sympy.polys.matrices import DomainMatrix

from bathtub.errors import InputError

Z = sympy.Symbol("z")


def stirling_weights(coefficients: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """u and v of equations (9) and (10): the hazard in falling factorials of k, and of k − 1."""
    orders = range(len(coefficients))
    u = [sum(a * stirling(s, j) for s, a in enumerate(coefficients)) for j in orders]
    v = [sum(a * stirling(s + 1, j + 1) for s, a in enumerate(coefficients)) for j in orders]
    return u, v


def exact_rates(coefficients: Sequence[Any], last: int) -> list[Any]:
    return [sympy.expand(sum(a * k**i for i, a in enumerate(coefficients))) for k in range(last + 1)]


def transition_matrix(rates: Sequence[Any]) -> sympy.Matrix:
    """The chain that moves from each age to the next, or with that age's hazard to a last, absorbing state."""
    if rates[-1] != 1:
        raise InputError(f"The hazard at the last age must be 1, not {rates[-1]}.")
    matrix = sympy.zeros(len(rates) + 1)
    for state, rate in enumerate(rates):
        matrix[state, state + 1] = 1 - rate
        matrix[state, -1] = rate
    matrix[-1, -1] = 1
    return matrix


def chain_pgf(matrix: sympy.Matrix) -> Poly:
    """Equation (16), α′(I − zQ)⁻¹(I − Q)1, for a chain that starts in its first state and never revisits one.

    Q is then nilpotent, so the inverse is a finite sum of powers.
    """
    transient = DomainMatrix.from_Matrix(matrix[:-1, :-1])
    size, domain = transient.shape[0], transient.domain
    identity = DomainMatrix.eye(size, domain)
    exits = (identity - transient) * DomainMatrix.ones((size, 1), domain)
    state, masses = identity[0, :], []
    for _ in range(size):
        masses.append((state * exits)[0, 0].element)
        state *= transient
    if not state.is_zero_matrix:
        raise InputError("The chain can return to a state, so its generating function is not a polynomial.")
    return Poly.from_list(masses[::-1], Z, domain=domain)


def weighted_derivatives(weights: Sequence[Any], polynomial: Poly) -> Poly:
    """Σ wᵢ zⁱ dⁱ/dzⁱ of the polynomial."""
    total = Poly(0, Z)
    for order, weight in enumerate(weights):
        total += Poly(weight * Z**order, Z) * polynomial
        polynomial = polynomial.diff(Z)
    return total


def equation_right_side(coefficients: Sequence[Any], pgf: Poly, last: int) -> Poly:
    """The right side of the differential equation (8). It equals the pgf if the coefficients are its hazard's."""
    u, v = stirling_weights(coefficients)
    gap = Poly(1 - Z, Z)
    geometric, failed = Poly(1 - Z ** (last + 1), Z).exquo(gap), (pgf - Poly(Z**last, Z)).exquo(gap)
    return weighted_derivatives(u, geometric) - Poly(Z, Z) * weighted_derivatives(v, failed)


@dataclass(frozen=True)
class MomentFormulas:
    """aᵢ = Σⱼ numerators[i][j] nʲ / Σⱼ denominator[j] nʲ, where n is the last age.

    Each entry is a polynomial in `moments`, the factorial moments g₁, g₂, ...
    """

    moments: tuple[sympy.Symbol, ...]
    numerators: tuple[tuple[sympy.Expr, ...], ...]
    denominator: tuple[sympy.Expr, ...]


@cache
def moment_formulas(degree: int) -> MomentFormulas:
    """Cramer's rule on E[Tʲ] = Σᵢ aᵢ E[Σ_{k≤T} k^(i+j)] for j < degree, and Σᵢ aᵢ nⁱ = 1.

    These are the limits at z = 1 of equation (8) and its derivatives, so l'Hospital's rule is not needed.
    """
    if degree < 1:
        raise InputError(f"The degree must be at least 1, not {degree}.")
    moments = sympy.symbols(f"g1:{2 * degree + 1}")
    domain = QQ[moments]
    g = [domain.one, *domain.gens]

    def power(order: int) -> Any:
        return sum(int(stirling(order, j)) * g[j] for j in range(order + 1))

    def power_sum(order: int) -> Any:
        # The falling factorials of order j, from 0 to T, add up to T's own and that of order j + 1 over j + 1.
        return sum(int(stirling(order, j)) * (g[j] + g[j + 1] / (j + 1)) for j in range(order + 1))

    columns = [[power_sum(i + j) for j in range(degree)] for i in range(degree + 1)]
    left = [power(j) for j in range(degree)]

    def cofactors(columns: list[list[Any]]) -> list[Any]:
        """Along the last row, that of the constraint."""
        minors = (DomainMatrix(columns[:i] + columns[i + 1 :], (degree, degree), domain) for i in range(degree + 1))
        return [(-1) ** (degree + i) * minor.det() for i, minor in enumerate(minors)]

    numerators = []
    for i in range(degree + 1):
        terms = cofactors([*columns[:i], left, *columns[i + 1 :]])
        if i:
            # The replaced column holds the constraint's 1, not nⁱ.
            terms[0], terms[i] = terms[0] + terms[i], domain.zero
        numerators.append(tuple(map(domain.to_sympy, terms)))
    return MomentFormulas(moments, tuple(numerators), tuple(map(domain.to_sympy, cofactors(columns))))
