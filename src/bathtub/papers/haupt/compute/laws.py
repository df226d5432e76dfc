"""Sections 4 and 5: the construction, Theorem 4.1, and the two laws that come of it."""

import numpy as np
import pandas as pd

from bathtub.families.continuous import cubic_ttt
from bathtub.families.continuous.haupt_schabe import haupt_schabe
from bathtub.families.parameters import positive
from bathtub.families.shapes.shape_rules import transform_shape, ttt_shape
from bathtub.families.shapes.ttt import scaled_ttt
from bathtub.families.typed.from_ttt import ttt_family
from bathtub.papers import Numbers

_FIGURE_1 = haupt_schabe(shape=0.2, end=1.0)
# Each law, with the β at which the shared formulas describe it.
_GALLERY = {
    "law (4), β = 0.02": (haupt_schabe(shape=0.02, end=1.0), 0.02),
    "law (4), β = 0.2": (_FIGURE_1, 0.2),
    "law (4), β = 2": (haupt_schabe(shape=2.0, end=1.0), 2.0),
    "law (5), γ = 1.2": (cubic_ttt.mirrored_haupt_schabe(shape=0.2, end=1.0), -1.2),
}


def section() -> Numbers:
    (lowest,) = _FIGURE_1.hazard_shape().change_points
    ages = np.union1d(np.linspace(0, 0.97, 300), lowest)
    properties = _properties()
    return {
        "last bathtub": _last_bathtub(),
        "construction error": _construction_error(),
        "hazard": pd.DataFrame({"age": ages, "hazard": _FIGURE_1.hazard(ages), "lowest": ages == lowest}),
        "transforms": pd.concat(map(_transform, properties["law"], properties["lowest at"])),
        "properties": properties,
    }


def _last_bathtub() -> float:
    """The greatest β whose transform is convex and then concave, by bisection."""
    shares, low, high = np.linspace(0, 1, 20_001), 0.0, 4.0
    for _ in range(20):
        beta = (low + high) / 2
        bathtub = transform_shape(shares, cubic_ttt.transform(shares, beta)).name == "bathtub"
        low, high = (beta, high) if bathtub else (low, beta)
    return high


def _construction_error() -> float:
    built = ttt_family("cubic", [positive("shape")], cubic_ttt.transform)(**_FIGURE_1.params)
    ages = np.linspace(0.01, 0.99, 50)
    return float(np.abs(built.cdf(ages) - _FIGURE_1.cdf(ages)).max())


def _properties() -> pd.DataFrame:
    rows = []
    for label, (law, beta) in _GALLERY.items():
        shape, mean = ttt_shape(law), cubic_ttt.moment(1, beta, 1.0)
        variance = cubic_ttt.moment(2, beta, 1.0) - mean**2
        quartiles = cubic_ttt.quantile(np.array([0.25, 0.5, 0.75]), beta, 1.0)
        turn = (*shape.change_points, np.nan)[0]
        rows.append((label, shape.name, turn, mean, variance, np.sqrt(variance) / mean, *quartiles))
    return pd.DataFrame(rows, columns=["law", "hazard", "lowest at", "mean", "variance", "CV", "25%", "50%", "75%"])


def _transform(label: str, lowest: float) -> pd.DataFrame:
    """`lowest` is the age of the lowest hazard, or NaN if the hazard does not turn."""
    law, _ = _GALLERY[label]
    turns = np.array([] if np.isnan(lowest) else [law.cdf(lowest)])
    shares = np.union1d(np.linspace(0.005, 0.995, 200), turns)
    ages = law.ppf(shares)
    curves = {"share": shares, "transform": scaled_ttt(law, shares), "age": ages, "hazard": law.hazard(ages)}
    return pd.DataFrame({"law": label, **curves, "lowest": np.isin(shares, turns)})
