"""Figures as files, each drawn from the stored table of its name."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from bathtub.analysis.contents import Numbers, named
from bathtub.exhibits.store import picture
from bathtub.exhibits.tables import to_csv
from bathtub.plots.style import panels, styled

_NOTHING = "These data give no such figure."


def figures(numbers: Numbers, unit: str) -> dict[str, bytes]:
    """The files of a data set's figures, by name."""
    plots = {name: plot for section in named(numbers["sections"]) for name, plot in section.figures.items()}
    return drawn(numbers, plots, ["svg"], unit or numbers.get("unit", ""))


def drawn(numbers: Numbers, plots: Mapping[str, str], formats: Sequence[str], *arguments: Any) -> dict[str, bytes]:
    """`plots` maps each figure's name to its "module.function" in `plots/`, which also gets the `arguments`."""
    files: dict[str, bytes] = {}
    for name, plot in plots.items():
        module, function = plot.rsplit(".", 1)
        draw = getattr(import_module(f"bathtub.plots.{module}"), function)
        table = numbers[name] if name in numbers else pd.DataFrame({"note": [_NOTHING]})
        figure = draw(table, *arguments) if name in numbers else _blank()
        files |= {f"{name}.{suffix}": picture(figure, suffix) for suffix in formats}
        files[f"{name}.csv"] = to_csv(table).encode()
    return files


@styled
def _blank() -> Figure:
    figure, (axes,) = panels(height=0.5)
    axes.text(0, 0.5, _NOTHING)
    axes.set_axis_off()
    return figure
