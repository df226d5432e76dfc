"""The global maximum of a model's likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data.coarsening import POLISH_BINS, SEARCH_BINS
from bathtub.models.interface import Likelihood, Model
from bathtub.optimise import tolerances
from bathtub.optimise.multistart import SearchResult, better_of, is_interior, search
from bathtub.optimise.newton import Objective, Optima, Sparing, maximise

_ONLY_SET = np.zeros(1, dtype=int)
# A wide search follows this many starts for each parameter: with the model's own starts to help, and without.
_BREADTH, _GREAT_BREADTH = 4, 24
# Polishing on every row stops after about this many rows have been summed, but takes from 8 to 200 steps.
_POLISH_BUDGET = 4_000_000
# It also stops at a promised gain this small, which is under a thousandth of a standard error.
_POLISH_GAIN = 1e-7
# A maximum that moves further than this, in a coordinate, between the grid and the true ages is not the same peak.
_SAME_PEAK = 0.5
# A slope this small is rounding error, which no polish removes.
_NO_SLOPE = 1e-9


@dataclass(frozen=True)
class Maxima(SearchResult):
    """The best maximum of a `likelihood` on each of its data sets. Its value is −inf where there is none."""

    likelihood: Likelihood

    @classmethod
    def of(cls, likelihood: Likelihood, found: SearchResult) -> "Maxima":
        found = likelihood.finished(found)
        return cls(found.optima, found.interior, found.spike, likelihood)

    @property
    def loglik(self) -> Array:
        return self.optima.value

    @property
    @quietly
    def values(self) -> Array:
        """The estimates in the data's unit: (sets, parameters); NaN where there are none."""
        return self.likelihood.estimates(self.optima)


@quietly
def find_maximum(model: Model, bins: int = SEARCH_BINS, every_row: bool = True) -> Maxima:
    """Large data are searched on a grid of `bins` ages, and the winner is then polished: on a finer grid, and with
    `every_row` on the data themselves."""
    likelihood = model.likelihood(bins)
    found = _search_everywhere(model, likelihood)
    optima = found.optima
    if optima.value[0] == -np.inf:
        return Maxima.of(likelihood, found)
    if model.has_corners:
        optima = _along_corners(likelihood, optima)
    spikes_lead = found.spike - optima.value
    if model.rows > bins:
        if every_row and model.rows > 5 * POLISH_BINS:
            optima = polish(model.likelihood(POLISH_BINS), optima, 100)
        likelihood = model.likelihood(None if every_row else POLISH_BINS)
        steps = int(np.clip(_POLISH_BUDGET // model.rows, 8, 200)) if every_row else 200
        # A part of the rows leaves the start further off than a grid does, and so more of a last step to take.
        optima = polish(likelihood, optima, steps, tolerances.GAIN if model.thins else _POLISH_GAIN)
        # A narrow peak on the grid can be a spike on the true ages. A finer grid tells the two apart.
        moved = np.abs(optima.theta - found.optima.theta).max() > _SAME_PEAK and likelihood.size > 2
        if moved and likelihood.is_spike(optima, _ONLY_SET, is_interior(likelihood, optima))[0]:
            return find_maximum(model, 8 * bins, every_row)
    elif found.interior[0] and np.abs(optima.gradient).max() < _NO_SLOPE:
        return Maxima.of(likelihood, SearchResult(optima, found.interior, optima.value + spikes_lead))
    elif found.interior[0]:
        # Newton's method doubles the digits at each step, so three more reach the precision of a float.
        optima = maximise(likelihood, optima.theta, _ONLY_SET, optima.lower, optima.upper, 3, tolerance=1e-15)
    return Maxima.of(likelihood, SearchResult(optima, is_interior(likelihood, optima), optima.value + spikes_lead))


@quietly
def side_by_side(likelihood: Likelihood, parts: Sequence[Maxima]) -> Maxima:
    """The maximum of a sum of likelihoods that share no parameter, from the maxima of its parts."""
    theta, lower, upper = (
        np.hstack([getattr(part.optima, key) for part in parts]) for key in ("theta", "lower", "upper")
    )
    interior = np.all([part.interior for part in parts], axis=0)
    return Maxima(maximise(likelihood, theta, _ONLY_SET, lower, upper, 0), interior, np.full(1, -np.inf), likelihood)


def _search_everywhere(model: Model, likelihood: Likelihood) -> SearchResult:
    """From the model's own starts, and widely if those may not be enough."""
    starts = model.starts()
    if len(starts):
        found = search(likelihood, best_starts(likelihood, starts, model.best_of)[None])
        if model.hides_peaks or not found.interior[0]:
            found = better_of(found, search(likelihood, _wide_starts(model, likelihood)[None]))
    else:
        found = search(likelihood, _wide_starts(model, likelihood)[None])
    if found.optima.value[0] == -np.inf < found.spike[0]:
        # Every likely start led to a spike; unlikely ones approach from other sides.
        unlikely = np.nan_to_num(likelihood.coordinates.of(model.scattered_starts(60)))
        found = better_of(found, search(likelihood, unlikely[None]))
    return found


def best_starts(likelihood: Likelihood, values: Array, count: int) -> Array:
    """The coordinates of the `count` most likely of some parameter values, judged on the first data set."""
    theta = likelihood.coordinates.of(values)
    if len(theta) <= count:
        return theta
    theta = np.nan_to_num(theta)
    return theta[np.argsort(-likelihood.value(theta, np.zeros(len(theta), dtype=int)))[:count]]


def _wide_starts(model: Model, likelihood: Likelihood) -> Array:
    """Many scattered points, thinned first by their likelihood and then by where a few Newton steps take them."""
    breadth = likelihood.size * (_GREAT_BREADTH if model.needs_many_starts else _BREADTH)
    starts = best_starts(likelihood, model.scattered_starts(40 * breadth), 2 * breadth)
    theta, lower, upper = (array[0] for array in likelihood.boxes(starts[None], _ONLY_SET))
    optima = maximise(likelihood, theta, np.zeros(len(theta), dtype=int), lower, upper, 8)
    order = np.argsort(-optima.value)
    _, distinct = np.unique(np.round(-optima.value[order], 2), return_index=True)
    # The leaders may all be on their way to one spike, so every fifth of the rest goes on too.
    return optima.theta[order[np.append(distinct[: breadth // 2], distinct[breadth // 2 :: 5])]]


def polish(likelihood: Likelihood, optima: Optima, iterations: int, tolerance: float = _POLISH_GAIN) -> Optima:
    """The maximum of another likelihood in the same coordinates, near a known one."""
    _, lower, upper = (array[0] for array in likelihood.boxes(optima.theta[None], _ONLY_SET))
    theta = np.clip(optima.theta, lower, upper)
    objective: Objective = Sparing(likelihood, likelihood.value) if len(theta) == 1 else likelihood
    polished = maximise(objective, theta, np.zeros(len(theta), dtype=int), lower, upper, iterations, tolerance)
    return polished[polished.value.argmax(axis=0, keepdims=True)]


def _along_corners(likelihood: Likelihood, optima: Optima) -> Optima:
    """Newton's method stalls on a corner, such as where a discrete hazard reaches 1; a simplex can follow it."""
    if optima.is_strict_maximum()[0]:
        return optima
    from scipy.optimize import minimize

    def loss(theta: Array) -> float:
        return -likelihood.value(np.clip(theta, optima.lower, optima.upper), _ONLY_SET)[0]

    theta = optima.theta[0]
    for size in (0.1, 0.01):
        options = {"initial_simplex": theta + size * np.eye(len(theta) + 1)[:, 1:], "xatol": 1e-7, "fatol": 1e-9}
        theta = minimize(loss, theta, method="Nelder-Mead", options=options).x
    followed = maximise(likelihood, theta[None], _ONLY_SET, optima.lower, optima.upper, 20)
    return followed if followed.value[0] > optima.value[0] else optima
