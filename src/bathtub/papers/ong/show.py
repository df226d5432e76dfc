"""The chapter, and the formulas to correct."""

import matplotlib.figure
import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.exhibits import Block, Chapter, Figure, Formula, Heading, Table, Tex, Text
from bathtub.exhibits.numbers import number
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.plots.style import BAND, INK, family_line, line, panels, styled

_LOMAX, _GAUSSIAN = ("beta", "alpha", "nu"), ("mu", "lambda")
CORRECTIONS = [
    (
        "Equation (1.2)",
        Tex(r"$g(\lambda) = \lambda^\alpha \beta^{\nu-1} e^{-\nu\beta} / \Gamma(\alpha)$"),
        Tex(r"$g(\lambda) = \beta^\alpha \lambda^{\alpha-1} e^{-\beta\lambda} / \Gamma(\alpha)$"),
    ),
    ("Introduction", Tex(r"the hazard decreases for $\nu > 1$"), Tex(r"for $\nu \le 1$")),
    ("Glaser's rule", Tex(r"$L = \lim_{t \to \infty} f(t)$"), Tex(r"$L = \lim_{t \to 0} f(t)$")),
    (
        "Proof of the theorem",
        Tex(r"$x_0 = \beta \sqrt{(\nu - 1) / (\sqrt{\alpha + \nu} - \sqrt{\nu - 1})}$"),
        Tex(r"$x_0 = \beta \sqrt{\nu - 1} / (\sqrt{\alpha + \nu} - \sqrt{\nu - 1})$"),
    ),
    ("The repair times", Tex("$0.5$ three times"), Tex("$0.5$ four times")),
]


def chapter(numbers: Numbers, audit: Audit) -> Chapter:
    times, dropped, families = numbers["times"], numbers["dropped"], numbers["families"]
    lomax, as_listed, gaussian = numbers["fits"].to_dict("records")
    for symbol in _LOMAX:
        slips = {f"The fit needs a further repair time of {dropped}, which the note does not list.": lomax[symbol]}
        audit.check("application", symbol, as_listed[symbol], slips=slips)
    shape = numbers["shapes"]["hazard"].iloc[0]
    audit.conclude("application", shape == "unimodal", f"The fitted hazard is {shape}.")
    audit.remark("figure_1", "The note gives no classes, so they are ours.")
    better, worse = sorted((lomax, gaussian), key=lambda each: each["AIC"])
    finding = (
        f"On Ong and Ong's repair times the {better['law']} is ahead of the {worse['law']} by "
        f"{worse['AIC'] - better['AIC']:.1f} in AIC: log-likelihood {number(better['loglik'], 5)} with "
        f"{families[better['law']]['parameters']} parameters, against {number(worse['loglik'], 5)} with "
        f"{families[worse['law']]['parameters']}."
    )
    least, most = numbers["hazard ratio"]
    blocks: list[Block] = [
        "S. H. Ong and E. K. Ong, A note on the generalised Lomax distribution as a lifetime model.",
        "The note shows that this density has a hazard that either falls, or rises and then falls. It fits the law to "
        "the repair times of an airborne transceiver, and sets it beside the inverse Gaussian.",
        Formula(r"f(x) = \frac{\beta^\alpha x^{\nu - 1}}{B(\nu, \alpha) (\beta + x)^{\alpha + \nu}}"),
        Heading("The fit"),
        f"The data file has {len(times)} repair times. The note's own list, in our copy, has one {dropped} fewer. That "
        "moves the estimates, so both fits are given.",
        Table(
            "fits",
            "Maximum likelihood fits. Only rows with the same number of repairs can be compared.",
            numbers["fits"],
            {"loglik": ".2f", "AIC": ".2f", "K-S": ".3f"},
            {"loglik": "log-likelihood", **{symbol: Tex(f"$\\{symbol}$") for symbol in (*_LOMAX, *_GAUSSIAN)}},
        ),
        Figure(
            "figure_1",
            "The repair times as a frequency curve, and the fitted generalised Lomax density. The note does not give "
            "its classes; these are equally wide in the logarithm of time.",
            "A histogram of the repair times with its frequency curve, and the fitted density over it.",
            _density(numbers["densities"], times, families),
            numbers["densities"],
        ),
        "The note judges the two laws alike from their hazards. Over the range of the data, the generalised Lomax's "
        f"is from {least:.2f} to {most:.2f} times the inverse Gaussian's.",
        Figure(
            "figure_2",
            "The two fitted hazards. The ticks mark the repair times.",
            "The hazards of the fitted generalised Lomax and inverse Gaussian against repair time.",
            _hazards(numbers["hazards"], times, families),
            numbers["hazards"],
        ),
        Text(finding, "answer"),
        Heading("Glaser's rule"),
        Tex(
            r"The proof reads the hazard's shape from $\eta = -f'/f$, which needs no integral. The hazard rises while "
            r"it is above $\eta$ and falls while it is below, so it turns where the two cross, not where $\eta$ does."
        ),
        Table(
            "shapes",
            Tex(r"The shape of $\eta$ and of the hazard, and the repair time in hours at which each turns."),
            numbers["shapes"],
            headers={"eta": Tex(r"$\eta$"), "eta turns at": Tex(r"$\eta$ turns at")},
        ),
        Figure(
            "glaser",
            Tex(r"Glaser's $\eta$ and the hazard of each fitted law. Dots mark their turns."),
            "For each law, the curves of eta and of the hazard, which cross at the hazard's turn.",
            _glaser(numbers["glaser"]),
            numbers["glaser"],
        ),
        Heading("Corrections"),
        Table(
            "corrections",
            "Our copy of the text was extracted from a PDF, so any of these may be the extraction's fault.",
            pd.DataFrame(CORRECTIONS, columns=["where", "as printed", "corrected"]),
        ),
    ]
    return Chapter("Ong and Ong: the generalised Lomax", [finding], blocks)


@styled
def _density(densities: pd.DataFrame, times: Array, families: Numbers) -> matplotlib.figure.Figure:
    figure, row = panels(2, sharey=True)
    (_, bars), (_, tops), (label, fitted) = densities.groupby("series", sort=False)
    ranges = {"(a) All repairs": times[-1], "(b) The shortest three quarters": np.quantile(times, 0.75)}
    for axes, (title, last) in zip(row, ranges.items(), strict=True):
        axes.stairs(bars["density"].iloc[:-1], bars["time"], fill=True, color=BAND, label="histogram")
        axes.plot(tops["time"], tops["density"], "o-", color=INK, lw=0.9, label="frequency curve")
        axes.plot(fitted["time"], fitted["density"], **family_line(families[label]["name"]), label=label)
        axes.set(title=title, xlabel="Repair time (hours)", xlim=(0, last))
    row[0].set(ylabel="Density (per hour)", ylim=(0, None))
    row[0].legend()
    return figure


@styled
def _hazards(hazards: pd.DataFrame, times: Array, families: Numbers) -> matplotlib.figure.Figure:
    figure, (axes,) = panels()
    for label, family in families.items():
        axes.plot(hazards["time"], hazards[label], **family_line(family["name"]), label=label)
    axes.plot(times, np.zeros(len(times)), marker=2, ms=6, ls="", color=INK)
    axes.set(xlabel="Repair time (hours)", ylabel="Hazard (per hour)", xlim=(0, hazards["time"].max()), ylim=(0, None))
    axes.legend()
    return figure


@styled
def _glaser(curves: pd.DataFrame) -> matplotlib.figure.Figure:
    figure, row = panels(curves["law"].nunique(), sharey=True)
    for axes, (law, own) in zip(row, curves.groupby("law", sort=False), strict=True):
        for i, (label, curve) in enumerate(own.groupby("curve", sort=False)):
            turns = curve[curve["turn"]]
            axes.plot(curve["time"], curve["rate"], **line(i), label=label)
            axes.plot(turns["time"], turns["rate"], "o", ms=5, color=line(i)["color"])
        axes.set(title=law, xlabel="Repair time (hours)", xlim=(0, own["time"].max()))
    row[0].set(ylabel="Rate (per hour)", ylim=(0, 1.1 * curves["rate"].max()))
    row[-1].legend()
    return figure
