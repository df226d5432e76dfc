"""Section 6: the probability plot, maximum likelihood, and what can be said of the end point."""

import matplotlib.figure
import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Figure, Heading, Prose, Table, Tex, Text
from bathtub.exhibits.numbers import number
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.plots.style import INK, line, panels, styled

HEADERS: dict[str, Prose] = {"beta": Tex(r"$\beta$"), "T": Tex("$T$"), "loglik": "log-likelihood"}


def section(numbers: Numbers, audit: Audit) -> tuple[list[Block], list[str]]:
    """The blocks, and the findings for the report's first screen."""
    _check(numbers, audit)
    points, lines, study, replicates = (numbers[name] for name in ("points", "lines", "study", "replicates"))
    ends, largest = lines.set_index("line")["T"], points["time"].max()
    fitted, printed = ends["least squares"], ends["at the printed estimates"]
    (least, most), (low, high) = numbers["intervals"]["beta"], numbers["intervals"]["T"]
    drawn = points.assign(**{row.line: row.intercept + row.slope * points["share"] for row in lines.itertuples()})
    on_plot = (
        f"Least squares on Haupt and Schäbe's probability plot gives an end point T = {number(fitted)}, where the "
        f"paper has {number(printed)}. The least-squares value is "
        + ("impossible" if numbers["plot's status"] == "impossible" else "possible")
        + f": it lies {'below' if fitted < largest else 'at or above'} the largest failure time, {number(largest)}."
    )
    on_end = (
        "Their maximum likelihood estimate of T is the sample's largest value, so it is not asymptotically normal. "
        f"The 95% interval for T is one-sided, from {number(low)} to {number(high)}."
    )
    on_shape = f"The 95% profile interval for β runs from {number(least, 3)} to {number(most, 3)}, so these data " + (
        "support a bathtub, which needs β < 1." if most < 1 else "do not establish a bathtub, which needs β < 1."
    )
    first = study.iloc[0]
    return [
        Heading("Estimation"),
        Tex(
            r"Under law (4), $t / F(t)$ is a straight line in $F(t)$. Its intercept and slope add up to $T$, and "
            rf"their ratio is $2\beta$. The paper plots {len(points)} failure times, and gives no rule for its line."
        ),
        Figure(
            "figure_2",
            "The probability plot, with the printed line, the least-squares line and the maximum likelihood fit.",
            "Points that rise roughly along a straight line, with three fitted lines through them.",
            _probability_plot(points, lines),
            drawn,
        ),
        Table(
            "estimates",
            "The three lines. A log-likelihood of −∞ means that the fitted law ends before the last failure.",
            lines,
            {"intercept": ".2f", "slope": ".2f", "T": ".2f", "loglik": ".3f"},
            HEADERS,
        ),
        Text(on_plot, "answer"),
        Heading("An interval for the end point"),
        Text(on_end, "answer"),
        Tex(
            r"The scaled error $n f(T) (T - \hat T)$ tends to an exponential law, not the normal one of Theorem 6.1.1. "
            r"So the profile log-likelihood is cut at $-\ln 0.05$ below its top, not at half a $\chi^2$ quantile. "
            f"In samples like the paper's, that interval covers $T$ {first['T, profile']:.1%} of the time. A normal "
            f"interval covers it {first['T, normal']:.1%} of the time, even with the true standard deviation."
        ),
        on_shape,
        Table(
            "end_point_study",
            f"{replicates:,} samples of each size from the fitted law: the coverage of 95% intervals (Monte Carlo "
            f"error {np.sqrt(0.95 * 0.05 / replicates):.1%}), the root-mean-square error of each estimate of T, and "
            "how often the plot's estimate falls below the largest failure.",
            study,
            {name: ".1%" for name in study.columns[1:] if not name.startswith("RMSE")},
        ),
    ], [on_plot, on_end, on_shape]


def _check(numbers: Numbers, audit: Audit) -> None:
    lines, others = numbers["lines"].set_index("line"), numbers["other lines"]
    fitted, printed = lines.loc["least squares"], lines.loc["at the printed estimates"]
    cause = "The line may have been drawn by eye."
    tried = "Neither least squares, in either direction, nor the line through the end points gives it."
    audit.check("figure_2", "sample size", len(numbers["points"]))
    for label in ("intercept", "slope"):
        slips = {
            "The share is regressed on the ratio.": others["inverse regression"][label],
            "The line joins the first and the last point.": others["through the ends"][label],
        }
        audit.check("figure_2", label, fitted[label], slips=slips, cause=cause, tried=tried)
    for label in ("T", "beta"):
        slips = {"It follows from the printed intercept and slope.": printed[label]}
        audit.check("figure_2", label, fitted[label], slips=slips)
    beta, covered = lines["beta"]["maximum likelihood"], numbers["study"]["T, normal"].iloc[-1]
    verb = "is a bathtub" if beta < 1 else "is not a bathtub"
    if beta < 1 <= numbers["intervals"]["beta"][1]:
        verb += ", though so few data do not establish one"
    audit.conclude("figure_2", beta < 1, f"The likeliest law, with β = {number(beta, 2)}, {verb}.")
    # Three Monte Carlo errors short of the nominal level.
    least = 0.95 - 3 * np.sqrt(0.95 * 0.05 / numbers["replicates"])
    audit.remark("theorem_6.1.1", "That the estimate of T is asymptotically normal is tried by simulation.")
    units = numbers["study"]["units"].iloc[-1]
    audit.conclude("theorem_6.1.1", covered > least, f"With {units} units, a normal 95% interval covers {covered:.0%}.")


@styled
def _probability_plot(points: pd.DataFrame, lines: pd.DataFrame) -> matplotlib.figure.Figure:
    figure, (axes,) = panels(height=3.2)
    axes.plot(points["share"], points["ratio"], "o", color=INK, zorder=3, label="failure times")
    for i, (label, intercept, end) in enumerate(lines[["line", "intercept", "T"]].to_numpy()):
        axes.plot([0, 1], [intercept, end], **line(i), label=f"{label}: T = {number(end, 3)}")
    axes.set(xlabel="Share failed, i / (n + 1)", ylabel="Failure time / share (the data's unit)", xlim=(0, 1))
    axes.legend()
    return figure
