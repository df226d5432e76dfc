"""Section 3: the log-logistic on cells, fitted to the leukaemia data. Table 2 and Figure 3."""

from bathtub.exhibits import Block, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.nair.show import figures
from bathtub.papers.nair.show.frequencies import Frequencies

_RELATIVE = "The fit minimises Σ(Ŝ/S − 1)² over the distinct times, not the stated distance."


def section(example: Numbers, audit: Audit) -> list[Block]:
    frame, shape = example["estimates"], example["shape"]
    rows = frame.set_index("method")
    stated = rows.loc["least squares on S"].rename({"error in S": "error"})
    used = rows.loc["relative least squares"].rename({"relative error": "error"})
    verdicts = [audit.check("example_3.2", p, stated[p], slips={_RELATIVE: used[p]}) for p in ("alpha", "c")]
    cause = "The stated least squares does not give it."
    if set(verdicts) == {"explained"}:
        cause = f"{_RELATIVE} That minimum is {number(used['error'])}, so the printed one may be a misprint."
    audit.check("example_3.2", "error", stated["error"], slips={_RELATIVE: used["error"]}, cause=cause)
    audit.conclude("example_3.2", shape["name"] == "unimodal", f"By the stated method the hazard is {shape['name']}.")
    audit.remark("figure_3", "Drawn by the stated method, and by the one that gives the printed estimates.")
    counts = Frequencies("table_2", example["counts"])
    counts.check(audit, _RELATIVE)

    turns = "".join(f", turning at x = {point:.0f}" for point in shape["change_points"])
    return [
        Heading("Continuous families on cells"),
        "The whole part of a continuous lifetime has the same survival at whole numbers, so every continuous family "
        "gives a discrete one. Example 3.1 does this to the quadratic hazard, which returns below as DQHM. Example 3.2 "
        "does it to the log-logistic, S(x) = 1 / (1 + cxᵅ), and fits the leukaemia data by least squares on S. That "
        f"fit's hazard is {shape['name']}{turns}. The table also has the minimum of the relative distance, "
        f"Σ(Ŝ/S − 1)² over the distinct times: α = {used['alpha']:.5f}, against the printed "
        f"{audit.printed('example_3.2', 'alpha')}.",
        Table("example_3_2", "The discrete log-logistic on the leukaemia data.", frame, headers={"alpha": "α"}),
        counts.table(
            "Counts of the leukaemia times under the discrete log-logistic.",
            {"Expected": "stated", "Expected, relative least squares": "used"},
        ),
        f"By the stated method, {counts.outcome('stated')}. The study's censored patients are "
        "left out, as in the paper, so the curve describes only those who relapsed.",
        figures.fit_beside_data(
            "figure_3",
            "The discrete log-logistic of Example 3.2 beside the leukaemia data.",
            example["curves"],
            "days",
        ),
    ]
