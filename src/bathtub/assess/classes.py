"""Failures in classes of age, observed beside expected, and the χ² test on them."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import sympy
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.data.lifetimes import CELL_OFFSET, cell_bounds
from bathtub.errors import InputError
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.fit import Estimate
from bathtub.models.population.model import Population
from bathtub.models.scheme import Scheme

if TYPE_CHECKING:
    import pandas as pd

# Cochran's rule: χ² is a fair approximation if each class expects this many.
LEAST_EXPECTED = 5.0
# With more cells than this, each is so narrow that its chance of failure is its cumulative hazard.
_MOST_CELLS = 200_000


@dataclass(frozen=True, eq=False)
class ChiSquare:
    """The failures in each class of age, and their test.

    Attributes
    ----------
    classes : list of str
    observed, expected : ndarray
    statistic : float
    degrees : int
        The degrees of freedom, less one for each estimated parameter.
    p_value : float
        From the χ² law, so it is approximate; NaN if no degree of freedom is left.
    by_exposure : bool
        Whether some units were running or entered late. The expected failures are then those of the time at risk.
    """

    classes: list[str]
    observed: Array
    expected: Array
    statistic: float
    degrees: int
    p_value: float
    by_exposure: bool

    @property
    def rows(self) -> list[dict[str, str | float]]:
        """The table, as a dict for each class."""
        columns = zip(self.classes, self.observed.tolist(), self.expected.tolist(), strict=True)
        return [{"class": name, "observed": observed, "expected": expected} for name, observed, expected in columns]

    @property
    def table(self) -> pd.DataFrame:
        """`class`, `observed` and `expected`."""
        import pandas as pd

        return pd.DataFrame(self.rows)

    def __repr__(self) -> str:
        if self.degrees < 1:
            test = f"χ² = {self.statistic:.2f}; the classes are too few for a p-value"
        else:
            test = f"χ² = {self.statistic:.2f} on {self.degrees} df, p = {self.p_value:.2g}"
        width = max(map(len, ["class", *self.classes]))
        lines = [f"{row['class']:>{width}} {row['observed']:9d} {row['expected']:9.2f}" for row in self.rows]
        return "\n".join([f"{'class':>{width}}  observed  expected", *lines, test])


def chi_square_of(fit: Estimate, starts: ArrayLike | None = None) -> ChiSquare:
    if not isinstance(fit.model, Population):
        raise InputError("The χ² table is for separate units that share one law.")
    return chi_square(fit.data, fit.distribution, starts, fit.k)


@quietly
def chi_square(
    data: Lifetimes, law: Distribution | Discretised, starts: ArrayLike | None = None, estimated: int = 0
) -> ChiSquare:
    """A class runs from one of the `starts`, in the data's own records, up to the next; the last is open.

    In a complete sample this is Pearson's test. Otherwise a class expects the hazard that its units were exposed to,
    and the classes are independent (Akritas 1988).
    """
    tally = _Tally(data, law.continuous)
    cuts = _usual_cuts(tally) if starts is None else _given_cuts(data, tally, starts)
    observed, expected, variance = tally.in_classes(cuts)
    statistic = float(np.where(observed == expected, 0.0, (observed - expected) ** 2 / variance).sum())
    degrees = int(((observed > 0) | (expected > 0)).sum()) - estimated - (not tally.by_exposure)
    p_value = _upper_tail(statistic, degrees) if degrees > 0 else np.nan
    return ChiSquare(_names(data, cuts), observed, expected, statistic, degrees, p_value, tally.by_exposure)


def _upper_tail(statistic: float, degrees: int) -> float:
    """Of the χ² law. sympy is loaded already, and loading scipy.special would add a quarter to `bathtub fit`."""
    if not 0 < statistic < np.inf:
        return float(np.exp(-statistic))
    half = sympy.Rational(degrees, 2)
    return float((sympy.uppergamma(half, sympy.Float(statistic / 2), evaluate=False) / sympy.gamma(half)).evalf())


class _Tally:
    """Ages here are continuous. `edges` are those of the inspections, or None if the failures are not in intervals."""

    def __init__(self, data: Lifetimes, law: Distribution) -> None:
        self.data, self.law, self.failed = data, law, ~data.running
        self.by_exposure = bool(data.running.any() or data.entry.any())
        self.exit = np.where(self.failed, data.upper, data.lower)
        self.edges = None
        if data.cells == "exact" and not data.exact[self.failed].all():
            self.edges = np.unique(np.concatenate(([0.0], data.entry, data.lower, self.exit)))
            spanned = self.edges.searchsorted(self.exit) - self.edges.searchsorted(data.lower)
            if (spanned[self.failed] != 1).any():
                raise InputError("The failures cannot be counted in classes, as the units were not inspected together.")

    def in_classes(self, cuts: Array) -> tuple[Array, Array, Array]:
        """The observed and the expected failures, and the variance of their difference."""
        data, failed = self.data, self.failed
        classes = cuts.searchsorted(data.lower[failed], "right")
        observed = np.bincount(classes, data.count[failed], len(cuts) + 1).astype(int)
        if not self.by_exposure:
            expected = -data.n * np.diff(self.law.sf(cuts), prepend=1.0, append=0.0)
            return observed, expected, expected
        # A unit's exposure up to an age is the running total there, less that at its entry.
        totals = [
            (self._running(np.minimum(self.exit, cut)) - self._running(np.minimum(data.entry, cut))) @ data.count
            for cut in (*cuts, np.inf)
        ]
        expected, variance = np.diff(totals, axis=0, prepend=0.0).T
        return observed, expected, variance

    def _running(self, ages: Array) -> Array:
        """The expected failures of a unit that is at risk from age 0, and their variance: (2, ages).

        In continuous time both are the cumulative hazard. A cell or an interval adds its h, and its h (1 − h).
        """
        edges, cells = self.edges, self.data.cells
        if cells != "exact" and self.data.oldest <= _MOST_CELLS:
            edges = np.unique((np.arange(self.exit.max() + 3) + CELL_OFFSET[cells]).clip(0))
        if edges is None:
            return np.tile(self.law.cumulative_hazard(ages), (2, 1))
        chance = np.nan_to_num(-np.expm1(-np.diff(self.law.cumulative_hazard(edges))), nan=1.0)
        return np.array(
            [np.interp(ages, edges, np.append(0.0, each.cumsum())) for each in (chance, chance * (1 - chance))]
        )


def class_cuts(scheme: Scheme, law: Distribution) -> Array:
    """Up to ten classes that expect about the same number of failures, and five at least, cut where the data can be."""
    data = scheme.data
    classes = int(np.clip(data.failures // 5, 2, 10))
    first, last = law.cumulative_hazard([data.entry.min(), data.oldest])
    shares = np.arange(1, classes + data.running[-1]) / classes * -np.expm1(first - last)
    cuts = np.minimum(law.age_at(first - np.log1p(-np.minimum(shares, 1 - 1e-12))), data.oldest)
    if not scheme.singly:
        edges = scheme.edges[1:]
        return np.unique(edges[np.abs(edges[:, None] - cuts).argmin(axis=0)])
    return np.unique(cuts if data.cells == "exact" else cell_bounds(cuts, data.cells)[1])


def _usual_cuts(tally: _Tally) -> Array:
    """Those of the tests of fit, at round ages, with each class that expects too few joined to a neighbour."""
    data = tally.data
    cuts = class_cuts(Scheme.of(data), tally.law)
    if tally.edges is not None:
        cuts = tally.edges[np.abs(tally.edges[:, None] - cuts).argmin(axis=0)]
    elif data.cells != "exact":
        cuts = np.round(cuts - CELL_OFFSET[data.cells]) + CELL_OFFSET[data.cells]
    else:
        # Two digits, counted from the least distance between two cuts.
        decimals = 1 - int(np.floor(np.log10(np.diff(cuts, prepend=0.0).clip(1e-300).min())))
        cuts = np.array([round(cut, decimals) for cut in cuts.tolist()])
    cuts = np.unique(cuts[(cuts > data.entry.min()) & (cuts < tally.exit.max())])
    while len(cuts) > 1 and (expected := tally.in_classes(cuts)[1]).min() < LEAST_EXPECTED - 0.5:
        least = int(expected.argmin())
        neighbours = np.pad(expected, 1, constant_values=np.inf)[[least, least + 2]]
        cuts = np.delete(cuts, least - 1 + int(neighbours.argmin()))
    return cuts


def checked_starts(starts: ArrayLike) -> Array:
    try:
        ages = np.asarray(starts, dtype=float)
    except (TypeError, ValueError):
        ages = np.array(np.nan)
    if ages.ndim != 1 or len(ages) < 2 or not (np.isfinite(ages).all() and ages[0] >= 0 and (np.diff(ages) > 0).all()):
        raise InputError(f"The classes are given by two or more rising ages at which they start, not {starts!r}.")
    return ages


def _given_cuts(data: Lifetimes, tally: _Tally, starts: ArrayLike) -> Array:
    ages = checked_starts(starts)
    if data.cells != "exact" and (ages != np.round(ages)).any():
        raise InputError(
            f"These lifetimes are whole numbers, so the classes must start at whole numbers, not {starts!r}."
        )
    ages = ages + CELL_OFFSET.get(data.cells, 0.0)
    lower, upper = data.lower[tally.failed], data.upper[tally.failed]
    if lower.min() < ages[0]:
        raise InputError("A failure comes before the first class. Start that class at 0.")
    for age in ages[1:]:
        for row in np.flatnonzero((lower < age) & (age < upper))[:1]:
            raise InputError(
                f"A class starts at {age:g}, but some failures are known only to lie from {lower[row]:g} to "
                f"{upper[row]:g}. Start each class at an inspection."
            )
    return ages[1:]


def _names(data: Lifetimes, cuts: Array) -> list[str]:
    if data.cells == "exact":
        starts, step = np.append(0.0, cuts), 0
    else:
        starts, step = np.append(1.0 * (data.cells == "ceil"), cuts - CELL_OFFSET[data.cells]), 1
    spans = [(f"{start:.10g}", f"{after - step:.10g}") for start, after in pairwise(starts)]
    return [*("-".join(dict.fromkeys(span)) for span in spans), f"{starts[-1]:.10g} and over"]
