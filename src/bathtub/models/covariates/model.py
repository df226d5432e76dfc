"""A family whose law depends on each unit's covariates."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.coarsening import SEARCH_BINS
from bathtub.data.sample import Sample
from bathtub.families.continuous.weibull import weibull
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.families.parameters import Parameter, real
from bathtub.families.sketch import Sketch
from bathtub.models.coordinates import Coordinates
from bathtub.models.covariates.actions import Actions, ActsOn
from bathtub.models.covariates.design import Conditions, Design, Term, as_columns
from bathtub.models.covariates.likelihood import RegressionLikelihood
from bathtub.models.covariates.samples import sample_of, weighted
from bathtub.models.covariates.simulation import simulate
from bathtub.models.covariates.starts import Rough, rough_coefficients
from bathtub.models.interface import Model
from bathtub.models.population.model import Population
from bathtub.models.population.starts import own_starts, scattered_starts
from bathtub.models.terms import RowTerms
from bathtub.optimise.newton import maximise

# A wide search scatters no more starts than this for each of the family's parameters: coefficients add few peaks.
_SCATTERED, _SCATTERED_FOR_ONE_PEAK = 1000, 6
# A unit's own end or onset moves with its covariates, so Newton's method stalls there from every start alike.
_SCATTERED_WITH_AN_END = 3
# An origin this many of a term's spreads from the data is far.
_FAR_ORIGIN = 5.0


class Regression(Model):
    """The parameters are the family's at the design's reference, and then a coefficient for each term and target.

    `distribution` is the law at `conditions`. Those are the design's usual ones, unless they were `stated` with `at`.
    """

    data: Lifetimes
    thins = True
    # Where in the design the family's own parameters hold. Only a model that is never fitted has it off the reference.
    origin: Array | float = 0.0

    def __init__(
        self, family: Family, data: Lifetimes, acts_on: ActsOn = None, fixed: Mapping[str, float] | None = None
    ) -> None:
        self.acts_on, self.design = acts_on, Design.of(data)
        self.actions = Actions(family, self.design, acts_on)
        self.conditions, self.stated = self.design.usual, False
        super().__init__(family, data, None if self.actions.refusal else fixed)

    def at(self, conditions: Conditions) -> Regression:
        moved = copy.copy(self)
        moved.conditions, moved.stated = self.design.checked(conditions), True
        return moved

    def with_family(self, family: Family) -> Regression:
        other = Regression(family, self.data, self.acts_on)
        other.conditions, other.stated = self.conditions, self.stated
        return other

    def __copy__(self) -> Regression:
        twin = object.__new__(Regression)
        vars(twin).update(vars(self))
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"conditions": self.conditions, "stated": self.stated}
        return Regression, (self.family, self.data, self.acts_on, self.fixed), state

    @cached_property
    def parameters(self) -> Sequence[Parameter]:
        """A column that bears the name of one of the family's parameters is told from it by a suffix."""
        names = [name for name, _, _ in self.actions.coefficients]
        return [*self.family.parameters, *(real(name + " (covariate)" * (name in self.family.names)) for name in names)]

    @cached_property
    def irregular(self) -> Array:
        return np.zeros(len(self.parameters), dtype=bool)

    @property
    def refusal(self) -> str:
        return self.actions.refusal

    # The likelihood

    @cached_property
    def coordinates(self) -> Coordinates:
        """A coefficient's coordinate counts in its term's own spread, and in its parameter's unit if that is not a
        log."""
        family, oldest = self.family, self.data.oldest if self.family.scalable else None
        own = dict(zip(family.names, Coordinates(family.parameters, oldest).factors, strict=True))
        units = {p.name: own[p.name] for p in family.parameters if p.lower == -np.inf}
        sizes = [units.get(block.target, 1.0) / self.design.scales[block.terms] for block in self.actions.blocks]
        return Coordinates(self.parameters, oldest, self.fixed, np.concatenate([np.ones(len(own)), *sizes]))

    def on(self, sample: Sample) -> RegressionLikelihood:
        return RegressionLikelihood(self.actions, sample, self.coordinates, self.data.oldest, self._spread)

    def likelihood(self, bins: int | None = None) -> RegressionLikelihood:
        """For a quick search, large data are thinned to a weighted part of their rows."""
        return self.on(sample_of(self.data, bins))

    def unit_logliks(self, values: Array, bins: int) -> tuple[Array, Array]:
        return self.likelihood(bins).by_row(self.coordinates.of(values[None]), self.data)[0], self.data.count

    @property
    def rows(self) -> int:
        return len(self.data.lower)

    # The search

    @property
    def _rough(self) -> Rough:
        return self.data.derived("rough", lambda: Rough(self.data))

    @cached_property
    def _least_squares(self) -> tuple[Array, Sketch]:
        """Each term's rough effect on log life, and the ages without those effects."""
        rough = self._rough
        slopes = rough.least_squares()
        return slopes, rough.sketch(slopes @ rough.matrix[: rough.terms])

    @cached_property
    def _spread(self) -> float:
        return self._least_squares[1].spread if self.data.failures else 1.0

    @quietly
    def _pilot(self) -> tuple[Array, float]:
        """The slopes and the shape of a Weibull in which all the terms act on time. Unlike least squares it allows for
        censoring, and its likelihood has one peak."""
        model = Regression(weibull, self.data)
        start, coordinates = model.coordinates.of(model.starts()), model.coordinates
        peak = maximise(
            model.likelihood(SEARCH_BINS), start, np.zeros(1, int), coordinates.lower, coordinates.upper, 25
        )
        return self._rough.tamed(peak.theta[0, 2:]), float(np.clip(np.exp(peak.theta[0, 0]), 0.05, 50))

    @quietly
    def rough_start(self) -> tuple[Sketch, Array]:
        """The ages without the covariates' effects on time, and rough coordinates of the coefficients."""
        slopes, shape = self.data.derived("pilot", self._pilot)
        # A slope that the data do not bound starts at a modest size, not on its way to infinity.
        slopes = np.where([term in self.unbounded for term in self.design.terms], slopes.clip(-1, 1), slopes)
        coefficients, on_time, _ = rough_coefficients(self.actions, self._rough, slopes, shape)
        return self._rough.sketch(on_time), coefficients

    def _starts(self, of_family: Callable[[Sketch], Array]) -> Array:
        if self.family is weibull and self.acts_on in (None, "time"):
            guesses = [(self._least_squares[0], 1.0)]
        else:
            guesses = [self.data.derived("pilot", self._pilot)]
        if self.fixed or not self.has_one_peak:
            guesses.append((0 * guesses[0][0], guesses[0][1]))
        starts = []
        for slopes, shape in guesses:
            coefficients, _, log_stretch = rough_coefficients(self.actions, self._rough, slopes, shape)
            own = self.family.in_order(of_family(self._rough.sketch(log_stretch)))
            starts.append(
                np.hstack((own, np.tile(coefficients * self.coordinates.factors[own.shape[1] :], (len(own), 1))))
            )
        return np.vstack(starts)

    @quietly
    def starts(self) -> Array:
        starts = self._starts(partial(own_starts, self.family))
        return np.vstack((starts, self._settled(starts))) if self._is_strained and len(starts) else starts

    @property
    def _is_strained(self) -> bool:
        return bool(self._far_terms and self.actions.strained and not self.fixed)

    def _settled(self, starts: Array) -> Array:
        """The family's best parameters at each start's coefficients.

        From a far origin, rough coefficients multiply the hazard by a vast factor. Left free, the search undoes that
        by shrinking them, and never sees the higher ground where the family makes up for the factor instead.
        """
        likelihood = self.likelihood(SEARCH_BINS)
        theta = likelihood.within_reach(np.nan_to_num(self.coordinates.of(starts)))
        held = np.arange(likelihood.size) >= len(self.family.names)
        lower, upper = (np.where(held, theta, bound) for bound in (self.coordinates.lower, self.coordinates.upper))
        return self.coordinates.values(maximise(likelihood, theta, np.zeros(len(theta), int), lower, upper, 60).theta)

    @quietly
    def scattered_starts(self, count: int) -> Array:
        most = _SCATTERED_FOR_ONE_PEAK if self.has_one_peak else _SCATTERED
        count = min(count, len(self.family.names) * (_SCATTERED_WITH_AN_END if self.family.support.end else most))
        starts = self._starts(lambda sketch: scattered_starts(self.family, sketch, (count + 1) // 2))
        k = len(self.family.names)
        # A third keep the rough coefficients, and the rest stray from them, by a little or by much.
        noise = np.random.default_rng(0).normal(size=starts[:, k:].shape) * np.resize([0, 0.2, 1], (len(starts), 1))
        starts[:, k:] += noise * self.coordinates.factors[k:]
        return starts

    @property
    def _is_plain(self) -> bool:
        """Whether the covariates only shift the law along time or in hazard, within the family."""
        return not self.actions.on_parameters and all(block.centred for block in self.actions.blocks)

    @property
    def best_of(self) -> int:
        """Settled starts are the likelier, and must not crowd out those that they came from."""
        return (super().best_of + (0 if self.has_one_peak else 2)) * (1 + self._is_strained)

    @property
    def has_one_peak(self) -> bool:
        search = self.family.search
        return search.starts is not None and search.best_of == 1 and self._is_plain

    @property
    def hides_peaks(self) -> bool:
        """A second part of a law may suit other coefficients than those that the first leads to."""
        return super().hides_peaks or not self._is_plain or (len(self.family.names) > 2 and bool(self.data.entry.any()))

    # The status

    def obstacle(self) -> str:
        return self.refusal or Population(self.family, self.data).obstacle()

    @property
    def unbounded(self) -> list[Term]:
        """The terms of this model that the data leave without a finite estimate."""
        own = zip(self.names[len(self.family.names) :], self.actions.coefficients, strict=True)
        return list(
            dict.fromkeys(
                term for name, (_, term, _) in own if name not in self.fixed and term in self.design.unbounded
            )
        )

    def why_on_edge(self) -> str:
        moved = {term.covariate.name for _, term, _ in self.actions.coefficients}
        levels = [f"{name} {level}" for name, level in self.design.levels_without_failure if name in moved]
        if not levels and (terms := [term.name for term in self.unbounded]):
            return (
                f"The failures lie at too few conditions to fix the effect of {' and '.join(terms)}: where no unit has "
                "failed, the data set no upper limit on life."
            )
        if not levels:
            return self.caveat()
        return (
            f"No unit of {' or '.join(levels)} has failed, so the data set no upper limit on its life, and its "
            "coefficient has no finite estimate. The other estimates stand."
        )

    @cached_property
    def _far_terms(self) -> list[str]:
        loose = [i for block in self.actions.blocks if not block.centred for i in block.terms]
        return [self.design.terms[i].name for i in loose if abs(self.design.centres[i]) > _FAR_ORIGIN]

    def caveat(self) -> str:
        if not self._far_terms:
            return ""
        return (
            f"This family cannot absorb a constant factor, so it is the law where the term {self._far_terms[0]} is "
            "zero, far from the data. The fit depends on that origin, and the search may fall short. Subtract a "
            "typical value from the term, or choose a family that absorbs the factor, such as the Weibull."
        )

    @quietly
    def why_unbounded(self, values: Array) -> str:
        spikes, data = self.family.search.spikes, self.data
        if self.fixed or not spikes or not data.exact.any():
            return ""
        if spikes == "any":
            return "The likelihood is unbounded, with a spike on any single failure."
        on_last = data.exact[self.laws(values, self.data.columns).cumulative_hazard(data.lower).argmax()]
        return "The likelihood is unbounded, with a spike on the largest failure." if on_last else ""

    def simpler(self) -> Sequence[Regression]:
        return () if self.fixed or not self._is_plain else [self.with_family(limit) for limit in self.family.limits]

    # New data, and the law

    @property
    def counts(self) -> Array:
        return self.data.count

    def resampled(self, counts: Array) -> RegressionLikelihood:
        return self.on(weighted(self.data, counts))

    def simulated(self, values: Array, sets: int, random: np.random.Generator) -> RegressionLikelihood:
        return self.on(simulate(self.data, self.laws(values, self.data.columns), sets, random))

    def laws(self, values: Array, columns: Mapping[str, Array]) -> Distribution:
        return self.laws_by_design(
            values, self.design.matrix if columns is self.data.columns else self.design.at(columns)
        )

    @quietly
    def laws_by_design(self, values: Array, matrix: Array) -> Distribution:
        """Of units with these columns of a design's matrix."""
        law, coordinates = self.actions.law, self.coordinates
        columns = self.actions.columns(coordinates.of(np.atleast_2d(values)), (matrix - self.origin)[None])
        laws = RowTerms(law, coordinates.unit).law(columns, self.actions.factors(coordinates))
        if values.ndim > 1:
            return laws
        return Distribution(law, {name: own.item() if own.size == 1 else own[0] for name, own in laws.params.items()})

    def distribution(self, values: Array) -> Distribution:
        return self.laws(values, as_columns(self.conditions))
