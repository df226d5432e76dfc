"""The chapter's three kinds of picture: a fit beside its data, a model alone, and the ratio h/S."""

from typing import Any

import matplotlib.figure
import pandas as pd

from bathtub.exhibits import Figure
from bathtub.plots.style import INK, line, panels, styled

_CUMULATIVE = {"summed_hazard": "h(0) + … + h(x)", "cumulative_hazard": "−log S(x)"}


def _legend(figure: matplotlib.figure.Figure, axes: Any, columns: int) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


@styled
def fit_beside_data(key: str, caption: str, curves: pd.DataFrame, unit: str) -> Figure:
    figure, (left, middle, right) = panels(3, height=2.7)
    (cumulative,) = set(curves["curve"]) & _CUMULATIVE.keys()
    parts = dict(iter(curves.groupby(["series", "curve"])))
    laws = [name for name in curves["series"].unique() if name != "data"]
    for axes, curve in ((left, "survival"), (right, cumulative)):
        axes.plot("x", "value", "o", data=parts["data", curve], color=INK, markersize=2.5, label="data", zorder=3)
    binned = parts["data", "hazard"]
    middle.stairs(binned["value"].iloc[:-1], binned["x"], baseline=None, color=INK, linewidth=1)
    for index, label in enumerate(laws):
        for axes, curve in ((left, "survival"), (middle, "hazard"), (right, cumulative)):
            axes.plot("x", "value", data=parts[label, curve], label=label, **line(index))
    left.set(title="(a) Survival", ylabel="S(x)")
    middle.set(title="(b) Hazard", ylabel="h(x)")
    right.set(title="(c) Cumulative hazard", ylabel=_CUMULATIVE[cumulative])
    for axes in (left, middle, right):
        axes.set(xlabel=f"x ({unit})", ylim=(0, None))
    top = 2 * parts[laws[0], "hazard"]["value"].max()
    clipped = middle.get_ylim()[1] > top
    if clipped:
        middle.set_ylim(0, top)
    _legend(figure, left, 4)
    caption += f" The data's hazard is averaged in bins{', and panel (b) is cut off at the top' if clipped else ''}."
    alt = f"Survival, hazard and cumulative hazard against age, for the data and for: {'; '.join(laws)}."
    return Figure(key, caption, alt, figure, curves)


@styled
def models(key: str, caption: str, curves: pd.DataFrame) -> Figure:
    figure, (left, right) = panels(2, height=2.9)
    for index, (label, curve) in enumerate(curves.groupby("series", sort=False)):
        left.plot(curve["x"], curve["survival"], label=label, **line(index))
        right.plot(curve["x"], curve["hazard"], **line(index))
    left.set(title="(a) Survival", xlabel="x (cycles)", ylabel="S(x)", ylim=(0, None))
    right.set(title="(b) Hazard", xlabel="x (cycles)", ylabel="h(x)", ylim=(0, None))
    _legend(figure, left, 3)
    alt = f"Survival and hazard against age for: {'; '.join(curves['series'].unique())}."
    return Figure(key, caption, alt, figure, curves)


@styled
def ratios(key: str, caption: str, curves: pd.DataFrame, near: int) -> Figure:
    """Up to the cell `near` on a plain scale; all the way on logarithmic ones, with the limit of 1."""
    figure, (left, right) = panels(2, height=2.9)
    for index, (label, curve) in enumerate(curves.groupby("series", sort=False)):
        early, within = curve[curve["x"] <= near], curve[curve["ratio"] < 10]
        left.plot(early["x"], early["ratio"], **line(index))
        right.loglog(within["x"] + 1, within["ratio"], label=label, **line(index))
    right.axhline(1, color=INK, linewidth=0.8, label="limit of a hazard")
    right.minorticks_off()
    right.yaxis.set_major_formatter("{x:g}")
    right.xaxis.set_major_formatter("{x:,.0f}")
    left.set(title="(a) Early ages", xlabel="x (cycles)", ylabel="h(x) / S(x)", ylim=(0, None))
    right.set(title="(b) The long run", xlabel="x + 1 (cycles)", ylabel="h(x) / S(x)", ylim=(0.01, 10))
    _legend(figure, right, 4)
    alt = f"The ratio of hazard to survival against age for: {'; '.join(curves['series'].unique())}."
    return Figure(key, caption, alt, figure, curves)
