"""Table 3 and Figures 4 and 5: Wald intervals, slices and profiles of the likelihood, and its regions."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Picture
from scipy.special import ndtri

from bathtub.arrays import Array
from bathtub.exhibits import Block, Figure, Table, Tex, Text
from bathtub.inference.fit import Fit
from bathtub.inference.regions import bounds_at, relative_loglik
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.symbols import in_paper, symbol
from bathtub.papers.views import DTPBT
from bathtub.plots.style import INK, PALETTE, line, panels, styled

_SHARE = 0.147
_Z = float(ndtri(0.975))
_NO_ERROR = "Neither the standard error from the observed information nor the one printed in Table 2 gives it."
_PARTS = ("lower", "upper", "width")
_HEADERS = {f"{p}_{part}": f"{symbol(p)} {part}" for p in DTPBT.names for part in _PARTS}


def section(fits: Mapping[str, Fit], audit: Audit) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    audit.check("section_5", "likelihood level in per cent", 100 * np.exp(-(_Z**2) / 2))
    drop = np.array([-np.log(_SHARE)])
    rows = []
    for name, result in fits.items():
        centre, errors = in_paper(result.values), np.array(list(DTPBT.standard_errors(result).values()))
        stated = np.array([audit.printed("table_2", f"{name} DTPBT {p} se") for p in DTPBT.names])
        found = {
            "Wald": _wald(centre, errors),
            "slice": _with_width(_bounds(result, drop, profiled=False)[0]),
            "profile": _with_width(_bounds(result, drop, profiled=True)[0]),
        }
        rows += [(name, method, *values) for method, values in found.items()]
        for column, wald, slipped, cut, profile in zip(
            _HEADERS, found["Wald"], _wald(centre, stated), found["slice"], found["profile"], strict=True
        ):
            label = column.replace("_", " ")
            slip = {"The standard error printed in Table 2 is used.": slipped}
            audit.check("table_3", f"{name} asymptotic {label}", wald, slips=slip, tried=_NO_ERROR)
            slip = {"The other parameter is held at its estimate: a slice, not the profile of section 4.1.": cut}
            tried = f"Neither the profile nor the slice, {cut:.5f}, gives it."
            audit.check("table_3", f"{name} LI {label}", profile, slips=slip, tried=tried)
    table = pd.DataFrame(rows, columns=["data", "method", *_HEADERS])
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
            _curves(fits),
        ),
        Figure(
            "figure_5",
            Tex(r"Likelihood regions for $(q, \beta)$, at levels of our choice. The cross spans the two slices."),
            "Slanted, curved contours around the estimate, for each data set.",
            _regions(fits),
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


def _bounds(result: Fit, drops: Array, profiled: bool) -> Array:
    """For each drop, the two bounds of q and those of β."""
    return np.sort(in_paper(bounds_at(result, drops, profiled).swapaxes(1, 2)).swapaxes(1, 2))


def _wald(centre: Array, errors: Array) -> Array:
    return _with_width(np.clip(centre[:, None] + _Z * errors[:, None] * [-1, 1], 0, np.array([[1], [np.inf]])))


def _with_width(bounds: Array) -> Array:
    return np.column_stack((bounds, np.diff(bounds))).ravel()


@styled
def _curves(fits: Mapping[str, Fit]) -> Picture:
    figure, grid = panels(2, len(fits), height=2.2, sharey=True)
    drops = np.linspace(0.05, 2.1, 30) ** 2
    for row, (name, result) in enumerate(fits.items()):
        curves = {"slice": _bounds(result, drops, profiled=False), "profile": _bounds(result, drops, profiled=True)}
        for i, axes in enumerate(grid[2 * row : 2 * row + 2]):
            for j, (label, ends) in enumerate(curves.items()):
                x, y = np.append(ends[::-1, i, 0], ends[:, i, 1]), -np.append(drops[::-1], drops)
                axes.plot(x, y, label=label, **line(1 - j))
            axes.axhline(np.log(_SHARE), color=INK, linewidth=0.6)
            axes.set(title=f"{name} data", xlabel=symbol(DTPBT.names[i]), ylabel="" if i else "log relative likelihood")
    grid[0].legend(loc="upper left")
    return figure


@styled
def _regions(fits: Mapping[str, Fit]) -> Picture:
    figure, grid = panels(len(fits), height=3.0)
    shares = (0.01, 0.05, _SHARE, 0.5)
    for axes, (name, result) in zip(grid, fits.items(), strict=True):
        low, high = np.clip(bounds_at(result, np.array([5.5]))[0], 1e-12, 1e3).T
        values = np.stack(np.meshgrid(np.geomspace(low[0], high[0], 90), np.linspace(low[1], high[1], 90)), axis=-1)
        q, beta = np.moveaxis(in_paper(values), -1, 0)
        heights = np.maximum(relative_loglik(result, values), -50)
        for i, share in enumerate(shares):
            axes.contour(q, beta, heights, [np.log(share)], colors=PALETTE[i], linestyles=[line(i)["linestyle"]])
            axes.plot([], [], label=f"{100 * share:g}%", **line(i))
        centre, cuts = in_paper(result.values), _bounds(result, np.array([-np.log(_SHARE)]), profiled=False)[0]
        axes.plot(cuts[0], [centre[1]] * 2, [centre[0]] * 2, cuts[1], color=INK, linewidth=0.9)
        axes.set(title=f"{name} data", xlabel="q", ylabel="β")
    grid[0].legend(loc="upper left")
    return figure
