"""Logs that are drawn from a model, and observed as a given log was."""

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Repairs
from bathtub.families.laws.distribution import Distribution
from bathtub.models.repairs.rules import Rule
from bathtub.models.repairs.spells import Spells

# A law under which failures pile up without end is cut off at this many times the longest record's spells.
_MOST_SPELLS = 20


@quietly
def simulated_spells(
    log: Repairs, law: Distribution, rule: Rule, q: float, sets: int, random: np.random.Generator
) -> Spells:
    """Each record covers the ages that it does in the log, and has its planned work at the same ages."""
    is_last = np.zeros(log.n, dtype=bool)
    is_last[log.last] = True
    stops = np.flatnonzero(~log.failed | is_last)
    # A path is one record of one set. `stop` indexes the next age at which its spell ends even without a failure.
    path = np.arange(sets * len(log.first))
    age, stop = np.tile(log.begin[log.first], sets), np.tile(stops.searchsorted(log.first), sets)
    virtual, steps = q * age, []
    for rank in range(_MOST_SPELLS * int((log.last - log.first).max() + 5)):
        life = law.age_at(law.cumulative_hazard(virtual) + random.exponential(size=len(path))) - virtual
        left = log.end[stops[stop]] - age
        failed = life < left
        length = np.maximum(np.where(failed, life, left), np.finfo(float).tiny)
        steps.append((path, age, length, failed, np.full(len(path), rank)))
        going = failed | ~is_last[stops[stop]]
        age, virtual, stop = age + length, rule.after(virtual, length, q), stop + ~failed
        path, age, virtual, stop = (array[going] for array in (path, age, virtual, stop))
        if not len(path):
            break
    path, *columns = (np.concatenate(column) for column in zip(*steps, strict=True))
    order = np.argsort(path, kind="stable")
    sizes = np.bincount(path // len(log.first), minlength=sets)
    present = np.arange(sizes.max()) < sizes[:, None]

    def padded(column: Array, filling: float) -> Array:
        table = np.full(present.shape, filling, dtype=column.dtype)
        table[present] = column[order]
        return table

    begin, length, failed, rank_in_record = columns
    filling = float(log.lengths[0])
    return Spells(
        padded(begin, 0), padded(length, filling), padded(failed, 0), padded(rank_in_record, 0), present * 1.0
    )
