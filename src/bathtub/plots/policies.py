"""What burn-in and planned replacement are expected to gain at each age, across the plausible laws."""

import pandas as pd
from matplotlib.figure import Figure

from bathtub.plots.curves import age_label, band, fitted, own
from bathtub.plots.style import BAND, literal, panels, styled


@styled
def policy_curves(points: pd.DataFrame, unit: str = "") -> Figure:
    """A dot marks the best choice, where that is to do something. Ages beyond the data are shaded."""
    labels = {
        "burn_in": ("Burn-in", literal(f"Burn-in time ({unit})" if unit else "Burn-in time"), "Gain (%)"),
        "replacement": ("Planned replacement", age_label(unit), "Saving on running to failure (%)"),
    }
    shown = [panel for panel in labels if (points["panel"] == panel).any()]
    figure, all_axes = panels(len(shown), height=2.7)
    oldest = own(points, "oldest")["x"].iloc[0]
    for axes, panel in zip(all_axes, shown, strict=True):
        for curve, look in fitted(points, panel):
            axes.plot(curve["x"], curve["y"], **look)
            band(axes, curve, look["color"], alpha=0.18)
            # Replacing a new unit wastes everything, and that cliff must not flatten the rest.
            top = max(1.15 * curve["upper"].max(), 5)
            axes.set(xlim=(curve["x"].min(), curve["x"].max()), ylim=(-max(top, -1.1 * curve["lower"].iloc[-1]), top))
            if curve["x"].max() > 1.01 * oldest:
                axes.axvspan(oldest, curve["x"].max(), color=BAND, alpha=0.5, linewidth=0, zorder=0)
        for best, look in fitted(points, f"best_{panel}"):
            axes.plot(best["x"], best["y"], "o", color=look["color"], markersize=6, zorder=5, clip_on=False)
        axes.axhline(0, color="#888888", linewidth=0.7)
        axes.set(**dict(zip(("title", "xlabel", "ylabel"), labels[panel], strict=True)))
    return figure
