"""Warranty returns by period: those counted, and those to come."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bathtub.plots.style import HEADLINE_COLOUR, literal, panels, styled

_MOST_LABELS = 12
# The axis goes no higher than this many times the tallest bar. A limit beyond that runs off the top.
_HEADROOM = 3.0


@styled
def returns_by_period(points: pd.DataFrame, unit: str = "") -> Figure:
    figure, (axes,) = panels(height=3.0)
    seen = points["seen"].to_numpy(dtype=bool)
    place, coming = np.arange(len(points)), points[~seen]
    if seen.any():
        axes.bar(place[seen], points["returns"][seen], color="#999999", label="counted")
    axes.bar(place[~seen], coming["returns"], color=HEADLINE_COLOUR, alpha=0.45, label="expected")
    axes.vlines(
        place[~seen], coming["lower"], coming["upper"], color=HEADLINE_COLOUR, linewidth=1.2, label="95% limits"
    )
    labelled = place[:: -(-len(place) // _MOST_LABELS)]
    names = [literal(str(name)) for name in points["period"].iloc[labelled]]
    axes.set_xticks(labelled, names, rotation=30, horizontalalignment="right", rotation_mode="anchor")
    top = min(max(coming["upper"].max(), points["returns"].max()), _HEADROOM * points["returns"].max())
    axes.set(ylabel="Returns", ylim=(0, 1.05 * max(top, 1)))
    figure.legend(loc="outside lower center", ncols=3)
    return figure
