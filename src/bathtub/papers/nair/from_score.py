"""Section 2: hazards built from the score function. Table 1, Figures 1 and 2."""

from typing import cast

import numpy as np
import pandas as pd

from bathtub.data import Lifetimes
from bathtub.exhibits import Block, Formula, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import discrete_hjorth, discrete_quadratic_hazard
from bathtub.families.laws.discretised import Discretised
from bathtub.families.shapes.score import shape_from_score
from bathtub.inference.estimators.lattice_least_squares import least_squares, quadratic_regression, target
from bathtub.inference.fit import fit
from bathtub.papers.nair import figures
from bathtub.papers.nair.frequencies import Frequencies, outcome
from bathtub.papers.nair.listings import on_cells
from bathtub.papers.sources import Sources

_CLASSES = (0, 8, 31, 66, 72)
# The paper gives no values for Figure 2. These are α, β and θ.
_DRAWN = ((0.002, 0.5, 0.2), (0.004, 1.5, 0.3), (0.006, 0.02, 0.05))


def section(sources: Sources) -> list[Block]:
    data = on_cells(sources, "aarset")
    return [
        Heading("Hazards from the score function"),
        "Theorem 1 reads the hazard's shape from the sign of one function, a(x). Choosing a(x) and a first value "
        "therefore builds a hazard, one cell at a time.",
        Formula(r"\eta(x) = 1 - \frac{f(x+1)}{f(x)}, \qquad a(x) = h(x+1) - \eta(x) = \frac{h(x+1) - h(x)}{h(x)}"),
        *_quadratic(sources, data),
        *_hjorth_like(data),
    ]


def _quadratic(sources: Sources, data: Lifetimes) -> list[Block]:
    aim = target(data, "summed_hazard")
    found, likeliest = least_squares(aim, discrete_quadratic_hazard), fit(data, discrete_quadratic_hazard)
    hazard, (free, free_error) = Quadratic.of(**found.params), quadratic_regression(aim)
    results = {"a1": hazard.c, "b1": hazard.b, "c1": hazard.a, "error": found.error}
    for label, value in (results | {"change point": np.floor(hazard.level_step)}).items():
        sources.audit.check("example_2.1", label, value)
    counts = Frequencies("table_1", data, _CLASSES, 3)
    counts.check(sources.audit, found.distribution)

    x = np.arange(data.lower.max() + 1)
    rows = [
        (method, *reversed(q), error, np.polyval(q[::-1], x).min())
        for method, q, error in (
            ("least squares, hazard kept non-negative", hazard, found.error),
            ("least squares, unconstrained", free, free_error),
            ("maximum likelihood", Quadratic.of(**likeliest.params), aim.error(likeliest.distribution)),
        )
    ]
    frame = pd.DataFrame(rows, columns=["method", "a1", "b1", "c1", "error", "lowest hazard"])
    return [
        "Example 2.1 takes the hazard a₁x² + b₁x + c₁ and fits its running sum to that of Aarset's data, at the "
        f"distinct lifetimes. Its steps change sign at x₀ = {number(hazard.level_step)}. The paper reports the whole "
        "part of x₀; the lowest hazard is at the next whole number.",
        Table("example_2_1", "The quadratic hazard on Aarset's data, by three methods.", frame),
        counts.table("Counts of Aarset's lifetimes under the quadratic hazard.", {"Expected": found.distribution}),
        f"With the expected counts unrounded, {outcome(counts.test(found.distribution))}.",
        figures.fit_beside_data(
            "figure_1",
            "The quadratic hazard of Example 2.1 beside Aarset's data.",
            data,
            {"least squares": found.distribution, "maximum likelihood": likeliest.distribution},
            "weeks",
            "summed_hazard",
        ),
    ]


def _hjorth_like(data: Lifetimes) -> list[Block]:
    aim, likeliest = target(data, "hazard", over="cells"), fit(data, discrete_hjorth)
    first = aim.y[0]
    found = least_squares(aim, discrete_hjorth, {"initial": first} if 0 < first < 1 else None)
    method = "least squares, θ as observed" if 0 < first < 1 else "least squares"
    rows = [
        (name, law.params["wear"], law.params["decay"], law.params["initial"], aim.error(law), shape.name)
        for name, law in ((method, found.distribution), ("maximum likelihood", likeliest.distribution))
        for shape in [shape_from_score(cast(Discretised, law))]
    ]
    drawn = {
        f"α = {alpha}, β = {beta}, θ = {theta}": discrete_hjorth(initial=theta, decay=beta, wear=alpha).on_cells(
            "floor"
        )
        for alpha, beta, theta in _DRAWN
    }
    return [
        "Example 2.2 adds a rising line to a falling curve: h(x) = αx + θ / (1 + βx). It is a bathtub when "
        "α < θβ / (1 + β). The paper describes a least-squares fit to the hazard but applies it to no data, so it is "
        "applied here to every cell of Aarset's.",
        figures.models("figure_2", "The model of Example 2.2. The paper states no values; these are ours.", drawn, 40),
        Table(
            "example_2_2",
            "The model of Example 2.2 on Aarset's data, with its shape by Theorem 1.",
            pd.DataFrame(rows, columns=["method", "alpha", "beta", "theta", "error", "shape"]),
            headers={"alpha": "α", "beta": "β", "theta": "θ"},
        ),
    ]
