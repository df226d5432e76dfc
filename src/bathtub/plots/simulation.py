"""How the error of each estimator falls with the sample size."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bathtub.plots.style import DASHES, PALETTE, literal, panels, styled

_MOST_COLUMNS = 4
_MARKERS = "os^D"


@styled
def error_curves(accuracy: pd.DataFrame) -> Figure:
    """A panel for each set and parameter of a simulation's `accuracy`; a colour for each estimator, and dashes for
    each share censored."""
    parameters, estimators, shares = (list(accuracy[key].unique()) for key in ("parameter", "estimator", "censoring"))
    sizes, parts = np.unique(accuracy["n"]), accuracy.groupby(["setting", "parameter"], sort=False)
    columns = len(parameters) if len(parameters) <= _MOST_COLUMNS else 3
    rows = -(-len(parts) // columns)
    figure, grid = panels(columns, rows, height=1.9 + 0.5 / rows)
    for axes, ((setting, parameter), part) in zip(grid, parts, strict=False):
        for (estimator, share), curve in part.groupby(["estimator", "censoring"], sort=False):
            i, j = estimators.index(estimator), shares.index(share)
            # Evenly spaced, and a little apart, so that the bars do not hide one another.
            x = sizes.searchsorted(curve["n"]) + 0.04 * (i - (len(estimators) - 1) / 2)
            middle, error = curve["median_error"].to_numpy(), curve["median_error_se"].to_numpy()
            label = f"{estimator}, {share:.0%} censored" if axes is grid[0] else None
            style = {"color": PALETTE[i], "linestyle": DASHES[j % len(DASHES)], "marker": _MARKERS[i % len(_MARKERS)]}
            axes.plot(x, middle, label=label, linewidth=1.1, markerfacecolor="white" if j else PALETTE[i], **style)
            axes.vlines(x, middle - error, middle + error, color=PALETTE[i], linewidth=0.7)
        axes.set(title=f"set {setting}: {literal(parameter)}", xlabel="sample size", ylim=(0, None))
        axes.set_xticks(range(len(sizes)), map(str, sizes))
        axes.yaxis.set_major_locator(MaxNLocator(4))
    for axes in grid[::columns]:
        axes.set_ylabel("median absolute error")
    for axes in grid[len(parts) :]:
        axes.set_visible(False)
    handles = sorted(grid[0].get_lines(), key=lambda handle: PALETTE.index(handle.get_color()))
    figure.legend(handles=handles, loc="outside lower center", ncols=len(estimators))
    return figure
