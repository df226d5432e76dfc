"""The points of the data's own curves and of the fitted ones, as tables that a figure shows and a user can replot.

A row is a point (`x`, `y`) of one `series` in one `panel`, with its 95% limits `lower` and `upper` where it has any.
`family` is empty for the data's own curves. A step curve is given by its corners.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.decide.uncertainty import Draws
from bathtub.families.shapes.ttt import scaled_ttt
from bathtub.inference.fit import Estimate
from bathtub.nonparametric.curves import SurvivalCurve, hazard_curve, plotting_positions, survival_curve, ttt_curve

# More points than this cannot be told apart in a panel.
_MOST_POINTS = 150
# The series and the family of a curve that allows for the choice of model. No family's name can hold a bracket.
HEADLINE = ("headline, with 95% band", "(headline)")


def points(
    panel: str, series: str, family: str, x: Any, y: Any, lower: Any = np.nan, upper: Any = np.nan
) -> pd.DataFrame:
    numbers = {"x": np.atleast_1d(x), "y": y, "lower": lower, "upper": upper}
    numbers = {name: np.asarray(values, dtype=float) for name, values in numbers.items()}
    return pd.DataFrame({"panel": panel, "series": series, "family": family, **numbers})


@quietly
def survival_and_hazard(data: Lifetimes, fits: Sequence[Estimate], headline: Draws | None = None) -> pd.DataFrame:
    """The panels are `survival` and `hazard`, against age. Of the fitted curves, only the headline's have limits."""
    curve = survival_curve(data)
    parts = list(_own_curves("data", data, curve))
    if headline:
        ages = _ages(data)
        later = ages[ages >= curve.given]
        survival, draws = (law.sf(later) / law.sf(curve.given) for law in (headline.law, headline.laws))
        parts.append(points("survival", *HEADLINE, later, survival, *headline.interval(survival, draws)))
        parts.append(hazard_at_a_glance(headline))
    for fit in fits:
        parts += _fitted_curves(fit.family.label, fit, data, curve.given)
    return pd.concat(parts, ignore_index=True)


@quietly
def hazard_at_a_glance(headline: Draws) -> pd.DataFrame:
    """The panel `hazard`, with the headline's curve alone."""
    ages = _ages(headline.data)
    return points("hazard", *HEADLINE, ages, *headline.band("hazard", ages))


@quietly
def groups_side_by_side(groups: Mapping[str, Lifetimes], fits: Mapping[str, Estimate]) -> pd.DataFrame:
    """As `survival_and_hazard`, with each group's name as the series."""
    parts: list[pd.DataFrame] = []
    for name, data in groups.items():
        curve = survival_curve(data)
        parts += _own_curves(name, data, curve)
        if fits[name].params:
            parts += _fitted_curves(name, fits[name], data, curve.given)
    return pd.concat(parts, ignore_index=True)


@quietly
def diagnostics(data: Lifetimes, fits: Sequence[Estimate]) -> pd.DataFrame:
    """The panel `ttt` has the scaled total time on test against the share of the failures, and `probability` the share
    failed against age, for probability paper."""
    curve, positions = ttt_curve(data), plotting_positions(data)
    keep = thinned(len(curve.share))
    parts = [points("ttt", "data", "", *(v[keep] for v in (curve.share, curve.scaled, curve.lower, curve.upper)))]
    shares = np.linspace(0, 1, 81)
    for fit in fits if len(keep) else ():
        scaled = scaled_ttt(fit.distribution.continuous, shares, curve.horizon, curve.given)
        parts.append(points("ttt", fit.family.label, fit.family.name, shares, scaled))
    keep = thinned(len(positions.time))
    if len(keep):
        time = positions.time[keep]
        shares_failed = (v[keep] for v in (positions.probability, positions.lower, positions.upper))
        parts.append(points("probability", "data", "", time, *shares_failed))
        ages = np.geomspace(max(time[0] * 0.9, positions.given), time[-1] * 1.1, 100)
        for fit in fits:
            law = fit.distribution.continuous
            failed = -np.expm1(law.cumulative_hazard(positions.given) - law.cumulative_hazard(ages))
            parts.append(points("probability", fit.family.label, fit.family.name, ages, failed))
    return pd.concat(parts, ignore_index=True)


def _own_curves(series: str, data: Lifetimes, curve: SurvivalCurve) -> Iterator[pd.DataFrame]:
    size = len(curve.time)
    keep = np.unique(np.linspace(0, size - 1, min(size, _MOST_POINTS)).round().astype(int))
    ages = np.concatenate(([curve.given], np.column_stack((curve.start, curve.time))[keep].ravel(), [data.oldest]))
    heights = (np.repeat(np.append(1.0, v[keep]), 2) for v in (curve.survival, curve.lower, curve.upper))
    yield points("survival", series, "", ages, *heights)
    binned = hazard_curve(data)
    if len(binned.hazard):
        rates = (np.repeat(v, 2) for v in (binned.hazard, binned.lower, binned.upper))
        yield points("hazard", series, "", np.repeat(binned.edges, 2)[1:-1], *rates)


def _fitted_curves(series: str, fit: Estimate, data: Lifetimes, given: float) -> Iterator[pd.DataFrame]:
    """The survival is that of a unit which reaches the age `given`, as the data's own curve is."""
    law, ages = fit.distribution.continuous, _ages(data)
    later = ages[ages >= given]
    yield points("survival", series, fit.family.name, later, law.sf(later) / law.sf(given))
    yield points("hazard", series, fit.family.name, ages, law.hazard(ages))


def _ages(data: Lifetimes) -> Array:
    """Closest together at the start, where a hazard may have a pole."""
    first = data.entry.min()
    shares = np.union1d(np.geomspace(1e-4, 0.02, 14), np.linspace(0.02, 1, 130))
    return first + ((data.oldest - first) or data.oldest) * shares


def thinned(size: int) -> Array:
    """The positions of enough points to draw, closest together at the two ends."""
    if size <= _MOST_POINTS:
        return np.arange(size)
    shares = 1 / (1 + np.exp(np.linspace(1, -1, _MOST_POINTS) * np.log(3 * size)))
    return np.unique(((size - 1) * shares).round().astype(int))
