"""New data in which each unit keeps its covariates, its entry and, as far as it is known, its end of observation.

A running unit is watched for as long as it was. For one that failed, that time is drawn from what the other units of
its test condition show, given that it outlasted the failure (Davison and Hinkley 1997, algorithm 3.1).
"""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.lifetimes import cell_bounds
from bathtub.data.sample import Sample, Term
from bathtub.families.laws.distribution import Distribution
from bathtub.models.covariates.design import UNITS_PER_CONDITION, Design
from bathtub.models.covariates.samples import TermOfRows

# Up to this many test conditions each have their own end of observation.
_MOST_CONDITIONS = 200


@quietly
def simulate(data: Lifetimes, laws: Distribution, size: int, random: np.random.Generator) -> Sample:
    """`size` data sets. Each parameter of `laws` is one number, or has one for each row of the data."""
    matrix, everyone = Design.of(data).matrix, np.arange(len(data.lower))[None]
    watched = _ends_of_observation(data, size, random)
    at_entry = laws.cumulative_hazard(data.entry)
    chance = np.nan_to_num(-np.expm1(np.minimum(at_entry - laws.cumulative_hazard(watched), 0.0)), nan=1.0)
    failed = random.binomial(data.count, chance)

    # From here on there is one entry for each simulated failure.
    sets, rows = np.divmod(np.repeat(np.arange(failed.size), failed.ravel()), failed.shape[1])
    own = Distribution(laws.family, {name: v[rows] if np.ndim(v) else v for name, v in laws.params.items()})
    levels = at_entry[rows] - np.log1p(-random.random(len(rows)) * chance[sets, rows])
    ages = np.clip(own.age_at(levels), 1e-300, 1e300)
    lower, upper = _as_recorded(data, ages, rows, watched[sets, rows], random)

    def failures(kind: Array, is_interval: bool) -> Term:
        return _packed(size, sets[kind], rows[kind], lower[kind], upper[kind] if is_interval else None, matrix)

    # Under a law by which some units never fail, those are still running at the end of the record.
    left = np.where(watched > 0, data.count - failed, 0.0)
    kept, late = left.any(axis=0), data.entry > 0
    last_seen = np.where(np.isfinite(watched) & (watched > 0), watched, data.oldest)
    survived = TermOfRows(last_seen[:, kept], left[:, kept], rows=everyone[:, kept], matrix=matrix)
    entered = TermOfRows(data.entry[None, late], 1.0 * data.count[None, late], rows=everyone[:, late], matrix=matrix)
    return Sample(size, failures(lower == upper, False), survived, entered, failures(lower < upper, True))


def _ends_of_observation(data: Lifetimes, size: int, random: np.random.Generator) -> Array:
    """The age to which each row is watched in each data set: (size, rows)."""
    first, condition = Design.of(data).settings
    if len(first) > min(data.n / UNITS_PER_CONDITION, _MOST_CONDITIONS):
        first, condition = first[:1], np.zeros_like(condition)
    last_seen = np.where(data.running, data.lower, data.upper)
    watched = np.tile(last_seen, (size, 1))
    for number in range(len(first)):
        own = condition == number
        running, failed = own & data.running, own & ~data.running
        ages, index = np.unique(data.lower[running], return_inverse=True)
        leaving = np.bincount(index, data.count[running], len(ages))
        present = _up_to(data.entry[own], data.count[own], ages) - _up_to(last_seen[own], data.count[own], ages)
        # The cumulative hazard of withdrawal. Its steps are finite, so that units which enter later can leave too.
        level = np.append(0.0, -np.log(np.maximum(1 - leaving / (present + leaving), 1e-12)).cumsum())
        reached = level[ages.searchsorted(last_seen[failed])] + random.exponential(size=(size, failed.sum()))
        # No failure can be recorded after the last inspection.
        never = np.inf if (data.exact | data.running).all() or data.cells != "exact" else last_seen[own].max()
        watched[:, failed] = np.append(ages, never)[level[1:].searchsorted(reached)]
    return watched


def _up_to(ages: Array, counts: Array, limits: Array) -> Array:
    """How many units have an age at or below each limit."""
    return np.bincount(limits.searchsorted(ages), counts, len(limits) + 1).cumsum()[:-1]


def _as_recorded(
    data: Lifetimes, ages: Array, rows: Array, watched: Array, random: np.random.Generator
) -> tuple[Array, Array]:
    """The lower and upper age of each failure: as exact, or as coarse, as those of the data."""
    if data.cells != "exact":
        lower, upper = cell_bounds(ages, data.cells)
        return np.maximum(lower, data.entry[rows]), upper
    between = ~(data.exact | data.running)
    if not between.any():
        return ages, ages
    # Where the data's intervals overlap, a unit was seen at only every so many of the ages of inspection.
    grid = np.unique(np.concatenate(([0.0], data.lower[between], data.upper[between], [np.inf])))
    stride = int(np.median(grid.searchsorted(data.upper[between]) - grid.searchsorted(data.lower[between])))
    start = grid.searchsorted(ages) - 1 - random.integers(stride, size=len(ages))
    lower = np.maximum(grid[np.maximum(start, 0)], data.entry[rows])
    upper = np.minimum(grid[np.minimum(start + stride, len(grid) - 1)], watched)
    inspected = between[rows] | (
        data.running[rows] & (random.random(len(ages)) < data.count[between].sum() / data.failures)
    )
    return np.where(inspected, lower, ages), np.where(inspected, upper, ages)


def _packed(size: int, sets: Array, rows: Array, lower: Array, upper: Array | None, matrix: Array) -> Term:
    """Failures in the order of their data sets, as a row of each array for each data set, padded with weight 0."""
    totals = np.bincount(sets, minlength=size)[:, None]
    present = np.arange(totals.max()) < totals

    def table(values: Array) -> Array:
        filled = np.full(present.shape, values[0] if len(values) else 0, dtype=values.dtype)
        filled[present] = values
        return np.where(present, filled, filled[:, :1])

    ends = None if upper is None else table(upper)
    return TermOfRows(table(lower), present * 1.0, ends, rows=table(rows), matrix=matrix)
