"""Whether groups of units have different lifetimes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import scipy
from scipy.special import chdtrc

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes
from bathtub.errors import InputError
from bathtub.nonparametric.piecewise import BinnedLikelihood, graded_edges

_MOST_BINS = 40
_BLOCK = 50_000


@dataclass(frozen=True)
class Difference:
    """A chi-squared test that all groups share one hazard. With nothing to compare, `degrees` is 0 and p is 1."""

    statistic: float
    degrees: int
    p_value: float
    method: str
    note: str = ""


def difference(groups: Mapping[str, Lifetimes]) -> Difference:
    """The log-rank test or, where intervals leave the order of events open, its likelihood-ratio counterpart.

    Both look for hazards that differ by a factor, and can miss hazards that cross.
    """
    if len(groups) < 2:
        raise InputError(f"A comparison needs two groups or more, not {len(groups)}. Check the group column.")
    members = list(groups.values())
    columns = zip(*((data.lower, data.upper, data.count, data.entry) for data in members), strict=True)
    pooled = Lifetimes.between(*map(np.concatenate, columns))
    if _ordered(pooled):
        method, (statistic, degrees), note = "log-rank", _log_rank(members, pooled), ""
    else:
        method = "proportional-hazards likelihood ratio"
        statistic, degrees, note = _likelihood_ratio(members, pooled)
    if not degrees:
        return Difference(0.0, 0, 1.0, method, "No failure was seen while two groups were at risk with survivors.")
    if pooled.failures < 5 * len(members):
        note = f"With so few failures the p-value is rough. {note}".strip()
    return Difference(statistic, degrees, float(chdtrc(degrees, statistic)), method, note)


def _ordered(data: Lifetimes) -> bool:
    """Whether nothing happens inside any failure's interval, so that every risk set is known."""
    rows = ~data.running & ~data.exact
    if not rows.any():
        return True
    ages = np.unique(np.concatenate((data.lower, data.upper, data.entry)))
    adjacent = np.searchsorted(ages, data.upper[rows]) == np.searchsorted(ages, data.lower[rows]) + 1
    return bool(adjacent.all() and not np.isin(data.upper[data.exact], data.upper[rows]).any())


def _log_rank(members: list[Lifetimes], pooled: Lifetimes) -> tuple[float, int]:
    ages = np.unique(pooled.upper[~pooled.running])
    ranges = [_ages_at_risk(data, ages) for data in members]
    failures = np.bincount(np.searchsorted(ages, pooled.upper), pooled.count, len(ages) + 1)[:-1]
    excess = np.array([float(data.failures) for data in members])
    covariance = np.zeros((len(members), len(members)))
    # Blocks keep the table of groups by ages small.
    for block in np.array_split(np.arange(len(ages)), len(ages) // _BLOCK + 1):
        at_risk = np.array([_count_by(*joined, block) - _count_by(*left, block) for joined, left in ranges])
        total, failed = at_risk.sum(axis=0), failures[block]
        share, spread = at_risk / total, failed * (total - failed) / np.maximum(total - 1, 1)
        excess -= share @ failed
        covariance -= (share * spread) @ share.T
    # Rows sum to zero. Taking the diagonal from that keeps it exactly zero for a group that meets no other.
    np.fill_diagonal(covariance, 0.0)
    np.fill_diagonal(covariance, -covariance.sum(axis=1))
    variances, directions = np.linalg.eigh(covariance)
    informative = variances > 1e-12 * variances.max()
    return float(((excess @ directions)[informative] ** 2 / variances[informative]).sum()), int(informative.sum())


def _ages_at_risk(data: Lifetimes, ages: Array) -> list[tuple[Array, Array]]:
    """The sorted indices of the ages at which units join the risk set, and leave it, each with a running count."""
    stop = np.searchsorted(ages, np.where(data.running, data.lower, data.upper), "right")
    # A unit that fails at the moment of entry is at risk then.
    first = np.minimum(np.searchsorted(ages, data.entry, "right"), stop - ~data.running)
    orders = ((index, index.argsort()) for index in (first, stop))
    return [(index[order], np.append(0.0, data.count[order].cumsum())) for index, order in orders]


def _count_by(index: Array, running_count: Array, block: Array) -> Array:
    return running_count[np.searchsorted(index, block, "right")]


def _likelihood_ratio(members: list[Lifetimes], pooled: Lifetimes) -> tuple[float, int, str]:
    """One binned hazard for all, against that hazard times a factor for each group (after Finkelstein 1986).

    Permuting log-rank scores would be simpler, but holds only if all groups are inspected alike.
    """
    members = [data for data in members if data.failures or (data.lower > data.entry).any()]
    if len(members) < 2 or not (pooled.lower > pooled.entry).any():
        return 0.0, 0, ""
    edges = graded_edges(pooled, min(round(2 * pooled.failures ** (1 / 3)), _MOST_BINS), least=3)
    edges = np.union1d(edges, pooled.oldest)
    parts = [BinnedLikelihood.of(data, edges) for data in members]
    failures, weights = np.sum([part.failures for part in parts], axis=0), np.concatenate([p.weights for p in parts])
    # Steps of about one standard error suit the quasi-Newton search at any size of data.
    scale = np.sqrt([data.failures + 1.0 for data in members])

    def loss(scaled: Array) -> tuple[float, Array]:
        pairs = list(zip(np.exp(scaled / scale), parts, strict=True))
        exposure = np.sum([factor * part.exposure for factor, part in pairs], axis=0)
        spans = np.concatenate([factor * part.spans for factor, part in pairs])
        hazard = BinnedLikelihood(failures, exposure, spans, weights).maximise()
        slope = np.array([factor * hazard @ part.gradient(factor * hazard) for factor, part in pairs])
        return -sum(part(factor * hazard) for factor, part in pairs), -slope / scale

    alike = np.zeros(len(parts))
    bounds = np.column_stack((-8 * scale, 8 * scale))
    best = scipy.optimize.minimize(
        loss, alike, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-13, "gtol": 1e-3}
    )
    note = f"The shared hazard is taken as constant within each of {len(edges) - 1} bins."
    if any(part.pooled for part in parts):
        note += " Intervals with nearly the same ends were pooled."
    return max(2 * float(loss(alike)[0] - best.fun), 0.0), len(parts) - 1, note
