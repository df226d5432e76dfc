"""Haupt and Schäbe's probability plot: under their laws, t/F(t) is a straight line in F(t)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.families.continuous.cubic_ttt import mirrored_haupt_schabe
from bathtub.families.continuous.haupt_schabe import haupt_schabe
from bathtub.inference.estimators.method import Estimator, Scope
from bathtub.models.population.likelihood import PopulationLikelihood


@dataclass(frozen=True)
class PlottedLine:
    """The points (i/(n + 1), t/share) and their least-squares line, for one sample or for each row of a batch."""

    share: Array
    ratio: Array
    intercept: Any
    slope: Any

    @property
    def end(self) -> Any:
        """T. Nothing keeps it above the largest lifetime."""
        return self.intercept + self.slope

    @property
    def shape(self) -> Any:
        """β. Below −1 it points to law (5), with γ = −β; a level line is the uniform law, with an infinite β."""
        with np.errstate(divide="ignore"):
            return self.intercept / (2 * self.slope)


def haupt_schabe_line(times: ArrayLike) -> PlottedLine:
    """The plot of a complete sample, which lies along the last axis."""
    times = np.sort(np.atleast_1d(np.asarray(times, dtype=float)))
    size = times.shape[-1]
    if size < 2 or not (np.isfinite(times) & (times > 0)).all():
        raise InputError("A probability plot needs at least two lifetimes, all positive and finite.")
    share = np.arange(1, size + 1) / (size + 1)
    ratio, centred = times / share, share - 0.5
    slope = ratio @ centred / (centred @ centred)
    return PlottedLine(share, ratio, ratio.mean(axis=-1) - slope / 2, slope)


def _estimates(likelihood: PopulationLikelihood) -> Array:
    failures, sets = likelihood.sample.exact, likelihood.sets
    ages, counts = (np.broadcast_to(array, (sets, len(failures))) for array in (failures.age, failures.weight))
    # Every data set of a batch has the same number of units.
    times = np.repeat(ages.ravel(), counts.astype(int).ravel()).reshape(sets, -1)
    if times.shape[1] < 2:
        return np.full((sets, 2), np.nan)
    line = haupt_schabe_line(times)
    shape = line.shape if likelihood.family is haupt_schabe else -line.shape - 1
    return np.where((np.ptp(times, axis=1) > 0)[:, None], np.column_stack((shape, line.end)), np.nan)


PROBABILITY_PLOT = Estimator(
    "probability_plot",
    "Haupt and Schäbe's probability plot",
    formula=_estimates,
    scope=Scope(
        lambda family: family in (haupt_schabe, mirrored_haupt_schabe),
        "haupt_schabe and mirrored_haupt_schabe",
        failures="exact",
        running=False,
    ),
)
