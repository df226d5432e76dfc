"""Section 2: hazards built from the score function. Table 1, Figures 1 and 2."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Formula, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.nair.show import figures
from bathtub.papers.nair.show.frequencies import Frequencies


def section(numbers: Numbers, audit: Audit) -> list[Block]:
    audit.remark("figure_2", "The paper states no parameters for this drawing of Example 2.2, so they are ours.")
    return [
        Heading("Hazards from the score function"),
        "Theorem 1 reads the hazard's shape from the sign of one function, a(x). Choosing a(x) and a first value "
        "therefore builds a hazard, one cell at a time.",
        Formula(r"\eta(x) = 1 - \frac{f(x+1)}{f(x)}, \qquad a(x) = h(x+1) - \eta(x) = \frac{h(x+1) - h(x)}{h(x)}"),
        *_quadratic(numbers["example_2.1"], audit),
        *_line_and_curve(numbers["example_2.2"], numbers["figure_2"]),
    ]


def _quadratic(example: Numbers, audit: Audit) -> list[Block]:
    frame = example["estimates"]
    for label in ("a1", "b1", "c1", "error"):
        audit.check("example_2.1", label, frame[label].iloc[0])
    audit.check("example_2.1", "change point", np.floor(example["x0"]))
    counts = Frequencies("table_1", example["counts"])
    counts.check(audit)
    return [
        "Example 2.1 takes the hazard a₁x² + b₁x + c₁ and fits its running sum to that of Aarset's data, at the "
        f"distinct lifetimes. Its steps change sign at x₀ = {number(example['x0'])}. The paper reports the whole "
        "part of x₀; the lowest hazard is at the next whole number.",
        Table("example_2_1", "The quadratic hazard on Aarset's data, by three methods.", frame),
        counts.table("Counts of Aarset's lifetimes under the quadratic hazard.", {"Expected": "stated"}),
        f"With the expected counts unrounded, {counts.outcome('stated')}.",
        figures.fit_beside_data(
            "figure_1",
            "The quadratic hazard of Example 2.1 beside Aarset's data.",
            example["curves"],
            "weeks",
        ),
    ]


def _line_and_curve(estimates: pd.DataFrame, drawn: pd.DataFrame) -> list[Block]:
    return [
        "Example 2.2 adds a rising line to a falling curve: h(x) = αx + θ / (1 + βx). It is a bathtub when "
        "α < θβ / (1 + β). The paper describes a least-squares fit to the hazard but applies it to no data, so it is "
        "applied here to every cell of Aarset's.",
        figures.models("figure_2", "The model of Example 2.2. The paper states no values; these are ours.", drawn),
        Table(
            "example_2_2",
            "The model of Example 2.2 on Aarset's data, with its shape by Theorem 1.",
            estimates,
            headers={"alpha": "α", "beta": "β", "theta": "θ"},
        ),
    ]
