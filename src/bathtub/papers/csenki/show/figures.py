"""The Markov chain, and the sampling distribution of the estimates."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch, FancyBboxPatch

from bathtub.plots.style import INK, PALETTE, line, panels, styled

_RADIUS, _DROP = 0.29, 1.9


@styled
def chain(transitions: pd.DataFrame) -> Figure:
    """An arrow for each row. The last state absorbs."""
    failed = int(transitions["to"].max())
    figure, (axes,) = panels(height=1.65)

    def arrow(
        start: tuple[float, float], end: tuple[float, float], chance: float, colour: str, bend: float = 0
    ) -> None:
        shape: dict[str, Any] = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}", "shrinkA": 0, "shrinkB": 1}
        axes.add_patch(FancyArrowPatch(start, end, mutation_scale=6, lw=0.3 + 1.3 * chance, color=colour, **shape))

    for state in range(failed):
        axes.add_patch(Circle((state, 0), _RADIUS, facecolor="white", edgecolor=INK, lw=0.8))
        axes.text(state, -0.02, str(state), ha="center", va="center", size=7)
    axes.add_patch(FancyBboxPatch((0, -_DROP - 0.55), failed - 1, 0.3, "round,pad=0.25", fc="#F2F2F2", ec=INK, lw=0.8))
    axes.text((failed - 1) / 2, -_DROP - 0.42, f"{failed}: failed", ha="center", va="center")
    for source, target, chance in transitions.itertuples(index=False):
        label = f"{chance:.2f}".removeprefix("0").replace("1.00", "1")
        if source == failed:
            arrow((failed - 0.75, -_DROP - 0.15), (failed - 0.75, -_DROP - 0.65), chance, INK, bend=-2.2)
            axes.text(failed, -_DROP - 0.42, label, va="center", size=7.5)
        elif target == failed:
            arrow((source, -_RADIUS), (source, -_DROP), chance, PALETTE[1])
            axes.text(source + 0.1, -_DROP / 2 - 0.1, label, va="center", size=7.5, color=PALETTE[1])
        else:
            arrow((source + _RADIUS, 0), (target - _RADIUS, 0), chance, PALETTE[0])
            axes.text((source + target) / 2, 0.42, label, ha="center", size=7.5, color=PALETTE[0])
    axes.text(-0.3, 1.1, "Chance of reaching the next age", color=PALETTE[0])
    axes.text(failed + 0.3, 1.1, "Chance of failing at this age", color=PALETTE[1], ha="right")
    axes.set(xlim=(-0.4, failed + 0.4), ylim=(-_DROP - 0.95, 1.6), aspect="equal")
    axes.set_axis_off()
    return figure


@styled
def funnels(spread: pd.DataFrame) -> Figure:
    figure, row = panels(spread["coefficient"].nunique())
    for i, (axes, (_, own)) in enumerate(zip(row, spread.groupby("coefficient"), strict=True)):
        sizes = own["size"].tolist()
        axes.fill_between(sizes, own["0.05%"], own["99.95%"], color="#E8E8E8", lw=0, label="central 99.9%")
        axes.fill_between(sizes, own["2.5%"], own["97.5%"], color="#C4C4C4", lw=0, label="central 95%")
        axes.axhline(own["truth"].iloc[0], **line(0), lw=1, label="true value")
        axes.plot(sizes, own["printed"], "o", color=INK, label="printed in Table 1")
        axes.set(xscale="log", xlabel="Sample size", ylabel=f"Estimate of $a_{i}$")
        axes.set_xticks(sizes[::2], [f"{size:,}" for size in sizes[::2]])
        axes.minorticks_off()
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure
