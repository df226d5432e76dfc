"""Table 3 and Figures 4 and 5: Wald intervals, slices and profiles of the likelihood, and its regions."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import ndtri

from bathtub.arrays import Array
from bathtub.inference.fit import Estimate
from bathtub.inference.regions import bounds_at, relative_loglik
from bathtub.papers import Numbers
from bathtub.papers.sarhan.compute import as_printed
from bathtub.papers.sarhan.methods import in_paper
from bathtub.papers.views import DTPBT

# The share of its maximum that the likelihood keeps at the ends of an interval, and on the contours of Figure 5.
_SHARE = 0.147
_CONTOURS = (0.01, 0.05, _SHARE, 0.5)
_Z = float(ndtri(0.975))
_COLUMNS = [f"{parameter}_{part}" for parameter in DTPBT.names for part in ("lower", "upper", "width")]


def section(fits: Mapping[str, Estimate]) -> Numbers:
    drop = np.array([-np.log(_SHARE)])
    rows = []
    for name, result in fits.items():
        centre, errors = in_paper(result.values), np.array(list(DTPBT.standard_errors(result).values()))
        loglik = as_printed.loglik_of(DTPBT, result.data)
        stop = as_printed.forward_maximum(loglik, centre)
        found = {
            "Wald": _wald(centre, errors),
            "slice": _with_width(_bounds(result, drop, profiled=False)[0]),
            "profile": _with_width(_bounds(result, drop, profiled=True)[0]),
            "Wald by forward differences": _wald(centre, as_printed.forward_standard_errors(loglik, centre)),
            "Wald where nlm stops": _wald(stop, as_printed.forward_standard_errors(loglik, stop)),
            "slice where nlm stops": _with_width(_slices(loglik, stop, loglik(stop) - drop[0])),
        }
        rows += [(name, method, *values) for method, values in found.items()]
    return {
        "share": _SHARE,
        "share for 95%": np.exp(-(_Z**2) / 2),
        "intervals": pd.DataFrame(rows, columns=["data", "method", *_COLUMNS]),
        "curves": pd.concat(_curves(name, result) for name, result in fits.items()),
        "regions": pd.concat(_regions(name, result) for name, result in fits.items()),
    }


def _bounds(result: Estimate, drops: Array, profiled: bool) -> Array:
    """For each drop, the two bounds of q and those of β: shape (drops, 2, 2)."""
    return np.sort(in_paper(bounds_at(result, drops, profiled).swapaxes(1, 2)).swapaxes(1, 2))


def _slices(loglik: as_printed.Loglik, values: Array, level: float) -> Array:
    """Where the log-likelihood falls to the level, as each parameter in turn leaves `values`: (parameters, 2)."""

    def excess(value: float, i: int) -> float:
        return float(np.nan_to_num(loglik(np.where(np.arange(2) == i, value, values)) - level, nan=-1.0))

    if np.isnan(loglik(values)):
        return np.full((2, 2), np.nan)
    domains = (1e-9, 1.0), (1e-9, 100 * values[1])
    return np.array([[brentq(excess, values[i], end, args=(i,)) for end in domains[i]] for i in range(2)])


def _wald(centre: Array, errors: Array) -> Array:
    return _with_width(np.clip(centre[:, None] + _Z * errors[:, None] * [-1, 1], 0, np.array([[1], [np.inf]])))


def _with_width(bounds: Array) -> Array:
    return np.column_stack((bounds, np.diff(bounds))).ravel()


def _curves(name: str, result: Estimate) -> pd.DataFrame:
    drops = np.linspace(0.05, 2.1, 30) ** 2
    parts = []
    for curve in ("slice", "profile"):
        ends = _bounds(result, drops, profiled=curve == "profile")
        for i, parameter in enumerate(DTPBT.names):
            points = {"value": np.append(ends[::-1, i, 0], ends[:, i, 1]), "loglik": -np.append(drops[::-1], drops)}
            parts.append(pd.DataFrame({"data": name, "parameter": parameter, "curve": curve, **points}))
    return pd.concat(parts)


def _regions(name: str, result: Estimate) -> pd.DataFrame:
    """The outline of each region, found along rays from the estimate. The estimate itself has the share 1.

    The rays run in the logarithms of the parameters, and are measured in standard errors. Along them the root
    √(−2 log relative likelihood) is nearly the distance itself, so it can be interpolated.
    """
    axes = np.linalg.cholesky(result.covariance.to_numpy() / np.outer(result.values, result.values))
    angles, distances = np.linspace(0, 2 * np.pi, 121), np.linspace(0, 6, 31)
    rays = np.column_stack((np.cos(angles), np.sin(angles))) @ axes.T
    # (rays, distances)
    loglik = relative_loglik(result, result.values * np.exp(distances[:, None] * rays[:, None]))
    roots = np.sqrt(np.maximum(-2 * loglik, 0))
    outlines = {1.0: result.values[None]}
    for share in _CONTOURS:
        reach = np.array([np.interp(np.sqrt(-2 * np.log(share)), root, distances, right=np.nan) for root in roots])
        outlines[share] = result.values * np.exp(reach[:, None] * rays)
    return pd.concat(
        pd.DataFrame({"data": name, "share": share, **dict(zip(DTPBT.names, in_paper(values).T, strict=True))})
        for share, values in outlines.items()
    )
