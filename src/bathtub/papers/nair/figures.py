"""The chapter's three kinds of picture: a fit beside its data, a model alone, and the ratio h/S."""

from collections.abc import Mapping
from typing import Any

import matplotlib.figure
import numpy as np

from bathtub.data import Lifetimes
from bathtub.exhibits import Figure
from bathtub.families.shapes.survival_ratio import SurvivalRatio
from bathtub.inference.estimators.lattice_least_squares import CURVES, target
from bathtub.nonparametric.curves import hazard_curve
from bathtub.plots.style import INK, line, panels, styled

_POINTS = 250
_CUMULATIVE = {"summed_hazard": "h(0) + … + h(x)", "cumulative_hazard": "−log S(x)"}


def _legend(figure: matplotlib.figure.Figure, axes: Any, columns: int) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


@styled
def fit_beside_data(
    key: str, caption: str, data: Lifetimes, laws: Mapping[str, Any], unit: str, cumulative: str = "cumulative_hazard"
) -> Figure:
    """The data's hazard is binned: cell by cell it is zero wherever no unit failed, and far too high elsewhere."""
    figure, (left, middle, right) = panels(3, height=2.7)
    x = np.arange(int(data.lower.max()) + 1)
    shown = np.unique(np.linspace(0, x[-1], _POINTS).astype(int))
    for axes, curve in ((left, "survival"), (right, cumulative)):
        seen = target(data, curve)
        axes.plot(seen.x, seen.y, "o", color=INK, markersize=2.5, label="data", zorder=3)
    binned = hazard_curve(data)
    middle.stairs(-np.expm1(-binned.hazard), binned.edges, baseline=None, color=INK, linewidth=1)
    for index, (label, law) in enumerate(laws.items()):
        hazard = law.hazard(x)
        for axes, curve in ((left, "survival"), (middle, "hazard"), (right, cumulative)):
            axes.plot(shown, CURVES[curve](hazard)[shown], label=label, **line(index))
    left.set(title="(a) Survival", ylabel="S(x)")
    middle.set(title="(b) Hazard", ylabel="h(x)")
    right.set(title="(c) Cumulative hazard", ylabel=_CUMULATIVE[cumulative])
    for axes in (left, middle, right):
        axes.set(xlabel=f"x ({unit})", ylim=(0, None))
    top = 2 * next(iter(laws.values())).hazard(x).max()
    clipped = middle.get_ylim()[1] > top
    if clipped:
        middle.set_ylim(0, top)
    _legend(figure, left, 4)
    caption += f" The data's hazard is averaged in bins{', and panel (b) is cut off at the top' if clipped else ''}."
    alt = f"Survival, hazard and cumulative hazard against age, for the data and for: {'; '.join(laws)}."
    return Figure(key, caption, alt, figure)


@styled
def models(key: str, caption: str, laws: Mapping[str, Any], last: int) -> Figure:
    figure, (left, right) = panels(2, height=2.9)
    x = np.arange(last + 1)
    for index, (label, law) in enumerate(laws.items()):
        left.plot(x, law.sf(x - 1), label=label, **line(index))
        right.plot(x, law.hazard(x), **line(index))
    left.set(title="(a) Survival", xlabel="x (cycles)", ylabel="S(x)", ylim=(0, None))
    right.set(title="(b) Hazard", xlabel="x (cycles)", ylabel="h(x)", ylim=(0, None))
    _legend(figure, left, 3)
    return Figure(key, caption, f"Survival and hazard against age for: {'; '.join(laws)}.", figure)


@styled
def ratios(key: str, caption: str, curves: Mapping[str, SurvivalRatio], near: int, far: int) -> Figure:
    """Up to `near` on a plain scale; up to `far` on logarithmic ones, with the limit of 1."""
    figure, (left, right) = panels(2, height=2.9)
    spaced = np.unique(np.geomspace(1, far, _POINTS).astype(int)) - 1
    for index, (label, curve) in enumerate(curves.items()):
        left.plot(curve.x[: near + 1], curve.ratio[: near + 1], **line(index))
        kept = spaced[spaced < len(curve.x)]
        kept = kept[curve.ratio[kept] < 10]
        right.loglog(curve.x[kept] + 1, curve.ratio[kept], label=label, **line(index))
    right.axhline(1, color=INK, linewidth=0.8, label="limit of a hazard")
    right.minorticks_off()
    right.yaxis.set_major_formatter("{x:g}")
    right.xaxis.set_major_formatter("{x:,.0f}")
    left.set(title="(a) Early ages", xlabel="x (cycles)", ylabel="h(x) / S(x)", ylim=(0, None))
    right.set(title="(b) The long run", xlabel="x + 1 (cycles)", ylabel="h(x) / S(x)", ylim=(0.01, 10))
    _legend(figure, right, 4)
    return Figure(key, caption, f"The ratio of hazard to survival against age for: {'; '.join(curves)}.", figure)
