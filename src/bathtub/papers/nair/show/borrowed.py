"""Section 5: mixtures, series systems and a convex hazard. Table 3 and Figure 5."""

import numpy as np

from bathtub.exhibits import Block, Heading, Table, Text
from bathtub.exhibits.numbers import number, p_value
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.nair.show import figures
from bathtub.papers.nair.show.frequencies import Frequencies

_ON_SURVIVAL = "The fit was by least squares on S at the distinct lifetimes, not by the stated regression."


def section(example: Numbers, combined: Numbers, condition: Numbers, audit: Audit) -> tuple[list[Block], str]:
    """The blocks, and the finding."""
    frame = example["estimates"]
    rows = frame.assign(**{"change point": np.floor(frame["x0"])}).set_index("method")
    stated = rows.loc["regression, hazard kept non-negative"].rename({"error in −log(1 − h)": "error"})
    used = rows.loc["least squares on S"].rename({"error in S": "error"})
    verdicts = [
        audit.check("example_5.1", label, stated[label], slips={_ON_SURVIVAL: used[label]})
        for label in ("a", "b", "c", "error", "change point")
    ]
    counts = Frequencies("table_3", example["counts"])
    counts.check(audit, _ON_SURVIVAL)
    p = counts.tests["stated"]["p_value"]
    sentence = f"The paper finds that its regression fits. Done as stated, its χ² test has {p_value(p)}."
    audit.conclude("example_5.1", p >= 0.05, sentence)
    audit.remark("figure_5", "Drawn by the stated method, and by the one that gives the printed estimates.")

    source = "come from" if set(verdicts[:3]) == {"explained"} else "are compared here with"
    finding = (
        f"The estimates of Example 5.1 {source} least squares on the survival function, whose χ² test has "
        f"{p_value(counts.tests['used']['p_value'])}. The regression that the paper describes gives "
        f"{p_value(counts.tests['stated']['p_value'])}."
    )
    blocks: list[Block] = [
        Heading("Mixtures, series systems and convex hazards"),
        *_combined(combined),
        "Example 5.1 takes −log(1 − h(x)) = ax² + bx + c. This is DQHM, below, in other parameters. The paper "
        "describes a regression on the data's own −log(1 − h), which is taken here at the distinct lifetimes but the "
        "largest, where it is infinite.",
        Text(finding, "caution"),
        "A bathtub needs b < −a, where the paper's condition (12) has b > −a. The further bound b ≥ −2√(ac) keeps the "
        "quadratic from being negative at any age, which is enough, but is not needed on whole numbers: with "
        f"a = {number(condition['a'], 1)}, b = {number(condition['b'], 1)} and c = {number(condition['c'], 2)}, b lies "
        f"below {number(condition['bound'], 3)}, yet the hazard is a {condition['shape']} whose least value is "
        f"{number(condition['least'], 2)}.",
        Table(
            "example_5_1", "The model of Example 5.1 on Aarset's data, by four methods.", frame, headers={"x0": "x₀"}
        ),
        counts.table(
            "Counts of Aarset's lifetimes under the model of Example 5.1.",
            {"Expected, least squares on S": "used", "Expected, regression": "stated"},
        ),
        f"For least squares on S, with the expected counts unrounded, {counts.outcome('used')}.",
        figures.fit_beside_data(
            "figure_5",
            "The model of Example 5.1 beside Aarset's data.",
            example["curves"],
            "weeks",
        ),
    ]
    return blocks, finding


def _combined(combined: Numbers) -> list[Block]:
    shapes = "; ".join(
        f"the {name} is a {shape['name']}, turning at {' and '.join(f'{x:.0f}' for x in shape['change_points'])}"
        for name, shape in combined["shapes"].items()
    )
    caption = (
        "A Waring (shape {shape1:g}, scale {scale1:g}) with a discrete Weibull (shape {shape2:g}, scale {scale2:g})."
    )
    return [
        "A part with a falling hazard and one with a rising hazard can be put in series, or mixed. The paper gives no "
        f"example, so here is one. By Theorem 1, {shapes}. A mixture ends with the hazard of its longest-lived part.",
        figures.models("combined", caption.format(**combined["parts"]), combined["curves"]),
    ]
