"""Section 2: the function k, the threshold β₀ and the hazard. Figures 1 to 3."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Picture
from scipy.optimize import brentq

from bathtub.arrays import Array
from bathtub.exhibits import Block, Figure, Table, Tex
from bathtub.papers.audit import Audit
from bathtub.papers.views import DTPBT
from bathtub.plots.style import INK, line, panels, styled

_Q, _BETAS = 0.7, (0.2, 0.3, 0.4, 0.5, 0.6, 1.5)


def k(x: Any, beta: Any) -> Array:
    """Equation (2.7). The hazard falls from x to x + 1 where it is positive."""
    return 2 * np.exp(x**beta) - np.exp((x - 1) ** beta) - np.exp((x + 1) ** beta)


def threshold() -> float:
    """β₀, the root of k(1, β): the hazard is a bathtub below it."""
    return float(brentq(lambda beta: k(1.0, beta), 0.1, 1.0, xtol=1e-14))


def first_rise(beta: float) -> float:
    """Where k starts to rise, against Proposition 1(i): the third derivative of exp(x^β) turns negative if β < 1/5."""
    return float(((3 * (1 - beta) - np.sqrt((1 - beta) * (1 - 5 * beta))) / (2 * beta)) ** (1 / beta))


def section(audit: Audit) -> list[Block]:
    beta0, ratio = threshold(), np.log(3 / 4) / np.log(1 / 4)
    audit.check("section_2", "beta_0", beta0)
    audit.check("section_3", "equation 3.3, coefficient", ratio)
    audit.check("section_3", "equation 3.3, constant", 1 - ratio)
    return [
        Tex(
            r"The hazard falls from $x$ to $x + 1$ exactly where $k(x, \beta) = 2e^{x^\beta} - e^{(x-1)^\beta} - "
            rf"e^{{(x+1)^\beta}}$ is positive, whatever $q$ is. At $x = 1$ its root is $\beta_0 = {beta0:.6f}$: the "
            "hazard is a bathtub below that value, and rises throughout above it. That is Theorem 1, and it holds, "
            "since $k$ changes sign once at most. Proposition 1 claims more than the theorem needs, and does not hold "
            r"quite as stated: for $\beta < 1/5$, $k$ rises again over a stretch far out, which at $\beta = 0.19$ "
            f"begins near $x$ = {first_rise(0.19):,.0f}."
        ),
        Figure(
            "figure_1",
            Tex(r"$k(x, \beta)$ against $x$. The text gives no values of $\beta$, so these are our choice."),
            "Curves that start above zero for small beta and below it for large beta, and then fall.",
            _k_by_age(beta0),
        ),
        Figure(
            "figure_2",
            Tex(r"$k(x, \beta)$ against $\beta$, for values of $x$ of our choice."),
            "Each curve crosses zero once, and the curve for x = 1 does so last.",
            _k_by_shape(beta0),
        ),
        Figure(
            "figure_3",
            Tex(f"The hazard at $q = {_Q}$. Each panel has its own range of ages; a ring marks the lowest hazard."),
            "Six hazards: bathtubs for beta up to 0.5, and rising ones for 0.6 and 1.5.",
            _hazards(),
        ),
        Table(
            "properties",
            "The laws of Figure 3. The moments have no closed form, and are summed.",
            pd.DataFrame(map(_properties, _BETAS)),
            headers={"beta": "β"},
        ),
    ]


def _properties(beta: float) -> dict[str, Any]:
    law = DTPBT.distribution("ceil", q=_Q, beta=beta)
    quartiles = dict(zip(("lower quartile", "median", "upper quartile"), law.ppf([0.25, 0.5, 0.75]), strict=True))
    moments = {"mean": float(law.mean()), "variance": float(law.var())}
    return {"beta": beta, "hazard": law.hazard_shape().name, "lowest at": _lowest(law), **quartiles, **moments}


def _lowest(law: Any) -> int:
    return int(min(law.hazard_shape().change_points, default=1))


@styled
def _k_by_age(beta0: float) -> Picture:
    figure, (axes,) = panels()
    x = np.arange(1.0, 9)
    for i, beta in enumerate((0.2, 0.4, 0.5, beta0, 0.62)):
        axes.plot(x, k(x, beta), marker="o", label=f"β = {beta:.4g}", **line(i))
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.set(xlabel="age x (cells)", ylabel="k(x, β)", xticks=x)
    figure.legend(loc="outside right center")
    return figure


@styled
def _k_by_shape(beta0: float) -> Picture:
    figure, (axes,) = panels()
    beta = np.linspace(0.005, 0.7, 140)
    for i, x in enumerate((1, 2, 3, 5, 10)):
        axes.plot(beta, k(float(x), beta), label=f"x = {x}", **line(i))
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.plot(beta0, 0, "o", color=INK)
    axes.annotate("β₀", (beta0, 0), xytext=(3, 4), textcoords="offset points")
    axes.set(xlabel="β", ylabel="k(x, β)", ylim=(-0.3, 0.4))
    figure.legend(loc="outside right center")
    return figure


@styled
def _hazards() -> Picture:
    figure, grid = panels(3, 2, height=2.0)
    for axes, beta in zip(grid, _BETAS, strict=True):
        law = DTPBT.distribution("ceil", q=_Q, beta=beta)
        lowest = _lowest(law)
        last = max(8 * lowest, 4) if lowest > 2 else max(int(law.ppf(0.9999)), 4)
        wide = last > 60
        x = np.unique(np.round(np.geomspace(1, 100 * last, 120))) if last > 1000 else np.arange(1, last + 1)
        axes.plot(x, law.hazard(x), marker="" if wide else "o", **line(0))
        axes.plot(lowest, law.hazard(lowest), "o", color=INK, markerfacecolor="none", markersize=7)
        axes.set(title=f"β = {beta:g}", xlabel="age x (cells)", ylabel="hazard h(x)")
        if last > 1000:
            axes.set(xscale="log", yscale="log")
        else:
            axes.locator_params(axis="x", integer=True, nbins=5)
    return figure
