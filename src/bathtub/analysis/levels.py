"""The points of a regression's pictures: probability plots by test condition, residuals, and life against stress.

The tables are those of `analysis.curves`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

import numpy as np
import pandas as pd

from bathtub.analysis.curves import points, thinned
from bathtub.analysis.plausible import Plausible
from bathtub.arrays import Array, quietly
from bathtub.assess.residuals import residuals
from bathtub.data import Lifetimes
from bathtub.data.covariates import Covariate
from bathtub.inference.fit import Estimate
from bathtub.models.covariates.design import as_columns, described
from bathtub.models.covariates.model import Regression
from bathtub.nonparametric.curves import plotting_positions

# A group's fitted curve is the mean over this many of its rows, and a scatter plot shows this many of each kind.
_MOST_AVERAGED, _MOST_DOTS = 100, 300
_QUARTERS = ("shortest-lived quarter", "second quarter", "third quarter", "longest-lived quarter")
_LIVES = {"B10": 0.1, "median": 0.5}
# The life-stress plot has its band from this many laws, at this many values.
_LAWS, _VALUES = 399, 21


def _evenly(rows: Array, most: int) -> Array:
    return rows[:: len(rows) // most + 1]


def _groups(fit: Estimate) -> Iterator[tuple[str, Array]]:
    """The rows of each test condition; or, with too many of those, the quarters of the units by their fitted life."""
    design = cast(Regression, fit.model).design
    if design.has_few_settings:
        first, setting = design.settings
        yield from ((described(design.conditions_of(row)), np.flatnonzero(setting == i)) for i, row in enumerate(first))
        return
    risk = fit.model.laws(fit.values, fit.data.columns).cumulative_hazard(np.median(fit.data.upper[~fit.data.running]))
    order = np.argsort(-risk, kind="stable")
    yield from zip(_QUARTERS, map(np.sort, np.array_split(order, 4)), strict=True)


def _pooled(data: Lifetimes, rows: Array) -> Lifetimes:
    return Lifetimes.from_rows(data.lower[rows], data.upper[rows], data.entry[rows], data.count[rows], data.cells)


@quietly
def by_level(fit: Estimate) -> pd.DataFrame:
    """The share failed against age in each group, and at the conditions if they were stated. The panel names the
    paper."""
    data, model, parts = fit.data, cast(Regression, fit.model), []
    paper = "Lognormal" if fit.family.name == "lognormal" else "Weibull"
    first, last = data.upper[~data.running].min() / 2, data.oldest * 2
    if model.stated:
        last = max(last, min(model.distribution(fit.values).ppf(0.2), 1e6 * last))
    ages = np.geomspace(first, last, 120)
    for name, rows in _groups(fit):
        if not len(rows):
            continue
        own = _pooled(data, rows)
        positions = plotting_positions(own)
        keep = thinned(len(positions.time))
        name += f", from age {positions.given:g}" if positions.given else ""
        parts.append(points(paper, name, "", positions.time[keep], positions.probability[keep]))
        rows = _evenly(rows, _MOST_AVERAGED)
        laws = model.laws(fit.values, {key: column[rows] for key, column in data.columns.items()})
        at = np.append(positions.given, ages[ages > positions.given])
        survival = np.broadcast_to(laws.sf(at[:, None]), (len(at), len(rows))) @ data.count[rows]
        parts.append(points(paper, name, fit.family.name, at[1:], 1 - survival[1:] / survival[0]))
    if model.stated and described(model.conditions) not in {name for name, _ in _groups(fit)}:
        asked = f"{described(model.conditions)} (asked for)"
        parts.append(points(paper, asked, fit.family.name, ages, model.distribution(fit.values).cdf(ages)))
    return pd.concat(parts, ignore_index=True)


@quietly
def residual_points(fit: Estimate) -> pd.DataFrame:
    """The panel `exponential` has the residuals' own cumulative hazard against them. `fitted` has each residual against
    the age at which its unit would have the failures' median residual, as the series `failed` or `running`."""
    data, (lower, upper, entry) = fit.data, residuals(fit)
    positions = plotting_positions(Lifetimes.from_rows(lower, upper, entry, data.count))
    keep = thinned(len(positions.time))
    levels = (positions.given - np.log1p(-p[keep]) for p in (positions.probability, positions.lower, positions.upper))
    parts = [points("exponential", "data", "", positions.time[keep], *levels)]
    usual = np.median((lower + upper)[~data.running]) / 2
    for series, kind in (("failed", ~data.running), ("running", data.running & (data.lower > 0))):
        if len(rows := _evenly(np.flatnonzero(kind), _MOST_DOTS)):
            life = fit.model.laws(fit.values, {key: column[rows] for key, column in data.columns.items()}).age_at(usual)
            own = lower[rows] if series == "running" else (lower[rows] + upper[rows]) / 2
            parts.append(points("fitted", series, "", np.broadcast_to(life, own.shape), own))
    return pd.concat(parts, ignore_index=True)


@quietly
def life_and_stress(fit: Estimate, covariate: Covariate, plausible: Plausible, mode: str) -> pd.DataFrame:
    """Lives against one covariate, with the others at the conditions, to which the units' ages are carried too. The
    column `place` is the covariate's own term, along which its law is straight. `asked` marks the stated value."""
    data, model, name = fit.data, cast(Regression, fit.model), covariate.name
    asked, others = model.conditions[name], as_columns(model.conditions)
    ends = min(model.design.ranges[name][0], asked), max(model.design.ranges[name][1], asked)
    values = (np.geomspace if covariate.kind == "log" else np.linspace)(*ends, _VALUES)
    laws, parts = plausible.laws(others | {name: values}, _LAWS, [mode]), []
    for series, share in _LIVES.items():
        parts.append(
            points(
                name,
                series,
                "(headline)",
                values,
                *np.quantile(laws.ppf(share), [0.5, 0.025, 0.975], axis=0, method="nearest"),
            )
        )
    lower, upper, _ = residuals(fit)
    for series, kind in (("failed", ~data.running), ("running", data.running & (data.lower > 0))):
        if len(rows := _evenly(np.flatnonzero(kind), _MOST_DOTS)):
            own = data.columns[name][rows]
            level = lower[rows] if series == "running" else (lower[rows] + upper[rows]) / 2
            parts.append(points(name, series, "", own, model.laws(fit.values, others | {name: own}).age_at(level)))
    if model.stated:
        parts.append(points(name, "asked", "", asked, np.nan))
    table = pd.concat(parts, ignore_index=True)
    return table.assign(place=covariate.term(table["x"].to_numpy()), kind=covariate.kind)
