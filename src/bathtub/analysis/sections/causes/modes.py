"""Each mode of failure: how many units it takes, when it leads, and what life would be without it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, cast

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.curves import HEADLINE, points, thinned
from bathtub.analysis.plausible import Plausible
from bathtub.arrays import Array, quietly
from bathtub.assess.residuals import residuals
from bathtub.data import Lifetimes
from bathtub.decide.answers import marked
from bathtub.decide.modes import incidence
from bathtub.decide.uncertainty import Draws
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.fit import Estimate
from bathtub.models.covariates.design import as_columns
from bathtub.models.modes.model import LEAST_FAILURES
from bathtub.nonparametric.incidence import Incidence, incidence_table, incidences

# The fitted incidence comes from this many laws. With covariates, it is the mean over this many of the units.
_LAWS, _UNITS = 399, 40
# A mode that leads over less than this share of the ages seen, on a log scale, is noise between two others.
_BRIEF = 0.04
# Fitted apart, two equal modes' hazards come out 1.6% too low where an interval takes this share, and 6% at 0.63.
_COARSE = 0.4


@quietly
def numbers(analysis: Analysis) -> Numbers:
    """`incidence` is model-free. The rest needs an estimate."""
    data, plausible = analysis.data, analysis.plausible
    curves = list(incidences(data))
    found: dict[str, Any] = {"incidence": incidence_table(data, 0.95), "incidence_note": curves[0].note}
    parts = [_steps(curve, data) for curve in curves]
    if plausible and analysis.headline:
        whole = analysis.headline.draws
        ages = _ages(whole.data)
        at = as_columns(plausible.pilot.model.conditions)
        hazards = {mode: plausible.laws(at, modes=[mode]).hazard(ages) for mode in data.modes}
        for mode, draws in hazards.items():
            parts.append(points("hazard", mode, HEADLINE[1], ages, *_limits(draws)))
        parts += _fitted_incidence(plausible, data)
        rows = [_row(analysis, plausible, whole, curve) for curve in curves]
        found |= {"modes": pd.DataFrame(rows), "leading": list(_leading(hazards, ages))}
        found["coarse_modes"] = len(data.modes) > 1 and _mean_chance_within(plausible.pilot) > _COARSE
        found["b10_with_all_modes"] = float(whole.law.ppf(0.1))
    return found | {"mode_curves": pd.concat(parts, ignore_index=True)}


def _mean_chance_within(fit: Estimate) -> float:
    """Over the failures: the chance that a unit which begins a failure's interval fails within it."""
    (lower, upper, _), failed = residuals(fit), ~fit.data.running
    return float(np.average(-np.expm1(lower - upper)[failed], weights=fit.data.count[failed]))


def _steps(curve: Incidence, data: Lifetimes) -> pd.DataFrame:
    keep = thinned(len(curve.time))
    ages = np.concatenate(([data.entry.min()], np.repeat(curve.time[keep], 2), [data.oldest]))
    heights = (np.repeat(np.append(0.0, values[keep]), 2) for values in (curve.incidence, *curve.limits(0.95)))
    return points("incidence", curve.mode, "", ages, *heights)


def _ages(data: Lifetimes) -> Array:
    """From the first failure to the oldest unit."""
    first = min(data.upper[~data.running].min(), 0.9 * data.oldest)
    return np.union1d(np.geomspace(first, data.oldest, 50), np.linspace(first, data.oldest, 70))


def _limits(draws: Array) -> Array:
    """The median and the 95% limits."""
    return np.quantile(draws, [0.5, 0.025, 0.975], axis=0, method="nearest")


def _fitted_incidence(plausible: Plausible, data: Lifetimes) -> Iterator[pd.DataFrame]:
    """Of units like those of the data, from the first age of entry, as the model-free curves are."""
    start = data.entry.min()
    ages = start + (data.oldest - start) * np.union1d(np.geomspace(1e-6, 0.02, 30), np.linspace(0, 1, 101))
    places = (np.arange(_UNITS if data.covariates else 1) + 0.5) / _UNITS
    # Rows in the order of their covariates, so that even steps through them give each condition its share.
    order = np.lexsort([data.columns[name] for name in plausible.pilot.model.conditions] or [data.lower])
    rows, times = np.unique(order[data.count[order].cumsum().searchsorted(places * data.n)], return_counts=True)
    total: Array = np.zeros(1)
    for row, share in zip(rows, times / times.sum(), strict=True):
        columns = {name: column[[row]] for name, column in data.columns.items()}
        levels = [plausible.laws(columns, _LAWS, [mode]).cumulative_hazard(ages) for mode in data.modes]
        total = total + incidence([own - own[:, :1] for own in levels]) * share
    for mode, draws in zip(data.modes, total, strict=True):
        yield points("incidence", mode, HEADLINE[1], ages, *_limits(draws))


def _leading(hazards: dict[str, Array], ages: Array) -> Iterator[dict[str, Any]]:
    """The stretches of age in which each mode is the likeliest to have the highest hazard. `sure` is the greatest share
    of the laws that agree, and `from_lower` and `from_upper` are where 2.5% and 97.5% put it ahead of the one
    before."""
    modes, draws = list(hazards), np.nan_to_num(np.array(list(hazards.values())))
    shares = (draws.argmax(axis=0) == np.arange(len(modes))[:, None, None]).mean(axis=1)
    leader = shares.argmax(axis=0)
    starts = np.flatnonzero(np.diff(leader, prepend=-1))
    lengths = np.diff(np.append(starts, len(ages))) / len(ages)
    starts = starts[(lengths >= _BRIEF) | (lengths == lengths.max())]
    starts = starts[np.diff(leader[starts], prepend=-1) != 0]
    for i, (start, stop) in enumerate(zip(starts, [*starts[1:], len(ages)], strict=True)):
        stretch = {"mode": modes[leader[start]], "sure": shares[leader[start], start:stop].max(), "from": ages[start]}
        if i:
            ahead = (draws[leader[start]] > draws[leader[starts[i - 1]]]).mean(axis=0)
            stretch["from_lower"] = ages[:start][ahead[:start] <= 0.025].max(initial=0.0)
            stretch["from_upper"] = ages[start:][ahead[start:] >= 0.975].min(initial=np.inf)
        yield stretch


def _row(analysis: Analysis, plausible: Plausible, whole: Draws, curve: Incidence) -> dict[str, Any]:
    """`taken` is the mode's incidence at the last failure. `b10` and `mean` are the unit's lives without the mode, and
    their `_gain` the ratio to those with it. Each has its `_lower` and `_upper` limit."""
    data, mode = analysis.data, curve.mode
    found: dict[str, Any] = {
        "taken": (curve.incidence[-1], *(limit[-1] for limit in curve.limits(0.95))),
        "shape": _shape(analysis, mode),
    }
    row: dict[str, Any] = {"mode": mode, "failures": data.modes[mode].failures}
    if others := [other for other in data.modes if other != mode]:
        rest = plausible.draws(others)
        for name, life in (("b10", lambda law: np.ravel(law.ppf(0.1))), ("mean", lambda law: np.ravel(law.mean()))):
            found[name], found[f"{name}_gain"] = (
                _limits(life(rest.laws)),
                _limits(np.fmax(life(rest.laws) / life(whole.laws), 1.0)),
            )
        lives: list[Any] = [("b_life", 10.0, *found["b10"]), ("mean_life", np.nan, *found["mean"])]
        row["b10_extrapolated"], row["mean_extrapolated"] = marked(lives, rest, analysis.questions)["extrapolated"]
    for name, values in found.items():
        row |= dict(zip((name, f"{name}_lower", f"{name}_upper"), map(float, values), strict=True))
    return row


def _shape(analysis: Analysis, mode: str) -> tuple[float, float, float]:
    """The Weibull's, by which engineers know a mode, with its profile limits; NaN if it has too few failures."""
    known = analysis.by_name.get("weibull")
    if analysis.data.modes[mode].failures < LEAST_FAILURES:
        return np.nan, np.nan, np.nan
    part = cast(Estimate, analysis.pilot).model.parts[mode]
    own = known.modes[mode] if known and known.modes else Estimate.of(part.with_family(weibull))
    if not own.params:
        return np.nan, np.nan, np.nan
    lower, upper = own.intervals("profile" if own.model.rows < 20_000 else "wald").loc["shape"]
    return own.params["shape"], lower, upper
