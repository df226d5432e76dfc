"""Machines' futures under each of a batch of laws, where a repair changes the age and no formula gives them."""

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.families.laws.distribution import Distribution
from bathtub.families.laws.tabulated import Tabulated
from bathtub.models.repairs.model import Repaired

# After this many failures within a cell, each simulated one stands for twice as many; with under the second, for half.
_BUSY, _IDLE = 8, 2
# A machine whose failures each stand for this many has run away, and its count is infinite.
_RUNAWAY, _OVERFLOW = 2.0**24, 1e12
# The ages of a table lie some 3% apart. Its logarithms span less than the lift.
_TABULATED, _LIFT = 500, 2000.0
# Where a repair acts on the whole age, a leap may take away this share of it. More would make the age too variable.
_MOST_FORGOTTEN = 0.05


@dataclass(frozen=True)
class Paths:
    """The failures in each cell of time, and the integral of the intensity over it: (laws, machines, cells)."""

    failures: Array
    compensator: Array

    @quietly
    def expected(self) -> Array:
        """The mean over the machines: (laws, cells). Both arrays have the expectation that is wanted, so each law
        takes the blend of them that varies least. That is several times as precise as counting."""
        scale = np.sqrt(self.compensator.mean(axis=1, keepdims=True))
        surplus = np.nan_to_num((self.failures - self.compensator) / scale)
        centred = np.nan_to_num((self.compensator - scale**2) / scale)
        share = np.nan_to_num(-(centred * surplus).sum(axis=(1, 2)) / (surplus**2).sum(axis=(1, 2)))
        share = np.clip(share, 0.0, 1.0)[:, None]
        mean = share * self.failures.mean(axis=1) + (1 - share) * self.compensator.mean(axis=1)
        return np.where(np.isnan(mean), np.inf, mean)


class _Table:
    """The cumulative hazards of a batch of laws, as straight lines on log scales between close ages. It gives each
    path its own law's, and inverts that exactly, at a small part of the cost of the formulas."""

    def __init__(self, laws: Distribution, shortest: float, longest: float) -> None:
        ages = np.geomspace(shortest, longest, _TABULATED)
        self.first, self.step = np.log(shortest), np.log(ages[1] / ages[0])
        logs = Tabulated.of(ages, laws.cumulative_hazard(ages)).log_cumulative
        self.logs = logs.ravel()
        self.rises = np.maximum(np.diff(self.logs), 1e-12)
        # With each law lifted above the one before, all can be searched as one.
        self.stacked = (logs + _LIFT * np.arange(len(logs))[:, None]).ravel()

    def cumulative_hazard(self, law: Array, age: Array) -> Array:
        place = (np.log(age) - self.first) / self.step
        left = np.clip(place, 0, _TABULATED - 2).astype(int)
        index = law * _TABULATED + left
        return np.exp(self.logs[index] + (place - left) * self.rises[index])

    def age_at(self, law: Array, cumulative: Array) -> Array:
        cumulative, start = np.log(cumulative), law * _TABULATED
        left = np.clip(self.stacked.searchsorted(cumulative + _LIFT * law) - 1 - start, 0, _TABULATED - 2)
        return np.exp(
            self.first + self.step * (left + (cumulative - self.logs[start + left]) / self.rises[start + left])
        )


@quietly
def simulate(
    model: Repaired, values: Array, repaired_at: Array, run: Array, cells: Array, random: np.random.Generator
) -> Paths:
    """`values`: (laws, parameters). A machine's last repair left it at the virtual age `repaired_at`, and it has `run`
    since: both are (laws, machines). `cells` are the lengths of the stretches of time that follow.

    Where failures are very many, a path leaps: each of its spells stands for `leap` equal ones. So the cost is bounded.
    """
    rule, (laws, machines) = model.rule, run.shape
    longest = np.median((repaired_at + run).max(axis=1)) + model.data.oldest + cells.sum()
    table = _Table(model.distribution(values), model.data.lengths.min() / 100, longest)
    failures, compensator = np.zeros((2, laws * machines, len(cells)))
    path, factors = np.arange(laws * machines), model.q(values)[:, 0]
    base, run, left = repaired_at.flatten(), run.flatten(), np.full(len(path), cells[0])
    cell, busy, leap = np.zeros(len(path), dtype=int), np.zeros(len(path), dtype=int), np.ones(len(path))
    while len(path):
        law, now, length = path // machines, base + run, left / leap
        cumulative = table.cumulative_hazard(law, now)
        room = np.maximum(table.cumulative_hazard(law, now + length) - cumulative, 0.0)
        needed = random.standard_exponential(len(path))
        # A cumulative hazard this large has no digits left for one failure's worth.
        fails = (needed < room) | ~(cumulative < _OVERFLOW)
        compensator[path, cell] += leap * np.where(fails, needed, room)
        failures[path, cell] += leap * fails

        rows = np.flatnonzero(fails)
        length[rows] = np.fmin(
            np.maximum(table.age_at(law[rows], (cumulative + needed)[rows]) - now[rows], 0), length[rows]
        )
        left, run, q = left - leap * length, run + length, factors[law[rows]]
        spells = np.clip(_MOST_FORGOTTEN / np.abs(1 - q), 1.0, leap[rows]) if rule.whole else leap[rows]
        base[rows], run[rows] = rule.after(base[rows], run[rows], q, spells), 0.0

        busy = busy + fails
        leap = np.where(fails, leap * (1 + (busy % _BUSY == 0)), np.maximum(leap / (1 + (busy < _IDLE)), 1.0))
        lost = (leap > _RUNAWAY) | ~np.isfinite(base) | ~(cumulative < _OVERFLOW)
        for array in (failures, compensator) if lost.any() else ():
            array[path[lost]] += np.where(np.arange(len(cells)) >= cell[lost, None], np.inf, 0.0)
        cell, busy = cell + ~fails, busy * fails
        left = np.where(fails, left, cells[np.minimum(cell, len(cells) - 1)])
        going = (cell < len(cells)) & ~lost
        if not going.all():
            path, base, run, left, cell, busy, leap = (a[going] for a in (path, base, run, left, cell, busy, leap))
    return Paths(failures.reshape(laws, machines, -1), compensator.reshape(laws, machines, -1))
