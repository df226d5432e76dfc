"""Draws that stand in for a regression's parametric bootstrap, where that would take minutes or would mean nothing."""

from bathtub.arrays import Array
from bathtub.inference.fit import Estimate
from bathtub.inference.posterior import Posterior
from bathtub.models.of_lifetimes import regressions
from bathtub.randomness import stream

# Units with their own covariates cannot be counted together in bins, so a refit costs in proportion to the rows, and a
# simulation to the failures. At this many of the two together, the bootstraps of all the families take half a minute.
MOST_SIMULATED = 1000
NOTE = (
    f"A regression with over {MOST_SIMULATED:,} rows and failures together, or with no interior maximum, is not "
    "simulated: it has no p-values, and its intervals come from draws in proportion to its likelihood."
)


def needs_stand_in(fit: Estimate) -> bool:
    large = any(part.rows + part.data.failures > MOST_SIMULATED for part in regressions(fit.model).values())
    return bool(regressions(fit.model)) and (large or not fit.interior)


def stand_in(fit: Estimate, count: int, seed: int) -> Array:
    """Parameters: (count, parameters)."""
    return Posterior.around(fit.model, fit.values).draw(count, stream(seed, "stand-in", fit.model.name))
