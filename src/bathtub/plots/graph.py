"""A small directed graph, drawn from left to right."""

from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter

from matplotlib.figure import Figure

from bathtub.plots.style import INK, PALETTE, panels, styled


@styled
def flow_chart(sources: Mapping[str, Sequence[str]]) -> Figure:
    """`sources` maps each node to the nodes that feed it. An arrow that a longer path implies is left out."""
    depth: dict[str, int] = {}
    ancestors: dict[str, set[str]] = {}
    for node in TopologicalSorter(sources).static_order():
        depth[node] = max((depth[source] + 1 for source in sources[node]), default=0)
        ancestors[node] = set(sources[node]).union(*(ancestors[source] for source in sources[node]))
    direct = {
        node: [source for source in feeding if not any(source in ancestors[other] for other in feeding)]
        for node, feeding in sources.items()
    }
    places = _places(direct, depth)
    rows = 1 - min(row for _, row in places.values())
    figure, (axes,) = panels(height=0.2 + 0.4 * rows)
    box = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": PALETTE[0]}
    for node, place in places.items():
        axes.text(*place, node, ha="center", va="center", bbox=box, fontsize=8, zorder=3)
    labels = dict(zip(places, axes.texts, strict=True))
    for node, feeding in direct.items():
        for source in feeding:
            # From the right side of one box to the left side of the next.
            axes.annotate(
                "",
                (-0.08, 0.5),
                (1.08, 0.5),
                xycoords=labels[node],
                textcoords=labels[source],
                arrowprops={"arrowstyle": "-|>", "color": INK, "linewidth": 0.6},
            )
    axes.set(xlim=(-0.5, max(depth.values()) + 0.4), ylim=(0.5 - rows, 0.5))
    axes.set_axis_off()
    return figure


def _places(sources: Mapping[str, Sequence[str]], depth: Mapping[str, int]) -> dict[str, tuple[int, float]]:
    """Each node's column and height. It stands just before the first node that it feeds, and as near as there is room
    to the highest of those."""
    last = max(depth.values())
    fed = {node: [other for other in sources if node in sources[other]] for node in sources}
    columns: dict[str, int] = {}
    for node in sorted(sources, key=lambda node: -depth[node]):
        columns[node] = min((columns[other] - 1 for other in fed[node]), default=last)
    rows: dict[str, float] = {}
    for column in range(last - 1, -1, -1):
        free = 0.0
        for node in (node for node in sources if columns[node] == column):
            wanted = [rows[other] for other in fed[node] if other in rows]
            rows[node] = max(free, min(wanted, default=0.0))
            free = rows[node] + 1
    middle = max(rows.values(), default=0.0) / 2
    return {node: (columns[node], -rows.get(node, middle)) for node in sources}
