"""Sections 4 and 5: the construction, Theorem 4.1, and the two laws that come of it."""

import matplotlib.figure
import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Figure, Formula, Heading, Table, Tex
from bathtub.exhibits.numbers import number
from bathtub.families.continuous import cubic_ttt
from bathtub.families.continuous.haupt_schabe import haupt_schabe
from bathtub.families.laws.distribution import Distribution
from bathtub.families.parameters import positive
from bathtub.families.shapes.shape_rules import transform_shape, ttt_shape
from bathtub.families.shapes.ttt import scaled_ttt, ttt_family
from bathtub.papers.audit import Audit
from bathtub.plots.style import BAND, INK, family_line, line, panels, styled

FIGURE_1 = haupt_schabe(shape=0.2, end=1.0)
# Each law, with the β at which the shared formulas describe it.
GALLERY = {
    "law (4), β = 0.02": (haupt_schabe(shape=0.02, end=1.0), 0.02),
    "law (4), β = 0.2": (FIGURE_1, 0.2),
    "law (4), β = 2": (haupt_schabe(shape=2.0, end=1.0), 2.0),
    "law (5), γ = 1.2": (cubic_ttt.mirrored_haupt_schabe(shape=0.2, end=1.0), -1.2),
}


def section(audit: Audit) -> list[Block]:
    (lowest,) = FIGURE_1.hazard_shape().change_points
    audit.check("section_5", "greatest beta that gives a bathtub", _last_bathtub())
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
            f"numerically from the cubic gives law (4) to within {number(_construction_error(), 1)} in $F$. In "
            f"Figure 1 the hazard falls from {number(FIGURE_1.hazard(0.0))} to {number(FIGURE_1.hazard(lowest))} at "
            f"$t = {lowest:.4f}$, and then grows without bound towards $T$."
        ),
        Figure(
            "figure_1",
            Tex(r"The hazard of law (4) for $\beta = 0.2$ and $T = 1$."),
            "A bathtub curve: a short fall, a long floor, and a steep rise towards the end point.",
            _hazard(FIGURE_1, lowest),
        ),
        Figure(
            "transforms",
            Tex("Theorem 4.1 at work, with $T = 1$: each inflection of a transform is the lowest point of a hazard."),
            "Four scaled TTT transforms, two of them S-shaped, beside their hazards, two of them bathtubs.",
            _gallery(),
        ),
        _properties(),
    ]


def _last_bathtub() -> float:
    shares, low, high = np.linspace(0, 1, 20_001), 0.0, 4.0
    for _ in range(20):
        beta = (low + high) / 2
        bathtub = transform_shape(shares, cubic_ttt.transform(shares, beta)).name == "bathtub"
        low, high = (beta, high) if bathtub else (low, beta)
    return high


def _construction_error() -> float:
    built = ttt_family("cubic", [positive("shape")], cubic_ttt.transform)(**FIGURE_1.params)
    ages = np.linspace(0.01, 0.99, 50)
    return float(np.abs(built.cdf(ages) - FIGURE_1.cdf(ages)).max())


def _properties() -> Table:
    rows = []
    for label, (law, beta) in GALLERY.items():
        shape, mean = ttt_shape(law), cubic_ttt.moment(1, beta, 1.0)
        variance = cubic_ttt.moment(2, beta, 1.0) - mean**2
        quartiles = cubic_ttt.quantile(np.array([0.25, 0.5, 0.75]), beta, 1.0)
        turn = (*shape.change_points, np.nan)[0]
        rows.append((label, shape.name, turn, mean, variance, np.sqrt(variance) / mean, *quartiles))
    return Table(
        "properties",
        Tex("The shape by Theorem 4.1, and the moments and quartiles in closed form, for $T = 1$."),
        pd.DataFrame(rows, columns=["law", "hazard", "lowest at", "mean", "variance", "CV", "25%", "50%", "75%"]),
        {"lowest at": ".4f"},
    )


@styled
def _hazard(law: Distribution, lowest: float) -> matplotlib.figure.Figure:
    figure, (axes,) = panels()
    ages = np.linspace(0, 0.97, 300)
    axes.plot(ages, law.hazard(ages), **family_line(law.family.name))
    axes.plot(lowest, law.hazard(lowest), "o", color=INK)
    axes.annotate("lowest point", (lowest, law.hazard(lowest)), (0, 7), textcoords="offset points", ha="center")
    axes.set(xlabel="Age t (in units of T)", ylabel="Failure rate λ(t)", xlim=(0, 1), ylim=(0, 12))
    return figure


@styled
def _gallery() -> matplotlib.figure.Figure:
    figure, (left, right) = panels(2, height=3.2)
    shares = np.linspace(0.005, 0.995, 200)
    left.plot([0, 1], [0, 1], color=BAND, lw=1)
    for i, (label, (law, _)) in enumerate(GALLERY.items()):
        ages, turns = law.ppf(shares), np.array(ttt_shape(law).change_points)
        left.plot(shares, scaled_ttt(law, shares), **line(i), label=label)
        right.plot(ages, law.hazard(ages), **line(i))
        for turn in turns:
            dot = {"marker": "o", "ms": 5, "color": line(i)["color"]}
            left.plot(law.cdf(turn), scaled_ttt(law, law.cdf(turn)), **dot)
            right.plot(turn, law.hazard(turn), **dot)
    left.set(xlabel="Share failed u", ylabel="Scaled TTT transform Φ(u)", xlim=(0, 1), ylim=(0, 1))
    right.set(xlabel="Age t (in units of T)", ylabel="Failure rate λ(t)", xlim=(0, 1), ylim=(0, 8))
    figure.legend(loc="outside upper center", ncols=4)
    return figure
