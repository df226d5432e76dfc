"""Everything that a data set's chapter reports, worked out from its fits and their resamples."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from bathtub.assess.goodness import Goodness, by_family, estimates
from bathtub.assess.ranking import rank
from bathtub.data import Lifetimes
from bathtub.decide.answers import COLUMNS, answers
from bathtub.decide.fleet import Forecast, forecast
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws
from bathtub.inference.fit import Fit
from bathtub.nonparametric.hazard_shape import Shape, shape

MOST_LEADERS = 3
# Models within this much of the best AIC are hard to tell apart; beyond the second figure they have no support.
CLOSE, SUPPORTED = 2.0, 10.0


@dataclass(frozen=True, eq=False)
class Analysis:
    """`rows` are those of `goodness.resample_all`, which drew `resamples` for each fit."""

    data: Lifetimes
    fits: Sequence[Fit]
    rows: pd.DataFrame
    questions: Questions
    seed: int
    resamples: int

    @cached_property
    def shape(self) -> Shape:
        return shape(self.data, self.seed)

    @cached_property
    def goodness(self) -> dict[str, Goodness]:
        return by_family(self.rows)

    @cached_property
    def ranking(self) -> pd.DataFrame:
        return rank(self.fits, self.goodness)

    @cached_property
    def by_name(self) -> dict[str, Fit]:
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
        return [answers(model, self.questions) for model in self.leaders]

    @property
    def all_answers(self) -> pd.DataFrame:
        """Every leader's answers and forecast, in one table."""
        rows = []
        for i, model in enumerate(self.leaders):
            name = model.fit.family.name
            rows += [(name, *row) for row in self.answers[i].itertuples(index=False)]
            for f in self.forecasts[i : i + 1]:
                rows.append((name, "expected_failures", f.horizon, f.expected, f.lower, f.upper, f.extrapolated))
        return pd.DataFrame(rows, columns=["family", *COLUMNS])

    @cached_property
    def forecasts(self) -> list[Forecast]:
        horizon = self.questions.for_data(self.data).horizon or np.nan
        return [forecast(model, horizon, self.seed) for model in self.leaders] if self.data.censored else []

    def answer(self, quantity: str, at: float | None = None, leader: int = 0) -> pd.Series:
        table = self.answers[leader]
        rows = table[table["quantity"] == quantity]
        return (rows if at is None else rows[rows["at"] == at]).iloc[0]

    @property
    def costs(self) -> tuple[float, float]:
        """The costs that the headline speaks of: the user's, or the middle example."""
        return self.questions.costs[len(self.questions.costs) // 2]
