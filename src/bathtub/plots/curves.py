"""Fitted curves over the data's own: survival, hazard, total time on test, and probability paper.

Each figure is drawn from a table of points, as `analysis.curves` describes it.
"""

from collections.abc import Iterator
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from bathtub.arrays import Array, quietly
from bathtub.plots.style import BAND, INK, family_lines, line, literal, panels, styled

PAPERS: dict[str, Any] = {
    "Weibull": lambda p: np.log(-np.log1p(-p)),
    "Lognormal": np.vectorize(NormalDist().inv_cdf, [float]),
}
_PERCENTS = np.array([0.0001, 0.001, 0.01, 0.1, 1, 5, 20, 50, 90, 99, 99.99])
_FINE_PERCENTS = np.append(np.outer(10.0 ** np.arange(-4, 2), (1, 2, 5)), (75, 90, 99))
_DATA_LABEL = "data, with 95% band"


def age_label(unit: str) -> str:
    return literal(f"Age ({unit})" if unit else "Age")


def own(points: pd.DataFrame, panel: str) -> pd.DataFrame:
    """The data's own points in a panel."""
    return points[(points["panel"] == panel) & (points["family"] == "")]


def fitted(points: pd.DataFrame, panel: str) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
    """Each model's points in a panel, with the look of its line. The first is the boldest."""
    rows = points[(points["panel"] == panel) & (points["family"] != "")]
    curves = dict(list(rows.groupby("family", sort=False)))
    for rank, (curve, look) in enumerate(zip(curves.values(), family_lines(curves), strict=True)):
        weight = {"linewidth": 1.2, "zorder": 3} if rank else {"linewidth": 2.2, "zorder": 4}
        yield curve, {"label": literal(curve["series"].iloc[0]), **look, **weight}


@styled
@quietly
def hazard_at_a_glance(points: pd.DataFrame, unit: str = "") -> Figure:
    """Small enough to stand beside the answers."""
    figure, (axes,) = panels(height=1.55)
    figure.set_figwidth(2.4)
    for curve, look in fitted(points, "hazard"):
        axes.plot(curve["x"], curve["y"], **look | {"linewidth": 1.8})
        band(axes, curve, look["color"], alpha=0.18)
        # A pole or a zero at the very start would squeeze the rest of life into a line.
        after_the_start = curve[curve["x"] >= np.interp(0.01, [0, 1], curve["x"].iloc[[0, -1]])]["y"]
        hazard_axis(axes, after_the_start.clip(lower=after_the_start.max() / 200).to_numpy(), "")
        axes.set(title="", ylabel="Hazard", xlabel=age_label(unit), xlim=(curve["x"].min(), curve["x"].max()))
    # Long numbers have room for fewer ticks.
    axes.xaxis.set_major_locator(MaxNLocator(3 if axes.get_xlim()[1] < 1e5 else 2))
    return figure


@styled
@quietly
def survival_and_hazard(points: pd.DataFrame, unit: str = "") -> Figure:
    figure, (left, right) = panels(2, height=3.3)
    steps, rates = own(points, "survival"), own(points, "hazard")
    _steps(left, steps, INK, BAND)
    band(right, rates, BAND)
    _bins(right, rates, color=INK, linewidth=1)
    for axes, panel in ((left, "survival"), (right, "hazard")):
        for curve, look in fitted(points, panel):
            axes.plot(curve["x"], curve["y"], **look)
            if curve["lower"].notna().any():
                band(axes, curve, look["color"], alpha=0.18)
    given, lowest = steps["x"].iloc[0], steps["lower"].min()
    left.set(title=f"Survival, given age {given:g}" if given else "Survival", ylabel="Share still working")
    left.set_ylim((1 - 1.15 * (1 - lowest), 1 + 0.02 * (1 - lowest)) if 0.5 < lowest < 1 else (0, 1.02))
    left.ticklabel_format(axis="y", useOffset=False)
    hazard_axis(right, rates["y"].to_numpy(), unit)
    ages = points["x"][np.isfinite(points["x"])]
    for axes in (left, right):
        axes.set(xlabel=age_label(unit), xlim=(ages.min(), 1.02 * ages.max()))
    _legend(figure, left, [(Patch(color=BAND), Line2D([], [], color=INK, linewidth=1))], [_DATA_LABEL])
    return figure


@styled
@quietly
def diagnostics(points: pd.DataFrame, unit: str = "") -> Figure:
    """The TTT plot, and the data on Weibull and lognormal paper."""
    figure, (first, *others) = panels(3, height=2.9)
    first.plot([0, 1], [0, 1], color="#888888", linewidth=0.7)
    _dots_and_curves(first, points, "ttt")
    first.set(title="Total time on test", xlabel="Share of the failures", ylabel="Scaled time on test")
    probability = points[points["panel"] == "probability"]
    for axes, (name, scale) in zip(others, PAPERS.items(), strict=True):
        axes.set(title=f"{name} paper", xlabel=age_label(unit), xscale="log", ylabel="Failed (%)")
        if probability.empty:
            continue
        # Shares of 0 and 1 lie at infinity on these scales.
        scaled = {key: scale(probability[key].clip(1e-15, 1 - 1e-15)) for key in ("y", "lower", "upper")}
        paper = probability.assign(**scaled)
        _dots_and_curves(axes, paper, "probability")
        percent_axis(axes, name, own(paper, "probability")["y"].to_numpy())
        # A third of the page holds about this many digits side by side.
        log_ticks(axes.xaxis, paper["x"].max() / paper["x"].min(), room=20 // (len(f"{paper['x'].max():.0f}") + 1))
    dots = Line2D([], [], color=INK, marker="o", linewidth=0, markersize=2)
    _legend(figure, first, [(Patch(color=BAND), dots)], [_DATA_LABEL])
    return figure


@styled
@quietly
def groups_side_by_side(points: pd.DataFrame, unit: str = "") -> Figure:
    figure, (left, right) = panels(2, height=3.3)
    handles, labels = [], []
    for index, (name, group) in enumerate(points.groupby("series", sort=False)):
        look, rates = line(index), own(group, "hazard")
        _steps(left, own(group, "survival"), look["color"], look["color"], alpha=0.12)
        _bins(right, rates, color=look["color"], linewidth=0.8, alpha=0.7)
        for axes, panel in ((left, "survival"), (right, "hazard")):
            for curve, _ in fitted(group, panel):
                axes.plot(curve["x"], curve["y"], **look)
        handles.append(Line2D([], [], **look))
        labels.append(literal(name if len(name) < 32 else name[:30] + "…"))
    left.set(title="Survival", xlabel=age_label(unit), ylabel="Share still working")
    hazard_axis(right, own(points, "hazard")["y"].to_numpy(), unit)
    right.set_xlabel(age_label(unit))
    _legend(figure, left, handles, labels)
    return figure


def band(axes: Any, curve: pd.DataFrame, colour: str, alpha: float = 1.0) -> None:
    # An infinite limit would leave a gap in the band.
    lower, upper = (curve[side].clip(-1e100, 1e100) for side in ("lower", "upper"))
    axes.fill_between(curve["x"], lower, upper, color=colour, alpha=alpha, linewidth=0)


def _steps(axes: Any, corners: pd.DataFrame, colour: str, shade: str, alpha: float = 1.0) -> None:
    band(axes, corners, shade, alpha)
    axes.plot(corners["x"], corners["y"], color=colour, linewidth=0.9, zorder=2)


def _bins(axes: Any, corners: pd.DataFrame, **look: Any) -> None:
    if len(corners):
        edges = [*corners["x"][::2], corners["x"].iloc[-1]]
        axes.stairs(corners["y"][::2], edges, baseline=None, **look)


def _dots_and_curves(axes: Any, points: pd.DataFrame, panel: str) -> None:
    dots = own(points, panel)
    band(axes, dots, BAND)
    axes.plot(dots["x"], dots["y"], "o", color=INK, markersize=2, zorder=5)
    for curve, look in fitted(points, panel):
        axes.plot(curve["x"], curve["y"], **look)


def hazard_axis(axes: Any, rates: Array, unit: str) -> None:
    """Logarithmic, so that the floor of a bathtub shows beside its walls."""
    axes.set(title="Hazard", ylabel=literal(f"Failure rate (1/{unit})" if unit else "Failure rate"))
    seen = rates[rates > 0]
    if len(seen):
        axes.set(yscale="log", ylim=(seen.min() / 5, seen.max() * 5))
        log_ticks(axes.yaxis, 25 * seen.max() / seen.min())


def percent_axis(axes: Any, paper: str, heights: Array) -> None:
    """The shares failed, around the data's `heights` on that paper. A short axis gets finer marks."""
    margin = 0.3 + 0.1 * np.ptp(heights)
    low, high = heights.min() - margin, heights.max() + margin
    marks = PAPERS[paper](_PERCENTS / 100)
    percents = _PERCENTS if ((marks > low) & (marks < high)).sum() > 2 else _FINE_PERCENTS
    axes.set_yticks(PAPERS[paper](percents / 100), [f"{percent:g}" for percent in percents])
    axes.set_ylim(low, high)


def log_ticks(axis: Any, ratio: float, room: int = 5) -> None:
    """For an axis whose ends differ by this `ratio`, with `room` for so many labels."""
    room = int(np.clip(room, 2, 5))
    decades = np.log10(ratio) * 5 / room
    subs = (1,) if decades > 2 else (1, 3) if decades > 1 else (1, 2, 5)
    axis.set_major_locator(LogLocator(subs=subs, numticks=max(room, 3)) if ratio > 4 else MaxNLocator(min(room, 3)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_locator(NullLocator())


def _legend(figure: Figure, axes: Any, handles: list[Any], labels: list[str]) -> None:
    own_handles, own_labels = axes.get_legend_handles_labels()
    labels = [*labels, *own_labels]
    # About this many letters, with each entry's line, fit across the page.
    columns = min(len(labels), 4 if len(labels) != 5 else 3, max(105 // (max(map(len, labels)) + 7), 1))
    figure.legend([*handles, *own_handles], labels, loc="outside lower center", ncols=columns)
