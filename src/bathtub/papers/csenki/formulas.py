"""Section 4: the coefficients in terms of factorial moments, in the paper's symbols and scaling."""

from math import factorial

import pandas as pd
import sympy
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from bathtub.exhibits import Block, Formula, Heading, Table, Tex
from bathtub.families.discrete.polynomial_algebra import Z, moment_formulas
from bathtub.papers.audit import Audit

DEGREES = (1, 2, 3)
_TERMS_A_LINE = 4


def hospital_steps(degree: int) -> int:
    """How often l'Hospital's rule is needed: the order of the pole at z = 1 in the determinant of the paper's system.

    Equation (8) is G = Σ aᵢ θⁱ (1 − zG)/(1 − z), with θ = z d/dz. Any G that is not 1 at z = 1 shows the full pole.
    """
    field = QQ.frac_field(Z)
    z = field.gens[0]
    powers = [(1 - 2 * z) / (1 - z)]
    for _ in range(2 * degree - 1):
        powers.append(z * powers[-1].diff(z))
    minor = DomainMatrix([powers[j + 1 : j + degree + 1] for j in range(degree)], (degree, degree), field)
    return int(minor.det().denom.degree())


def in_papers_scale(degree: int) -> dict[str, sympy.Expr]:
    """Each γ and κ. Differentiating N times multiplies them all by N!, and the paper's sign is (−1)^(N/2)."""
    formulas, steps = moment_formulas(degree), hospital_steps(degree)
    named = {f"gamma_{i},{j}": term for i, row in enumerate(formulas.numerators) for j, term in enumerate(row)}
    named |= {f"kappa_{j}": term for j, term in enumerate(formulas.denominator)}
    return {name: sympy.expand((-1) ** (steps // 2) * factorial(steps) * term) for name, term in named.items()}


def section(audit: Audit) -> list[Block]:
    blocks: list[Block] = [
        Heading("The moment estimators"),
        Tex(
            "The paper solves the equation and its derivatives for the coefficients, and takes the limit at $z = 1$ by "
            "l'Hospital's rule. Taking the limit first leaves one linear system, for any degree:"
        ),
        Formula(
            r"E[T^j] = \sum_{i=0}^m a_i E\left[\sum_{k=0}^T k^{i+j}\right] \quad (j = 0, \dots, m - 1),"
            r"\qquad \sum_{i=0}^m a_i n^i = 1"
        ),
        Tex(
            "Its solution is $a_i = \\sum_j \\gamma_{i,j} n^j / \\sum_j \\kappa_j n^j$, where each $\\gamma$ and "
            "$\\kappa$ is a polynomial in the factorial moments $g_1, g_2, \\dots$ of $T$. They are scaled here as in "
            "the paper: $N$ uses of l'Hospital's rule multiply them all by $\\pm N!$. Of the cubic case the paper "
            "prints only $\\kappa_3$."
        ),
    ]
    for degree in DEGREES:
        item, terms, steps = f"section_4.{degree}", in_papers_scale(degree), hospital_steps(degree)
        audit.check(item, "uses of l'Hospital's rule", steps)
        for name in terms if degree < 3 else ["kappa_3"]:
            for product, multiple in (terms[name].as_coefficients_dict() if terms[name] else {1: 0}).items():
                audit.check(item, f"{name}: {str(product).replace('**', '^').replace('*', ' ')}", multiple)
        caption = Tex(f"The estimator for $m = {degree}$, where $N = {steps}$.")
        blocks.append(Table(f"estimator_degree_{degree}", caption, _typeset(terms), folded=degree == 3))
    return blocks


def _typeset(terms: dict[str, sympy.Expr]) -> pd.DataFrame:
    """A long polynomial runs on over several rows, since mathematics in a table does not wrap."""
    rows = []
    for name, polynomial in terms.items():
        letter, index = name.split("_")
        parts = polynomial.as_ordered_terms()
        for first in range(0, len(parts), _TERMS_A_LINE):
            text = sympy.latex(sympy.Add(*parts[first : first + _TERMS_A_LINE]))
            sign = "+ " if first and not text.startswith("-") else ""
            rows.append((Tex("" if first else f"$\\{letter}_{{{index}}}$"), Tex(f"${sign}{text}$")))
    return pd.DataFrame(rows, columns=["symbol", "polynomial"])
