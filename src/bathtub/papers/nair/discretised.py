"""Section 3: the log-logistic on cells, fitted to the leukaemia data. Table 2 and Figure 3."""

import pandas as pd

from bathtub.exhibits import Block, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.inference.estimators.lattice_least_squares import least_squares, target
from bathtub.inference.fit import fit
from bathtub.papers.nair import figures
from bathtub.papers.nair.frequencies import Frequencies, outcome
from bathtub.papers.nair.listings import on_cells
from bathtub.papers.sources import Sources
from bathtub.papers.views import LOG_LOGISTIC

_CLASSES = (0, 101, 151, 201, 251, 301, 401)
_ITEM = "example_3.2"


def section(sources: Sources) -> list[Block]:
    data, audit, family = on_cells(sources, "leukaemia"), sources.audit, LOG_LOGISTIC.family
    survival, cumulative = (target(data, curve, over="units") for curve in ("survival", "cumulative_hazard"))
    stated, closest = least_squares(survival, family), least_squares(cumulative, family)
    printed = LOG_LOGISTIC.distribution(alpha=audit.printed(_ITEM, "alpha"), c=audit.printed(_ITEM, "c"))
    results, others = ((*LOG_LOGISTIC.to_paper(**found.params), found.error) for found in (stated, closest))
    for label, value, other in zip(("alpha", "c", "error"), results, others, strict=True):
        slip = {"The least squares were on −log S, not on S.": other}
        tried = f"Least squares on S, as stated, does not give it. On −log S it gives {number(other)}."
        audit.check(_ITEM, label, value, slips=slip, tried=tried)
    counts = Frequencies("table_2", data, _CLASSES, 2)
    counts.check(audit, stated.distribution, ("The counts are those at the printed estimates.", printed))

    laws = {
        "least squares on S": stated.distribution,
        "least squares on −log S": closest.distribution,
        "maximum likelihood": fit(data, family).distribution,
        "at the printed estimates": printed,
    }
    frame = pd.DataFrame(
        [
            (name, *LOG_LOGISTIC.to_paper(**law.params), survival.error(law), cumulative.error(law))
            for name, law in laws.items()
        ],
        columns=["method", "alpha", "c", "error in S", "error in −log S"],
    )
    shape = stated.distribution.hazard_shape()
    turns = "".join(f", turning at x = {point:.0f}" for point in shape.change_points)
    return [
        Heading("Continuous families on cells"),
        "The whole part of a continuous lifetime has the same survival at whole numbers, so every continuous family "
        "gives a discrete one. Example 3.1 does this to the quadratic hazard, which returns below as DQHM. Example 3.2 "
        "does it to the log-logistic, S(x) = 1 / (1 + cxᵅ), and fits the leukaemia data by least squares on S. That "
        f"fit has a sum of squares of {number(stated.error, 3)}, where the printed estimates have "
        f"{number(survival.error(printed), 3)}. Its hazard is {shape.name}{turns}.",
        Table("example_3_2", "The discrete log-logistic on the leukaemia data.", frame, headers={"alpha": "α"}),
        counts.table(
            "Counts of the leukaemia times under the discrete log-logistic.",
            {"Expected": stated.distribution, "Expected at the printed estimates": printed},
        ),
        f"At the recomputed estimates, {outcome(counts.test(stated.distribution))}. The study's censored patients are "
        "left out, as in the paper, so the curve describes only those who relapsed.",
        figures.fit_beside_data(
            "figure_3",
            "The discrete log-logistic of Example 3.2 beside the leukaemia data.",
            data,
            {name: laws[name] for name in ("least squares on S", "at the printed estimates")},
            "days",
        ),
    ]
