"""Each question's answer for a log, with an interval."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly
from bathtub.data import Repairs
from bathtub.decide.answers import COLUMNS
from bathtub.decide.questions import Questions, rounded_down
from bathtub.decide.repairs import availability, overhaul
from bathtub.decide.repairs.outlook import Outlook
from bathtub.models.repairs.model import Repaired
from bathtub.randomness import stream

# A quantity, where it is taken, its estimate and two limits, and whether it is extrapolated.
Row = tuple[str, float, Any, Any, Any, bool]

# For want of costs, an overhaul is priced at this many repairs.
_OVERHAULS = (2, 5, 20)
_HORIZON = 0.15


@dataclass(frozen=True)
class Answers:
    """`outlooks` has one for each part that has an estimate. `b_lives` are given for parts, or if `lives` are asked."""

    log: Repairs
    outlooks: Mapping[str, Outlook]
    questions: Questions
    seed: int
    policies: bool = True
    lives: bool = False
    level: float = 0.95

    @cached_property
    def horizon(self) -> float:
        """By default a share of the oldest age; or, up to half of that age, the time in which two failures came."""
        log = self.log
        two_failures = 2 * (log.end - log.begin).sum() / max(log.failures, 1)
        return self.questions.horizon or rounded_down(np.clip(two_failures, _HORIZON * log.oldest, log.oldest / 2))

    @cached_property
    def renewed(self) -> bool:
        """Whether these are parts that are replaced by new ones, and so have lives."""
        models = [member.model for outlook in self.outlooks.values() for member in outlook.processes.members]
        return bool(self.log.parts) and all(isinstance(model, Repaired) and model.rule.q == 0 for model in models)

    @cached_property
    def costs(self) -> list[tuple[float, float]]:
        if not self.policies:
            return []
        given = self.questions.planned_cost is not None
        return self.questions.costs if given or self.renewed else [(repairs, 1) for repairs in _OVERHAULS]

    @cached_property
    def plans(self) -> dict[str, list[overhaul.Plan]]:
        """For each part, one for each pair of costs."""
        plan = overhaul.replacement if self.renewed else overhaul.overhaul
        return {part: [plan(outlook, *costs) for costs in self.costs] for part, outlook in self.outlooks.items()}

    @property
    def ratios(self) -> list[float]:
        """Of the dearer to the cheaper, as it usually is: a failure to a replacement, or an overhaul to a repair."""
        return [failure / planned if self.renewed else planned / failure for planned, failure in self.costs]

    def longest(self, part: str) -> float:
        """The greatest age of a part, or of a machine, that was seen."""
        log = self.outlooks[part].log
        return float(log.lengths.max()) if self.renewed else log.oldest

    @cached_property
    def advice(self) -> pd.DataFrame:
        """A row for each part and ratio of the costs. The `verdict` is do, do_not or cannot_tell."""
        policy = "replacement" if self.renewed else "overhaul"
        rows = [
            (
                policy,
                at,
                plan.verdict,
                *plan.interval,
                self.longest(part) < plan.interval[0] < np.inf,
                plan.chance,
                part,
            )
            for part, plans in self.plans.items()
            for at, plan in zip(self.ratios, plans, strict=True)
        ]
        columns = ["policy", "at", "verdict", "age", "age_lower", "age_upper", "extrapolated", "chance_of_gain", "part"]
        table = pd.DataFrame(rows, columns=columns)
        return table if self.log.parts else table.drop(columns="part")

    @cached_property
    def _coming(self) -> dict[str, tuple[Array, Array]]:
        return {part: outlook.coming(self.horizon) for part, outlook in self.outlooks.items() if outlook.in_service}

    @cached_property
    def table(self) -> pd.DataFrame:
        """The columns of any headline. A log with parts has `part` too, which is empty for what concerns them all."""
        rows = [(*row, part) for part in self.outlooks for row in self._of_part(part)]
        if self.log.parts and len(self._coming) > 1:
            rows.append((*self._all_failures(), ""))
        rows += [(*row, "") for row in self._of_outages()]
        table = pd.DataFrame(rows, columns=[*COLUMNS, "part"])
        table = table.astype(dict.fromkeys(COLUMNS[1:5], float) | {"extrapolated": bool})
        return table if self.log.parts else table.drop(columns="part")

    def _of_part(self, part: str) -> Iterator[Row]:
        outlook = self.outlooks[part]
        processes, oldest = outlook.processes, outlook.log.oldest
        if outlook.in_service:
            with np.errstate(divide="ignore"):
                yield "time_between_failures", np.nan, *processes.summary(1 / outlook.present_rate()), False
            mean, counts = self._coming[part]
            lower, upper = _pooled_interval(outlook, counts)
            # A renewed part starts again from age 0, so its future lies within the ages seen.
            yield "expected_failures", self.horizon, processes.estimate(mean), lower, upper, not self.renewed
        for age in self.questions.ages:
            mean = outlook.mean_by(np.array([age], dtype=float))[:, 0]
            yield "mean_failures", age, *processes.summary(mean), age > oldest
        longest = self.longest(part)
        for percent in self.questions.b_lives if self.lives or self.renewed else ():
            lives = outlook.first_lives.ppf(percent / 100)[:, 0]
            life, lower, upper = map(float, processes.summary(lives))
            yield "b_life", percent, life, lower, upper, life > longest
        names = ("replacement_age", "replacement_rate") if self.renewed else ("overhaul_interval", "overhaul_rate")
        for ratio, plan in zip(self.ratios, self.plans[part], strict=True):
            beyond = longest < plan.interval[0] < np.inf
            yield names[0], ratio, *plan.interval, beyond
            if np.isfinite(plan.interval[0]):
                yield names[1], ratio, *plan.cost, beyond

    def _all_failures(self) -> Row:
        """The parts' counts are drawn independently, and added."""
        random, expected, totals = stream(self.seed, "all parts"), 0.0, np.zeros((2, 10_000))
        for part, (mean, counts) in self._coming.items():
            processes = self.outlooks[part].processes
            expected += float(processes.estimate(mean))
            kinds = processes.posterior, processes.resampled if processes.resampled.any() else processes.posterior
            totals += [random.choice(counts[kind].ravel(), totals.shape[1]) for kind in kinds]
        lower, upper = np.quantile(totals, 0.5 + np.array([-0.5, 0.5]) * self.level, axis=1, method="inverted_cdf")
        return "expected_failures", self.horizon, expected, lower.min(), upper.max(), not self.renewed

    def _of_outages(self) -> Iterator[Row]:
        log = self.log
        if len(log.repair_times):
            yield "mean_repair_time", np.nan, *availability.mean_repair_time(log, self.level), False
            for percent in (50, 90):
                yield "repair_time", percent, *availability.repair_time_quantile(log, percent / 100, self.level), False
        if log.downtime.any():
            yield "availability", np.nan, *availability.availability(log, self.level), False


@quietly
def _pooled_interval(outlook: Outlook, counts: Array) -> tuple[float, float]:
    """A prediction interval from `counts`: (draws, several), which spans those of both kinds of draw."""
    processes = outlook.processes
    tails = 0.5 + np.array([-0.5, 0.5]) * processes.level
    kinds = [kind for kind in (processes.posterior, processes.resampled) if kind.any()]
    limits = np.array([np.quantile(counts[kind], tails, method="inverted_cdf") for kind in kinds])
    return max(float(limits[:, 0].min()), 0.0), float(limits[:, 1].max())
