"""What will become of the units that are still running."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly
from bathtub.decide.uncertainty import Draws, Lifetime
from bathtub.errors import InputError
from bathtub.randomness import stream

# With more distinct ages than this, the intervals are worked out at this many, and interpolated.
_KNOTS = 200
# So many counts are simulated for a prediction interval, or fewer if they would take more than _MOST_BINOMIALS.
_DRAWS, _MOST_BINOMIALS = 20_000, 2_000_000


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


def _prediction(model: Draws, chances: Array, counts: Array, seed: int) -> tuple[float, float]:
    """Quantiles of the count, simulated under each law in turn."""
    chances = chances[~np.isnan(chances).any(axis=1)]
    if not len(chances):
        return np.nan, np.nan
    repeats = max(1, min(_DRAWS, _MOST_BINOMIALS // len(counts)) // len(chances))
    totals = stream(seed, "forecast").binomial(counts, np.tile(chances, (repeats, 1))).sum(axis=1)
    lower, upper = np.quantile(totals, 0.5 + np.array([-0.5, 0.5]) * model.level, method="inverted_cdf")
    return float(lower), float(upper)


def chance_of_failing(law: Lifetime, ages: Array, horizon: float) -> Array:
    """Within the horizon, for a unit that is running at each age."""
    now = law.cumulative_hazard(ages)
    return np.where(np.isinf(now), 1.0, -np.expm1(np.minimum(now - law.cumulative_hazard(ages + horizon), 0.0)))


def _median_left(law: Lifetime, ages: Array) -> Array:
    return np.maximum(law.age_at(np.minimum(law.cumulative_hazard(ages), 1e300) + np.log(2)) - ages, 0.0)
