"""The answers that allow for the choice of model: lives, advice and a forecast, from one set of plausible laws."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from bathtub.assess.averaging import Member, cumulative_hazards
from bathtub.data import Lifetimes
from bathtub.decide.advice import Advice, Adviser
from bathtub.decide.answers import COLUMNS, pooled_answers
from bathtub.decide.fleet import Forecast, forecast
from bathtub.decide.floor import with_floor
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws

ADVICE_COLUMNS = [
    *("policy", "at", "verdict", "age", "gain", "gain_lower", "gain_upper"),
    *("confidence", "chance_of_gain", "more_failures", "not_before"),
]


@dataclass(frozen=True, eq=False)
class Headline:
    """`draws` are posterior ones. Without `policies` there is no advice on burn-in or replacement. With `floor`, where
    no family is taken as right, the data's own curve may widen an interval."""

    draws: Draws
    questions: Questions
    seed: int
    policies: bool = True
    floor: bool = False

    @cached_property
    def adviser(self) -> Adviser:
        return Adviser(self.draws, self.questions.known_shape is not None)

    @cached_property
    def burn_in(self) -> Advice | None:
        """There is none if no unit was watched from new."""
        return self.adviser.burn_in(self.questions.mission) if self.policies and not self.draws.given else None

    @cached_property
    def replacements(self) -> dict[float, Advice]:
        """By the ratio of the costs."""
        costs = self.questions.costs if self.policies else []
        return {failure / planned: self.adviser.replacement(planned, failure) for planned, failure in costs}

    @cached_property
    def forecast(self) -> Forecast | None:
        data = self.draws.data
        horizon = self.questions.for_data(data).horizon
        return forecast(self.draws, horizon, self.seed) if data.censored and horizon else None

    @cached_property
    def answers(self) -> pd.DataFrame:
        """All but the forecast."""
        table = pooled_answers(self.draws, self.questions, self.burn_in, self.replacements)
        return with_floor(table, self.draws) if self.floor else table

    @cached_property
    def table(self) -> pd.DataFrame:
        """With the columns of `decide.answers.COLUMNS`."""
        rows = self.answers.itertuples(index=False)
        return pd.DataFrame([*rows, *([self.forecast.row] if self.forecast else [])], columns=COLUMNS)

    @cached_property
    def advice(self) -> pd.DataFrame:
        """A row for burn-in, and one for replacement at each ratio of the costs."""
        policies = [("burn_in", self.questions.mission or np.nan, self.burn_in)] if self.burn_in else []
        policies += [("replacement", ratio, plan) for ratio, plan in self.replacements.items()]
        rows = [
            (policy, at, a.verdict, a.age[0], *a.gain, a.confidence, a.chance, a.more_failures, a.not_before)
            for policy, at, a in policies
        ]
        return pd.DataFrame(rows, columns=ADVICE_COLUMNS)


def pool(data: Lifetimes, members: Sequence[Member]) -> Draws:
    return Draws.pooled(data, partial(cumulative_hazards, members))


def shares(members: Sequence[Member], names: Sequence[str]) -> pd.Series:
    """Each model's share of the draws, largest first. The rest of `names` have none."""
    counts = dict.fromkeys(names, 0)
    for member in members:
        counts[member.model.name] = counts.get(member.model.name, 0) + len(member.values)
    weights = pd.Series(counts, dtype=float, name="weight").rename_axis("family")
    return (weights / max(weights.sum(), 1)).sort_values(ascending=False, kind="stable")
