"""The functions that a user calls, and results that display and plot themselves in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from html import escape
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from bathtub.assess import goodness, ranking
from bathtub.data import Lifetimes
from bathtub.decide import answers, fleet
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws
from bathtub.errors import InputError
from bathtub.families.catalogue import lookup
from bathtub.families.family import Family
from bathtub.inference import fit as fitting
from bathtub.nonparametric import hazard_shape

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLOTTED = 3


class Fit(fitting.Fit):
    __doc__ = fitting.Fit.__doc__

    def goodness(self, resamples: int = 499, seed: int = 1) -> pd.DataFrame:
        """The K-S, Anderson–Darling and χ² statistics, with p-values from a parametric bootstrap."""
        tests = goodness.Goodness.of(goodness.resample(self, resamples, seed))
        return pd.DataFrame({"statistic": tests.statistics, "p_value": tests.p_values})

    def decisions(self, *, resamples: int = 499, seed: int = 1, level: float = 0.95, **questions: Any) -> pd.DataFrame:
        """Lives, reliabilities, burn-in and replacement, each with an interval.

        The questions are `b_lives` (percentages), `ages`, `mission`, `planned_cost` and `failure_cost`.
        """
        asked = Questions(**questions)
        return answers.answers(Draws.of(self, resamples, seed, level), asked)

    def forecast(self, horizon: float, *, resamples: int = 499, seed: int = 1, level: float = 0.95) -> fleet.Forecast:
        """The running units' remaining lives, and how many of them will fail within the horizon."""
        return fleet.forecast(Draws.of(self, resamples, seed, level), horizon, seed)

    def bands(self, ages: Any, *, resamples: int = 499, seed: int = 1, level: float = 0.95) -> pd.DataFrame:
        """The survival and the hazard, in continuous time, at some ages, with pointwise intervals."""
        model, index = Draws.of(self, resamples, seed, level), pd.Index(ages, dtype=float, name="age")
        return pd.DataFrame(
            {
                name + side: values
                for name, curve in (("survival", "sf"), ("hazard", "hazard"))
                for side, values in zip(("", "_lower", "_upper"), model.band(curve, index.to_numpy()), strict=True)
            },
            index=index,
        )

    def plot(self, unit: str = "") -> Figure:
        """The fitted survival and hazard over the data's own."""
        self._require_estimate()
        return _plot([self], unit)

    def _repr_html_(self) -> str:
        heading = f"<b>{escape(self.family.label)}</b> on {self.data}. Status: {self.status}. {escape(self.reason)}"
        if not self.params:
            return f"<p>{heading}</p>"
        table = pd.DataFrame({"estimate": self.params, "standard error": self.standard_errors})
        return f"<p>{heading}<br>Log-likelihood {self.loglik:.4f}, AIC {self.aic:.2f}</p>{table.to_html()}"


class Comparison(pd.DataFrame):
    """A DataFrame with a row per family, best first. `fits` maps each family's name to its Fit."""

    _metadata: ClassVar[list[str]] = ["fits"]
    fits: dict[str, Fit]

    def plot(self, unit: str = "") -> Figure:
        """The recommended family and the next best, over the data."""
        names = self.sort_values("recommended", ascending=False, kind="stable")["family"]
        fits = [self.fits[name] for name in names if self.fits[name].params]
        if not fits:
            raise InputError("No family has an estimate, so there is nothing to plot.")
        return _plot(fits[:_PLOTTED], unit)


def _plot(fits: list[Fit], unit: str) -> Figure:
    from bathtub.analysis.curves import survival_and_hazard as points
    from bathtub.plots.curves import survival_and_hazard

    return survival_and_hazard(points(fits[0].data, fits), unit)


def _lifetimes(data: Any) -> Lifetimes:
    if isinstance(data, pd.DataFrame | str):
        raise InputError("Read a table or a file first, with bathtub.read(...), and pass the result.")
    return data if isinstance(data, Lifetimes) else Lifetimes(data)


def fit(data: Lifetimes, family: str | Family) -> Fit:
    """The maximum likelihood fit of one family. No starting values are needed."""
    return Fit(**vars(fitting.fit(_lifetimes(data), lookup(family))))


def compare(
    data: Lifetimes, families: Iterable[str | Family] | None = None, *, resamples: int = 0, seed: int = 1
) -> Comparison:
    """Fits the families, by default the 19 built-in continuous ones, and ranks them by AIC.

    With `resamples`, such as 499, the table also has goodness-of-fit p-values.
    """
    fits = [Fit(**vars(result)) for result in ranking.fit_all(_lifetimes(data), families)]
    tests = goodness.by_family(goodness.resample_all(fits, resamples, seed)) if resamples else None
    table = Comparison(ranking.rank(fits, tests))
    table.fits = {result.family.name: result for result in fits}
    return table


def shape(data: Lifetimes, seed: int = 1) -> hazard_shape.Shape:
    """Whether the hazard is a bathtub, unimodal, increasing or decreasing, with a p-value and no assumed family."""
    return hazard_shape.shape(_lifetimes(data), seed)


def family(name: str, *, parameters: Mapping[str, Any] | None = None, **definition: Any) -> Family:
    """The family of this name; or, given a definition, a new one that is known by that name from then on.

    Give one formula: `cumulative_hazard`, `survival` or `hazard` in t, `discrete_hazard` in x, or `ttt` in u, with
    `parameters` that map each name to "positive", "real" or two bounds. Or give one construction on other families:
    `mixture`, `series`, `over_survival`, `limited_failure` or `failure_free`.
    """
    if not definition and parameters is None:
        return lookup(name)
    from bathtub.families.typed.definition import define

    return define(name, parameters, **definition)
