"""A small directed graph, drawn from left to right."""

from collections import Counter
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter

from matplotlib.figure import Figure

from bathtub.plots.style import INK, PALETTE, panels, styled


@styled
def flow_chart(sources: Mapping[str, Sequence[str]]) -> Figure:
    """`sources` maps each node to the nodes that feed it."""
    depth: dict[str, int] = {}
    for node in TopologicalSorter(sources).static_order():
        depth[node] = max((depth[source] + 1 for source in sources[node]), default=0)
    taken: Counter[int] = Counter()
    places = {}
    for node in sources:
        # Columns are staggered, so that a long arrow passes clear of the nodes between.
        places[node] = (depth[node], -taken[depth[node]] + 0.5 * (depth[node] % 2) - 0.12 * depth[node] ** 1.5)
        taken[depth[node]] += 1
    figure, (axes,) = panels(height=0.9 + 0.6 * max(taken.values()))
    box = {"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": PALETTE[0]}
    labels = {
        node: axes.text(*place, node, ha="center", va="center", bbox=box, zorder=3) for node, place in places.items()
    }
    for node, feeding in sources.items():
        for source in feeding:
            arrow = {"arrowstyle": "-|>", "color": INK, "linewidth": 0.6, "patchA": labels[source].get_bbox_patch()}
            arrow["patchB"] = labels[node].get_bbox_patch()
            if depth[node] - depth[source] > 1 and any(source in sources[other] for other in feeding):
                arrow["connectionstyle"] = "arc3,rad=0.12"
            axes.annotate("", places[node], places[source], arrowprops=arrow, zorder=4)
    heights = [place[1] for place in places.values()]
    axes.set(xlim=(-0.5, max(depth.values()) + 0.5), ylim=(min(heights) - 0.4, max(heights) + 0.4))
    axes.set_axis_off()
    return figure
