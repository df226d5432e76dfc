"""Each question's answer, with an interval: under one fit, or across the plausible laws."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bathtub.arrays import quietly
from bathtub.decide.advice import Advice
from bathtub.decide.policies import Policies
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws, Lifetime

COLUMNS = ["quantity", "at", "estimate", "lower", "upper", "extrapolated"]
# A quantity, what it is at, and its value under a law or under each law of a batch.
Quantity = tuple[str, float, Any]
# A quantity, what it is at, its estimate, and its lower and upper limits.
Row = tuple[str, float, float, float, float]

_AGES = ("b_life", "lowest_hazard_age", "burn_in_time", "replacement_age")
_WHOLE_LIFE = ("mean_life", "run_to_failure_rate")
# The mean rests on the unseen part of life when more than this share outlives the data.
_UNSEEN = 0.05


def answers(model: Draws, questions: Questions) -> pd.DataFrame:
    """Under one fit: a row per `quantity`. `at` is the percentage of a B-life, the age of a reliability, or the ratio
    of the costs. `extrapolated` marks an answer that rests on ages at which no unit was watched. If every unit entered
    late in life, the answers are for a unit that reaches the first age of entry, and there is none on burn-in."""
    questions = questions.for_data(model.data)
    own, refits = (_under_one_family(law, questions, model.data.oldest) for law in (model.law, model.laws))
    return marked(_with_intervals(model, own, refits), model, questions)


def pooled_answers(
    model: Draws, questions: Questions, burn_in: Advice | None, replacements: Mapping[float, Advice]
) -> pd.DataFrame:
    """As `answers`, across posterior draws. The policies are the advised ones, with `replacements` by ratio of
    costs."""
    questions = questions.for_data(model.data)
    own, draws = (
        [*lives(law, questions), ("lowest_hazard_age", np.nan, _safest_age(model, law))]
        for law in (model.law, model.laws)
    )
    rows = list(_with_intervals(model, own, draws))
    if burn_in:
        mission, lost = questions.mission or np.nan, model.band("cdf", np.array([burn_in.age[0]]))
        rows += [
            ("burn_in_time", mission, *burn_in.age),
            ("burn_in_before", mission, *burn_in.before),
            ("burn_in_after", mission, *burn_in.after),
            ("burn_in_lost", mission, lost[0][0], lost[1][0], lost[2][0]),
        ]
    for ratio, plan in replacements.items():
        rows += [
            ("replacement_age", ratio, *plan.age),
            ("replacement_rate", ratio, *plan.after),
            ("run_to_failure_rate", ratio, *plan.before),
        ]
    return marked(rows, model, questions)


def bands(model: Draws, ages: ArrayLike) -> pd.DataFrame:
    """The survival and the hazard by age, each with its pointwise limits."""
    index = pd.Index(np.atleast_1d(ages), dtype=float, name="age")
    table = pd.DataFrame(index=index)
    for name, curve in (("survival", "sf"), ("hazard", "hazard")):
        table[name], table[f"{name}_lower"], table[f"{name}_upper"] = model.band(curve, index.to_numpy())
    return table


def lives(law: Lifetime, questions: Questions, mean: Any = None) -> Iterator[Quantity]:
    """The `mean` is an integral, and need not be taken again if it is known."""
    for percent in questions.b_lives:
        yield "b_life", percent, law.ppf(percent / 100)
    yield "mean_life", np.nan, np.squeeze(law.mean() if mean is None else mean)
    for age in questions.ages:
        yield "reliability", age, law.sf(age)


def _under_one_family(law: Lifetime, questions: Questions, oldest: float) -> Iterator[Quantity]:
    policies = Policies(law)
    yield from lives(law, questions, policies.mean)
    yield "lowest_hazard_age", np.nan, policies.safest_age(oldest)
    if not law.given:
        burn_in, mission = policies.burn_in(questions.mission), questions.mission or np.nan
        yield "burn_in_time", mission, burn_in.time
        yield "burn_in_before", mission, burn_in.before
        yield "burn_in_after", mission, burn_in.after
        yield "burn_in_lost", mission, burn_in.lost
    for planned, failure in questions.costs:
        plan = policies.replacement(planned, failure)
        yield "replacement_age", failure / planned, plan.age
        yield "replacement_rate", failure / planned, plan.cost_rate
        yield "run_to_failure_rate", failure / planned, plan.run_to_failure_rate


@quietly
def _safest_age(model: Draws, law: Lifetime) -> Any:
    """The age of the lowest hazard from the first failure on; the start of life if it is lowest at that failure.

    Before the first failure, a smooth curve's hazard is only what its prior says.
    """
    data = model.data
    first = max(data.upper[~data.running].min(), model.given)
    ages = np.union1d(np.geomspace(first, data.oldest, 40), np.linspace(first, data.oldest, 120))
    lowest = law.hazard(ages).argmin(axis=-1)
    return np.where(lowest > 0, ages[lowest], model.given)


def _with_intervals(model: Draws, own: Iterable[Quantity], others: Iterable[Quantity]) -> Iterator[Row]:
    for (quantity, at, estimate), (_, _, draws) in zip(own, others, strict=True):
        lower, upper = model.interval(estimate, np.ravel(draws))
        yield quantity, at, float(estimate), float(lower), float(upper)


def marked(rows: Iterable[Row], model: Draws, questions: Questions) -> pd.DataFrame:
    """The rows as a table, in which those that rest on unseen ages are `extrapolated`."""
    first, oldest = model.data.entry.min(), min(model.data.oldest, model.units.reach if model.units else np.inf)
    unseen = model.law.sf(oldest) + model.law.cdf(first) > _UNSEEN
    table = []
    for quantity, at, estimate, lower, upper in rows:
        age = estimate if quantity in _AGES else at if quantity == "reliability" else first
        outside = oldest < age < np.inf or age < first
        whole_life = quantity in _WHOLE_LIFE or (quantity.startswith("burn_in") and questions.mission is None)
        beyond = outside or not oldest or (unseen and (whole_life or age == np.inf))
        table.append((quantity, at, estimate, lower, upper, bool(beyond)))
    return pd.DataFrame(table, columns=COLUMNS)
