"""The global maximum of one data set's likelihood."""

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.data.coarsening import coarsen
from bathtub.data.sample import Sample
from bathtub.families.family import Family
from bathtub.families.sketch import Sketch
from bathtub.inference.search import SearchResult, is_interior, search
from bathtub.inference.whole_end import with_whole_end
from bathtub.models.population.likelihood import Likelihood
from bathtub.models.population.spikes import is_spike
from bathtub.models.population.starts import own_starts, scattered_starts
from bathtub.models.population.support import boxes
from bathtub.optimise.newton import Optima, maximise

_SEARCH_BINS = 400
_POLISH_BINS = 6000
_ONE = np.zeros(1, dtype=int)


def find_maximum(family: Family, data: Lifetimes, bins: int = _SEARCH_BINS) -> tuple[Likelihood, SearchResult]:
    """Large data are searched on a grid, and the winner is then polished on every row."""
    coarse = coarsen(data, bins)
    sketch = Sketch.of(coarse)
    likelihood = Likelihood(family, Sample.of(coarse), sketch.oldest)
    summit = _search_everywhere(likelihood, sketch)
    peaks = summit.peaks
    if peaks.value[0] == -np.inf:
        return likelihood, summit
    if family.lattice or family.guarded or family.cornered:
        peaks = _along_corners(likelihood, peaks)
    lead = summit.spike - peaks.value
    if coarse is not data:
        if len(data.lower) > 5 * _POLISH_BINS:
            peaks = _polish(Likelihood(family, Sample.of(coarsen(data, _POLISH_BINS)), sketch.oldest), peaks, 100)
        likelihood = Likelihood(family, Sample.of(data), sketch.oldest)
        peaks = _polish(likelihood, peaks, max(8, min(200, 4_000_000 // len(data.lower))))
        if np.abs(peaks.theta - summit.peaks.theta).max() > 0.5 and likelihood.size > 2:
            # A narrow peak on the grid can be a spike on the true ages. A finer grid tells the two apart.
            spike = is_spike(likelihood, peaks.theta, _ONE, is_interior(likelihood, peaks), sketch.spread)
            if spike[0]:
                return find_maximum(family, data, 8 * bins)
    elif summit.interior[0]:
        peaks = maximise(likelihood, peaks.theta, _ONE, peaks.lower, peaks.upper, 3, tolerance=1e-15)
    return likelihood, with_whole_end(
        likelihood, SearchResult(peaks, is_interior(likelihood, peaks), peaks.value + lead)
    )


def _search_everywhere(likelihood: Likelihood, sketch: Sketch) -> SearchResult:
    """From the family's own starts, and widely if those may not be enough."""
    family, summit = likelihood.family, None
    if family.starts:
        starts = best_starts(likelihood, own_starts(family, sketch), family.climbs)
        summit = search(likelihood, starts[None], sketch.spread)
    # A mixture has a peak for every cluster, and late entry hides the early life that pins a third parameter down.
    rugged = family.spikes == "any" or (likelihood.size > 2 and len(likelihood.sample.entered) > 0)
    if summit is None or rugged or not summit.interior[0]:
        summit = _better(summit, search(likelihood, _wide_starts(likelihood, sketch)[None], sketch.spread))
    if summit.peaks.value[0] == -np.inf < summit.spike[0]:
        # Every likely start led to a spike; unlikely ones approach from other sides.
        starts = np.nan_to_num(likelihood.coordinates.of(scattered_starts(family, sketch, 60)))
        summit = _better(summit, search(likelihood, starts[None], sketch.spread))
    return summit


def best_starts(likelihood: Likelihood, values: Array, count: int) -> Array:
    """The coordinates of the `count` most likely of some parameter values, judged on the first data set."""
    theta = likelihood.coordinates.of(values)
    if len(theta) <= count:
        return theta
    theta = np.nan_to_num(theta)
    return theta[np.argsort(-likelihood.value(theta, np.zeros(len(theta), dtype=int)))[:count]]


def _wide_starts(likelihood: Likelihood, sketch: Sketch) -> Array:
    """Many scattered points, thinned first by their likelihood and then by where a few Newton steps take them."""
    family = likelihood.family
    breadth = likelihood.size * (24 if family.starts is None or family.spikes == "any" else 4)
    starts = best_starts(likelihood, scattered_starts(family, sketch, 40 * breadth), 2 * breadth)
    theta, lower, upper = (array[0] for array in boxes(likelihood, starts[None]))
    peaks = maximise(likelihood, theta, np.zeros(len(theta), dtype=int), lower, upper, 8)
    order = np.argsort(-peaks.value)
    _, distinct = np.unique(np.round(-peaks.value[order], 2), return_index=True)
    # The leaders may all be on their way to one spike, so some of the rest go on too.
    return peaks.theta[order[np.append(distinct[: breadth // 2], distinct[breadth // 2 :: 5])]]


def _better(first: SearchResult | None, second: SearchResult) -> SearchResult:
    if first is None:
        return second
    best = second if second.peaks.value[0] > first.peaks.value[0] + 1e-6 else first
    return SearchResult(best.peaks, best.interior, np.maximum(first.spike, second.spike))


def _polish(likelihood: Likelihood, peaks: Optima, iterations: int) -> Optima:
    theta, lower, upper = (array[0] for array in boxes(likelihood, peaks.theta[None]))
    # The point itself, in the stretch that holds it, rather than a fresh start near it.
    theta = np.clip(peaks.theta, lower, upper)
    polished = maximise(likelihood, theta, np.zeros(len(theta), dtype=int), lower, upper, iterations, tolerance=1e-7)
    return polished[polished.value.argmax(axis=0, keepdims=True)]


def _along_corners(likelihood: Likelihood, peaks: Optima) -> Optima:
    """Newton's method stalls on a corner, such as where a discrete hazard reaches 1; a simplex can follow it."""
    if peaks.curved()[0]:
        return peaks
    from scipy.optimize import minimize

    def loss(theta: Array) -> float:
        return -likelihood.value(np.clip(theta, peaks.lower, peaks.upper), _ONE)[0]

    theta = peaks.theta[0]
    for size in (0.1, 0.01):
        options = {"initial_simplex": theta + size * np.eye(len(theta) + 1)[:, 1:], "xatol": 1e-7, "fatol": 1e-9}
        theta = minimize(loss, theta, method="Nelder-Mead", options=options).x
    followed = maximise(likelihood, theta[None], _ONE, peaks.lower, peaks.upper, 20)
    return followed if followed.value[0] > peaks.value[0] else peaks
