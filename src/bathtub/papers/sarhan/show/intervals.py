"""Table 3 and Figures 4 and 5: Wald intervals, slices and profiles of the likelihood, and its regions."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Picture

from bathtub.exhibits import Block, Figure, Table, Tex, Text
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.show.comparison import FORWARD
from bathtub.papers.sarhan.show.symbols import PARAMETERS, symbol
from bathtub.plots.style import INK, line, panels, styled

_SLICE = "The other parameter is held at its estimate: a slice, not the profile of section 4.1."
_STOP = "The estimate is where the forward-difference gradient of R's nlm vanishes."
_PARTS = ("lower", "upper", "width")
_HEADERS = {f"{p}_{part}": f"{symbol(p)} {part}" for p in PARAMETERS for part in _PARTS}


def section(numbers: Numbers, audit: Audit) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    audit.check("section_5", "likelihood level in per cent", 100 * numbers["share for 95%"])
    intervals = numbers["intervals"]
    _check(intervals, audit)
    table = intervals[intervals["method"].isin(["Wald", "slice", "profile"])]
    widths = {method: part[["q_width", "beta_width"]].to_numpy() for method, part in table.groupby("method")}
    cut, whole = (widths[method] / widths["Wald"] for method in ("slice", "profile"))
    finding = (
        f"Sarhan's likelihood intervals are {cut.min():.0%} to {cut.max():.0%} as wide as Wald's only because they "
        f"hold the other parameter fixed; true profile intervals are {whole.min():.0%} to {whole.max():.0%} as wide."
    )
    narrower = f"The paper finds likelihood intervals narrower than Wald's; profiles are {whole.min():.0%} to "
    audit.conclude("table_3", whole.max() < 1, f"{narrower}{whole.max():.0%} as wide.")
    audit.remark("figure_4", "Drawn as slices, which the paper's intervals follow, and as profiles.")
    audit.remark("figure_5", "The paper states no levels, so they are ours.")
    formats = dict.fromkeys(_HEADERS, ".4f")
    return finding, [
        "A likelihood interval holds the values at which the likelihood keeps 14.7% of its maximum, which matches 95% "
        "confidence if the other parameter is fitted afresh at each value. That curve is the profile. The printed "
        "intervals follow the slice instead, on which the other parameter stays at its estimate. The two estimates "
        "are correlated, as the slant of the regions in Figure 5 shows, so a slice falls too fast.",
        Figure(
            "figure_4",
            "The log relative likelihood of each parameter, as a slice and as a profile. The level line is 14.7%.",
            "Four panels, in each of which a narrow slice lies inside a wider profile.",
            _curves(numbers["curves"], numbers["share"]),
            numbers["curves"],
        ),
        Figure(
            "figure_5",
            Tex(
                r"Likelihood regions for $(q, \beta)$, at levels of our choice. The cross spans the two slices. "
                "The axis of $q$ is logarithmic in $1 - q$."
            ),
            "Slanted contours around the estimate, for each data set.",
            _regions(numbers["regions"], table[table["method"] == "slice"]),
            numbers["regions"],
        ),
        Table(
            "table_3",
            "95% Wald intervals, cut off at q = 1, and 14.7% likelihood intervals as the paper computes them.",
            table[table["method"] != "profile"],
            formats,
            _HEADERS,
        ),
        Table("table_3_profiles", "Table 3 with profile intervals beside the slices.", table, formats, _HEADERS),
        Text(finding, "answer"),
    ]


def _check(intervals: pd.DataFrame, audit: Audit) -> None:
    for name, rows in intervals.set_index("method").groupby("data"):
        for column in _HEADERS:
            label, found = column.replace("_", " "), rows[column]
            slips = {FORWARD: found["Wald by forward differences"], f"{FORWARD} {_STOP}": found["Wald where nlm stops"]}
            audit.check("table_3", f"{name} asymptotic {label}", found["Wald"], slips=slips)
            slips = {_SLICE: found["slice"], f"{_SLICE} {_STOP}": found["slice where nlm stops"]}
            tried = f"Nor does the slice, {found['slice']:.6f}."
            audit.check("table_3", f"{name} LI {label}", found["profile"], slips=slips, tried=tried)


@styled
def _curves(curves: pd.DataFrame, share: float) -> Picture:
    figure, grid = panels(2, curves["data"].nunique(), height=2.2, sharey=True)
    for axes, ((name, parameter), part) in zip(grid, curves.groupby(["data", "parameter"], sort=False), strict=True):
        for j, (label, curve) in enumerate(part.groupby("curve", sort=False)):
            axes.plot(curve["value"], curve["loglik"], label=label, **line(1 - j))
        axes.axhline(np.log(share), color=INK, linewidth=0.6)
        axes.set(title=f"{name} data", xlabel=symbol(parameter))
    for axes in grid[::2]:
        axes.set_ylabel("log relative likelihood")
    grid[0].legend(loc="upper left")
    return figure


@styled
def _regions(regions: pd.DataFrame, slices: pd.DataFrame) -> Picture:
    """Drawn against 1 − q on a reversed logarithmic axis, since on a plain one the contours crowd at q = 1."""
    figure, grid = panels(len(slices), height=3.0)
    for axes, cut in zip(grid, slices.itertuples(), strict=True):
        own = regions[regions["data"] == cut.data]
        for i, (share, outline) in enumerate(own[own["share"] < 1].groupby("share")):
            axes.plot(1 - outline["q"], outline["beta"], label=f"{100 * share:g}%", **line(i))
        q, beta = own.loc[own["share"] == 1, ["q", "beta"]].iloc[0]
        axes.plot([1 - cut.q_lower, 1 - cut.q_upper], [beta, beta], color=INK, linewidth=0.9)
        axes.plot([1 - q, 1 - q], [cut.beta_lower, cut.beta_upper], color=INK, linewidth=0.9)
        axes.set(title=f"{cut.data} data", xlabel="q", ylabel="β", xscale="log")
        least, most = axes.get_xlim()
        ticks = [tick for tick in (0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.0005) if least <= tick <= most]
        axes.set_xticks(ticks, [f"{1 - tick:g}" for tick in ticks])
        axes.minorticks_off()
        axes.invert_xaxis()
    grid[0].legend(loc="upper left")
    return figure
