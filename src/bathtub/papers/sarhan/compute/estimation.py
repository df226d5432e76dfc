"""Tables 4 and 5: the three estimators on the two data sets, their bootstrap, and their distance from the data."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.stats import kstwo

from bathtub.arrays import Array, quietly
from bathtub.assess.distances import ks_distance
from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.inference.bootstrap import bootstrap_bounds
from bathtub.inference.estimators import bootstrap
from bathtub.papers import Numbers
from bathtub.papers.printed import Printed
from bathtub.papers.sarhan.compute.spread import spread
from bathtub.papers.sarhan.methods import METHODS
from bathtub.papers.views import DTPBT
from bathtub.randomness import stream

RESAMPLES = 4000
# The paper does not say how many resamples it drew. Its simulation has this many samples.
_ASSUMED = 1000
_KINDS = {"normal": "BNCI", "pivotal": "BPTCI", "percentile": "BPCI"}
_STATISTICS = ["mean", "median", *(f"{name} {side}" for name in _KINDS.values() for side in ("lower", "upper"))]


def section(times: Mapping[str, Array], printed: Printed, seed: int) -> Numbers:
    points, summaries, distances = [], [], []
    for name, ages in times.items():
        data = Lifetimes(ages, cells="ceil")
        for method in ("QE", "LS", "ML"):
            estimate, values = _bootstrap(data, method, seed)
            kept = values[~np.isnan(values).any(axis=1)]
            case = {"data": name, "method": method}
            points.append(case | _point(name, method, data, estimate, printed) | {"failed": len(values) - len(kept)})
            for parameter, centre, column in zip(DTPBT.names, estimate, kept.T, strict=True):
                # The paper's least squares is another estimator than ours, so our spread says nothing of its numbers.
                summary = _summary(
                    centre, column, None if method == "LS" else stream(seed, "sarhan", name, method, parameter)
                )
                summaries.append(pd.DataFrame(case | {"parameter": parameter} | summary))
            distances.append(case | _distances(data, estimate))
    return {
        "resamples": RESAMPLES,
        "assumed resamples": _ASSUMED,
        "estimates": pd.DataFrame(points),
        "slipped least squares": {name: _slipped(Lifetimes(ages, cells="ceil")) for name, ages in times.items()},
        "bootstrap": pd.concat(summaries),
        "distances": pd.DataFrame(distances),
    }


def _bootstrap(data: Lifetimes, method: str, seed: int) -> tuple[Array, Array]:
    try:
        result = bootstrap(data, DTPBT.family, METHODS[method], RESAMPLES, seed).in_paper()
    except InputError:
        return np.full(2, np.nan), np.full((RESAMPLES, 2), np.nan)
    return result.estimate, result.values


def _gaps(data: Lifetimes, estimate: Any) -> Array:
    """The empirical less the fitted survival, at each distinct record."""
    law = DTPBT.distribution("ceil", q=estimate[0], beta=estimate[1])
    return 1 - data.count.cumsum() / data.n - law.sf(data.upper)


def _point(name: str, method: str, data: Lifetimes, estimate: Array, printed: Printed) -> dict[str, float]:
    """The estimate, and the sum of squares (3.4) there and at the printed estimate."""
    item, prefix = ("table_2", f"{name} DTPBT") if method == "ML" else ("section_5", f"{name} {method}")
    stated = [printed(item, f"{prefix} {parameter}") for parameter in DTPBT.names]
    here, there = (float(data.count @ _gaps(data, values) ** 2) for values in (estimate, stated))
    return {"q": estimate[0], "beta": estimate[1], "squares": here, "squares_printed": there}


@quietly
def _slipped(data: Lifetimes) -> dict[str, float]:
    """Least squares with two slips, which together come near the printed estimates, though not to their digits.

    It fits r(x) = q^exp(x^β) in place of S(x) = r(x)/q. And it sums over the distinct records, the first of which is
    repeated at Ŝ = 1, as in a table of the empirical distribution that starts from 0.
    """
    x, seen = np.append(data.upper[0], data.upper), np.append(1.0, 1 - data.count.cumsum() / data.n)
    found = least_squares(lambda values: values[0] ** np.exp(x ** values[1]) - seen, (0.97, 0.3), bounds=(0, (1, 5)))
    return dict(zip(DTPBT.names, found.x, strict=True))


def _summary(centre: float, values: Array, random: np.random.Generator | None) -> dict[str, Any]:
    """Each statistic of one parameter's bootstrap, and its spread in a run like the paper's."""
    if not len(values):
        return {"statistic": _STATISTICS, "value": np.nan, "low": np.nan, "high": np.nan}
    low, high = spread(values, _ASSUMED, partial(_statistics, centre), random).T if random else (np.nan, np.nan)
    return {"statistic": _STATISTICS, "value": _statistics(centre, values[:, None])[0], "low": low, "high": high}


def _statistics(centre: float, runs: Array) -> Array:
    """From (resamples, runs) to (runs, statistics)."""
    centres = np.full(runs.shape[1], centre)
    bounds = [bootstrap_bounds(centres, runs, kind, 0.95) for kind in _KINDS]
    return np.column_stack((runs.mean(axis=0), np.median(runs, axis=0), *bounds))


def _distances(data: Lifetimes, estimate: Array) -> dict[str, float]:
    at_points = float(np.abs(_gaps(data, estimate)).max())
    supremum = ks_distance(data, DTPBT.distribution("ceil", q=estimate[0], beta=estimate[1]))
    p, p_supremum = kstwo.sf([at_points, supremum], data.n)
    at_rounded = kstwo.sf(round(at_points, 4), data.n)
    return {"at_points": at_points, "p": p, "p_at_rounded": at_rounded, "supremum": supremum, "p_supremum": p_supremum}
