"""What will become of the units that are still running."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly
from bathtub.decide.uncertainty import Draws, Units
from bathtub.errors import InputError
from bathtub.families.laws.law import Law
from bathtub.randomness import stream

# With more distinct ages than this, the intervals are worked out at this many, and interpolated.
_KNOTS = 200
# So many counts are simulated for a prediction interval, or fewer if they would take more than _MOST_BINOMIALS.
_DRAWS, _MOST_BINOMIALS = 20_000, 2_000_000
# Units with their own covariates: laws times units for their chances, and for their remaining lives, which each take a
# search. A large fleet gets fewer laws, but never under the second numbers: the extremes of 39 are still 95% limits.
_CHANCE_BUDGET, _LIFE_BUDGET = (4_000_000, 199), (100_000, 39)
_MOST_LAWS, _CHUNK = 1999, 400_000


@dataclass(frozen=True, eq=False)
class Forecast:
    """How many running units fail within the horizon, if none is replaced. `lower` and `upper` are a prediction
    interval: they allow both for chance and for the error in the parameters. `units` has a row for each age."""

    horizon: float
    expected: float
    lower: float
    upper: float
    extrapolated: bool
    units: pd.DataFrame

    @property
    def row(self) -> tuple[str, float, float, float, float, bool]:
        """As it stands among the answers."""
        return "expected_failures", self.horizon, self.expected, self.lower, self.upper, self.extrapolated


@quietly
def forecast(model: Draws, horizon: float, seed: int = 1) -> Forecast:
    data = model.data
    if not data.censored:
        raise InputError("No unit is still running, so there is nothing to forecast.")
    if not 0 < horizon < np.inf:
        raise InputError(f"The horizon must be a positive time, not {horizon}.")
    if model.units:
        return _at_own_covariates(model, model.units, horizon, seed)
    ages, rows = np.unique(data.lower[data.running], return_inverse=True)
    counts = np.bincount(rows, data.count[data.running]).astype(np.int64)
    picked = np.unique(np.linspace(0, len(ages) - 1, _KNOTS).round().astype(int))
    knots = ages[picked]
    units = pd.DataFrame({"age": ages, "units": counts})
    chances = chance_of_failing(model.laws, knots, horizon)
    # Across posterior draws, a unit's chance of failing is the mean of its chances under each.
    chance = (
        np.interp(ages, knots, chances.mean(axis=0)) if model.posterior else chance_of_failing(model.law, ages, horizon)
    )
    for name, estimate, draws in (
        ("chance", chance, chances),
        ("median_remaining_life", _median_left(model.law, ages), _median_left(model.laws, knots)),
    ):
        units[name] = estimate
        for side, bound in zip(("lower", "upper"), model.interval(estimate[picked], draws), strict=True):
            units[f"{name}_{side}"] = np.interp(ages, knots, bound)
    units["mean_remaining_life"] = np.interp(ages, knots, model.law.mean_residual_life(knots))
    units["chance_extrapolated"] = ages + horizon > data.oldest
    units["remaining_life_extrapolated"] = ages + units["median_remaining_life"] > data.oldest
    nearest = ((knots[:-1] + knots[1:]) / 2).searchsorted(ages)
    expected = float(counts @ units["chance"].to_numpy())
    lower, upper = _prediction(model, chances, np.bincount(nearest, counts, len(knots)).astype(np.int64), seed)
    return Forecast(horizon, expected, lower, upper, bool(units["chance_extrapolated"].any()), units)


def _at_own_covariates(model: Draws, units: Units, horizon: float, seed: int) -> Forecast:
    """The table has a row for each age and set of covariates, with a column such as `at volts` for each of those."""
    data = units.data
    ages, counts = data.lower[data.running], data.count[data.running]
    columns = {name: data.columns[name][data.running] for name in data.covariates if name in data.columns}

    def spans(
        of: Callable[[Law, Array], Array], middle: Any, budget: tuple[int, int]
    ) -> Iterator[tuple[slice, Array, Array]]:
        """For a chunk of the units at a time: its rows, the estimate with its limits, and the draws."""
        count = min(max(budget[0] // len(ages), budget[1]), _MOST_LAWS)
        for rows in (slice(top, top + _CHUNK // count) for top in range(0, len(ages), _CHUNK // count)):
            own = {name: column[rows] for name, column in columns.items()}
            draws = of(units.laws(own, count), ages[rows])
            estimate = of(units.law(own), ages[rows]) if units.law else middle(draws, axis=0)
            yield rows, np.array([estimate, *model.interval(estimate, draws)]), draws

    # Units of nearly the same chance are simulated together, with their mean chance under each law.
    chances, sums, sizes = [], np.zeros(_KNOTS), np.zeros(_KNOTS)
    for rows, span, draws in spans(partial(chance_of_failing, horizon=horizon), np.mean, _CHANCE_BUDGET):
        classes = np.nan_to_num(np.sqrt(span[0]) * (_KNOTS - 1)).round()[:, None] == np.arange(_KNOTS)
        members = classes * counts[rows, None].astype(float)
        chances.append(span)
        sums, sizes = sums + draws @ members, sizes + members.sum(axis=0)
    table = pd.DataFrame({"age": ages, "units": counts})
    lives = [span for _, span, _ in spans(_median_left, np.median, _LIFE_BUDGET)]
    for name, parts in (("chance", chances), ("median_remaining_life", lives)):
        table[name], table[f"{name}_lower"], table[f"{name}_upper"] = np.hstack(parts)
    table["chance_extrapolated"] = ages + horizon > data.oldest
    table["remaining_life_extrapolated"] = ages + table["median_remaining_life"] > data.oldest
    table = table.assign(**{f"at {name}": column for name, column in columns.items()})
    lower, upper = _prediction(model, (sums / sizes)[:, sizes > 0].clip(0, 1), sizes[sizes > 0].astype(np.int64), seed)
    return Forecast(
        horizon, float(counts @ table["chance"]), lower, upper, bool(table["chance_extrapolated"].any()), table
    )


def _prediction(model: Draws, chances: Array, counts: Array, seed: int) -> tuple[float, float]:
    """Quantiles of the count, simulated under each law in turn."""
    chances = chances[~np.isnan(chances).any(axis=1)]
    if not len(chances):
        return np.nan, np.nan
    repeats = max(1, min(_DRAWS, _MOST_BINOMIALS // len(counts)) // len(chances))
    totals = stream(seed, "forecast").binomial(counts, np.tile(chances, (repeats, 1))).sum(axis=1)
    lower, upper = np.quantile(totals, 0.5 + np.array([-0.5, 0.5]) * model.level, method="inverted_cdf")
    return float(lower), float(upper)


def chance_of_failing(law: Law, ages: Array, horizon: float) -> Array:
    """Within the horizon, for a unit that is running at each age."""
    now = law.cumulative_hazard(ages)
    return np.where(np.isinf(now), 1.0, -np.expm1(np.minimum(now - law.cumulative_hazard(ages + horizon), 0.0)))


def _median_left(law: Law, ages: Array) -> Array:
    return np.maximum(law.age_at(np.minimum(law.cumulative_hazard(ages), 1e300) + np.log(2)) - ages, 0.0)
