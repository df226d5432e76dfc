"""One-sided bounds at an assumed Weibull shape. They need no failure, and so are all that some data can give."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from bathtub.arrays import quietly
from bathtub.assess.known_shape import least_scale
from bathtub.data import Lifetimes
from bathtub.decide.answers import COLUMNS, lives
from bathtub.decide.fleet import chance_of_failing
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import first_age
from bathtub.families.continuous.weibull import weibull

# Early failures, a constant hazard, and gradual and sharp wear-out.
USUAL_SHAPES = (0.5, 1.0, 2.0, 4.0)


def shapes_to_try(questions: Questions) -> list[float]:
    """The known shape; or the ends and the middle of its range; or the usual ones."""
    known = questions.known_shape
    if isinstance(known, tuple):
        return [known[0], float(f"{np.sqrt(known[0] * known[1]):.3g}"), known[1]]
    return list(USUAL_SHAPES) if known is None else [known]


@quietly
def bounds_by_shape(data: Lifetimes, questions: Questions) -> pd.DataFrame:
    """The answers' columns after a column `shape`. A life or a reliability has its 95% bound in `lower`, and the
    expected number of failures in `upper`. There is no `estimate`."""
    questions = questions.for_data(data)
    rows = [(shape, *row) for shape in shapes_to_try(questions) for row in _bounds(data, questions, shape)]
    return pd.DataFrame(rows, columns=["shape", *COLUMNS])


def weakest(bounds: pd.DataFrame) -> pd.DataFrame:
    """The bounds that hold at every one of the shapes."""
    combined = {"estimate": "first", "lower": "min", "upper": "max", "extrapolated": "all"}
    return bounds.groupby(["quantity", "at"], sort=False, dropna=False).agg(combined).reset_index()


def _bounds(
    data: Lifetimes, questions: Questions, shape: float
) -> Iterator[tuple[str, float, float, float, float, bool]]:
    law = replace(weibull.at(np.array([shape, max(least_scale(data, shape), 1e-300)])), given=first_age(data))
    for quantity, at, bound in lives(law, questions):
        age = {"b_life": bound, "reliability": at}.get(quantity, np.inf)
        yield quantity, at, np.nan, float(bound), 1.0 if quantity == "reliability" else np.inf, bool(age > data.oldest)
    if data.censored and questions.horizon:
        ages, counts = data.lower[data.running], data.count[data.running]
        most = float(counts @ chance_of_failing(law, ages, questions.horizon))
        yield (
            "expected_failures",
            questions.horizon,
            np.nan,
            0.0,
            most,
            bool(ages[-1] + questions.horizon > data.oldest),
        )
