"""The chapter, and the formulas to correct."""

import pandas as pd

from bathtub.exhibits import Block, Chapter, Heading, Table, Tex
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.haupt.show import estimation, laws

CORRECTIONS = [
    (
        "Proof of Theorem 4.1",
        Tex(r"$\Phi'' = -\lambda' (1 - u) / \lambda^3$"),
        Tex(r"$\Phi'' = -\lambda' / (\theta (1 - u) \lambda^3)$, of the same sign"),
    ),
    ("Equation (1)", Tex(r"$\theta \Phi(F) \, dF / (1 - F) = dt$"), Tex(r"$\theta \Phi'(F) \, dF / (1 - F) = dt$")),
    ("Section 4", Tex(r"$\alpha = 2 / (\beta + 1/2)$"), Tex(r"$\alpha = 2 / (\beta + 1/3)$")),
    ("Section 4", Tex(r"$\theta = \alpha \theta'$"), Tex(r"$\theta' = \alpha \theta$")),
    ("Law (4)", Tex(r"$\beta > -1/2$"), Tex(r"$\beta \ge 0$; otherwise $F(0) = 2 |\beta|$")),
    ("Law (5)", Tex(r"$\gamma > 1/2$"), Tex(r"$\gamma \ge 1$; otherwise $F(T) = 2 \gamma - 1$")),
    ("Section 5", Tex(r"a bathtub for $-1/3 < \beta < 1$"), Tex(r"a continuous bathtub for $0 \le \beta < 1$")),
    (
        "Section 5",
        Tex(r"$\lambda'(0) = (1 + 2\beta)^2 (\beta - 1) / (4 T^2)$ for $\beta > 0$"),
        Tex(r"$\lambda'(0) = (1 + 2\beta)^2 (\beta - 1) / (4 T^2 \beta^3)$"),
    ),
    (
        "Section 5",
        Tex(r"$E X^2 = (4\beta^2/3 + \beta + 1/3) T^2 / (1 + 2\beta)^2$"),
        Tex(r"$E X^2 = (4\beta^2/3 + \beta + 1/5) T^2 / (1 + 2\beta)^2$"),
    ),
    (
        "Central moments",
        Tex(r"$((1 + 2\beta)^{2k+1} - \beta^{2k+1}) / (2k + 1)$"),
        Tex(r"$((1 + \beta)^{2i+1} - \beta^{2i+1}) / (2i + 1)$"),
    ),
    ("Equation (13)", Tex("the sum starts at $i = 0$"), Tex("at $i = 1$")),
    (
        "Theorem 6.1.1",
        Tex(r"$\hat T$ is asymptotically normal"),
        Tex(r"$n f(T) (T - \hat T)$ is asymptotically exponential"),
    ),
]


def chapter(numbers: Numbers, audit: Audit) -> Chapter:
    estimates, findings = estimation.section(numbers["estimation"], audit)
    blocks: list[Block] = [
        "E. Haupt and H. Schäbe (1997), The TTT transformation and a new bathtub distribution model.",
        *laws.section(numbers["laws"], audit),
        *estimates,
        Heading("Corrections"),
        Table(
            "corrections",
            "Corrected formulas. Our copy of the text was extracted from a PDF, so a lost prime or a wrong digit or "
            "index may be the extraction's fault.",
            pd.DataFrame(CORRECTIONS, columns=["where", "as printed", "corrected"]),
        ),
    ]
    return Chapter("Haupt and Schäbe: a bathtub from the TTT transform", findings, blocks)
