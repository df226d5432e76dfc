"""Section 5: mixtures, series systems and a convex hazard. Table 3 and Figure 5."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Heading, Table, Text
from bathtub.families.constructions import mixture, series
from bathtub.families.continuous import weibull
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import discrete_exponential_quadratic, discrete_waring
from bathtub.families.shapes.score import shape_from_score
from bathtub.inference.estimators.lattice_least_squares import least_squares, quadratic_regression, target
from bathtub.inference.fit import fit
from bathtub.papers.nair import figures
from bathtub.papers.nair.frequencies import Frequencies, outcome, p_value
from bathtub.papers.nair.listings import on_cells
from bathtub.papers.sources import Sources

_CLASSES = (0, 5, 19, 51, 68, 85)
_ON_SURVIVAL = "The fit was by least squares on S at the distinct lifetimes, not by the stated regression."
_PARTS = {"shape1": 0.5, "scale1": 2.0, "shape2": 4.0, "scale2": 35.0}


def section(sources: Sources) -> tuple[list[Block], str]:
    """The blocks, and the finding."""
    data, family = on_cells(sources, "aarset"), discrete_exponential_quadratic
    step, survival = target(data, "step"), target(data, "survival")
    stated, used = least_squares(step, family), least_squares(survival, family)
    results, others = (
        (q.c, q.b, q.a, found.error, np.floor(q.level_step))
        for found in (stated, used)
        for q in [Quadratic.of(**found.params)]
    )
    verdicts = [
        sources.audit.check("example_5.1", label, value, slips={_ON_SURVIVAL: other})
        for label, value, other in zip(("a", "b", "c", "error", "change point"), results, others, strict=True)
    ]
    counts = Frequencies("table_3", data, _CLASSES, 3)
    counts.check(sources.audit, stated.distribution, (_ON_SURVIVAL, used.distribution))

    laws = {
        "regression, hazard kept non-negative": stated.distribution,
        "least squares on S": used.distribution,
        "maximum likelihood": fit(data, family).distribution,
    }
    free, free_error = quadratic_regression(step)
    rows = [("regression, unconstrained", *reversed(free), free.level_step, free_error, np.nan)]
    rows += [
        (name, *reversed(q), q.level_step, step.error(law), survival.error(law))
        for name, law in laws.items()
        for q in [Quadratic.of(**law.params)]
    ]
    frame = pd.DataFrame(rows, columns=["method", "a", "b", "c", "x0", "error in −log(1 − h)", "error in S"])
    source = "come from" if set(verdicts[:3]) == {"explained"} else "are compared here with"
    finding = (
        f"The estimates of Example 5.1 {source} least squares on the survival function, whose χ² test has "
        f"{p_value(counts.test(used.distribution))}. The regression that the paper describes gives "
        f"{p_value(counts.test(stated.distribution))}."
    )
    blocks: list[Block] = [
        Heading("Mixtures, series systems and convex hazards"),
        *_combined(),
        "Example 5.1 takes −log(1 − h(x)) = ax² + bx + c. This is DQHM, below, in other parameters. The paper "
        "describes a regression on the data's own −log(1 − h), which is taken here at the distinct lifetimes but the "
        "largest, where it is infinite.",
        Text(finding, "caution"),
        Table(
            "example_5_1", "The model of Example 5.1 on Aarset's data, by four methods.", frame, headers={"x0": "x₀"}
        ),
        counts.table(
            "Counts of Aarset's lifetimes under the model of Example 5.1.",
            {"Expected, least squares on S": used.distribution, "Expected, regression": stated.distribution},
        ),
        f"For least squares on S, with the expected counts unrounded, {outcome(counts.test(used.distribution))}.",
        figures.fit_beside_data(
            "figure_5",
            "The model of Example 5.1 beside Aarset's data.",
            data,
            {"least squares on S": used.distribution, "regression": stated.distribution},
            "weeks",
        ),
    ]
    return blocks, finding


def _combined() -> list[Block]:
    laws = {
        "series system": series("in_series", discrete_waring, weibull)(**_PARTS).on_cells("floor"),
        "mixture in equal shares": mixture("mixed", discrete_waring, weibull)(share=0.5, **_PARTS).on_cells("floor"),
    }
    shapes = "; ".join(
        f"the {name} is a {shape.name}, turning at {' and '.join(f'{x:.0f}' for x in shape.change_points)}"
        for name, law in laws.items()
        for shape in [shape_from_score(law)]
    )
    caption = (
        "A Waring (shape {shape1:g}, scale {scale1:g}) with a discrete Weibull (shape {shape2:g}, scale {scale2:g})."
    )
    return [
        "A part with a falling hazard and one with a rising hazard can be put in series, or mixed. The paper gives no "
        f"example, so here is one. By Theorem 1, {shapes}. A mixture ends with the hazard of its longest-lived part.",
        figures.models("combined", caption.format(**_PARTS), laws, 60),
    ]
