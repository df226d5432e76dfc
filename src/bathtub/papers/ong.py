"""Ong and Ong: the generalised Lomax beside the inverse Gaussian, on repair times."""

import matplotlib.figure
import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.assess.distances import ks_distance
from bathtub.data import Lifetimes
from bathtub.exhibits import Block, Chapter, Figure, Formula, Heading, Table, Tex, Text
from bathtub.exhibits.numbers import number
from bathtub.families.catalogue import lookup
from bathtub.families.shapes.shape_rules import GlaserShape, eta, glaser_shape
from bathtub.inference.fit import Fit, fit
from bathtub.papers.sources import Sources
from bathtub.plots.style import BAND, INK, family_line, line, panels, styled

SYMBOLS = {"beta": "scale", "alpha": "tail", "nu": "shape"}
# The paper's list has this repair time once less than the data set that it cites.
DROPPED = 0.5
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


def reproduce(sources: Sources) -> Chapter:
    times = sources.times("transceiver")
    listed = np.delete(times, np.flatnonzero(times == DROPPED)[:1])
    lomax, gaussian = (fit(Lifetimes(times), lookup(name)) for name in ("generalised_lomax", "inverse_gaussian"))
    as_listed = fit(Lifetimes(listed), lomax.family)
    for symbol, name in SYMBOLS.items():
        slips = {f"With one {DROPPED} fewer, as the paper lists the data.": as_listed.params[name]}
        sources.audit.check("application", symbol, lomax.params[name], slips=slips)
    shapes = [glaser_shape(each.distribution) for each in (lomax, gaussian)]
    better, worse = sorted((lomax, gaussian), key=lambda each: each.aic)
    finding = (
        f"On Ong and Ong's repair times the {better.family.label} is ahead of the {worse.family.label} by "
        f"{worse.aic - better.aic:.1f} in AIC: log-likelihood {number(better.loglik, 5)} with {better.k} parameters, "
        f"against {number(worse.loglik, 5)} with {worse.k}."
    )
    ages = np.geomspace(times[0], times[-1], 300)
    ratio = lomax.distribution.hazard(ages) / gaussian.distribution.hazard(ages)
    blocks: list[Block] = [
        "S. H. Ong and E. K. Ong, A note on the generalised Lomax distribution as a lifetime model.",
        "The note shows that this density has a hazard that either falls, or rises and then falls. It fits the law to "
        "the repair times of an airborne transceiver, and sets it beside the inverse Gaussian.",
        Formula(r"f(x) = \frac{\beta^\alpha x^{\nu - 1}}{B(\nu, \alpha) (\beta + x)^{\alpha + \nu}}"),
        Heading("The fit"),
        f"The data file has {len(times)} repair times. The note's own list, in our copy, has one {DROPPED} fewer. That "
        "moves the estimates, so both fits are given.",
        _fits([lomax, as_listed, gaussian]),
        Figure(
            "figure_1",
            "The repair times as a frequency curve, and the fitted generalised Lomax density. The note does not give "
            "its classes; these are equally wide.",
            "A histogram of the repair times with its frequency curve, and the fitted density over it.",
            _density(times, lomax),
        ),
        "The note judges the two laws alike from their hazards. Over the range of the data, the generalised Lomax's "
        f"is from {ratio.min():.2f} to {ratio.max():.2f} times the inverse Gaussian's.",
        Figure(
            "figure_2",
            "The two fitted hazards. The ticks mark the repair times.",
            "The hazards of the fitted generalised Lomax and inverse Gaussian against repair time.",
            _hazards(times, [lomax, gaussian]),
        ),
        Text(finding, "answer"),
        Heading("Glaser's rule"),
        Tex(
            r"The proof reads the hazard's shape from $\eta = -f'/f$, which needs no integral. The hazard rises while "
            r"it is above $\eta$ and falls while it is below, so it turns where the two cross, not where $\eta$ does."
        ),
        _shapes([lomax, gaussian], shapes),
        Figure(
            "glaser",
            Tex(r"Glaser's $\eta$ and the hazard of each fitted law. Dots mark their turns."),
            "For each law, the curves of eta and of the hazard, which cross at the hazard's turn.",
            _glaser(times, [lomax, gaussian], shapes),
        ),
        Heading("Corrections"),
        Table(
            "corrections",
            "Our copy of the text was extracted from a PDF, so any of these may be the extraction's fault.",
            pd.DataFrame(CORRECTIONS, columns=["where", "as printed", "corrected"]),
        ),
    ]
    return Chapter("Ong and Ong: the generalised Lomax", [finding], blocks)


def _fits(fits: list[Fit]) -> Table:
    rows = []
    for each in fits:
        symbols = SYMBOLS if "tail" in each.params else {"mu": "mean", "lambda": "shape"}
        row = {"law": each.family.label, "n": each.data.n, **{s: each.params[name] for s, name in symbols.items()}}
        row |= {"loglik": each.loglik, "AIC": each.aic, "K-S": ks_distance(each.data, each.distribution)}
        rows.append(row | {"status": each.status})
    greek = [*SYMBOLS, "mu", "lambda"]
    return Table(
        "fits",
        "Maximum likelihood fits. Only rows with the same number of repairs can be compared.",
        pd.DataFrame(rows, columns=["law", "n", *greek, "loglik", "AIC", "K-S", "status"]),
        {"loglik": ".2f", "AIC": ".2f", "K-S": ".3f"},
        {"loglik": "log-likelihood", **{symbol: Tex(f"$\\{symbol}$") for symbol in greek}},
    )


def _shapes(fits: list[Fit], shapes: list[GlaserShape]) -> Table:
    rows = [
        (each.family.label, *(v for s in (shape.eta, shape.hazard) for v in (s.name, (*s.change_points, np.nan)[0])))
        for each, shape in zip(fits, shapes, strict=True)
    ]
    return Table(
        "shapes",
        Tex(r"The shape of $\eta$ and of the hazard, and the repair time in hours at which each turns."),
        pd.DataFrame(rows, columns=["law", "eta", "eta turns at", "hazard", "hazard turns at"]),
        headers={"eta": Tex(r"$\eta$"), "eta turns at": Tex(r"$\eta$ turns at")},
    )


def _ages(last: float) -> Array:
    """Closer together near 0, where the curves turn."""
    return last * np.linspace(0, 1, 301)[1:] ** 2


@styled
def _density(times: Array, lomax: Fit) -> matplotlib.figure.Figure:
    figure, (axes,) = panels()
    width = 10.0 ** np.round(np.log10(times[-1] / 25))
    heights, edges = np.histogram(times, width * np.arange(times[-1] // width + 2), density=True)
    ages = _ages(edges[-1])
    axes.stairs(heights, edges, fill=True, color=BAND, label="histogram")
    axes.plot(edges[:-1] + width / 2, heights, "o-", color=INK, lw=0.9, label="frequency curve")
    axes.plot(ages, lomax.distribution.continuous.pdf(ages), **family_line(lomax.family.name), label=lomax.family.label)
    axes.set(xlabel="Repair time (hours)", ylabel="Density (per hour)", xlim=(0, edges[-1]), ylim=(0, None))
    axes.legend()
    return figure


@styled
def _hazards(times: Array, fits: list[Fit]) -> matplotlib.figure.Figure:
    figure, (axes,) = panels()
    ages = _ages(1.02 * times[-1])
    for each in fits:
        axes.plot(ages, each.distribution.hazard(ages), **family_line(each.family.name), label=each.family.label)
    axes.plot(times, np.zeros(len(times)), marker=2, ms=6, ls="", color=INK)
    axes.set(xlabel="Repair time (hours)", ylabel="Hazard (per hour)", xlim=(0, ages[-1]), ylim=(0, None))
    axes.legend()
    return figure


@styled
def _glaser(times: Array, fits: list[Fit], shapes: list[GlaserShape]) -> matplotlib.figure.Figure:
    figure, row = panels(len(fits), sharey=True)
    ages, top = _ages(float(np.quantile(times, 0.9)))[20:], 0.0
    for axes, each, shape in zip(row, fits, shapes, strict=True):
        law = each.distribution
        curves = (("hazard", law.hazard, shape.hazard), ("η", lambda t, law=law: eta(law, t), shape.eta))
        for i, (label, curve, turning) in enumerate(curves):
            turns = np.array(turning.change_points)
            axes.plot(ages, curve(ages), **line(i), label=label)
            axes.plot(turns, curve(turns), "o", ms=5, color=line(i)["color"])
            top = max(top, np.nanmax(curve(ages)))
        axes.set(title=each.family.label, xlabel="Repair time (hours)", xlim=(0, ages[-1]))
    row[0].set(ylabel="Rate (per hour)", ylim=(0, 1.1 * top))
    row[-1].legend()
    return figure
