"""The figures of a log of repairs, each drawn from a table of points as `analysis.repairs.curves` describes it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from bathtub.plots.curves import age_label
from bathtub.plots.style import BAND, HEADLINE_COLOUR, INK, PALETTE, literal, panels, styled

_SPREADSHEET_EPOCH = np.datetime64("1899-12-30")
_MOST_LETTERS = 24


def _series(points: pd.DataFrame, panel: str) -> Iterator[tuple[str, pd.DataFrame, str]]:
    """Each part's name, points and colour. A log without parts has its data in ink, and its model in colour."""
    names = list(dict.fromkeys(points["series"]))
    for name, curve in points[points["panel"] == panel].groupby("series", sort=False):
        plain = HEADLINE_COLOUR if panel.endswith("_model") or panel == "best" else INK
        yield str(name), curve, PALETTE[names.index(name)] if name else plain


def _models(axes: Any, points: pd.DataFrame, panel: str, label: str = "") -> None:
    for name, curve, colour in _series(points, f"{panel}_model"):
        axes.plot(curve["x"], curve["y"], color=colour, label=literal(name or label) if label else None, zorder=4)
        upper = curve["upper"].clip(upper=100 * curve["y"].replace(np.inf, np.nan).max())
        axes.fill_between(curve["x"], curve["lower"], upper, color=colour, alpha=0.18, linewidth=0)


def _steps(axes: Any, points: pd.DataFrame, panel: str, label: str = "") -> None:
    for name, curve, colour in _series(points, panel):
        axes.step(
            curve["x"], curve["y"], where="post", color=colour, linewidth=0.9, label=None if name else label or None
        )
        look = {"color": colour, "alpha": 0.12} if name else {"color": BAND}
        axes.fill_between(curve["x"], curve["lower"], curve["upper"], step="post", linewidth=0, zorder=0, **look)


def _per(unit: str) -> str:
    return literal(f"per {unit.removesuffix('s')}" if unit else "per unit of time")


def _up_to(axes: Any, values: pd.Series, room: float) -> None:
    """From zero. A pole at the very start must not squeeze the rest into a line."""
    finite = values[np.isfinite(values)]
    if len(finite) and finite.max() > 0:
        axes.set_ylim(0, room * min(finite.max(), 2 * finite.quantile(0.9) or np.inf))


@styled
def course(points: pd.DataFrame, unit: str = "") -> Figure:
    figure, (left, right) = panels(2, height=3.3)
    _steps(left, points, "mean", "the log, with 95% band")
    _models(left, points, "mean", "pooled models")
    left.set(title="Mean cumulative failures", ylabel="Failures of one machine", ylim=(0, None))
    if (points["panel"] == "survival").any():
        _steps(right, points, "survival")
        _models(right, points, "survival")
        right.set(title="Survival of a part", ylabel="Share still working", ylim=(0, 1.02))
    else:
        _steps(right, points, "rate")
        _models(right, points, "rate")
        right.set(title="Rate of failures", ylabel=f"Failures {_per(unit)}")
        _up_to(right, points["y"][points["panel"].str.startswith("rate")], 1.7)
    for axes in (left, right):
        axes.set(xlabel=age_label(unit))
        axes.margins(x=0)
    if left.get_legend_handles_labels()[0]:
        figure.legend(loc="outside lower center", ncols=4)
    return figure


@styled
def rate_at_a_glance(points: pd.DataFrame, unit: str = "") -> Figure:
    """Small enough to stand beside the answers."""
    figure, (axes,) = panels(height=1.55)
    figure.set_figwidth(2.4)
    panel = points["panel"].iloc[0].removesuffix("_model")
    _models(axes, points, panel, "pooled models")
    axes.set(xlabel=age_label(unit), ylabel="Survival" if panel == "survival" else "Rate of failures")
    axes.margins(x=0)
    _up_to(axes, points["y"], 1.02 if panel == "survival" else 1.6)
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.yaxis.set_major_locator(MaxNLocator(3))
    if 1 < points["series"].nunique() <= 4:
        axes.legend(fontsize=7, handlelength=1, labelspacing=0.2, borderaxespad=0)
    return figure


@styled
def costs(points: pd.DataFrame, unit: str = "") -> Figure:
    figure, (axes,) = panels(height=2.8)
    _models(axes, points, "cost", "pooled models")
    for _, best, colour in _series(points[np.isfinite(points["x"]) | (points["panel"] != "best")], "best"):
        axes.plot(best["x"], best["y"], "o", color=colour, markersize=6, zorder=5)
    curves = points[points["panel"] == "cost_model"]
    oldest, last = points["x"][points["panel"] == "oldest"].max(), curves["x"].max()
    if last > oldest:
        axes.axvspan(oldest, last, color=BAND, alpha=0.5, linewidth=0, zorder=0)
    least = curves.groupby("series")["y"].min().max()
    axes.set(xlabel=literal(f"Interval ({unit})" if unit else "Interval"), ylabel=f"Cost {_per(unit)}", xlim=(0, last))
    axes.set_ylim(0, 2.5 * least if np.isfinite(least) else None)
    if curves["series"].iloc[0]:
        figure.legend(loc="outside lower center", ncols=4)
    return figure


@styled
def events(points: pd.DataFrame, unit: str = "") -> Figure:
    """A line for each machine. The name of one that stands out is bold."""
    names, dated = list(dict.fromkeys(points["machine"])), bool(points["dated"].iloc[0])
    parts = sorted(set(points["part"]) - {""})
    figure, (axes,) = panels(height=0.85 + 0.125 * len(names) + 0.25 * bool(parts))
    points = points.assign(row=points["machine"].map({name: i for i, name in enumerate(names)}))
    if dated:
        points["time"] = points["time"] + dates.date2num(_SPREADSHEET_EPOCH)
        axes.xaxis.set_major_locator(locator := dates.AutoDateLocator())
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
    first, last = (points[points["kind"] == kind] for kind in ("first", "last"))
    axes.hlines(first["row"], first["time"], last["time"], color="#BBBBBB", linewidth=0.8, zorder=1)
    if dated:
        axes.plot(first["time"], first["row"], "o", color="#888888", markerfacecolor="white", markeredgewidth=0.8)
    coloured = parts if len(parts) <= len(PALETTE) else []
    for (kind, part), marks in points[points["kind"].isin(["failure", "planned"])].groupby(["kind", "part"]):
        place = coloured.index(part) if part in coloured else None
        # Parts that are replaced together stand one above another.
        rows = marks["row"] + (0 if place is None else 0.6 * ((place + 0.5) / len(coloured) - 0.5))
        look = {"color": INK if place is None else PALETTE[place], "markersize": 3 if coloured else 5.5}
        label = "planned work" if kind == "planned" else literal(part) if place is not None else None
        axes.plot(marks["time"], rows, "x" if kind == "planned" else "." if coloured else "|", label=label, **look)
    axes.set_yticks(range(len(names)), [literal(name[:_MOST_LETTERS]) for name in names], fontsize=7)
    for text, stands_out in zip(axes.get_yticklabels(), first["stands_out"], strict=True):
        text.set(**({"fontweight": "bold", "color": PALETTE[1]} if stands_out else {}))
    axes.set(xlabel="" if dated else age_label(unit), ylim=(len(names) - 0.3, -0.7))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    if legend := dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True)):
        figure.legend(legend.values(), legend, loc="outside lower center", ncols=8, handlelength=0.8, markerscale=2)
    return figure


@styled
def repair_times(points: pd.DataFrame, unit: str = "") -> Figure:
    figure, (axes,) = panels(height=2.4)
    for name, curve in points.groupby("series", sort=False):
        if name:
            axes.plot(curve["x"], curve["y"], color=HEADLINE_COLOUR, label=literal(str(name)))
        else:
            axes.step(curve["x"], curve["y"], where="post", color=INK, linewidth=0.9, label="the log")
    unit = "hours" if points["panel"].iloc[0] == "hours" else unit
    axes.set(xlabel=literal(f"Length of the outage ({unit})" if unit else "Length of the outage"), ylim=(0, 1.02))
    axes.set(ylabel="Share that are over", xlim=(0, None))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="lower right")
    return figure
