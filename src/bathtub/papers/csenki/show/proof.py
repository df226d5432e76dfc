"""Table 2: the steps of the proof of Theorem 1, and the weights of its equation."""

import pandas as pd

from bathtub.exhibits import Block, Formula, Heading, Table, Tex
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit

STEPS = (
    ("(27)", "(28)", Tex("$P(T = k) = r_k (1 - P(T \\le k - 1))$")),
    ("(28)", "(29)", Tex("the term $k = 0$ of the second sum vanishes")),
    ("(29)", "(30)", Tex("Proposition 1 writes $r_k z^k$ with derivatives")),
    ("(30)", "(31)", Tex("the derivatives move outside the sums")),
    ("(31)", "(32)", Tex("the sums are closed: a geometric one, and Lemma 1")),
    ("(16)", "(8)", Tex("the chain's pgf is put straight into the equation")),
)


def section(proof: Numbers, audit: Audit) -> list[Block]:
    rows = [(*step, proof["cases"], equal) for step, equal in zip(STEPS, proof["equal"], strict=True)]
    frame = pd.DataFrame(rows, columns=["from", "to", "justification", "cases", "exactly equal"])
    holds = (frame["cases"] == frame["exactly equal"]).all()
    audit.remark("table_2", f"Each step of the proof is tried by computer algebra, in {proof['cases']} cases.")
    audit.conclude("table_2", holds, "Every step holds exactly." if holds else "A step fails.")
    lattices = ", ".join(f"({m}, {n})" for m, n in proof["lattices"])
    return [
        Heading("The differential equation"),
        Formula(
            r"G(z) = \sum_{k=0}^m u_k z^k \frac{d^k}{dz^k} \frac{1 - z^{n+1}}{1 - z}"
            r" - \sum_{k=0}^m v_k z^{k+1} \frac{d^k}{dz^k} \frac{G(z) - z^n}{1 - z}"
        ),
        Tex("This is equation (8). The weights $u$ and $v$ come from Stirling numbers of the second kind."),
        _weights(proof["weights"], audit),
        Tex(
            "The paper's Table 2 gives a reason for each step of the proof. Here computer algebra builds both sides of "
            f"each step as polynomials in $z$ and subtracts them: with symbolic coefficients for $(m, n)$ = "
            f"{lattices}, and in exact fractions for the example. The last row is the direct check that the paper "
            "leaves undone. " + ("Every difference is zero." if holds else "Some differences are not zero.")
        ),
        Table("table_2", "The steps from (27) to (32), each verified by computer algebra.", frame),
    ]


def _weights(weights: list[Numbers], audit: Audit) -> Table:
    equations = {1: "equation_18", 2: "equation_22"}
    for row in weights:
        for name in "uv" if row["m"] in equations else "":
            for symbol, multiple in row[name]["multiples"].items():
                audit.check(equations[row["m"]], f"{name}{row['k']}: {symbol}", multiple)
    rows = [(row["m"], row["k"], *(Tex(f"${row[name]['latex']}$") for name in "uv")) for row in weights]
    return Table(
        "stirling_weights",
        "The weights for the first three degrees. The first two give the paper's equations (18) and (22).",
        pd.DataFrame(rows, columns=["m", "k", "u", "v"]),
        headers={"m": Tex("$m$"), "k": Tex("$k$"), "u": Tex("$u_k$"), "v": Tex("$v_k$")},
    )
