"""Section 2: the function k, the threshold β₀ and the hazard. Figures 1 to 3."""

import pandas as pd
from matplotlib.figure import Figure as Picture

from bathtub.exhibits import Block, Figure, Table, Tex
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.plots.style import INK, line, panels, styled


def section(numbers: Numbers, audit: Audit) -> list[Block]:
    beta0, ratio, rise = numbers["beta_0"], numbers["equation_3.3"], numbers["first rise"]
    audit.check("section_2", "beta_0", beta0)
    audit.check("section_3", "equation 3.3, coefficient", ratio)
    audit.check("section_3", "equation 3.3, constant", 1 - ratio)
    audit.remark("figure_1", "The text gives no values of β, so they are ours.")
    audit.remark("figure_2", "The text gives no values of x, so they are ours.")
    return [
        Tex(
            r"The hazard falls from $x$ to $x + 1$ exactly where $k(x, \beta) = 2e^{x^\beta} - e^{(x-1)^\beta} - "
            rf"e^{{(x+1)^\beta}}$ is positive, whatever $q$ is. At $x = 1$ its root is $\beta_0 = {beta0:.6f}$: the "
            "hazard is a bathtub below that value, and rises throughout above it. That is Theorem 1, and it holds, "
            "since $k$ changes sign once at most. Proposition 1 claims more than the theorem needs, and does not hold "
            r"quite as stated: for $\beta < 1/5$, $k$ rises again over a stretch far out, which at "
            rf"$\beta = {rise['beta']}$ begins near $x$ = {rise['x']:,.0f}."
        ),
        Figure(
            "figure_1",
            Tex(
                r"$k(x, \beta)$ against $x$. The text gives no values of $\beta$, so these are our choice. The "
                r"vertical axis is logarithmic beyond $\pm 0.001$, to show where each curve changes sign."
            ),
            "Curves that start above zero for small beta and below it for large beta, and then fall.",
            _k_by_age(numbers["k by age"]),
            numbers["k by age"],
        ),
        Figure(
            "figure_2",
            Tex(r"$k(x, \beta)$ against $\beta$, for values of $x$ of our choice."),
            "Each curve crosses zero once, and the curve for x = 1 does so last.",
            _k_by_shape(numbers["k by shape"], beta0),
            numbers["k by shape"],
        ),
        Figure(
            "figure_3",
            Tex(
                f"The hazard at $q = {numbers['q']}$. Each panel has its own range of ages; a ring marks the lowest "
                "hazard."
            ),
            "Six hazards: bathtubs for beta up to 0.5, and rising ones for 0.6 and 1.5.",
            _hazards(numbers["hazards"], numbers["properties"]),
            numbers["hazards"],
        ),
        Table(
            "properties",
            "The laws of Figure 3. The moments have no closed form, and are summed.",
            numbers["properties"],
            headers={"beta": "β"},
        ),
    ]


@styled
def _k_by_age(values: pd.DataFrame) -> Picture:
    figure, (axes,) = panels(height=3.2)
    for i, (beta, curve) in enumerate(values.groupby("beta")):
        axes.plot(curve["x"], curve["k"], marker="o", label=f"β = {beta:.4g}", **line(i))
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.set_yscale("symlog", linthresh=0.001, linscale=0.6)
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}".replace("-", "−"))
    axes.set(xlabel="age x (cells)", ylabel="k(x, β)", xticks=values["x"].unique())
    figure.legend(loc="outside right center")
    return figure


@styled
def _k_by_shape(values: pd.DataFrame, beta0: float) -> Picture:
    figure, (axes,) = panels()
    for i, (x, curve) in enumerate(values.groupby("x")):
        axes.plot(curve["beta"], curve["k"], label=f"x = {x:g}", **line(i))
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.plot(beta0, 0, "o", color=INK)
    axes.annotate("β₀", (beta0, 0), xytext=(3, 4), textcoords="offset points")
    axes.set(xlabel="β", ylabel="k(x, β)", ylim=(-0.3, 0.4))
    figure.legend(loc="outside right center")
    return figure


@styled
def _hazards(hazards: pd.DataFrame, properties: pd.DataFrame) -> Picture:
    figure, grid = panels(3, 2, height=2.0)
    for axes, beta, lowest in zip(grid, properties["beta"], properties["lowest at"], strict=True):
        curve = hazards[hazards["beta"] == beta].set_index("x")["hazard"]
        last = curve.index.max()
        axes.plot(curve.index, curve, marker="" if last > 60 else "o", **line(0))
        axes.plot(lowest, curve[lowest], "o", color=INK, markerfacecolor="none", markersize=7)
        axes.set(title=f"β = {beta:g}", xlabel="age x (cells)", ylabel="hazard h(x)")
        if last > 1000:
            axes.set(xscale="log", yscale="log")
        else:
            axes.locator_params(axis="x", integer=True, nbins=5)
    return figure
