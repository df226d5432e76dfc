"""The models that the paper describes without data: its review, Figure 2, the ratio h/S, and mixtures."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from bathtub.families.constructions import mixture, series
from bathtub.families.continuous import weibull
from bathtub.families.discrete import discrete_competing_risk, discrete_hjorth, discrete_power_law, discrete_waring
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.turning import turns
from bathtub.families.shapes.score import shape_from_score
from bathtub.families.shapes.survival_ratio import survival_ratio
from bathtub.papers import Numbers, views

# The paper gives no values for Figure 2. These are α, β and θ.
_FIGURE_2 = ((0.002, 0.5, 0.2), (0.004, 1.5, 0.3), (0.006, 0.02, 0.05))
# The first pair (a, b) is the paper's. It gives no (q, β) for Figure 4.
_WARING = ((1.32, 0.46), (3.0, 2.1))
_WEIBULL = ((0.9, 0.5), (0.8, 0.5), (0.9, 0.65))
# The condition h ≤ S is tried on this many cells.
_CELLS = 10_000
# A Waring and a Weibull, to mix and to put in series.
_PARTS = {"shape1": 0.5, "scale1": 2.0, "shape2": 4.0, "scale2": 35.0}
# The a, b and c of equation (12).
_BELOW_THE_BOUND = (0.01, -0.05, 0.061)


def reviewed() -> pd.DataFrame:
    """Each model's S(x) in LaTeX, and the family that fits it."""
    shown = views.DW, views.DMW, views.DADDW, views.DMWE, views.DRMW, views.INVERSE_WEIBULL, views.INVERSE_RAYLEIGH
    rows = [(view.label, view.notation.survival, view.family.name) for view in shown]
    rows += [
        (discrete_power_law.label, r"\sum_{j=x+1}^{b} j^\alpha / \sum_{j=1}^{b} j^\alpha", discrete_power_law.name),
        (discrete_competing_risk.label, r"(1-p)^x (1 - F_\lambda(x-1)^\gamma)", discrete_competing_risk.name),
    ]
    return pd.DataFrame(rows, columns=["model", "S(x)", "family"])


def line_and_curve() -> pd.DataFrame:
    """The curves of Figure 2."""
    laws = {}
    for alpha, beta, theta in _FIGURE_2:
        law = discrete_hjorth(initial=theta, decay=beta, wear=alpha)
        laws[f"α = {alpha}, β = {beta}, θ = {theta}"] = law.on_cells("floor")
    return _curves(laws, last=40)


def combined() -> Numbers:
    laws = {
        "series system": series("in_series", discrete_waring, weibull)(**_PARTS).on_cells("floor"),
        "mixture in equal shares": mixture("mixed", discrete_waring, weibull)(share=0.5, **_PARTS).on_cells("floor"),
    }
    shapes = {name: vars(shape_from_score(law)) for name, law in laws.items()}
    return {"parts": _PARTS, "shapes": shapes, "curves": _curves(laws, last=60)}


def below_the_bound() -> Numbers:
    """Equation (12) at values with b < −2√(ac): the quadratic is negative only between two whole numbers."""
    a, b, c = _BELOW_THE_BOUND
    steps = np.polyval(_BELOW_THE_BOUND, np.arange(_CELLS))
    shape = turns(steps, noise=1e-12)[0]
    return {"a": a, "b": b, "c": c, "bound": -2 * np.sqrt(a * c), "least": -np.expm1(-steps.min()), "shape": shape}


def _curves(laws: Mapping[str, Any], last: int) -> pd.DataFrame:
    x = np.arange(last + 1)
    return pd.concat(
        pd.DataFrame({"series": name, "x": x, "survival": law.sf(x - 1), "hazard": law.hazard(x)})
        for name, law in laws.items()
    )


def waring(a: float, b: float) -> Discretised:
    return discrete_waring(shape=a - b, scale=b).on_cells("floor")


def over_survival() -> Numbers:
    """Examples 4.1 and 4.2: the ratio h* = h/S of a falling hazard, and whether it is a hazard."""
    warings = {f"a = {a}, b = {b}": waring(a, b) for a, b in _WARING}
    weibulls = {f"q = {q}, β = {beta}": views.DW.distribution(q=q, beta=beta) for q, beta in _WEIBULL}
    rows = []
    for model, laws in (("Waring", warings), ("DW", weibulls)):
        for name, law in laws.items():
            for symbol, times in (("h*", 1), ("h**", 2)):
                found = survival_ratio(law, _CELLS, times)
                turn = next(iter(found.shape.change_points), np.nan)
                rows.append((model, name, symbol, found.shape.name, turn, found.breach, found.beyond or np.nan))
    columns = ["model", "parameters", "ratio", "shape", "turns at", "first above 1", "share still alive"]
    a, b = _WARING[0]
    own = survival_ratio(waring(a, b), _CELLS)
    return {
        "cells": _CELLS,
        "condition": pd.DataFrame(rows, columns=columns).astype({"first above 1": float}),
        "example_4.1": {"x0": (a * b + b - a**2) / (a - b - 1), "breach": own.breach, "peak": own.ratio.max()},
        "Waring": _ratios(warings),
        "DW": _ratios(weibulls),
    }


def _ratios(laws: Mapping[str, Discretised]) -> pd.DataFrame:
    """Each of the early cells, and later ones spaced for a logarithmic axis."""
    cells = np.union1d(np.arange(151), np.geomspace(1, _CELLS, 250).astype(int) - 1)
    parts = []
    for name, law in laws.items():
        found = survival_ratio(law, _CELLS)
        kept = cells[cells < len(found.x)]
        parts.append(pd.DataFrame({"series": name, "x": found.x[kept], "ratio": found.ratio[kept]}))
    return pd.concat(parts)
