"""Sections 4 and 5: the construction, Theorem 4.1, and the two laws that come of it."""

import matplotlib.figure
import pandas as pd

from bathtub.exhibits import Block, Figure, Formula, Heading, Table, Tex
from bathtub.exhibits.numbers import number
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.plots.style import BAND, INK, family_line, line, panels, styled


def section(numbers: Numbers, audit: Audit) -> list[Block]:
    audit.check("section_5", "greatest beta that gives a bathtub", numbers["last bathtub"])
    curve = numbers["hazard"]
    first, lowest = curve.iloc[0], curve[curve["lowest"]].iloc[0]
    return [
        Heading("From a transform to a law"),
        Tex(
            r"The scaled total-time-on-test (TTT) transform $\Phi(u)$ is the share of the mean life that is used up "
            r"by the age when the share $u$ has failed. By the paper's Theorem 4.1, the hazard is a bathtub exactly "
            r"when $\Phi$ is convex and then concave. So one may choose such a curve and solve for the law. A cubic "
            r"gives two laws on $0 \le t \le T$, the paper's (4) and (5):"
        ),
        Formula(
            r"F(t) = \sqrt{\beta^2 + (1 + 2\beta) t / T} - \beta, \qquad"
            r" F(t) = \gamma - \sqrt{\gamma^2 - (2\gamma - 1) t / T}"
        ),
        Tex(
            r"Law (5) is the mirror image of law (4) with $\beta = \gamma - 1$. Solving the paper's equation (1) "
            f"numerically from the cubic gives law (4) to within {number(numbers['construction error'], 1)} in $F$. "
            f"In Figure 1 the hazard falls from {number(first['hazard'])} to {number(lowest['hazard'])} at "
            f"$t = {lowest['age']:.4f}$, and then grows without bound towards $T$."
        ),
        Figure(
            "figure_1",
            Tex(r"The hazard of law (4) for $\beta = 0.2$ and $T = 1$."),
            "A bathtub curve: a short fall, a long floor, and a steep rise towards the end point.",
            _hazard(curve, lowest),
            curve,
        ),
        Figure(
            "transforms",
            Tex("Theorem 4.1 at work, with $T = 1$: each inflection of a transform is the lowest point of a hazard."),
            "Four scaled TTT transforms, two of them S-shaped, beside their hazards, two of them bathtubs.",
            _gallery(numbers["transforms"]),
            numbers["transforms"],
        ),
        Table(
            "properties",
            Tex("The shape by Theorem 4.1, and the moments and quartiles in closed form, for $T = 1$."),
            numbers["properties"],
            {"lowest at": ".4f"},
        ),
    ]


@styled
def _hazard(curve: pd.DataFrame, lowest: pd.Series) -> matplotlib.figure.Figure:
    figure, (axes,) = panels()
    point = lowest["age"], lowest["hazard"]
    axes.plot(curve["age"], curve["hazard"], **family_line("haupt_schabe"))
    axes.plot(*point, "o", color=INK)
    axes.annotate("lowest point", point, (0, 7), textcoords="offset points", ha="center")
    axes.set(xlabel="Age t (in units of T)", ylabel="Failure rate λ(t)", xlim=(0, 1), ylim=(0, 12))
    return figure


@styled
def _gallery(transforms: pd.DataFrame) -> matplotlib.figure.Figure:
    figure, (left, right) = panels(2, height=3.2)
    left.plot([0, 1], [0, 1], color=BAND, lw=1)
    for i, (label, curve) in enumerate(transforms.groupby("law", sort=False)):
        turns = curve[curve["lowest"]]
        left.plot(curve["share"], curve["transform"], **line(i), label=label)
        left.plot(turns["share"], turns["transform"], "o", ms=5, color=line(i)["color"])
        right.plot(curve["age"], curve["hazard"], **line(i))
        right.plot(turns["age"], turns["hazard"], "o", ms=5, color=line(i)["color"])
    left.set(xlabel="Share failed u", ylabel="Scaled TTT transform Φ(u)", xlim=(0, 1), ylim=(0, 1))
    right.set(xlabel="Age t (in units of T)", ylabel="Failure rate λ(t)", xlim=(0, 1), ylim=(0, 8))
    figure.legend(loc="outside upper center", ncols=4)
    return figure
