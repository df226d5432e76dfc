"""Each question's answer under one model, with an interval."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bathtub.decide.policies import Policies
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws
from bathtub.families.laws.distribution import Distribution

COLUMNS = ["quantity", "at", "estimate", "lower", "upper", "extrapolated"]
_AGES = ("b_life", "lowest_hazard_age", "burn_in_time", "replacement_age")
_WHOLE_LIFE = ("mean_life", "run_to_failure_rate")
# The mean rests on the unseen part of life when more than this share outlives the data.
_UNSEEN = 0.05


def answers(model: Draws, questions: Questions) -> pd.DataFrame:
    """A row per `quantity`. `at` is the percentage of a B-life, the age of a reliability, or the ratio of the costs.
    `extrapolated` marks an answer that rests on ages at which no unit was watched. If every unit entered late in
    life, the answers are for a unit that reaches the first age of entry, and there is none on burn-in."""
    data = model.fit.data
    questions = questions.for_data(data)
    first = data.entry.min()
    unseen = model.law.sf(data.oldest) + model.law.cdf(first) > _UNSEEN
    rows = []
    both = (_quantities(law, questions, data.oldest) for law in (model.law, model.laws))
    for (quantity, at, estimate), (_, _, draws) in zip(*both, strict=True):
        lower, upper = model.interval(estimate, np.ravel(draws))
        age = estimate if quantity in _AGES else at if quantity == "reliability" else first
        outside = data.oldest < age < np.inf or age < first
        whole_life = quantity in _WHOLE_LIFE or (quantity.startswith("burn_in") and questions.mission is None)
        beyond = outside or (unseen and (whole_life or age == np.inf))
        rows.append((quantity, at, float(estimate), float(lower), float(upper), bool(beyond)))
    return pd.DataFrame(rows, columns=COLUMNS)


def bands(model: Draws, ages: ArrayLike) -> pd.DataFrame:
    """The survival and the hazard by age, each with its pointwise limits."""
    index = pd.Index(np.atleast_1d(ages), dtype=float, name="age")
    table = pd.DataFrame(index=index)
    for name, curve in (("survival", "sf"), ("hazard", "hazard")):
        table[name], table[f"{name}_lower"], table[f"{name}_upper"] = model.band(curve, index.to_numpy())
    return table


def _quantities(law: Distribution, questions: Questions, oldest: float) -> Iterator[tuple[str, float, Any]]:
    for percent in questions.b_lives:
        yield "b_life", percent, law.ppf(percent / 100)
    policies = Policies(law)
    yield "mean_life", np.nan, policies.mean.squeeze()
    for age in questions.ages:
        yield "reliability", age, law.sf(age)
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
