"""Table 2: each step of the proof of Theorem 1, carried out in exact arithmetic."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import sympy
from sympy import Poly

from bathtub.families.discrete.polynomial_algebra import (
    Z,
    chain_pgf,
    equation_right_side,
    exact_rates,
    stirling_weights,
    transition_matrix,
    weighted_derivatives,
)
from bathtub.papers import Numbers
from bathtub.papers.csenki.compute.example import COEFFICIENTS, LAST

# Degree and last age of the lattices on which the coefficients stay symbols.
SYMBOLIC = ((1, 3), (1, 6), (2, 3), (2, 5), (3, 4), (4, 5))


def free_coefficients(degree: int, last: int) -> list[Any]:
    """Symbols, with the constant chosen so that the hazard ends on 1."""
    higher = sympy.symbols(f"a1:{degree + 1}")
    return [1 - sum(a * last**i for i, a in enumerate(higher, 1)), *higher]


def residuals(coefficients: Sequence[Any], last: int, pgf: Poly | None = None) -> list[Poly]:
    """For each step, one side less the other. The pgf is the chain's, unless another is put to the test."""
    hazards = exact_rates(coefficients, last)
    pgf = chain_pgf(transition_matrix(hazards)) if pgf is None else pgf
    u, v = stirling_weights(coefficients)
    ages, zero, z = range(last + 1), Poly(0, Z), Poly(Z, Z)
    masses = [Poly(pgf.nth(k), Z, domain=pgf.domain) for k in ages]
    earlier = list(accumulate(masses, initial=zero))
    # Each coefficient becomes a polynomial once, which is far quicker than expanding every rate.
    polynomials = [Poly(a, Z) for a in coefficients]
    terms = [sum((a * k**i for i, a in enumerate(polynomials)), zero) * z**k for k in ages]
    lines = [
        sum((masses[k] * z**k for k in ages), zero),
        sum(terms, zero) - sum((terms[k] * earlier[k] for k in ages), zero),
        sum(terms, zero) - sum((terms[k] * earlier[k] for k in ages[1:]), zero),
        sum((weighted_derivatives(u, z**k) for k in ages), zero)
        - sum((z * weighted_derivatives(v, z ** (k - 1)) * earlier[k] for k in ages[1:]), zero),
        weighted_derivatives(u, sum((z**k for k in ages), zero))
        - z * weighted_derivatives(v, sum((z ** (k - 1) * earlier[k] for k in ages[1:]), zero)),
        equation_right_side(coefficients, pgf, last),
    ]
    return [*(before - after for before, after in pairwise(lines)), pgf - lines[-1]]


def section() -> Numbers:
    """`equal` counts, for each step, the cases in which its two sides are the same polynomial."""
    cases = [*(residuals(free_coefficients(m, n), n) for m, n in SYMBOLIC), residuals(COEFFICIENTS, LAST)]
    return {
        "lattices": SYMBOLIC,
        "cases": len(cases),
        "equal": [sum(residual.is_zero for residual in step) for step in zip(*cases, strict=True)],
        "weights": [row for degree in (1, 2, 3) for row in _weights(degree)],
    }


def _weights(degree: int) -> list[Numbers]:
    """u and v for each k: in LaTeX, and as the multiple of each coefficient."""
    rows = []
    for k, pair in enumerate(zip(*stirling_weights(sympy.symbols(f"a0:{degree + 1}")), strict=True)):
        row: Numbers = {"m": degree, "k": k}
        for name, weight in zip("uv", pair, strict=True):
            multiples = {str(symbol): float(value) for symbol, value in weight.as_coefficients_dict().items()}
            row[name] = {"latex": sympy.latex(weight), "multiples": multiples}
        rows.append(row)
    return rows
