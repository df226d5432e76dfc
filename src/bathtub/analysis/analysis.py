"""A data set with its fits, their resamples and its owner's questions: what every section's numbers come from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any

import pandas as pd

from bathtub.analysis.sections import sections_for
from bathtub.assess.goodness import Goodness, by_family, estimates
from bathtub.assess.ranking import rank
from bathtub.data import Lifetimes
from bathtub.decide.answers import answers
from bathtub.decide.fleet import Forecast, forecast
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws
from bathtub.inference.fit import Estimate

MOST_LEADERS = 3
# A model whose AIC is this far above the best has no support (Burnham and Anderson, 2002).
SUPPORTED = 10.0


@dataclass(frozen=True, eq=False)
class Analysis:
    """`rows` are those of `goodness.resample_all`, which drew `resamples` for each fit. `settings` are the keys of the
    data set's entry in the config."""

    data: Lifetimes
    fits: Sequence[Estimate]
    rows: pd.DataFrame
    settings: Mapping[str, Any]
    seed: int
    resamples: int

    def numbers(self) -> dict[str, Any]:
        """The tables and plain values of every section that applies. They are all that a chapter may show."""
        keys = [section.key for section in sections_for(self.data, self.settings)]
        numbers = {"sections": keys, "description": self.data.description or f"{self.data}."}
        for key in keys:
            own = import_module(f"bathtub.analysis.sections.{key}").numbers(self)
            if repeated := own.keys() & numbers.keys():
                raise ValueError(f"The section {key} uses names that another has taken: {sorted(repeated)}.")
            numbers |= own
        return numbers

    @cached_property
    def questions(self) -> Questions:
        return Questions.among(self.settings)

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
    def leaders(self) -> list[Draws]:
        """The recommended model, then the best other candidates that have support. With no candidate, the best fit
        stands in, if there is one."""
        table = self.candidates
        supported = table[table["recommended"] | (table["aic"] < table["aic"].min() + SUPPORTED)]
        names = supported.sort_values("recommended", ascending=False, kind="stable")["family"][:MOST_LEADERS]
        if table.empty:
            names = self.ranking["family"][self.ranking["status"] != "none"][:1]
        rows = [self.rows[self.rows["family"] == name] for name in names]
        return [Draws(self.by_name[n], estimates(r, self.by_name[n].k)) for n, r in zip(names, rows, strict=True)]

    @cached_property
    def answers(self) -> list[pd.DataFrame]:
        """A table for each leader."""
        return [answers(model, self.questions) for model in self.leaders]

    @cached_property
    def forecasts(self) -> list[Forecast]:
        """One for each leader, if any unit is still running."""
        horizon = self.questions.for_data(self.data).horizon
        if not self.data.censored or horizon is None:
            return []
        return [forecast(model, horizon, self.seed) for model in self.leaders]

    def estimate(self, quantity: str, at: float | None = None, leader: int = 0) -> float:
        table = self.answers[leader]
        rows = table[table["quantity"] == quantity]
        return float((rows if at is None else rows[rows["at"] == at])["estimate"].iloc[0])

    @property
    def costs(self) -> tuple[float, float]:
        """The costs that the headline speaks of: the user's, or the middle example."""
        return self.questions.costs[len(self.questions.costs) // 2]
