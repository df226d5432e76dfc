"""Section 3: the log-logistic on cells, fitted to the leukaemia data. Table 2 and Figure 3."""

from bathtub.exhibits import Block, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.nair.show import figures
from bathtub.papers.nair.show.frequencies import Frequencies


def section(example: Numbers, audit: Audit) -> list[Block]:
    frame, shape = example["estimates"], example["shape"]
    rows = frame.set_index("method")
    stated = rows.loc["least squares on S"].rename({"error in S": "error"})
    closest = rows.loc["least squares on −log S"].rename({"error in −log S": "error"})
    for label in ("alpha", "c", "error"):
        slip = {"The least squares were on −log S, not on S.": closest[label]}
        tried = f"Least squares on S, as stated, does not give it. On −log S it gives {number(closest[label])}."
        audit.check("example_3.2", label, stated[label], slips=slip, tried=tried)
    counts = Frequencies("table_2", example["counts"])
    counts.check(audit, "The counts are those at the printed estimates.")

    turns = "".join(f", turning at x = {point:.0f}" for point in shape["change_points"])
    return [
        Heading("Continuous families on cells"),
        "The whole part of a continuous lifetime has the same survival at whole numbers, so every continuous family "
        "gives a discrete one. Example 3.1 does this to the quadratic hazard, which returns below as DQHM. Example 3.2 "
        "does it to the log-logistic, S(x) = 1 / (1 + cxᵅ), and fits the leukaemia data by least squares on S. That "
        f"fit has a sum of squares of {number(stated['error'], 3)}, where the printed estimates have "
        f"{number(rows['error in S']['at the printed estimates'], 3)}. Its hazard is {shape['name']}{turns}.",
        Table("example_3_2", "The discrete log-logistic on the leukaemia data.", frame, headers={"alpha": "α"}),
        counts.table(
            "Counts of the leukaemia times under the discrete log-logistic.",
            {"Expected": "stated", "Expected at the printed estimates": "used"},
        ),
        f"At the recomputed estimates, {counts.outcome('stated')}. The study's censored patients are "
        "left out, as in the paper, so the curve describes only those who relapsed.",
        figures.fit_beside_data(
            "figure_3",
            "The discrete log-logistic of Example 3.2 beside the leukaemia data.",
            example["curves"],
            "days",
        ),
    ]
