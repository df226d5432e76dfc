"""One log, or a batch of them, as the likelihood needs it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Repairs
from bathtub.data.sample import Sample, Term, pick
from bathtub.models.repairs.rules import Rule


@dataclass(frozen=True)
class Spells:
    """Each array is (sets, spells), or (1, spells) if all sets share it, and a record's spells follow one another.

    `rank` is a spell's place in its record, from 0. `weight` is how often it counts.
    """

    begin: Array
    length: Array
    failed: Array
    rank: Array
    weight: Array

    @classmethod
    def of(cls, log: Repairs, rule: Rule) -> Spells:
        """Under minimal repair, two failures at one age need no time between them."""
        tied = (log.end == log.begin) & (log.end > 0)
        length = np.where(tied, 0.0, log.lengths) if rule.q == 1 else log.lengths
        rank = np.arange(log.n) - log.first[log.record]
        return cls(log.begin[None], length[None], log.failed[None], rank[None], np.ones((1, log.n)))

    @property
    def sets(self) -> int:
        return max(len(self.weight), len(self.begin))

    def __len__(self) -> int:
        return self.begin.shape[1]

    def __getitem__(self, columns: Array | slice) -> Spells:
        return Spells(*(array[:, columns] for array in vars(self).values()))

    def of_sets(self, sets: Array) -> Spells:
        return Spells(*(pick(array, sets) for array in vars(self).values()))

    def weighted(self, weight: Array) -> Spells:
        return replace(self, weight=weight.astype(float))

    def virtual_ages(self, rule: Rule, q: Array | float, derivatives: bool = False) -> list[Array]:
        """At the start of each spell, for `q`: (problems, 1); and if asked, their first and second derivatives by q.

        A record that enters late is taken to begin with a repair.
        """
        if not rule.whole:
            return [q * self.begin, self.begin, np.zeros((1, len(self)))][: 1 + 2 * derivatives]
        # With v[j] = q (v[j−1] + x[j−1]): v′[j] = v[j] / q + q v′[j−1], and v″[j] = 2 v′[j−1] + q v″[j−1].
        before = self._discounted(np.where(self.rank > 0, np.roll(self.length, 1, axis=1), self.begin), q)
        if not derivatives:
            return [q * before]
        slope = self._discounted(before, q)
        return [q * before, slope, self._discounted(np.where(self.rank > 0, 2 * np.roll(slope, 1, axis=1), 0.0), q)]

    def _discounted(self, terms: Array, q: Array | float) -> Array:
        """y[j] = terms[j] + q y[j−1] within each record. Each pass doubles how far back the sums reach."""
        total, reach, longest = terms + np.zeros_like(q), 1, self.rank.max()
        while reach <= longest:
            total[:, reach:] += np.where(self.rank[:, reach:] >= reach, q**reach * total[:, :-reach], 0.0)
            reach *= 2
        return total

    def as_units(self, virtual: Array) -> Sample:
        """As separate units, each of which enters at its spell's virtual age."""
        exit_age, nothing = virtual + self.length, np.empty((1, 0))

        def term(ages: Array, counted: Array) -> Term:
            # A row that does not count may hold an age at which the family is not defined.
            used = counted.any(axis=0)
            return Term(np.where(counted, ages, exit_age.max())[:, used], (self.weight * counted)[:, used])

        return Sample(
            self.sets,
            term(exit_age, self.failed),
            term(exit_age, ~self.failed),
            term(virtual, virtual > 0),
            Term(nothing, nothing, nothing),
        )
