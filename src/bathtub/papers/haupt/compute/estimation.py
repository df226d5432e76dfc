"""Section 6: the probability plot, maximum likelihood, and what can be said of the end point."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.sample import Sample
from bathtub.families.continuous import cubic_ttt
from bathtub.families.continuous.haupt_schabe import haupt_schabe
from bathtub.inference.estimators import estimator, fit_by
from bathtub.inference.estimators.probability_plot import PlottedLine, haupt_schabe_line
from bathtub.inference.fit import Estimate, fit
from bathtub.inference.profiles import profile
from bathtub.inference.refit import Refitter
from bathtub.models.population.model import Population
from bathtub.papers import Numbers
from bathtub.papers.sources import Sources
from bathtub.randomness import stream

REPLICATES = 1000
# The study's second sample size; the first is the paper's.
LARGER = 100


def section(sources: Sources) -> Numbers:
    times, printed = sources.times("haupt"), sources.printed("haupt")
    plot, best = haupt_schabe_line(times), fit(Lifetimes(times), haupt_schabe)
    beta, end = best.values
    stated = printed("figure_2", "intercept"), printed("figure_2", "slope")
    likeliest = 2 * beta * end / (1 + 2 * beta), end / (1 + 2 * beta)
    lines = {
        "least squares": plot,
        "at the printed estimates": PlottedLine(plot.share, plot.ratio, *stated),
        "maximum likelihood": PlottedLine(plot.share, plot.ratio, *likeliest),
    }
    rows = [(name, x.intercept, x.slope, x.end, x.shape, _loglik(x, times)) for name, x in lines.items()]
    bounds = best.intervals("profile")
    return {
        "points": pd.DataFrame({"time": times, "share": plot.share, "ratio": plot.ratio}),
        "lines": pd.DataFrame(rows, columns=["line", "intercept", "slope", "T", "beta", "loglik"]),
        "plot's status": fit_by(best.model, "probability_plot").status,
        "other lines": _other_lines(plot),
        "intervals": {"beta": bounds.loc["shape"].tolist(), "T": bounds.loc["end"].tolist()},
        "replicates": REPLICATES,
        "study": pd.DataFrame([_simulate(best, size, sources.seed) for size in (len(times), LARGER)]),
    }


@quietly
def _other_lines(plot: PlottedLine) -> Numbers:
    """Two more rules by which the paper may have drawn its line."""
    covariance = np.cov(plot.share, plot.ratio)
    inverse = covariance[1, 1] / covariance[0, 1]
    ends = (plot.ratio[-1] - plot.ratio[0]) / np.ptp(plot.share)
    return {
        "inverse regression": {"intercept": plot.ratio.mean() - inverse / 2, "slope": inverse},
        "through the ends": {"intercept": plot.ratio[0] - ends * plot.share[0], "slope": ends},
    }


def _loglik(plotted: PlottedLine, times: Array) -> float:
    """NaN for a line that belongs to no law (4)."""
    if not (plotted.intercept > 0 and plotted.slope > 0):
        return np.nan
    # Adding up the intercept and the slope can leave an end point a rounding error short of the last failure.
    return float(haupt_schabe(shape=plotted.shape, end=plotted.end * (1 + 1e-12)).logpdf(times).sum())


def _simulate(best: Estimate, size: int, seed: int) -> dict[str, float]:
    truth, end = best.values, best.params["end"]
    times = cubic_ttt.quantile(stream(seed, "haupt", size).random((REPLICATES, size)), *truth)
    model = Population(best.family, best.data)
    refitter, samples = Refitter(model, truth), model.on(Sample.stacked(times, times, np.zeros(1)))
    refits = refitter(samples)
    bounds = profile(model, refits, 0.95)
    covered = ((bounds[..., 0] <= truth) & (truth <= bounds[..., 1])).mean(axis=0)
    errors, plotted = refits.values[:, 1] - end, estimator("probability_plot")(refitter, samples).values[:, 1]
    return {
        "units": size,
        "T, profile": covered[1],
        "T, normal": (np.abs(errors) < ndtri(0.975) * errors.std()).mean(),
        "β, profile": covered[0],
        "RMSE, ML": np.sqrt((errors**2).mean()),
        "RMSE, plot": np.sqrt(((plotted - end) ** 2).mean()),
        "plot's T too low": (plotted < times.max(axis=1)).mean(),
    }
