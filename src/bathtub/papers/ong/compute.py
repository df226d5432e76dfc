"""The two fits to the repair times, their shapes by Glaser's rule, and the curves of the figures."""

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.assess.distances import ks_distance
from bathtub.data import Lifetimes
from bathtub.families.catalogue import lookup
from bathtub.families.shapes.shape_rules import GlaserShape, eta, glaser_shape
from bathtub.inference.fit import Estimate, fit
from bathtub.papers import Numbers
from bathtub.papers.sources import Sources

_SYMBOLS = {
    "generalised_lomax": {"beta": "scale", "alpha": "tail", "nu": "shape"},
    "inverse_gaussian": {"mu": "mean", "lambda": "shape"},
}
# The paper's list has this repair time once less than the data set that it cites.
_DROPPED = 0.5


def compute(sources: Sources) -> Numbers:
    times = sources.times("transceiver")
    listed = np.delete(times, np.flatnonzero(times == _DROPPED)[:1])
    lomax, gaussian = fits = [fit(Lifetimes(times), lookup(name)) for name in _SYMBOLS]
    shapes = [glaser_shape(each.distribution) for each in fits]
    ages = np.geomspace(times[0], times[-1], 300)
    ratio = lomax.distribution.hazard(ages) / gaussian.distribution.hazard(ages)
    return {
        "times": times,
        "dropped": _DROPPED,
        "families": {each.family.label: {"name": each.family.name, "parameters": each.k} for each in fits},
        "fits": _fits([lomax, fit(Lifetimes(listed), lomax.family), gaussian]),
        "hazard ratio": [ratio.min(), ratio.max()],
        "shapes": _shapes(fits, shapes),
        "densities": _densities(times, lomax),
        "hazards": _hazards(times, fits),
        "glaser": pd.concat(_glaser(times, each, shape) for each, shape in zip(fits, shapes, strict=True)),
    }


def _fits(fits: list[Estimate]) -> pd.DataFrame:
    rows = []
    for each in fits:
        row = {"law": each.family.label, "n": each.data.n}
        row |= {symbol: each.params[name] for symbol, name in _SYMBOLS[each.family.name].items()}
        row |= {"loglik": each.loglik, "AIC": each.aic, "K-S": ks_distance(each.data, each.distribution)}
        rows.append(row | {"status": each.status})
    greek = [symbol for symbols in _SYMBOLS.values() for symbol in symbols]
    return pd.DataFrame(rows, columns=["law", "n", *greek, "loglik", "AIC", "K-S", "status"])


def _shapes(fits: list[Estimate], shapes: list[GlaserShape]) -> pd.DataFrame:
    rows = []
    for each, shape in zip(fits, shapes, strict=True):
        eta_turn, hazard_turn = (next(iter(curve.change_points), np.nan) for curve in (shape.eta, shape.hazard))
        rows.append((each.family.label, shape.eta.name, eta_turn, shape.hazard.name, hazard_turn))
    return pd.DataFrame(rows, columns=["law", "eta", "eta turns at", "hazard", "hazard turns at"])


def _ages(last: float) -> Array:
    """Closer together near 0, where the curves turn."""
    return last * np.linspace(0, 1, 301)[1:] ** 2


def _densities(times: Array, lomax: Estimate) -> pd.DataFrame:
    """Each height of the histogram holds from its time to the next.

    Classes of one width are either too wide for the mode or mostly empty in the tail. These are equally wide in the
    logarithm of time, and as many as Sturges's rule gives.
    """
    classes = int(np.ceil(np.log2(len(times)))) + 1
    heights, edges = np.histogram(times, np.geomspace(times[0], times[-1], classes + 1), density=True)
    ages = _ages(times[-1])
    parts = {
        "histogram": (edges, np.append(heights, np.nan)),
        "frequency curve": ((edges[:-1] + edges[1:]) / 2, heights),
        lomax.family.label: (ages, lomax.distribution.continuous.pdf(ages)),
    }
    return pd.concat(pd.DataFrame({"series": name, "time": x, "density": y}) for name, (x, y) in parts.items())


def _hazards(times: Array, fits: list[Estimate]) -> pd.DataFrame:
    ages = _ages(1.02 * times[-1])
    return pd.DataFrame({"time": ages, **{each.family.label: each.distribution.hazard(ages) for each in fits}})


def _glaser(times: Array, each: Estimate, shape: GlaserShape) -> pd.DataFrame:
    # Near 0, η falls far below the hazard, and out of any picture.
    law, ages = each.distribution, _ages(float(np.quantile(times, 0.9)))[20:]
    parts = []
    for name, curve, turning in (("hazard", law.hazard, shape.hazard), ("η", lambda t: eta(law, t), shape.eta)):
        x = np.union1d(ages, turning.change_points)
        points = {"time": x, "rate": curve(x), "turn": np.isin(x, turning.change_points)}
        parts.append(pd.DataFrame({"law": each.family.label, "curve": name, **points}))
    return pd.concat(parts)
