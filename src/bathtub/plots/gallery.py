"""What a family can look like: its curves at some values of the parameters, and a map of its hazard's shape."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter

from bathtub.arrays import Array, quietly
from bathtub.families.laws.discretised import Discretised
from bathtub.families.shapes.shape_map import INVALID, ShapeMap
from bathtub.plots.style import BAND, INK, PALETTE, line, literal, panels, styled

_SHAPES = ("increasing", "bathtub", "unimodal", "roller-coaster", "constant", "decreasing")
_COLOURS = {name: 0.35 + 0.65 * np.array(to_rgb(colour)) for name, colour in zip(_SHAPES, PALETTE, strict=False)}
_COLOURS |= {"decreasing": np.array(to_rgb("#F0E442")), INVALID: np.array(to_rgb(BAND))}


@styled
@quietly
def gallery(laws: Sequence[Any], labels: Sequence[str]) -> Figure:
    """The hazard, density and survival of each law. Ages are logarithmic if the laws live on unlike scales."""
    figure, grid = panels(3, height=2.4 + 0.18 * len(laws))
    discrete = isinstance(laws[0], Discretised)
    spans = np.array([law.ppf(law.cdf(1e12 if discrete else np.inf) * np.array([0.02, 0.5, 0.98])) for law in laws])
    spread = not discrete and spans[:, 2].max() > 25 * spans[:, 1].min()
    tops: list[list[float]] = [[], []]
    for i, (law, label) in enumerate(zip(laws, labels, strict=True)):
        last = min(spans[:, 2].max(), float(law.ppf(0.9999)))
        ages = np.geomspace(spans[:, 0].min(), last, 240) if spread else np.linspace(0, last, 241)[1:]
        ages = np.unique(np.round(np.linspace(law.first, last, 240))) if discrete else ages
        curves = law.hazard(ages), law.pmf(ages) if discrete else law.pdf(ages), law.sf(ages)
        for axes, curve in zip(grid, curves, strict=True):
            marker = "o" if discrete and len(ages) < 40 else ""
            axes.plot(ages, curve, marker=marker, label=literal(label) if axes is grid[0] else None, **line(i))
        # A pole at 0, or the hazard of the last few survivors, would flatten the rest.
        body = (curves[2] < 0.92) & (curves[2] > 0.03) | discrete
        for top, curve in zip(tops, curves, strict=False):
            top.append(curve[body & np.isfinite(curve)].max(initial=1e-300))
    for axes, name in zip(grid, ("hazard", "probability" if discrete else "density", "survival"), strict=True):
        axes.set(xlabel="age (cells)" if discrete else "age", ylabel=name, xscale="log" if spread else "linear")
    for axes, top in zip(grid, tops, strict=False):
        if spread:
            axes.set(yscale="log", ylim=(max(axes.get_ylim()[0], 1e-3 * min(top)), 5 * max(top)))
        else:
            axes.set_ylim(0, 1.25 * max(top))
    figure.legend(loc="outside lower center")
    return figure


@styled
def shape_regions(maps: Sequence[ShapeMap], points: Mapping[str, Array]) -> Figure:
    """A panel for each map. `points` gives each parameter's value in the sets that are marked."""
    figure, grid = panels(len(maps), height=2.9)
    for axes, part in zip(grid, maps, strict=True):
        x, y = (*part.values, np.array([0.25, 0.75]))[:2]
        scales = ["log" if p.lower == 0 and p.upper == np.inf else "linear" for p in part.parameters] + ["linear"]
        shapes = np.broadcast_to(part.shapes, (len(y), len(x)))
        for name in np.unique(shapes):
            axes.contourf(x, y, shapes == name, [0.45, 1.5], colors=[_COLOURS[name]])
        places = [points[parameter.name] for parameter in part.parameters]
        for number, place in enumerate(zip(places[0], (*places, 0 * places[0] + 0.5)[1], strict=True), 1):
            axes.plot(*place, "o", color=INK)
            axes.annotate(str(number), place, xytext=(3, 3), textcoords="offset points")
        names = [literal(parameter.name) for parameter in part.parameters] + [""]
        axes.set(xlabel=names[0], ylabel=names[1], xscale=scales[0], yscale=scales[1])
        for axis, values in ((axes.xaxis, x), (axes.yaxis, y)):
            if axis.get_scale() == "log" and values[-1] < 300 * values[0]:
                axis.set_major_locator(LogLocator(subs=(1, 3)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())
        axes.yaxis.set_visible(len(places) > 1)
    met = [name for name in _COLOURS if any((part.shapes == name).any() for part in maps)]
    figure.legend([Patch(color=tuple(_COLOURS[name])) for name in met], met, loc="outside lower center", ncols=4)
    return figure
