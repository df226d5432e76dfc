"""Section 6: the probability plot, maximum likelihood, and what can be said of the end point."""

import matplotlib.figure
import numpy as np
import pandas as pd
from scipy.special import ndtri

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.exhibits import Block, Figure, Heading, Prose, Table, Tex, Text
from bathtub.exhibits.numbers import number
from bathtub.families.continuous import cubic_ttt
from bathtub.families.continuous.haupt_schabe import haupt_schabe
from bathtub.inference.estimators.probability_plot import PlottedLine, haupt_schabe_line
from bathtub.inference.fit import Fit, fit
from bathtub.inference.profiles import profile
from bathtub.inference.refit import Refitter
from bathtub.models.population.model import Population
from bathtub.papers.audit import Audit
from bathtub.papers.sources import Sources
from bathtub.plots.style import INK, line, panels, styled
from bathtub.randomness import stream

REPLICATES = 1000
LARGER = 100
HEADERS: dict[str, Prose] = {"beta": Tex(r"$\beta$"), "T": Tex("$T$"), "loglik": "log-likelihood"}


def section(sources: Sources) -> tuple[list[Block], list[str]]:
    """The blocks, and the findings for the report's first screen."""
    times = sources.times("haupt")
    plot, best = haupt_schabe_line(times), fit(Lifetimes(times), haupt_schabe)
    printed = PlottedLine(
        plot.share, plot.ratio, *(sources.audit.printed("figure_2", n) for n in ("intercept", "slope"))
    )
    _check(sources.audit, plot, printed)
    beta, end = best.values
    likeliest = PlottedLine(plot.share, plot.ratio, 2 * beta * end / (1 + 2 * beta), end / (1 + 2 * beta))
    lines = {"least squares": plot, "at the printed estimates": printed, "maximum likelihood": likeliest}
    bounds = best.intervals("profile")
    (least, most), (low, high) = bounds.loc["shape"], bounds.loc["end"]
    study = pd.DataFrame([_simulate(best, size, sources.seed) for size in (len(times), LARGER)])
    on_plot = (
        f"Least squares on Haupt and Schäbe's probability plot gives an end point T = {number(plot.end)}, where the "
        f"paper has {number(printed.end)}. The least-squares value is "
        + ("impossible, as it lies below" if plot.end < times[-1] else "no less than")
        + f" the largest failure time, {number(times[-1])}."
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
            rf"their ratio is $2\beta$. The paper plots {len(times)} failure times, and gives no rule for its line."
        ),
        Figure(
            "figure_2",
            "The probability plot, with the printed line, the least-squares line and the maximum likelihood fit.",
            "Points that rise roughly along a straight line, with three fitted lines through them.",
            _probability_plot(lines),
        ),
        Table(
            "estimates",
            "The three lines. A log-likelihood of −∞ means that the fitted law ends before the last failure.",
            pd.DataFrame(
                [(name, x.intercept, x.slope, x.end, x.shape, _loglik(x, times)) for name, x in lines.items()],
                columns=["line", "intercept", "slope", "T", "beta", "loglik"],
            ),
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
            f"{REPLICATES:,} samples of each size from the fitted law: the coverage of 95% intervals (Monte Carlo "
            f"error {np.sqrt(0.95 * 0.05 / REPLICATES):.1%}), the root-mean-square error of each estimate of T, and "
            "how often the plot's estimate falls below the largest failure.",
            study,
            {name: ".1%" for name in study.columns[1:] if not name.startswith("RMSE")},
        ),
    ], [on_plot, on_end, on_shape]


@quietly
def _check(audit: Audit, plot: PlottedLine, printed: PlottedLine) -> None:
    spread = np.cov(plot.share, plot.ratio)
    slopes = {
        "The share is regressed on the ratio.": spread[1, 1] / spread[0, 1],
        "The line joins the first and the last point.": np.diff(plot.ratio[[0, -1]])[0] / np.ptp(plot.share),
    }
    centres = ((0.5, plot.ratio.mean()), (plot.share[0], plot.ratio[0]))
    intercepts = {name: y - slope * x for (name, slope), (x, y) in zip(slopes.items(), centres, strict=True)}
    tried = "Neither least squares, in either direction, nor the line through the end points gives it. "
    tried += "The line may have been drawn by eye."
    audit.check("figure_2", "sample size", len(plot.share))
    audit.check("figure_2", "intercept", plot.intercept, slips=intercepts, tried=tried)
    audit.check("figure_2", "slope", plot.slope, slips=slopes, tried=tried)
    slip = "It follows from the printed intercept and slope."
    audit.check("figure_2", "T", plot.end, slips={slip: printed.end})
    audit.check("figure_2", "beta", plot.shape, slips={slip: printed.shape})


def _loglik(plotted: PlottedLine, times: Array) -> float:
    """NaN for a line that belongs to no law (4)."""
    if not (plotted.intercept > 0 and plotted.slope > 0):
        return np.nan
    # Adding up the intercept and the slope can leave an end point a rounding error short of the last failure.
    return float(haupt_schabe(shape=plotted.shape, end=plotted.end * (1 + 1e-12)).logpdf(times).sum())


def _simulate(best: Fit, size: int, seed: int) -> dict[str, float]:
    truth, end = best.values, best.params["end"]
    times = cubic_ttt.quantile(stream(seed, "haupt", size).random((REPLICATES, size)), *truth)
    model = Population(best.family, best.data)
    refits = Refitter(model, truth)(model.on(Sample.stacked(times, times, np.zeros(1))))
    bounds = profile(model, refits, 0.95)
    covered = ((bounds[..., 0] <= truth) & (truth <= bounds[..., 1])).mean(axis=0)
    errors, plotted = refits.values[:, 1] - end, haupt_schabe_line(times).end
    return {
        "units": size,
        "T, profile": covered[1],
        "T, normal": (np.abs(errors) < ndtri(0.975) * errors.std()).mean(),
        "β, profile": covered[0],
        "RMSE, ML": np.sqrt((errors**2).mean()),
        "RMSE, plot": np.sqrt(((plotted - end) ** 2).mean()),
        "plot's T too low": (plotted < times.max(axis=1)).mean(),
    }


@styled
def _probability_plot(lines: dict[str, PlottedLine]) -> matplotlib.figure.Figure:
    figure, (axes,) = panels(height=3.2)
    points = next(iter(lines.values()))
    axes.plot(points.share, points.ratio, "o", color=INK, zorder=3, label="failure times")
    for i, (label, plotted) in enumerate(lines.items()):
        axes.plot([0, 1], [plotted.intercept, plotted.end], **line(i), label=f"{label}: T = {number(plotted.end, 3)}")
    axes.set(xlabel="Share failed, i / (n + 1)", ylabel="Failure time / share (the data's unit)", xlim=(0, 1))
    axes.legend()
    return figure
