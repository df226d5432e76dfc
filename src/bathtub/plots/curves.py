"""Fitted curves over the data's own: survival, hazard, total time on test, and probability paper."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from scipy.special import ndtri

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.decide.uncertainty import Draws
from bathtub.families.shapes.ttt import scaled_ttt
from bathtub.inference.fit import Fit
from bathtub.nonparametric.curves import SurvivalCurve, hazard_curve, plotting_positions, survival_curve, ttt_curve
from bathtub.plots.style import BAND, INK, family_line, line, literal, panels, styled

_MOST_POINTS = 150
_PAPERS = {"Weibull": lambda p: np.log(-np.log1p(-p)), "Lognormal": ndtri}
_PERCENTS = np.array([0.0001, 0.001, 0.01, 0.1, 1, 5, 20, 50, 90, 99, 99.99])


def age_label(unit: str) -> str:
    return literal(f"Age ({unit})" if unit else "Age")


@styled
@quietly
def survival_and_hazard(data: Lifetimes, fits: Sequence[Fit], unit: str = "", band: Draws | None = None) -> Figure:
    """The first fit is drawn boldest, and with the band if one is given."""
    figure, (left, right) = panels(2, height=3.3)
    curve, rates = survival_curve(data), hazard_curve(data)
    ages = _ages(data)
    _steps(left, curve, data.oldest, INK, BAND)
    if len(rates.hazard):
        right.stairs(rates.upper, rates.edges, baseline=rates.lower, fill=True, color=BAND, linewidth=0)
        right.stairs(rates.hazard, rates.edges, baseline=None, color=INK, linewidth=1)
    later = ages[ages >= curve.given]
    for rank, result in enumerate(fits):
        law, look = result.distribution.continuous, _look(result, rank)
        left.plot(later, law.sf(later) / law.sf(curve.given), **look)
        right.plot(ages, law.hazard(ages), **look)
    if band is not None:
        shade = {"color": family_line(band.fit.family.name)["color"], "alpha": 0.18, "linewidth": 0}
        draws = band.laws.sf(later) / band.laws.sf(curve.given)
        left.fill_between(later, *band.interval(band.law.sf(later) / band.law.sf(curve.given), draws), **shade)
        right.fill_between(ages, *np.clip(band.band("hazard", ages)[1:], 1e-100, 1e100), **shade)
    left.set(title="Survival" + f", given age {curve.given:g}" * bool(curve.given), ylabel="Share still working")
    lowest = curve.lower.min(initial=1.0) if len(curve.time) else 0.0
    left.set_ylim((1 - 1.15 * (1 - lowest), 1 + 0.02 * (1 - lowest)) if lowest > 0.5 else (0, 1.02))
    left.ticklabel_format(axis="y", useOffset=False)
    _hazard_axis(right, rates.hazard, unit)
    for axes in (left, right):
        axes.set(xlabel=age_label(unit), xlim=(data.entry.min(), 1.02 * ages[-1]))
    _legend(figure, left, [(Patch(color=BAND), Line2D([], [], color=INK, linewidth=1))], ["data, with 95% band"])
    return figure


@styled
@quietly
def diagnostics(data: Lifetimes, fits: Sequence[Fit], unit: str = "") -> Figure:
    """The TTT plot, and the data on Weibull and lognormal paper."""
    figure, (first, *others) = panels(3, height=2.9)
    curve, points = ttt_curve(data), plotting_positions(data)
    keep = _thinned(len(curve.share))
    first.fill_between(curve.share[keep], curve.lower[keep], curve.upper[keep], color=BAND, linewidth=0)
    first.plot([0, 1], [0, 1], color="#888888", linewidth=0.7)
    first.plot(curve.share[keep], curve.scaled[keep], "o", color=INK, markersize=2, zorder=5)
    shares = np.linspace(0, 1, 81)
    for rank, result in enumerate(fits if len(curve.share) else ()):
        first.plot(shares, scaled_ttt(result.distribution, shares, curve.horizon, curve.given), **_look(result, rank))
    first.set(title="Total time on test", xlabel="Share of the failures", ylabel="Scaled time on test")
    keep = _thinned(len(points.time))
    for axes, (name, scale) in zip(others, _PAPERS.items(), strict=True):
        axes.set(title=f"{name} paper", xlabel=age_label(unit), xscale="log", ylabel="Failed (%)")
        if not len(keep):
            continue
        time, heights = points.time[keep], scale(points.probability[keep])
        axes.fill_between(
            time, *np.clip(scale(np.array([points.lower, points.upper])[:, keep]), -30, 9), color=BAND, linewidth=0
        )
        axes.plot(time, heights, "o", color=INK, markersize=2, zorder=5)
        ages = np.geomspace(max(time[0] * 0.9, points.given), time[-1] * 1.1, 100)
        for rank, result in enumerate(fits):
            law = result.distribution.continuous
            failed = -np.expm1(law.cumulative_hazard(points.given) - law.cumulative_hazard(ages))
            axes.plot(ages, scale(np.clip(failed, 1e-15, 1 - 1e-15)), **_look(result, rank))
        axes.set_yticks(scale(_PERCENTS / 100), [f"{percent:g}" for percent in _PERCENTS])
        margin = 0.3 + 0.1 * np.ptp(heights)
        axes.set_ylim(heights[0] - margin, heights[-1] + margin)
        _log_ticks(axes.xaxis, ages[-1] / ages[0])
    _legend(
        figure,
        first,
        [(Patch(color=BAND), Line2D([], [], color=INK, marker="o", linewidth=0, markersize=2))],
        ["data, with 95% band"],
    )
    return figure


@styled
@quietly
def groups_side_by_side(groups: Mapping[str, Lifetimes], fits: Mapping[str, Fit], unit: str = "") -> Figure:
    figure, (left, right) = panels(2, height=3.3)
    rates, handles = [], []
    for index, (name, data) in enumerate(groups.items()):
        look, curve, binned = line(index), survival_curve(data), hazard_curve(data)
        _steps(left, curve, data.oldest, look["color"], look["color"], alpha=0.12)
        if len(binned.hazard):
            right.stairs(binned.hazard, binned.edges, baseline=None, color=look["color"], linewidth=0.8, alpha=0.7)
        rates.append(binned.hazard)
        if fits[name].params:
            law, ages = fits[name].distribution.continuous, _ages(data)
            later = ages[ages >= curve.given]
            left.plot(later, law.sf(later) / law.sf(curve.given), **look)
            right.plot(ages, law.hazard(ages), **look)
        handles.append(Line2D([], [], **look))
    left.set(title="Survival", xlabel=age_label(unit), ylabel="Share still working")
    _hazard_axis(right, np.concatenate(rates), unit)
    right.set_xlabel(age_label(unit))
    _legend(figure, left, handles, [literal(name if len(name) < 32 else name[:30] + "…") for name in groups])
    return figure


def _look(result: Fit, rank: int) -> dict[str, Any]:
    width = {"linewidth": 1.3 if rank else 2.2, "zorder": 3 if rank else 4}
    return {"label": literal(result.family.label), **family_line(result.family.name), **width}


def _ages(data: Lifetimes) -> Array:
    first = data.entry.min()
    return first + ((data.oldest - first) or data.oldest) * np.union1d(
        np.geomspace(1e-4, 0.02, 14), np.linspace(0.02, 1, 130)
    )


def _thinned(size: int) -> Array:
    """Enough points to draw, closest together at the two ends."""
    if size <= _MOST_POINTS:
        return np.arange(size)
    return np.unique(
        ((size - 1) / (1 + np.exp(np.linspace(1, -1, _MOST_POINTS) * np.log(3 * size)))).round().astype(int)
    )


def _steps(axes: Any, curve: SurvivalCurve, oldest: float, colour: str, shade: str, alpha: float = 1.0) -> None:
    size = len(curve.time)
    keep = np.unique(np.linspace(0, size - 1, min(size, _MOST_POINTS)).round().astype(int))
    ages = np.concatenate(([curve.given], np.column_stack((curve.start, curve.time))[keep].ravel(), [oldest]))
    survival, lower, upper = (np.repeat(np.append(1.0, v[keep]), 2) for v in (curve.survival, curve.lower, curve.upper))
    axes.fill_between(ages, lower, upper, color=shade, alpha=alpha, linewidth=0)
    axes.plot(ages, survival, color=colour, linewidth=0.9, zorder=2)


def _hazard_axis(axes: Any, rates: Array, unit: str) -> None:
    """Logarithmic, so that the floor of a bathtub shows beside its walls."""
    axes.set(title="Hazard", ylabel=literal(f"Failure rate (1/{unit})" if unit else "Failure rate"))
    seen = rates[rates > 0]
    if len(seen):
        axes.set(yscale="log", ylim=(seen.min() / 5, seen.max() * 5))
        _log_ticks(axes.yaxis, 25 * seen.max() / seen.min())


def _log_ticks(axis: Any, ratio: float) -> None:
    subs = (1,) if ratio > 100 else (1, 3) if ratio > 10 else (1, 2, 5) if ratio > 4 else None
    axis.set_major_locator(LogLocator(subs=subs, numticks=5) if subs else MaxNLocator(3))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def _legend(figure: Figure, axes: Any, handles: list[Any], labels: list[str]) -> None:
    own_handles, own_labels = axes.get_legend_handles_labels()
    labels = [*labels, *own_labels]
    figure.legend(
        [*handles, *own_handles],
        labels,
        loc="outside lower center",
        ncols=min(len(labels), 4 if len(labels) != 5 else 3),
    )
