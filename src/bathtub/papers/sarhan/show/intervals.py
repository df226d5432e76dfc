"""Table 3 and Figures 4 and 5: Wald intervals, slices and profiles of the likelihood, and its regions."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Picture

from bathtub.exhibits import Block, Figure, Table, Tex, Text
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.show.symbols import PARAMETERS, symbol
from bathtub.plots.style import INK, line, panels, styled

_NO_ERROR = "Neither the standard error from the observed information nor the one printed in Table 2 gives it."
_PARTS = ("lower", "upper", "width")
_HEADERS = {f"{p}_{part}": f"{symbol(p)} {part}" for p in PARAMETERS for part in _PARTS}


def section(numbers: Numbers, audit: Audit) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    audit.check("section_5", "likelihood level in per cent", 100 * numbers["share for 95%"])
    intervals = numbers["intervals"]
    _check(intervals, audit)
    table = intervals[intervals["method"] != "the paper's Wald"]
    widths = {method: part[["q_width", "beta_width"]].to_numpy() for method, part in table.groupby("method")}
    cut, whole = (widths[method] / widths["Wald"] for method in ("slice", "profile"))
    finding = (
        f"Sarhan's likelihood intervals are {cut.min():.0%} to {cut.max():.0%} as wide as Wald's only because they "
        f"hold the other parameter fixed; true profile intervals are {whole.min():.0%} to {whole.max():.0%} as wide."
    )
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
            slip = {"The standard error printed in Table 2 is used.": found["the paper's Wald"]}
            audit.check("table_3", f"{name} asymptotic {label}", found["Wald"], slips=slip, tried=_NO_ERROR)
            slip = {
                "The other parameter is held at its estimate: a slice, not the profile of section 4.1.": found["slice"]
            }
            tried = f"Neither the profile nor the slice, {found['slice']:.5f}, gives it."
            audit.check("table_3", f"{name} LI {label}", found["profile"], slips=slip, tried=tried)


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
        ticks = [tick for tick in (0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0003) if least <= tick <= most]
        axes.set_xticks(ticks, [f"{1 - tick:g}" for tick in ticks])
        axes.minorticks_off()
        axes.invert_xaxis()
    grid[0].legend(loc="upper left")
    return figure
