"""Why units fail: life against stress, probability plots by level, residuals, and the modes.

Each figure is drawn from a table of points, as `analysis.curves` describes it. The first three have a column `mode`.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator

from bathtub.arrays import quietly
from bathtub.plots.curves import PAPERS, age_label, band, hazard_axis, log_ticks, percent_axis
from bathtub.plots.style import BAND, DASHES, INK, PALETTE, line, literal, panels, styled

_MARKERS = "osD^vP"
_DOTS: dict[str, dict[str, Any]] = {
    "failed": {"marker": "o", "markersize": 3, "color": INK, "alpha": 0.75, "linestyle": "", "zorder": 5},
    "running": {"marker": "^", "markersize": 4.5, "markerfacecolor": "none", "color": "#777777", "linestyle": ""},
}
# Room on each side of the data along a logarithmic axis, and the most that a band may add to it.
_MARGIN, _FURTHEST = 1.5, 30.0
# The share of an axis that a tick's label needs.
_LABEL_WIDTH = 0.09


def _short(name: str, most: int = 40) -> str:
    return literal(name if len(name) <= most else name[: most - 1] + "…")


def _titled(text: str, mode: str) -> str:
    return f"{text}\n{_short(mode, 28)}" if mode else text


def _log_range(axes: Any, which: str, values: Any) -> None:
    values = np.asarray(values, dtype=float)
    values = values[(values > 0) & np.isfinite(values)]
    if len(values):
        low, high = max(values.min() / _MARGIN, 1e-200), min(values.max() * _MARGIN, 1e200)
        axes.set(**{f"{which}scale": "log", f"{which}lim": (low, high)})
        log_ticks(getattr(axes, f"{which}axis"), high / low)


@styled
@quietly
def life_and_stress(points: pd.DataFrame, unit: str = "") -> Figure:
    groups = list(points.groupby(["mode", "panel"], sort=False))
    columns = min(len(groups), 2 if len(groups) in (2, 4) else 3)
    figure, all_axes = panels(columns, -(-len(groups) // columns), height=3.4 if columns < 3 else 2.9)
    for axes, ((mode, name), own) in zip(all_axes, groups, strict=False):
        curves = own[own["family"] != ""]
        for index, (series, curve) in enumerate(curves.groupby("series", sort=False)):
            band(axes, curve.assign(x=curve["place"]), PALETTE[index], alpha=0.15)
            axes.plot(curve["place"], curve["y"], label=series, **line(index))
        for series, look in _DOTS.items():
            if len(dots := own[own["series"] == series]):
                axes.plot(dots["place"], dots["y"], label=series, **look)
        for place in own["place"][own["series"] == "asked"]:
            axes.axvline(place, color="#777777", linewidth=0.8, linestyle=":", label="asked for")
        ages = own["y"][np.isfinite(own["y"]) & (own["y"] > 0)]
        limits = curves[["lower", "upper"]].to_numpy().clip(ages.min() / _FURTHEST, ages.max() * _FURTHEST)
        _log_range(axes, "y", np.append(ages, limits))
        _natural_ticks(axes, own)
        scale = {"linear": "", "inverse": "inverse", "log": "log"}.get(own["kind"].iloc[0], "Arrhenius")
        axes.set(xlabel=_short(name) + (f" ({scale} scale)" if scale else ""), ylabel=age_label(unit))
        axes.set_title(_titled("Life against stress" if scale else "Life", mode))
    for axes in all_axes[len(groups) :]:
        axes.set_axis_off()
    figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def _natural_ticks(axes: Any, points: pd.DataFrame) -> None:
    """The axis is linear in the term, but is labelled in the covariate's own values, which rise to the right."""
    known = points.drop_duplicates("x").sort_values("x")
    least, most = known["x"].iloc[[0, -1]]
    wide = points["kind"].iloc[0] == "log" and most > 8 * least
    ticks = np.asarray(
        (LogLocator(subs=(1, 2, 5), numticks=6) if wide else MaxNLocator(6, steps=[1, 2, 5, 10])).tick_values(
            least, most
        )
    )
    ticks = ticks[(ticks >= least) & (ticks <= most)]
    # The conditions of a test are better labels than round numbers, unless they would overlap.
    tested = points[points["family"] == ""].drop_duplicates("x").sort_values("x")
    if (np.abs(np.diff(tested["place"])) > _LABEL_WIDTH * np.ptp(known["place"])).all():
        ticks = tested["x"].to_numpy()
    axes.set_xticks(np.interp(ticks, known["x"], known["place"]), [f"{tick:g}" for tick in ticks])
    if known["place"].iloc[0] > known["place"].iloc[-1]:
        axes.invert_xaxis()


@styled
@quietly
def by_level(points: pd.DataFrame, unit: str = "") -> Figure:
    modes = list(points.groupby("mode", sort=False))
    names = list(dict.fromkeys(points["series"]))
    figure, all_axes = panels(len(modes), height=3.7 + 0.07 * len(names))
    looks = {
        name: (PALETTE[i % len(PALETTE)], _MARKERS[i % len(_MARKERS)], DASHES[i // len(PALETTE) % len(DASHES)])
        for i, name in enumerate(names)
    }
    for axes, (mode, own) in zip(all_axes, modes, strict=True):
        paper = own["panel"].iloc[0]
        own = own.assign(height=PAPERS[paper](own["y"].clip(1e-15, 1 - 1e-15)))
        for (name, family), curve in own.groupby(["series", "family"], sort=False):
            colour, marker, dashes = looks[name]
            look = (
                {"linewidth": 1.1, "linestyle": dashes}
                if family
                else {"marker": marker, "markersize": 3.2, "linestyle": ""}
            )
            axes.plot(curve["x"], curve["height"], color=colour, **look)
        heights = own["height"][own["family"] == ""]
        percent_axis(axes, paper, (heights if len(heights) else own["height"]).to_numpy())
        _log_range(axes, "x", own["x"])
        axes.set(title=_titled(f"{paper} paper", mode), xlabel=age_label(unit), ylabel="Failed (%)")
    seen = set(points["series"][points["family"] == ""])
    handles = [
        Line2D([], [], color=c, marker=m if name in seen else "", linewidth=1.1, linestyle=d)
        for name, (c, m, d) in looks.items()
    ]
    longest = max(map(len, names))
    figure.legend(
        handles, map(_short, names), loc="outside lower center", ncols=4 if longest < 18 else 3 if longest < 28 else 2
    )
    return figure


@styled
@quietly
def residuals(points: pd.DataFrame, unit: str = "") -> Figure:
    modes = list(points.groupby("mode", sort=False))
    figure, all_axes = panels(2, len(modes), height=3.0)
    for left, right, (mode, own) in zip(all_axes[::2], all_axes[1::2], modes, strict=True):
        dots, scatter = own[own["panel"] == "exponential"], own[own["panel"] == "fitted"]
        band(left, dots, BAND)
        left.plot(dots["x"], dots["x"], color=PALETTE[0], linewidth=1)
        left.plot(dots["x"], dots["y"], "o", color=INK, markersize=2)
        _log_range(left, "x", dots["x"])
        _log_range(left, "y", np.append(dots["x"], dots["y"]))
        left.set(
            title=_titled("Against the exponential", mode), xlabel="Residual", ylabel="The residuals' cumulative hazard"
        )
        for series, look in _DOTS.items():
            if len(kind := scatter[scatter["series"] == series]):
                right.plot(kind["x"], kind["y"], label=series, **look)
        _log_range(right, "x", scatter["x"])
        _log_range(right, "y", scatter["y"])
        if scatter["y"].max() > np.log(2):
            right.axhline(np.log(2), color=PALETTE[0], linewidth=1, label="median, if no unit were running")
        label = literal(f"Fitted typical age at failure ({unit})" if unit else "Fitted typical age at failure")
        right.set(title=_titled("Against the fitted life", mode), xlabel=label, ylabel="Residual")
    figure.legend(*all_axes[1].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


@styled
@quietly
def mode_curves(points: pd.DataFrame, unit: str = "") -> Figure:
    """Of the modes that take the most units, as many as there are colours."""
    figure, (left, right) = panels(2, height=3.3)
    steps = points[(points["panel"] == "incidence") & (points["family"] == "")]
    names = list(steps.groupby("series", sort=False)["y"].max().sort_values(ascending=False, kind="stable").index)
    names, handles = names[: len(PALETTE)], []
    for index, name in enumerate(names):
        look, own = line(index), points[points["series"] == name]
        for (panel, family), curve in own.groupby(["panel", "family"], sort=False):
            axes = left if panel == "incidence" else right
            axes.plot(curve["x"], curve["y"], **(look if family else {"color": look["color"], "linewidth": 0.8}))
            if panel == "hazard" or not family:
                band(axes, curve, look["color"], alpha=0.13)
        handles.append(Line2D([], [], **look))
    left.set(title="Cumulative incidence", xlabel=age_label(unit), ylabel="Share of all units", ylim=(0, None))
    rates = points["y"][(points["panel"] == "hazard") & points["series"].isin(names)].to_numpy()
    # A wear-out mode's hazard starts from nothing, and would squeeze the rest into a line.
    hazard_axis(right, rates.clip(np.quantile(rates, 0.75) / 30 if len(rates) else 0), unit)
    right.set_xlabel(age_label(unit))
    figure.legend(handles, map(_short, names), loc="outside lower center", ncols=min(len(names), 4))
    return figure
