"""The analysis of a log of repairs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.assess.repairs.processes import Processes
from bathtub.assess.repairs.ranking import by_part, ranked
from bathtub.assess.repairs.resampling import resample_machines
from bathtub.data import Lifetimes, Repairs
from bathtub.decide.questions import Questions
from bathtub.decide.repairs.answers import Answers
from bathtub.decide.repairs.outlook import Outlook
from bathtub.inference.fit import Estimate


@dataclass(frozen=True, eq=False)
class LogAnalysis(Analysis):
    """Its `rows` are those of `resample_machines`."""

    data: Repairs  # type: ignore[assignment]
    level: float = 0.95

    @cached_property
    def rows(self) -> pd.DataFrame:
        if self.stored_rows is None:
            return resample_machines(self.fits, self.resamples, self.seed)
        return self.stored_rows

    @cached_property
    def ranking(self) -> pd.DataFrame:
        return pd.DataFrame(ranked(self.fits))

    @cached_property
    def outlooks(self) -> dict[str, Outlook]:
        """For each part that has an estimate."""
        found = {}
        for part, fits in by_part(self.fits).items():
            if processes := Processes.of(fits, self.rows, self.seed, self.level):
                found[part] = Outlook(self.data.by_part[part], processes, self.seed)
        return found

    @cached_property
    def outcome(self) -> Answers:
        asks_lives = self.questions.b_lives != Questions().b_lives
        policies = self.settings.get("policies", True)
        return Answers(self.data, self.outlooks, self.questions, self.seed, policies, asks_lives, self.level)

    @cached_property
    def headline_table(self) -> pd.DataFrame:
        return self.outcome.table

    @cached_property
    def weights(self) -> pd.Series:
        """By the model's name. In a log with parts, each part has an equal share of the whole."""
        shares = dict.fromkeys((fit.model.name for fit in self.fits), 0.0)
        for outlook in self.outlooks.values():
            for name, share in outlook.processes.shares.items():
                shares[name] = shares.get(name, 0.0) + share / len(self.outlooks)
        return pd.Series(shares, name="weight").rename_axis("family").sort_values(ascending=False, kind="stable")


def analysis_of(
    data: Lifetimes | Repairs,
    fits: Sequence[Estimate],
    rows: pd.DataFrame | None,
    settings: Mapping[str, Any],
    seed: int,
    resamples: int,
) -> Analysis:
    """Of the kind that the data call for."""
    if isinstance(data, Repairs):
        return LogAnalysis(data, fits, rows, settings, seed, resamples)
    return Analysis(data, fits, rows, settings, seed, resamples)
