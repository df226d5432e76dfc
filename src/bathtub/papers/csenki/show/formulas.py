"""Section 4: the tables of the estimators' polynomials."""

import pandas as pd

from bathtub.exhibits import Block, Formula, Heading, Table, Tex
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit

_TERMS_A_LINE = 4


def section(estimators: list[Numbers], audit: Audit) -> list[Block]:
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
    for estimator in estimators:
        degree, steps, terms = estimator["degree"], estimator["steps"], estimator["terms"]
        item = f"section_4.{degree}"
        audit.check(item, "uses of l'Hospital's rule", steps)
        for name in terms if degree < 3 else ["kappa_3"]:
            for product, multiple in estimator["multiples"][name].items():
                audit.check(item, f"{name}: {product}", multiple)
        caption = Tex(f"The estimator for $m = {degree}$, where $N = {steps}$.")
        blocks.append(Table(f"estimator_degree_{degree}", caption, _typeset(terms), folded=degree == 3))
    return blocks


def _typeset(terms: dict[str, list[str]]) -> pd.DataFrame:
    """A long polynomial runs on over several rows, since mathematics in a table does not wrap."""
    rows = []
    for name, parts in terms.items():
        letter, index = name.split("_")
        signed = [parts[0], *(f"- {part[1:].lstrip()}" if part.startswith("-") else f"+ {part}" for part in parts[1:])]
        for first in range(0, len(signed), _TERMS_A_LINE):
            text = " ".join(signed[first : first + _TERMS_A_LINE])
            rows.append((Tex("" if first else f"$\\{letter}_{{{index}}}$"), Tex(f"${text}$")))
    return pd.DataFrame(rows, columns=["symbol", "polynomial"])
