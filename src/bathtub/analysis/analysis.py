"""A data set with its fits and its owner's questions: what every section's numbers come from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import Any

import pandas as pd

from bathtub.analysis.bounds import bounds_by_shape, weakest
from bathtub.analysis.contents import sections_for
from bathtub.analysis.headline import Headline, pool, shares
from bathtub.analysis.plausible import Plausible, check_model, check_settings
from bathtub.assess.assumptions import SIGNIFICANCE, Checks
from bathtub.assess.averaging import Member, average
from bathtub.assess.for_a_report import resample_for_a_report
from bathtub.assess.goodness import Goodness, by_family, estimates, resample
from bathtub.assess.known_shape import with_known_shape
from bathtub.assess.ranking import first_choice, leading, rank
from bathtub.data import Lifetimes
from bathtub.decide.answers import COLUMNS, answers
from bathtub.decide.fleet import Forecast, forecast
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws
from bathtub.decide.warranty import check_for_returns, returns
from bathtub.families.spline import Spline
from bathtub.inference.fit import Estimate
from bathtub.models.of_lifetimes import regressions


@dataclass(frozen=True, eq=False)
class Analysis:
    """`settings` are the keys of the data set's entry in the config. `stored_rows` are those of
    `resample_for_a_report`. Without them, the bootstraps run when they are needed: the headline needs none."""

    data: Lifetimes
    fits: Sequence[Estimate]
    stored_rows: pd.DataFrame | None
    settings: Mapping[str, Any]
    seed: int
    resamples: int

    def __post_init__(self) -> None:
        check_settings(self.data, self.settings)
        for fit in self.fits:
            check_model(fit.model)
        if self.settings.get("at") is not None:
            object.__setattr__(self, "fits", [fit.under(self.settings["at"]) for fit in self.fits])

    def numbers(self) -> dict[str, Any]:
        """The tables and plain values of every section that applies. They are all that a chapter may show."""
        sections = sections_for(self.data, self.settings)
        keys = [section.key for section in sections]
        numbers = {"sections": keys, "description": self.data.description or f"{self.data}.", "unit": self.data.unit}
        for name in (section.module for section in sections if section.computed):
            own = import_module(f"bathtub.analysis.sections.{name}").numbers(self)
            if repeated := own.keys() & numbers.keys():
                raise ValueError(f"The section {name} uses names that another has taken: {sorted(repeated)}.")
            numbers |= own
        return numbers

    @cached_property
    def questions(self) -> Questions:
        """With covariates, the usual ages are on the scale of life at the conditions, and the horizon on the data's."""
        asked = Questions.among(self.settings)
        if not self.data.covariates:
            return asked
        return replace(asked, ages=asked.for_data(self.seen).ages, horizon=asked.for_data(self.data).horizon)

    @property
    def costs(self) -> tuple[float, float]:
        """The costs that the first screen speaks of: the user's, or the middle example."""
        return self.questions.costs[len(self.questions.costs) // 2]

    # Covariates and modes

    @cached_property
    def pilot(self) -> Estimate | None:
        return first_choice(self.fits)

    @cached_property
    def plausible(self) -> Plausible | None:
        """None without covariates or modes, or without an estimate."""
        if not (self.data.covariates or self.data.modes) or self.pilot is None:
            return None
        return Plausible.of(self.pilot, self.fits, self.seed)

    @property
    def seen(self) -> Lifetimes:
        """The data as one population: with covariates, carried to the conditions of the headline."""
        return self.plausible.seen if self.plausible else self.data

    @cached_property
    def checks(self) -> dict[str, Checks]:
        """Of the regression, or of each mode's, under the recommended family if there is one."""
        recommended = self.ranking["family"][self.ranking["recommended"]]
        fit = self.by_name[recommended.iloc[0]] if len(recommended) else self.pilot
        if fit is None:
            return {}
        acting = [mode for mode, model in regressions(fit.model).items() if model.actions.blocks]
        return {mode: Checks(fit.modes.get(mode, fit), SIGNIFICANCE / len(acting)) for mode in acting}

    # Across the plausible laws

    @cached_property
    def averaged(self) -> list[Member]:
        """What the data say by themselves, whether or not a shape is known."""
        return average(self.fits, self.seed)

    @cached_property
    def members(self) -> list[Member]:
        """The models behind the headline. There are none without a failure."""
        if self.data.covariates or self.data.modes:
            return [member for own in self.plausible.members.values() for member in own] if self.plausible else []
        shape = self.questions.known_shape
        return self.averaged if shape is None else with_known_shape(self.data, shape, self.seed)

    @cached_property
    def headline(self) -> Headline | None:
        if not self.members:
            return None
        policies, floor = self.settings.get("policies", True), isinstance(self.members[-1].model.family, Spline)
        draws = self.plausible.draws() if self.plausible else pool(self.data, self.members)
        return Headline(draws, self.questions, self.seed, policies, floor)

    @cached_property
    def returns(self) -> pd.DataFrame | None:
        """The warranty returns of each coming period. There are none without an estimate and a running unit."""
        if self.headline is None or not self.data.censored:
            return None
        check_for_returns(self.data)
        return returns(self.headline.draws, self.questions.warranty, self.questions.horizon, self.seed)

    @cached_property
    def bounds(self) -> pd.DataFrame:
        return bounds_by_shape(self.data, self.questions)

    @cached_property
    def headline_table(self) -> pd.DataFrame:
        if self.headline:
            return self.headline.table
        return pd.DataFrame(columns=COLUMNS) if self.data.failures else weakest(self.bounds)

    @cached_property
    def weights(self) -> pd.Series:
        return shares(self.members, list(self.by_name))

    # Under single families

    @cached_property
    def rows(self) -> pd.DataFrame:
        return (
            resample_for_a_report(self.fits, self.resamples, self.seed)
            if self.stored_rows is None
            else self.stored_rows
        )

    @cached_property
    def goodness(self) -> dict[str, Goodness]:
        return by_family(self.rows)

    @cached_property
    def ranking(self) -> pd.DataFrame:
        return rank(self.fits, self.goodness)

    @cached_property
    def by_name(self) -> dict[str, Estimate]:
        return {fit.family.name: fit for fit in self.fits}

    @cached_property
    def candidates(self) -> pd.DataFrame:
        return self.ranking[self.ranking["caution"] == ""]

    @cached_property
    def leaders(self) -> list[Estimate]:
        return [self.by_name[name] for name in leading(self.ranking.to_dict("records"))]

    @cached_property
    def refits(self) -> list[Draws]:
        """The bootstrap of each leader. One that leads only because another failed a test has had too few resamples."""
        draws = []
        for fit in self.leaders:
            rows = self.rows[self.rows["family"] == fit.family.name]
            if len(rows) <= self.resamples:
                rows = resample(fit, self.resamples, self.seed)
            draws.append(Draws.around(fit, estimates(rows, len(fit.values))))
        return draws

    @cached_property
    def answers(self) -> list[pd.DataFrame]:
        """A table for each leader."""
        return [answers(draws, self.questions) for draws in self.refits]

    @cached_property
    def forecasts(self) -> list[Forecast]:
        """One for each leader, if any unit is still running."""
        horizon = self.questions.for_data(self.data).horizon
        if not self.data.censored or horizon is None:
            return []
        return [forecast(draws, horizon, self.seed) for draws in self.refits]
