"""Table 2: each step of the proof of Theorem 1, carried out in exact arithmetic."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import pandas as pd
import sympy
from sympy import Poly

from bathtub.exhibits import Block, Formula, Heading, Table, Tex
from bathtub.families.discrete.polynomial_algebra import (
    Z,
    chain_pgf,
    equation_right_side,
    exact_rates,
    stirling_weights,
    transition_matrix,
    weighted_derivatives,
)
from bathtub.papers.audit import Audit
from bathtub.papers.csenki.example import COEFFICIENTS, LAST

# Degree and last age of the lattices on which the coefficients stay symbols.
SYMBOLIC = ((1, 3), (1, 6), (2, 3), (2, 5), (3, 4), (4, 5))
STEPS = (
    ("(27)", "(28)", Tex("$P(T = k) = r_k (1 - P(T \\le k - 1))$")),
    ("(28)", "(29)", Tex("the term $k = 0$ of the second sum vanishes")),
    ("(29)", "(30)", Tex("Proposition 1 writes $r_k z^k$ with derivatives")),
    ("(30)", "(31)", Tex("the derivatives move outside the sums")),
    ("(31)", "(32)", Tex("the sums are closed: a geometric one, and Lemma 1")),
    ("(16)", "(8)", Tex("the chain's pgf is put straight into the equation")),
)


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
    terms = [Poly(rate * Z**k, Z) for k, rate in enumerate(hazards)]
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


def section(audit: Audit) -> list[Block]:
    cases = [*(residuals(free_coefficients(m, n), n) for m, n in SYMBOLIC), residuals(COEFFICIENTS, LAST)]
    rows = [
        (*step, len(cases), sum(residual.is_zero for residual in found))
        for step, found in zip(STEPS, zip(*cases, strict=True), strict=True)
    ]
    frame = pd.DataFrame(rows, columns=["from", "to", "justification", "cases", "exactly equal"])
    holds = (frame["cases"] == frame["exactly equal"]).all()
    lattices = ", ".join(f"({m}, {n})" for m, n in SYMBOLIC)
    return [
        Heading("The differential equation"),
        Formula(
            r"G(z) = \sum_{k=0}^m u_k z^k \frac{d^k}{dz^k} \frac{1 - z^{n+1}}{1 - z}"
            r" - \sum_{k=0}^m v_k z^{k+1} \frac{d^k}{dz^k} \frac{G(z) - z^n}{1 - z}"
        ),
        Tex("This is equation (8). The weights $u$ and $v$ come from Stirling numbers of the second kind."),
        _weights(audit),
        Tex(
            "The paper's Table 2 gives a reason for each step of the proof. Here computer algebra builds both sides of "
            f"each step as polynomials in $z$ and subtracts them: with symbolic coefficients for $(m, n)$ = "
            f"{lattices}, and in exact fractions for the example. The last row is the direct check that the paper "
            "leaves undone. " + ("Every difference is zero." if holds else "Some differences are not zero.")
        ),
        Table("table_2", "The steps from (27) to (32), each verified by computer algebra.", frame),
    ]


def _weights(audit: Audit) -> Table:
    rows = []
    for degree, item in ((1, "equation_18"), (2, "equation_22"), (3, "")):
        symbols = sympy.symbols(f"a0:{degree + 1}")
        u, v = stirling_weights(symbols)
        rows += [(degree, j, *(Tex(f"${sympy.latex(w[j])}$") for w in (u, v))) for j in range(degree + 1)]
        for name, weights in (("u", u), ("v", v)) if item else ():
            for j, weight in enumerate(weights):
                for symbol, multiple in weight.as_coefficients_dict().items():
                    audit.check(item, f"{name}{j}: {symbol}", multiple)
    return Table(
        "stirling_weights",
        "The weights for the first three degrees. The first two give the paper's equations (18) and (22).",
        pd.DataFrame(rows, columns=["m", "k", "u", "v"]),
        headers={"m": Tex("$m$"), "k": Tex("$k$"), "u": Tex("$u_k$"), "v": Tex("$v_k$")},
    )
