"""What burn-in and planned replacement gain at each age, under the leading models."""

import pandas as pd
from matplotlib.figure import Figure

from bathtub.plots.curves import age_label, fitted, own
from bathtub.plots.style import BAND, literal, panels, styled


@styled
def policy_curves(points: pd.DataFrame, unit: str = "") -> Figure:
    """A dot marks each model's best choice, where that is to do something. Ages beyond the data are shaded."""
    figure, (left, right) = panels(2, height=3.0)
    mission = (points["panel"] == "mission_reliability").any()
    for curve, look in fitted(points, "mission_reliability" if mission else "mean_residual_life"):
        left.plot(curve["x"], curve["y"], **look)
    for curve, look in fitted(points, "cost"):
        right.plot(curve["x"], curve["y"].clip(upper=1000), **look | {"label": None})
    for axes, panel in ((left, "best_burn_in"), (right, "best_replacement")):
        for best, look in fitted(points, panel):
            axes.plot(best["x"], best["y"], "o", color=look["color"], markersize=5, zorder=5)
    oldest, last = own(points, "oldest")["x"].iloc[0], points["x"][points["panel"] == "cost"].max()
    if last > oldest:
        right.axvspan(oldest, last, color=BAND, alpha=0.5, linewidth=0)
    right.axhline(100, color="#888888", linewidth=0.7)
    in_unit = literal(f" ({unit})") if unit else ""
    merit = "Reliability for the mission" if mission else f"Mean residual life{in_unit}"
    left.set(title="Burn-in", xlabel=f"Burn-in time{in_unit}", ylabel=merit)
    left.ticklabel_format(axis="y", useOffset=False)
    right.set(
        title="Planned replacement", xlabel=age_label(unit), ylabel="Cost (% of running to failure)", ylim=(0, 200)
    )
    figure.legend(loc="outside lower center", ncols=4)
    return figure
