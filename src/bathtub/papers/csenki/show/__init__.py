"""The chapter, and the slips to correct."""

import pandas as pd

from bathtub.exhibits import Block, Chapter, Figure, Formula, Heading, Table, Tex
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.csenki.show import formulas, proof, sampling
from bathtub.papers.csenki.show.figures import chain

CORRECTIONS = [
    (
        "Section 2.1",
        Tex("the parameters are $a_0, \\dots, a_n$"),
        Tex("$a_0, \\dots, a_m$, of which $m$ are free"),
    ),
    (
        "Section 2.2",
        Tex("the minimum of $m$ Weibull variables"),
        Tex("of $m + 1$, and only if every $a_j > 0$, which excludes a bathtub"),
    ),
    (
        "Equation (14)",
        Tex("$1 - r_1$ in the third row of $Q$"),
        Tex("$1 - r_2$ (perhaps a fault of our copy of the text)"),
    ),
]


def chapter(numbers: Numbers, audit: Audit) -> Chapter:
    lowest, last = numbers["lowest"], numbers["last"]
    audit.check("section_5.1", "age of the lowest failure rate", lowest)
    audit.remark("figure_1", "Drawn for the example, where the paper draws the general chain.")
    study, findings = sampling.section(numbers["sampling"], audit)
    blocks: list[Block] = [
        "A. Csenki (2015), A differential equation for a class of discrete lifetime distributions with an application "
        "in reliability: a demonstration of the utility of computer algebra. Methodology and Computing in Applied "
        "Probability 17(3), 647–660.",
        Tex(
            "A lifetime $T$ takes the values $0, \\dots, n$, and its failure rate $r_k$ is a polynomial of degree $m$ "
            "with $r_n = 1$. The paper finds a differential equation for the probability generating function (pgf) "
            "$G$, and from it estimators of the coefficients. It uses no data. Its example is this bathtub:"
        ),
        Formula(rf"r_k = {numbers['rate']},\quad k = 0, \dots, {last}"),
        Heading("The Markov chain"),
        "Each age is a state. A unit either moves on to the next age or fails, and failure is the absorbing state. "
        f"The paper draws the general chain; this one is drawn from the example's transition matrix. The chance of "
        f"failure is lowest at age {lowest}.",
        Figure(
            "figure_1",
            "The absorbing Markov chain of the example. The wider an arrow, the likelier the step.",
            f"The states 0 to {last} in a row. Each has an arrow to the next and an arrow down to the failed state.",
            chain(numbers["chain"]),
            numbers["chain"],
        ),
        *proof.section(numbers["proof"], audit),
        *formulas.section(numbers["estimators"], audit),
        *study,
        Heading("Corrections"),
        Table(
            "corrections",
            "Slips in the text. None affects a result.",
            pd.DataFrame(CORRECTIONS, columns=["where", "as printed", "corrected"]),
        ),
    ]
    return Chapter("Csenki: a polynomial failure rate on a finite lattice", findings, blocks)
