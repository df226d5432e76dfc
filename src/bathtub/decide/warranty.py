"""Warranty returns to come, period by period."""

import math

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.decide.uncertainty import Draws, Lifetime
from bathtub.errors import InputError
from bathtub.randomness import stream

COLUMNS = ["period", "expected", "lower", "upper", "total", "total_lower", "total_upper", "extrapolated"]
# Without a warranty or a horizon, the forecast goes as far ahead as the data go back, up to this many periods.
_USUAL_PERIODS = 12
_MOST_PERIODS = 1000
# Units of more distinct ages than this are pooled into as many cohorts.
_MOST_COHORTS = 200
_COURSES = 4000


def check_for_returns(data: Lifetimes) -> None:
    if data.covariates:
        raise InputError("Returns by period are forecast without covariates. Leave those out, or use --horizon.")


def cohorts(data: Lifetimes) -> tuple[Array, Array]:
    """The age of each cohort that is still out, and its size. The age is negative for a shipment still to come."""
    if data.chart is not None:
        return np.array(data.chart.ages, dtype=float), np.array(data.chart.survivors, dtype=np.int64)
    ages, counts = data.lower[data.running], data.count[data.running]
    cohort = np.unique(ages, return_inverse=True)[1]
    cohort = cohort * _MOST_COHORTS // max(cohort.max(initial=0) + 1, _MOST_COHORTS)
    cohort = np.unique(cohort, return_inverse=True)[1]
    sizes = np.bincount(cohort, counts)
    return np.bincount(cohort, counts * ages) / sizes, sizes.astype(np.int64)


def warranty_of(data: Lifetimes, warranty: float | None) -> float:
    """The length that was given; or else the age beyond which a chart counts no returns; or else inf."""
    return warranty or (data.chart.watched if data.chart else None) or math.inf


@quietly
def returns(draws: Draws, warranty: float | None, horizon: float | None, seed: int) -> pd.DataFrame:
    """A row for each coming period of one unit of time: its returns, and their running total, with prediction limits.

    A unit is returned once at most, and only up to the age `warranty`.
    """
    data = draws.data
    (ages, sizes), limit = cohorts(data), warranty_of(data, warranty)
    if not len(ages):
        raise InputError("No unit is still running, so there is nothing to forecast.")
    left = max(limit - ages.min(), 1)
    periods = math.ceil(min(horizon or (left if left < math.inf else min(data.oldest, _USUAL_PERIODS)), left))
    if periods > _MOST_PERIODS:
        raise InputError(
            f"Returns are forecast for each unit of time, and that would make {periods:,} periods. Give the times in a "
            f"coarser unit, such as months, or a horizon of at most {_MOST_PERIODS:,}."
        )
    # The age of each cohort at the end of each period, while its warranty lasts: (periods + 1, cohorts).
    edges = np.clip(ages + np.arange(periods + 1)[:, None], 0.0, np.maximum(limit, ages))
    random, tails = stream(seed, "returns"), 0.5 + np.array([-0.5, 0.5]) * draws.level
    out = total = np.zeros(0, dtype=np.int64)
    expected_out, rows = sizes[None] * 1.0, []
    for period in range(periods):
        chances = np.nan_to_num(_chance(draws.laws, edges[period : period + 2]))
        mean = chances if draws.posterior else _chance(draws.law, edges[period : period + 2])
        chances = np.tile(chances, (max(_COURSES // len(chances), 1), 1))
        if period == 0:
            out, total = np.tile(sizes, (len(chances), 1)), np.zeros(len(chances), dtype=np.int64)
        back = random.binomial(out, chances)
        out, total = out - back, total + back.sum(axis=1)
        expected = (expected_out * mean).sum(axis=1).mean()
        expected_out = expected_out * (1 - mean)
        own, so_far = (np.quantile(counts, tails, method="inverted_cdf") for counts in (back.sum(axis=1), total))
        name = data.chart.calendar.name(data.chart.last + period + 1) if data.chart else str(period + 1)
        beyond = ((edges[period + 1] > data.oldest) & (edges[period + 1] > edges[period])).any()
        rows.append((name, expected, *own, np.nan, *so_far, bool(beyond)))
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.assign(total=table["expected"].cumsum())


def _chance(law: Lifetime, edges: Array) -> Array:
    """Of failing between the two rows of `edges`, for a unit that reaches the first: (laws, cohorts)."""
    before, after = (np.atleast_2d(np.where(ages > 0, law.cumulative_hazard(ages), 0.0)) for ages in edges)
    chance = np.where(np.isinf(before), 1.0, -np.expm1(np.minimum(before - after, 0.0)))
    return np.where(edges[1] > edges[0], chance, 0.0)
