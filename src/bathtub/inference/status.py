"""What kind of maximum a search found, and why."""

import itertools

import numpy as np

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.data.coarsening import coarsen
from bathtub.families.family import Family
from bathtub.families.lattice import MOST_CELLS
from bathtub.inference.intervals import covariance
from bathtub.inference.maximum import find_maximum
from bathtub.inference.search import SearchResult
from bathtub.models.population.likelihood import Likelihood

_UNIT = "This family has no scale parameter, so its fit can depend on the unit of time."


def obstacle(family: Family, data: Lifetimes) -> str:
    """Why no search is worth starting; empty if one is."""
    if data.running.all():
        return "No unit has failed, and without a failure there is no estimate."
    if not (data.lower > data.entry).any():
        return "No unit is known to have survived any time under observation, so nothing sets the scale of a life."
    if family.lattice:
        if data.cells not in ("floor", "ceil"):
            return "This family exists only in discrete time. It needs whole numbers: pass --cells floor or ceil."
        if data.oldest > MOST_CELLS:
            return f"This family is summed cell by cell, up to {MOST_CELLS} cells. Use a coarser unit of time."
    return ""


def judge(likelihood: Likelihood, summit: SearchResult, data: Lifetimes) -> tuple[str, str]:
    """The status of a fit, and its reason."""
    family, value = likelihood.family, summit.peaks.value[0]
    exact = len(likelihood.sample.exact) > 0
    if value == -np.inf and summit.spike[0] == -np.inf:
        return "none", "At every value of the parameters that was tried, some observation is impossible."
    if value == -np.inf or (not exact and value > -1e-5):
        return "none", (
            "The likelihood keeps growing as the distribution closes in on one age, so there is no maximum. "
            "More failures, at different ages, are needed."
        )
    spike = _spike(likelihood, summit, data)
    if not summit.interior[0]:
        return "boundary", " ".join(filter(None, [_edge(likelihood, summit, data), spike]))
    for name, pinned in zip(family.names, summit.peaks.pinned[0], strict=True):
        if pinned:
            side = "end" if name == family.end else "start"
            return "boundary", (
                f"The parameter {name}, the {side} of the support, lies on an observed age. "
                "It is not a regular parameter, and its estimate is not normally distributed."
            )
    if spike:
        return "local", f"{spike} This is the best interior maximum."
    return "ok", "" if family.scalable else _UNIT


def _spike(likelihood: Likelihood, summit: SearchResult, data: Lifetimes) -> str:
    family, exact = likelihood.family, likelihood.sample.exact
    if len(exact) and family.spikes == "any":
        return "The likelihood is unbounded, with a spike on any single failure."
    if len(exact) and exact.age.max() >= data.lower[-1]:
        probed = family.starts is None and _can_spike(family, summit.values(likelihood)[0], exact.age.max())
        if family.spikes == "last" or probed:
            return "The likelihood is unbounded, with a spike on the largest failure."
    if summit.spike[0] > summit.peaks.value[0] + 1e-6:
        return "The likelihood is higher on a spike that rests on a few failures."
    return ""


def _can_spike(family: Family, values: Array, last: float) -> bool:
    """Whether, with some scale on the last failure and some shape growing, the density there grows without limit
    while the density at a much earlier age holds."""
    powers = [parameter.time_power for parameter in family.parameters]
    for scale, shape in itertools.permutations(range(len(powers)), 2):
        if powers[scale] == 1 and powers[shape] == 0 and family.parameters[shape].upper == np.inf:
            probes = np.tile(values, (2, 1))
            probes[:, scale], probes[:, shape] = last, (1e5, 1e8)
            earlier, at_last = np.diff(family.at(probes).logpdf([0.9 * last, last]), axis=0)[0]
            if at_last > 3 and abs(earlier) < 1e-3:
                return True
    return False


def _edge(likelihood: Likelihood, summit: SearchResult, data: Lifetimes) -> str:
    family, peaks = likelihood.family, summit.peaks
    coarse = coarsen(data, 6000)
    for simpler in family.limits:
        other, top = find_maximum(simpler, coarse)
        if coarse is not data:
            top.peaks.value[:] = Likelihood(simpler, likelihood.sample, other.oldest).value(
                top.peaks.theta, np.zeros(1, int)
            )
        if top.peaks.value[0] > peaks.value[0] - (0.002 if coarse is data else 0.5):
            return f"The family collapses to the simpler {simpler.label}, so its extra parameters mean nothing here."
    loose = np.isnan(np.diag(covariance(likelihood, peaks)[0]))
    moves = []
    for parameter, theta, is_loose in zip(family.parameters, peaks.theta[0], loose, strict=True):
        if is_loose and abs(theta) > 5:
            goal = parameter.lower if theta < 0 else parameter.upper
            moves.append(f"{parameter.name} → {goal:g}".replace("inf", "∞"))
    if moves:
        return f"The best value lies on an edge of the family, where {' and '.join(moves)}."
    if family.guarded or family.lattice:
        return "The best value lies on an edge of the family, where the hazard touches the limit of what is valid."
    return "The likelihood has no single peak: these data cannot tell the parameters apart."
