"""The course of one part's failures under each plausible process: from new, and from the machines' present state."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.assess.averaging import Member, cumulative_hazards
from bathtub.assess.repairs.processes import Processes
from bathtub.data import Repairs
from bathtub.decide.repairs.paths import simulate
from bathtub.families.laws.tabulated import Tabulated
from bathtub.models.repairs.model import Repaired
from bathtub.models.repairs.spells import Spells
from bathtub.randomness import stream

# How far the course is followed, in multiples of the oldest age.
REACH = 10.0
# The edges of the cells in which it is simulated, and the finer ages at which it is given, in the same multiples.
_EDGES = np.concatenate(
    (np.geomspace(0.001, 0.05, 6)[:-1], np.geomspace(0.05, 1.3, 20), np.geomspace(1.3, REACH, 7)[1:])
)
_AGES = np.geomspace(_EDGES[0], REACH, 400)
# A simulated rate is the slope between these multiples of an age.
_WINDOW = np.array([0.85, 1.15])
# Three times the fleet, within these bounds, adds a few percent to the variance of the answers.
_FLEETS, _LEAST_PATHS, _MOST_PATHS = 3, 6, 40
# Of a larger fleet, this many machines, evenly by age, stand for all.
_MOST_MACHINES = 400
_COUNTS_FOR_EACH_DRAW = 8


class Outlook:
    """Every array of draws has a row for each of the `processes`."""

    def __init__(self, log: Repairs, processes: Processes, seed: int) -> None:
        self.log, self.processes, self.seed = log, processes, seed
        self.ages = log.oldest * _AGES
        last = log.last[~log.retired[log.system[log.last]]]
        self.in_service = len(last)
        if len(last) > _MOST_MACHINES:
            order = np.lexsort((log.lengths[last] * ~log.failed[last], log.end[last]))
            last = last[order[((np.arange(_MOST_MACHINES) + 0.5) * len(last) / _MOST_MACHINES).astype(int)]]
        self._last = last

    @cached_property
    def first_lives(self) -> Tabulated:
        """The laws of the time from new to the first failure."""
        ages = np.geomspace(self.log.lengths.min() / 100, self.ages[-1], len(_AGES))
        return Tabulated.of(ages, cumulative_hazards(self.processes.members, ages))

    @cached_property
    def _means(self) -> list[Array]:
        return [self._mean_failures(member) for member in self.processes.members]

    @cached_property
    def mean_failures(self) -> Array:
        """Of one machine from new, by each of the `ages`."""
        return np.vstack(self._means)

    @quietly
    def _mean_failures(self, member: Member) -> Array:
        model = _model(member)
        if model.rule.q == 1:
            return np.nan_to_num(member.laws.cumulative_hazard(self.ages), nan=np.inf, posinf=np.inf)
        # Replacements of a part are planned from its life, so their number is not needed far ahead.
        edges = self.log.oldest * (_EDGES[:-6] if self.log.parts and model.rule.q == 0 else _EDGES)
        new = np.zeros((len(member.values), np.clip(_FLEETS * len(self.log.first), _LEAST_PATHS, _MOST_PATHS)))
        random = stream(self.seed, "from new", model.name, model.part)
        paths = simulate(model, member.values, new, new, np.diff(edges, prepend=0.0), random)
        return interpolated(self.ages, edges, paths.expected().cumsum(axis=1))

    def mean_by(self, ages: Array) -> Array:
        return self._by_member(ages, "cumulative_hazard", lambda mean: interpolated(ages, self.ages, mean) * (ages > 0))

    def rate(self, ages: Array) -> Array:
        """The slope of the mean number of failures."""
        centre = np.maximum(ages, self.ages[0] / _WINDOW[0])

        def slope(mean: Array) -> Array:
            before, after = (interpolated(side * centre, self.ages, mean) for side in _WINDOW)
            return (after - before) / (np.diff(_WINDOW) * centre)

        return self._by_member(centre, "hazard", slope)

    @quietly
    def _by_member(self, ages: Array, curve: str, from_mean: Callable[[Array], Array]) -> Array:
        """Under minimal repair it is a curve of the law itself. Under any other, it comes from the simulated mean."""
        found = [
            getattr(member.laws, curve)(ages) if _model(member).rule.q == 1 else from_mean(mean)
            for member, mean in zip(self.processes.members, self._means, strict=True)
        ]
        return np.nan_to_num(np.vstack(found), nan=np.inf, posinf=np.inf)

    def present_rate(self) -> Array:
        """Averaged over the present ages of the machines in service."""
        return self.rate(self.log.end[self._last]).mean(axis=1)

    @quietly
    def coming(self, horizon: float) -> tuple[Array, Array]:
        """The failures of all machines in service within the horizon: their expected number, (draws,), and some
        numbers that might come about, (draws, several)."""
        found = [self._coming(member, horizon) for member in self.processes.members]
        mean, counts = np.concatenate([mean for mean, _ in found]), np.vstack([counts for _, counts in found])
        # A wild resample counts for no more than it does in any other interval.
        tamed = np.where(self.processes.resampled, np.clip(mean, *self.processes.interval(mean)), mean)[:, None]
        scaled = np.nan_to_num(counts / mean[:, None], nan=1.0) * tamed
        return mean, np.where(tamed == mean[:, None], counts, np.round(scaled))

    def _coming(self, member: Member, horizon: float) -> tuple[Array, Array]:
        model, now = _model(member), self.log.end[self._last]
        random, scale = stream(self.seed, "forecast", model.name, model.part), self.in_service / len(now)
        if model.rule.q == 1:
            gained = member.laws.cumulative_hazard(now + horizon) - member.laws.cumulative_hazard(now)
            mean = scale * np.nan_to_num(gained, nan=np.inf, posinf=np.inf).sum(axis=1)
            counts = random.poisson(np.clip(mean, 0.0, 1e15)[:, None], (len(mean), _COUNTS_FOR_EACH_DRAW))
            return mean, np.where(np.isinf(mean)[:, None], np.inf, counts)
        fleets = _COUNTS_FOR_EACH_DRAW if len(now) < _MOST_PATHS / 2 else 2 if len(now) < _MOST_MACHINES / 2 else 1
        states = (np.tile(state, fleets) for state in self._present_state(model, member.values))
        paths = simulate(model, member.values, next(states), next(states), np.full(4, horizon / 4), random)
        mean = self.in_service * paths.expected().sum(axis=1)
        totals = paths.failures.reshape(len(mean), fleets, -1).sum(axis=2)
        # Chance grows only as the root of the number of machines.
        counts = np.round(mean[:, None] + np.sqrt(scale) * (totals - mean[:, None] / scale))
        return mean, np.tile(np.nan_to_num(counts, nan=np.inf, posinf=np.inf), _COUNTS_FOR_EACH_DRAW // fleets)

    def _present_state(self, model: Repaired, values: Array) -> tuple[Array, Array]:
        """The virtual age that each machine's last repair left, and the time since: (draws, machines)."""
        log, last, q = self.log, self._last, model.q(values)
        if model.rule.whole:
            base = np.hstack([_at_last_spell(model.spells[log.first[log.record[i]] : i + 1], q) for i in last])
        else:
            base = q * log.begin[last]
        length, failed = log.lengths[last], log.failed[last]
        return np.where(failed, model.rule.after(base, length, q), base), np.where(failed, 0.0, length) + 0 * base


def _at_last_spell(record: Spells, q: Array) -> Array:
    """Kijima's second virtual age: each earlier spell, and the age at entry, times q for every repair since."""
    earlier, total = np.append(record.begin[0, 0], record.length[0, :-1]), np.zeros_like(q)
    for block in np.array_split(earlier, 1 + len(earlier) // 1000):
        total = total * q ** len(block) + q ** np.arange(len(block), 0, -1) @ block[:, None]
    return total


def _model(member: Member) -> Repaired:
    assert isinstance(member.model, Repaired)
    return member.model


@quietly
def interpolated(ages: Array, known: Array, values: Array) -> Array:
    """Rising `values`: (draws, known ages), at other ages. It is exact for a power of age."""
    place = np.clip(known.searchsorted(ages), 1, len(known) - 1)
    share = np.log(np.maximum(ages, 1e-300) / known[place - 1]) / np.log(known[place] / known[place - 1])
    logs = np.log(np.maximum(values, 1e-300))
    return np.nan_to_num(np.exp(logs[:, place - 1] * (1 - share) + logs[:, place] * share), nan=np.inf, posinf=np.inf)
