"""How a data set was observed, so that others can be simulated under the same entry, censoring and inspection.

Units enter as they did in the data. Between the ages at which anything else happens they fail by the given law, and
at each such age the survivors are withdrawn at the rate that the data show. The cost follows the number of failures
and of those ages, not of units.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.coarsening import group_into_intervals, spread_over
from bathtub.data.lifetimes import cell_bounds
from bathtub.data.sample import Sample, Term, gather
from bathtub.families.laws.distribution import Distribution
from bathtub.nonparametric.npmle import covering, npmle_jumps

# Beyond this, a refit costs less on counts in intervals, and loses next to nothing by it.
_MOST_SINGLE_FAILURES = 500
# The simulation takes one step for each age of entry or exit.
_MOST_AGES = 80
# A fraction of a survivor, which keeps the hazard finite in a step that no unit outlives.
_TRACE = 0.01


@dataclass(frozen=True)
class Scheme:
    """`data` is the data set as the simulation sees it; `note` says how that differs from the original, if it does.

    With `singly`, each failure gets an age of its own; otherwise failures are counted in the data's intervals.
    """

    data: Lifetimes
    singly: bool
    note: str

    @classmethod
    def of(cls, data: Lifetimes) -> "Scheme":
        return data.derived("scheme", lambda: cls._of(data))

    @classmethod
    def _of(cls, data: Lifetimes) -> "Scheme":
        pointlike = data.cells != "exact" or bool((data.exact | data.running).all())
        if pointlike and data.failures <= _MOST_SINGLE_FAILURES:
            return cls(data, True, "")
        seen = group_into_intervals(data, 120)
        note = f"For that, the failures were counted in {len(np.unique(seen.upper[~seen.running]))} intervals of age."
        return cls(seen, False, "" if seen is data else note)

    @cached_property
    def edges(self) -> Array:
        """The ages at which units enter, leave or are inspected. Many ages of entry or exit are thinned to a grid."""
        data = self.data
        ages = [np.zeros(1), np.sort(data.entry), data.lower[data.running]]
        if not self.singly:
            return np.unique(np.concatenate([*ages, data.lower, data.upper[~data.running]]))
        return np.unique(
            np.concatenate([a if len(np.unique(a)) <= _MOST_AGES else spread_over(a, _MOST_AGES) for a in ages])
        )

    @cached_property
    def _failed(self) -> Lifetimes:
        """The failures, merged whatever their ages of entry."""
        data, rows = self.data, ~self.data.running
        return Lifetimes.from_rows(data.lower[rows], data.upper[rows], np.zeros(rows.sum()), data.count[rows])

    @cached_property
    def overlapping(self) -> bool:
        """Whether a failure's interval holds an age at which another unit entered, left or was inspected."""
        failed, edges = self._failed, self.edges
        return not self.singly and bool((edges.searchsorted(failed.upper) - edges.searchsorted(failed.lower) > 1).any())

    @quietly
    def simulate(self, law: Distribution, size: int, random: np.random.Generator) -> Sample:
        """`size` data sets. Step j runs from edge j to the next, and the last step has no end."""
        data, edges = self.data, self.edges
        cumulatives = np.append(law.cumulative_hazard(edges), law.cumulative_hazard(np.inf))
        chance = np.nan_to_num(-np.expm1(-np.diff(cumulatives)), nan=1.0)
        entering, rate = self._entries_and_withdrawals
        failed, withdrawn = np.zeros((2, size, len(edges)), dtype=np.int64)
        alive = np.zeros(size, dtype=np.int64)
        for j in range(len(edges)):
            alive += entering[j]
            if rate[j] > 0:
                withdrawn[:, j] = random.binomial(alive, rate[j])
                alive -= withdrawn[:, j]
            failed[:, j] = random.binomial(alive, chance[j])
            alive -= failed[:, j]
        # Under a law by which some units never fail, those are still running at the end of the record.
        survived = np.append(edges, data.oldest), np.column_stack((withdrawn, alive))
        late = (edges > 0) & (entering > 0)
        entered = Term(edges[late][None], entering[late][None].astype(float))
        failures = self._ages(law, cumulatives, failed, random) if self.singly else self._counts(failed, random)
        kept = (survived[0] > 0) & survived[1].any(axis=0)
        return Sample(
            size, failures[0], Term(survived[0][kept][None], survived[1][:, kept] * 1.0), entered, failures[1]
        )

    @cached_property
    def _entries_and_withdrawals(self) -> tuple[Array, Array]:
        """At each edge: how many units enter, and the share of those present that are withdrawn."""
        data, edges = self.data, self.edges
        middles = (edges[:-1] + edges[1:]) / 2
        entering = np.bincount(middles.searchsorted(data.entry), data.count, len(edges)).astype(np.int64)
        leaving = np.bincount(middles.searchsorted(data.lower[data.running]), data.count[data.running], len(edges))
        failed_before = np.append(0.0, (self._failed.count @ self._shares)[:-1])
        present = np.cumsum(entering - leaving - failed_before) + leaving
        rate = np.clip(leaving / np.maximum(present, 1e-9), 0.0, 1.0)
        if not self.singly:
            # No failure can be recorded after the last inspection.
            rate[-1] = 1.0
        return entering, rate

    @cached_property
    def _shares(self) -> Array:
        """The chance that each failed row lies in each step between edges, with no family assumed.

        Shares from the law would build its misfit into the scheme, and so into the resamples, where no test sees it.
        """
        data, edges = self.data, self.edges
        steps, stop = np.arange(len(edges)), np.maximum(edges.searchsorted(self._failed.upper), 1)
        first = stop - 1 if self.singly else edges.searchsorted(self._failed.lower)
        shares = ((steps >= first[:, None]) & (steps < stop[:, None])) * 1.0
        if self.overlapping:
            survivors = covering(edges.searchsorted(data.entry), edges.searchsorted(data.lower), data.count, len(edges))
            jumps, _ = npmle_jumps(survivors + _TRACE, first, stop, self._failed.count)
            shares *= np.maximum(np.exp(jumps - jumps.cumsum()) * -np.expm1(-jumps), 1e-250)
        return shares / shares.sum(axis=1, keepdims=True)

    def _ages(
        self, law: Distribution, cumulatives: Array, failed: Array, random: np.random.Generator
    ) -> tuple[Term, Term]:
        steps = np.repeat(np.tile(np.arange(failed.shape[1]), len(failed)), failed.ravel())
        totals = failed.sum(axis=1, keepdims=True)
        present = np.arange(totals.max()) < totals
        ages = np.ones(present.shape)
        # Given a failure within a step, the cumulative hazard that it gained there is a truncated exponential.
        gained = -np.log1p(random.random(len(steps)) * np.expm1(-np.diff(cumulatives))[steps])
        ages[present] = np.clip(law.age_at(cumulatives[steps] + gained), 1e-300, 1e300)
        nothing = np.zeros_like(present)
        if self.data.cells == "exact":
            return gather(present, ages), gather(nothing, ages, ages)
        return gather(nothing, ages), gather(present, *cell_bounds(ages, self.data.cells))

    def _counts(self, failed: Array, random: np.random.Generator) -> tuple[Term, Term]:
        """A failure in a step is recorded as one of the data's intervals that cover the step, or else as the step."""
        data, edges = self._failed, self.edges
        weights = data.count[:, None] * self._shares
        bare = np.flatnonzero(weights[:, :-1].sum(axis=0) == 0)
        counts = np.zeros((len(failed), len(weights)))
        for j in np.flatnonzero(weights.any(axis=0)):
            rows = np.flatnonzero(weights[:, j])
            counts[:, rows] += random.multinomial(failed[:, j], weights[rows, j] / weights[:, j].sum())
        lower, upper = np.append(data.lower, edges[bare]), np.append(data.upper, edges[bare + 1])
        return Term(np.empty((1, 0)), np.empty((1, 0))), Term(
            lower[None], np.hstack((counts, failed[:, bare])), upper[None]
        )
