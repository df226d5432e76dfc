"""Section 4: the ratio h* = h/S of a falling hazard, and whether it is a hazard. Figure 4."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Heading, Table, Text
from bathtub.families.discrete import discrete_waring
from bathtub.families.laws.discretised import Discretised
from bathtub.families.shapes.survival_ratio import survival_ratio
from bathtub.papers.nair import figures
from bathtub.papers.sources import Sources
from bathtub.papers.views import DW

_CELLS = 10_000
# The first pair (a, b) is the paper's. It gives no (q, β) for Figure 4.
_WARING = ((1.32, 0.46), (3.0, 2.1))
_WEIBULL = ((0.9, 0.5), (0.8, 0.5), (0.9, 0.65))


def waring(a: float, b: float) -> Discretised:
    return discrete_waring(shape=a - b, scale=b).on_cells("floor")


def waring_change_point(a: float, b: float) -> float:
    return (a * b + b - a**2) / (a - b - 1)


def section(sources: Sources) -> tuple[list[Block], str]:
    """The blocks, and the finding."""
    warings = {f"a = {a}, b = {b}": waring(a, b) for a, b in _WARING}
    weibulls = {f"q = {q}, β = {beta}": DW.distribution(q=q, beta=beta) for q, beta in _WEIBULL}
    rows = [
        (model, name, "h" + "*" * times, found.shape.name, turn, found.breach, found.beyond or np.nan)
        for model, laws in (("Waring", warings), ("DW", weibulls))
        for name, law in laws.items()
        for times in (1, 2)
        for found in [survival_ratio(law, _CELLS, times)]
        for turn in [next(iter(found.shape.change_points), np.nan)]
    ]
    columns = ["model", "parameters", "ratio", "shape", "turns at", "first above 1", "share still alive"]
    frame = pd.DataFrame(rows, columns=columns).astype({"first above 1": float})
    once = [{name: survival_ratio(law, _CELLS) for name, law in laws.items()} for laws in (warings, weibulls)]

    own, turning = next(iter(once[0].values())), waring_change_point(*_WARING[0])
    sources.audit.check("example_4.1", "change point", turning)
    finding = (
        f"The ratio h/S of Example 4.1 is not a hazard: it exceeds 1 from x = {own.breach} and peaks at "
        f"{own.ratio.max():.2f}. The condition h ≤ S has to be checked for each choice of parameters."
    )
    blocks: list[Block] = [
        Heading("Dividing a falling hazard by its survival"),
        "While S is near 1 the ratio h* = h/S falls with h; later the shrinking S may lift it. The step can be "
        "repeated to give h**. Example 4.1 applies it to the Waring distribution, h(x) = (a − b) / (a + x), where the "
        f"steps of h* change sign at x₀ = {turning:.3f}.",
        Text(finding, "caution"),
        figures.ratios(
            "example_4_1", "The ratio for the Waring: the paper's values, and a valid pair.", once[0], 30, _CELLS
        ),
        "Example 4.2 applies it to the discrete Weibull. There S falls faster than any power, so the ratio passes 1 "
        "sooner or later for all q and β. If the support is ended at that cell the result is a proper distribution, "
        "and it can be a bathtub. The table shows how few units may be left by then.",
        figures.ratios(
            "figure_4",
            "The ratio for the discrete Weibull. The paper states no values; these are ours.",
            once[1],
            150,
            _CELLS,
        ),
        Table(
            "ratio_condition",
            f"The condition h ≤ S on the first {_CELLS:,} cells. The shape is that up to the first value above 1. "
            "No share is given where there is no such value, or where the share is too small to represent.",
            frame,
        ),
    ]
    return blocks, finding
