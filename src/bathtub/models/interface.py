"""All that the search, the intervals, the bootstrap and the ranking know of a model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError, unknown
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.families.parameters import Parameter
from bathtub.models.coordinates import Coordinates
from bathtub.optimise.multistart import SearchResult
from bathtub.optimise.newton import Optima


class Likelihood(ABC):
    """A model's log-likelihood on each of `sets` data sets, as a function of its `coordinates`.

    A problem is a row of `theta`: (problems, parameters), with the index of its data set in `sets`: (problems,).
    `irregular` marks the parameters at which the support begins or ends. The defaults suit a smooth, bounded one.
    """

    coordinates: Coordinates
    sets: int
    irregular: Array

    @abstractmethod
    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
        """The value, gradient and Hessian of each problem. The value is −inf wherever any of them is not finite."""

    def value(self, theta: Array, sets: Array) -> Array:
        """The value alone, which a model can often give much faster."""
        return self(theta, sets)[0]

    @property
    def size(self) -> int:
        """The number of parameters, fixed ones included."""
        return len(self.coordinates.parameters)

    def boxes(self, starts: Array, sets: Array) -> tuple[Array, Array, Array]:
        """`starts`: (searches, starts, parameters), repeated for each smooth stretch, with lower and upper bounds."""
        zeros = np.zeros(starts.shape)
        return starts.copy(), zeros + self.coordinates.lower, zeros + self.coordinates.upper

    def is_spike(self, optima: Optima, sets: Array, interior: Array) -> Array:
        """Which problems have stopped where the density closes in on a few observations."""
        return np.zeros(len(sets), dtype=bool)

    def finished(self, found: SearchResult) -> SearchResult:
        """The maxima of all the data sets, in the form in which they are reported."""
        return found

    def has_no_maximum(self, value: Array) -> Array:
        """Given the highest value found for each data set, whether that data set determines no estimate."""
        return value == -np.inf

    def values(self, theta: Array) -> Array:
        """The parameters in the data's unit."""
        return self.coordinates.values(theta)

    def estimates(self, optima: Optima) -> Array:
        """The parameters at each optimum; NaN where there is none."""
        return np.where(np.isfinite(optima.value)[:, None], self.values(optima.theta), np.nan)


class Model(ABC):
    """How the parameters of a `family`, and any that the model adds, give the likelihood of some `data`.

    `fixed` holds some parameters at given values. All of a model's likelihoods share the same coordinates.
    A model with `parts` is made of others that share no parameter, and each of them is fitted by itself.
    """

    parts: Mapping[str, Model] = MappingProxyType({})
    remarks: Sequence[str] = ()
    # Whether the likelihood for a quick search is of a part of the rows, whose maximum is off by more than its error.
    thins = False
    # What the covariates act on, the values of them that `distribution` is for, and whether a user stated those.
    acts_on: Any = None
    conditions: Mapping[str, Any] = MappingProxyType({})
    stated = False

    def __init__(self, family: Family, data: Any, fixed: Mapping[str, float] | None = None) -> None:
        self.family, self.data = family, data
        self.fixed = self._checked({} if fixed is None else fixed)

    def _checked(self, fixed: Mapping[str, float]) -> dict[str, float]:
        if not isinstance(fixed, Mapping):
            raise InputError(f'`fixed` maps parameters to their values, as in {{"shape": 2}}, not {fixed!r}.')
        for name, value in fixed.items():
            if name not in self.names:
                raise InputError(unknown(f"parameter of {self.name}", name, self.names))
            if np.ndim(value):
                raise InputError(f"A fixed {name} is one number, not {value!r}.")
            self.parameters[self.names.index(name)].check(value, self.name)
        return {name: float(value) for name, value in fixed.items()}

    @property
    def name(self) -> str:
        """Tells this model from the others that are ranked with it."""
        return self.family.name

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self.family.parameters

    @cached_property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    @cached_property
    def irregular(self) -> Array:
        """Which parameters are an estimated end of the support."""
        return np.array([self.family.support.is_limit(name) and name not in self.fixed for name in self.names])

    # The likelihood

    @abstractmethod
    def likelihood(self, bins: int | None = None) -> Likelihood:
        """Of the data; or, for a quick search, of the data on a grid of about `bins` ages if they have more rows."""

    @abstractmethod
    def unit_logliks(self, values: Array, bins: int) -> tuple[Array, Array]:
        """The log-likelihood of each distinct independent unit, on a grid of `bins` ages, and how many are like it."""

    @property
    @abstractmethod
    def rows(self) -> int:
        """How many rows the likelihood sums over, which sets its cost."""

    # The search

    @abstractmethod
    def starts(self) -> Array:
        """Likely values, in the data's unit: (starts, parameters). There may be none."""

    @abstractmethod
    def scattered_starts(self, count: int) -> Array:
        """Points spread over all plausible values, always the same for the same data."""

    @property
    def best_of(self) -> int:
        """How many of the likeliest starts are followed to a maximum."""
        return self.family.search.best_of

    @property
    def has_one_peak(self) -> bool:
        """Whether the search reaches the maximum from any fair start."""
        return self.family.search.starts is not None and self.best_of == 1

    @property
    def hides_peaks(self) -> bool:
        """Whether a higher peak may lie far from an interior maximum that the model's own starts have led to."""
        return self.family.search.spikes == "any"

    @property
    def needs_many_starts(self) -> bool:
        """Whether a wide search has no starts of the model's own to help it, or has a peak for every cluster."""
        return self.family.search.starts is None or self.family.search.spikes == "any"

    @property
    def has_corners(self) -> bool:
        """Whether a maximum may lie on a corner of the likelihood that no box accounts for."""
        return self.family.support.discrete or self.family.search.guarded or self.family.search.cornered

    # The status

    @abstractmethod
    def obstacle(self) -> str:
        """Why no search is worth starting; empty if one is."""

    @property
    def refusal(self) -> str:
        """Why what was asked for makes no sense in this family; empty if it does. It is an obstacle too."""
        return ""

    def caveat(self) -> str:
        """What a reader should know even of a proper maximum."""
        return ""

    def why_on_edge(self) -> str:
        """Why the data put the maximum on an edge whatever the family; empty if they do not."""
        return ""

    def why_no_maximum(self, found: SearchResult) -> str:
        """Why the search met nothing but spikes."""
        return (
            "The likelihood keeps growing as the distribution closes in on one age, so there is no maximum. "
            "More failures, at different ages, are needed."
        )

    def why_unbounded(self, values: Array) -> str:
        """Where the likelihood is known to grow without limit, away from the estimate; empty if nowhere."""
        return ""

    def simpler(self) -> Sequence[Model]:
        """Models of the same data that this one contains or tends to."""
        return ()

    def collapse_to(self, simpler: Model) -> str:
        """What it means that one of those does as well."""
        return f"The family collapses to the simpler {simpler.family.label}, so its extra parameters mean nothing here."

    # New data, and the law

    @property
    @abstractmethod
    def counts(self) -> Array:
        """How many times each distinct independent unit occurs in the data."""

    @abstractmethod
    def resampled(self, counts: Array) -> Likelihood:
        """Of data sets in which the units occur `counts`: (sets, distinct units) times."""

    @abstractmethod
    def simulated(self, values: Array, sets: int, random: np.random.Generator) -> Likelihood:
        """Of data sets that are drawn at these parameters, and observed as the data were."""

    def at(self, conditions: Mapping[str, Any]) -> Model:
        """The same model, whose `distribution` is that of a unit with these covariates."""
        raise InputError("`at` (--at) needs covariates, and these data have none. Name them when reading.")

    def laws(self, values: Array, columns: Mapping[str, Array]) -> Distribution:
        """As `distribution`, of units whose covariates are in `columns`: a row of ages has one for each."""
        return self.distribution(values)

    def with_family(self, family: Family) -> Model:
        """The same kind of model of the same data, with nothing fixed."""
        return type(self)(family, self.data)

    @abstractmethod
    def distribution(self, values: Array) -> Distribution:
        """A unit's lifetime at `values`: (parameters,); or a batch of lifetimes, at (laws, parameters)."""
