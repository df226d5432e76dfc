"""What a family can look like: its curves at some values of the parameters, and a map of its hazard's shape."""

import json

import numpy as np
import pandas as pd
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter

from bathtub.arrays import quietly
from bathtub.plots.style import BAND, INK, PALETTE, line, literal, panels, styled

_SHAPES = ("increasing", "bathtub", "unimodal", "roller-coaster", "constant", "decreasing")
_COLOURS = {name: 0.35 + 0.65 * np.array(to_rgb(colour)) for name, colour in zip(_SHAPES, PALETTE, strict=False)}
_COLOURS["decreasing"] = np.array(to_rgb("#F0E442"))


@styled
@quietly
def gallery(curves: pd.DataFrame) -> Figure:
    """The hazard, density and survival at each set of parameters."""
    sets, scale, discrete = curves.groupby("set"), curves["scale"].iloc[0], "probability" in curves
    names = ("hazard", "probability" if discrete else "density", "survival")
    figure, grid = panels(3, height=2.4 + 0.18 * len(sets))
    for number, curve in sets:
        values = ", ".join(f"{name} = {value:.4g}" for name, value in json.loads(curve["params"].iloc[0]).items())
        marker = "o" if discrete and len(curve) < 40 else ""
        for axes, name in zip(grid, names, strict=True):
            label = literal(f"{number}: {values}") if axes is grid[0] else None
            axes.plot(curve["age"], curve[name], marker=marker, label=label, **line(number - 1))
    for axes, name in zip(grid, names, strict=True):
        axes.set(xlabel="age (cells)" if discrete else "age", ylabel=name, xscale=scale)
    # A pole at 0, or the hazard of the last few survivors, would flatten the rest.
    body = curves["survival"].between(0.03, 0.92, inclusive="neither") | discrete
    for axes, name in zip(grid[:2], names[:2], strict=True):
        tops = curves[name].where(body & np.isfinite(curves[name]), 1e-300).groupby(curves["set"]).max()
        if scale == "log":
            axes.set(yscale="log", ylim=(max(axes.get_ylim()[0], 1e-3 * tops.min()), 5 * tops.max()))
        else:
            axes.set_ylim(0, 1.25 * tops.max())
    figure.legend(loc="outside lower center")
    return figure


@styled
def shape_regions(maps: pd.DataFrame) -> Figure:
    """A panel for each map, with the sets of parameters marked. A map over one parameter is a strip."""
    figure, grid = panels(maps["panel"].nunique(), height=2.9)
    met = set(maps["shape"][maps["set"] == 0])
    # Grey is for values that give no distribution.
    colours = {name: colour for name, colour in _COLOURS.items() if name in met}
    colours |= {name: np.array(to_rgb(BAND)) for name in sorted(met - set(colours))}
    for axes, (_, part) in zip(grid, maps.groupby("panel"), strict=True):
        about, mesh = part.iloc[0], part[part["set"] == 0]
        x, y = mesh["x"].unique(), mesh["y"].unique() if about["y_name"] else np.array([0.25, 0.75])
        shapes = np.broadcast_to(mesh["shape"].to_numpy().reshape(-1, len(x)), (len(y), len(x)))
        for name in np.unique(shapes):
            axes.contourf(x, y, shapes == name, [0.45, 1.5], colors=[colours[name]])
        for place in part[part["set"] > 0].fillna({"y": 0.5}).itertuples():
            axes.plot(place.x, place.y, "o", color=INK)
            axes.annotate(str(place.set), (place.x, place.y), xytext=(3, 3), textcoords="offset points")
        axes.set(xlabel=literal(about["x_name"]), ylabel=literal(about["y_name"]))
        axes.set(xscale=about["x_scale"], yscale=about["y_scale"])
        for axis, values in ((axes.xaxis, x), (axes.yaxis, y)):
            if axis.get_scale() == "log" and values[-1] < 300 * values[0]:
                axis.set_major_locator(LogLocator(subs=(1, 3)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())
        axes.yaxis.set_visible(bool(about["y_name"]))
    patches = [Patch(color=tuple(colour)) for colour in colours.values()]
    figure.legend(patches, list(colours), loc="outside lower center", ncols=4)
    return figure
