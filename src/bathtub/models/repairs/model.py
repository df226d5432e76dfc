"""A family under one rule of repair. The independent unit is the machine, with all its spells."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes, Repairs
from bathtub.data.coarsening import SEARCH_BINS, coarsen
from bathtub.data.sample import Sample
from bathtub.errors import InputError
from bathtub.families.catalogue import DEFAULT_FOR_LOGS
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.families.parameters import Parameter
from bathtub.models.interface import Likelihood, Model
from bathtub.models.population.model import Population
from bathtub.models.repairs.likelihood import IntensityLikelihood, KijimaLikelihood
from bathtub.models.repairs.rules import RULES, USUAL, Repair, Rule, rule_named
from bathtub.models.repairs.simulation import simulated_spells
from bathtub.models.repairs.spells import Spells
from bathtub.optimise.multistart import search

# Virtual ages cannot be put on a grid, so a search on a large log takes this many spells in place of each bin.
_SPELLS_FOR_A_BIN = 10
# The likelihood often has two peaks in q, and one may be very near 0 or 1. These logits bracket them.
_Q_GRID = 1 / (1 + np.exp(-np.array([-11, -8, -6, -4.5, -3, -2, -1, 0, 1, 2, 3, 4.5, 7])))
_ABOVE_ONE = 1 + np.geomspace(0.002, 200, 11)
# At each of those, this many of the family's likeliest starts are followed.
_STARTS_AT_EACH_Q = 8
# From machines that differ tenfold to machines that differ by a few percent.
_FRAILTY_SHAPES = np.geomspace(0.1, 1000, 25)


def repaired(family: Family, log: Repairs, repair: str, fixed: Mapping[str, float] | None = None) -> Repaired:
    rule = rule_named(repair)
    return (Kijima if isinstance(rule.q, Parameter) else KnownRepair)(family, log, rule, fixed)


def repair_models(
    log: Repairs, families: Sequence[Family], repair: Repair = None, fixed: Mapping[str, float] | None = None
) -> list[Repaired]:
    """For each part, each family under each kind of repair. A replaced part is new, unless `repair` says otherwise.

    Unless the user has chosen the families or the repairs, a few unlikely pairs are left out.
    """
    named = [repair] if isinstance(repair, str) else repair
    rules = list(dict.fromkeys(named or (["perfect"] if log.parts else USUAL)))
    if not named and "q" in (fixed or ()):
        raise InputError("To fix q, name the repair that it belongs to: --repair kijima1 or kijima2.")
    usual = not named and set(DEFAULT_FOR_LOGS) <= {family.name for family in families}

    def rules_for(family: Family) -> list[str]:
        if family.name == "exponential":
            # At a constant rate, what a repair does to the age makes no difference.
            return rules[:1]
        if usual and family.name == "lognormal":
            # As a machine's intensity, it would have all wear die away by itself.
            return ["perfect"]
        # Few logs can tell both what a repair does and a hazard of three parameters.
        return rules[:2] if usual and len(family.parameters) > 2 else rules

    return [repaired(f, own, rule, fixed) for own in log.by_part.values() for f in families for rule in rules_for(f)]


class Repaired(Model):
    """The family's hazard, at the virtual age, is the intensity of failures."""

    data: Repairs

    def __init__(self, family: Family, log: Repairs, rule: Rule, fixed: Mapping[str, float] | None = None) -> None:
        self.rule = rule
        super().__init__(family, log, fixed)

    @property
    def name(self) -> str:
        return f"{self.family.name}/{self.rule.name}"

    @cached_property
    def part(self) -> str:
        """The name of the one part whose spells these are; empty if there is no such."""
        log = self.data
        return log.parts[log.part[0]] if log.parts and (log.part == log.part[0]).all() else ""

    @cached_property
    def spells(self) -> Spells:
        return self.data.derived(("spells", self.rule.q == 1), lambda: Spells.of(self.data, self.rule))

    @abstractmethod
    def q(self, values: Array) -> Array:
        """The repair's factor, for `values`: (laws, parameters), as a column."""

    @abstractmethod
    def on(self, spells: Spells) -> Likelihood:
        """The likelihood of any logs that resemble the model's own."""

    def units_at(self, q: float, spells: Spells) -> Lifetimes:
        """The spells as lives that enter at their virtual ages."""
        virtual = spells.virtual_ages(self.rule, q)[0][0]
        return Lifetimes(virtual + spells.length[0], spells.failed[0], entry=virtual)

    @property
    def rows(self) -> int:
        return self.data.n

    def obstacle(self) -> str:
        if not self.data.failures:
            return "No spell has ended in a failure, and without one there is no estimate."
        return "A log needs a family in continuous time." if self.family.support.discrete else ""

    @cached_property
    def machine(self) -> Array:
        """For each spell, the index of its machine among those that have any."""
        return np.unique(self.data.system, return_inverse=True)[1]

    @property
    def counts(self) -> Array:
        return np.ones(self.machine[-1] + 1, dtype=int)

    def _virtual_spans(self, values: Array) -> tuple[Array, Array]:
        start = self.spells.virtual_ages(self.rule, self.q(values[None]))[0][0]
        return start, start + self.spells.length[0]

    def unit_logliks(self, values: Array, bins: int) -> tuple[Array, Array]:
        """Of each spell, given those before it."""
        law, (start, end) = self.distribution(values), self._virtual_spans(values)
        terms = np.log(np.where(self.data.failed, law.hazard(end), 1.0))
        return terms + law.cumulative_hazard(start) - law.cumulative_hazard(end), np.ones(len(end), dtype=int)

    @quietly
    def frailty_gain(self, values: Array) -> float:
        """How much the log-likelihood rises if each machine's intensity has a gamma factor of mean 1.

        With the shape a, a machine that has n failures where Λ are expected gains
        log Γ(a + n) − log Γ(a) + a log a − (a + n) log(a + Λ) + Λ.
        """
        law, (start, end) = self.distribution(values), self._virtual_spans(values)
        expected = np.bincount(self.machine, law.cumulative_hazard(end) - law.cumulative_hazard(start))
        n, gammaln = np.bincount(self.machine, self.data.failed), scipy.special.gammaln
        gains = [
            (gammaln(a + n) - gammaln(a) + a * np.log(a) - (a + n) * np.log(a + expected) + expected).sum()
            for a in _FRAILTY_SHAPES
        ]
        return float(np.nanmax([0.0, *gains]))

    def resampled(self, counts: Array) -> Likelihood:
        return self.on(self.spells.weighted(counts[:, self.machine]))

    def simulated(self, values: Array, sets: int, random: np.random.Generator) -> Likelihood:
        q = self.q(values[None]).item()
        return self.on(simulated_spells(self.data, self.distribution(values), self.rule, q, sets, random))

    def distribution(self, values: Array) -> Distribution:
        """The time from new to the first failure."""
        return self.family.at(values[..., : len(self.family.parameters)])


def _likelihood_at(q: float, units: Population, sample: Sample) -> Likelihood:
    """Of spells whose virtual ages are known."""
    if q == 0:
        return units.on(sample)
    return IntensityLikelihood(units.family, sample, units.sketch.oldest, units.sketch.spread, units.fixed)


class KnownRepair(Repaired):
    """Minimal repair, a Poisson process, or perfect repair, a renewal process. Either is one population of spells."""

    @cached_property
    def _q(self) -> float:
        return float(self.rule.q == 1)

    @cached_property
    def units(self) -> Population:
        lives = self.data.derived(("units", self._q), lambda: self.units_at(self._q, self.spells))
        return Population(self.family, lives, self.fixed)

    def q(self, values: Array) -> Array:
        return np.full((len(values), 1), self._q)

    def on(self, spells: Spells) -> Likelihood:
        return _likelihood_at(self._q, self.units, spells.as_units(self._q * spells.begin))

    def likelihood(self, bins: int | None = None) -> Likelihood:
        lives = self.units.data
        return _likelihood_at(self._q, self.units, Sample.of(lives if bins is None else coarsen(lives, bins)))

    def starts(self) -> Array:
        return self.units.starts()

    def scattered_starts(self, count: int) -> Array:
        return self.units.scattered_starts(count)

    @property
    def hides_peaks(self) -> bool:
        return self.units.hides_peaks

    def why_unbounded(self, values: Array) -> str:
        return self.units.why_unbounded(values)

    def simpler(self) -> Sequence[Model]:
        return () if self.fixed else [KnownRepair(limit, self.data, self.rule) for limit in self.family.limits]


class Kijima(Repaired):
    """The family's parameters, and then the repair's factor q."""

    @cached_property
    def parameters(self) -> Sequence[Parameter]:
        return [*self.family.parameters, *([self.rule.q] if isinstance(self.rule.q, Parameter) else [])]

    def obstacle(self) -> str:
        if "q" in self.family.names:
            return "The family has a parameter called q, which is the name of the repair's factor. Rename it."
        if self.family.support.end or self.family.support.onset:
            return (
                "A family whose support begins or ends at a parameter is fitted only under minimal or perfect repair."
            )
        if self.data.failures and not self.spells.begin.any():
            return "No spell follows a repair, so the log says nothing of what a repair does."
        return super().obstacle()

    def q(self, values: Array) -> Array:
        return values[:, -1:]

    def on(self, spells: Spells) -> KijimaLikelihood:
        spread = self._units_at(1.0).sketch.spread
        return KijimaLikelihood(self.family, self.rule, self.parameters, spells, self.data.oldest, spread, self.fixed)

    def likelihood(self, bins: int | None = None) -> KijimaLikelihood:
        return self.on(self._some_spells(bins))

    def _some_spells(self, bins: int | None) -> Spells:
        """All of a small log. Of a large one, whole machines taken at random, weighted to stand for the rest."""
        if bins is None or self.rows <= _SPELLS_FOR_A_BIN * bins:
            return self.spells

        def sample() -> Spells:
            turn = np.random.default_rng(0).permutation(len(self.counts))[self.machine]
            # A rare failure must not be missed, so a machine that has one comes early.
            if self.data.failures < bins:
                turn -= len(self.counts) * (np.bincount(self.machine, self.data.failed) > 0)[self.machine]
            some = self.spells[np.sort(np.argsort(turn, kind="stable")[: _SPELLS_FOR_A_BIN * bins])]
            return some.weighted(some.weight * self.data.failures / max(some.failed.sum(), 1))

        return self.data.derived(("some spells", bins), sample)

    def _units_at(self, q: float, spells: Spells | None = None) -> Population:
        """One population of the spells, or by default of those that are searched, with q known."""
        if spells is not None:
            lives = self.units_at(q, spells)
        else:
            key = ("searched units", self.rule.whole, q)
            lives = self.data.derived(key, lambda: self.units_at(q, self._some_spells(SEARCH_BINS)))
        return Population(self.family, lives, {name: value for name, value in self.fixed.items() if name != "q"})

    @cached_property
    def _grid(self) -> Array:
        if "q" in self.fixed:
            return np.array([self.fixed["q"]])
        if self.parameters[-1].upper == 1:
            return _Q_GRID
        # Beyond this, q to the power of a record's length would overflow.
        most = 1e30 ** (1 / (self.spells.rank.max() + 1)) if self.rule.whole else np.inf
        return np.append(_Q_GRID, _ABOVE_ONE[most > _ABOVE_ONE])

    @cached_property
    @quietly
    def _profile(self) -> Array:
        """The best of the family's parameters at each q of the grid, with that q."""
        found = []
        for q in self._grid.tolist():
            units = self._units_at(q)
            likelihood = _likelihood_at(q, units, Sample.of(coarsen(units.data, SEARCH_BINS)))
            starts = units.starts() if self.family.search.starts else units.scattered_starts(200)
            theta = np.nan_to_num(likelihood.coordinates.of(starts))
            order = np.argsort(-likelihood.value(theta, np.zeros(len(theta), dtype=int)))
            followed = min(units.best_of, _STARTS_AT_EACH_Q) if self.family.search.starts else _STARTS_AT_EACH_Q
            best = search(likelihood, theta[None, order[:followed]], patience=0).optima
            if np.isfinite(best.value[0]):
                found.append([*likelihood.values(best.theta)[0], q])
        return np.array(found).reshape(-1, len(self.parameters))

    def starts(self) -> Array:
        return self._profile

    def scattered_starts(self, count: int) -> Array:
        each = count // len(self._grid) + 1
        return np.vstack(
            [np.column_stack((self._units_at(q).scattered_starts(each), np.full(each, q))) for q in self._grid.tolist()]
        )

    @property
    def best_of(self) -> int:
        return len(self._grid)

    @property
    def has_one_peak(self) -> bool:
        return False

    @property
    def hides_peaks(self) -> bool:
        return len(self.family.parameters) > 2

    def why_unbounded(self, values: Array) -> str:
        if not self.family.search.spikes:
            return ""
        return self._units_at(values[-1], self.spells).why_unbounded(values[:-1])

    def simpler(self) -> Sequence[Model]:
        if self.fixed:
            return ()
        known = [KnownRepair(self.family, self.data, RULES[name]) for name in ("minimal", "perfect")]
        return [*known, *(Kijima(limit, self.data, self.rule) for limit in self.family.limits)]

    def collapse_to(self, simpler: Model) -> str:
        if isinstance(simpler, KnownRepair):
            return f"It is no better than {simpler.rule.label}, which is q = {simpler.rule.q:g}."
        return super().collapse_to(simpler)
