"""Section 2: the function k, the threshold β₀ and the hazard. The curves of Figures 1 to 3."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from bathtub.arrays import Array
from bathtub.papers import Numbers
from bathtub.papers.views import DTPBT

# The laws of Figure 3.
_Q, _BETAS = 0.7, (0.2, 0.3, 0.4, 0.5, 0.6, 1.5)


def k(x: Any, beta: Any) -> Array:
    """Equation (2.7). The hazard falls from x to x + 1 where it is positive."""
    return 2 * np.exp(x**beta) - np.exp((x - 1) ** beta) - np.exp((x + 1) ** beta)


def threshold() -> float:
    """β₀, the root of k(1, β): the hazard is a bathtub below it."""
    return float(brentq(lambda beta: k(1.0, beta), 0.1, 1.0, xtol=1e-14))


def first_rise(beta: float) -> float:
    """Where k starts to rise, against Proposition 1(i): the third derivative of exp(x^β) turns negative if β < 1/5."""
    return float(((3 * (1 - beta) - np.sqrt((1 - beta) * (1 - 5 * beta))) / (2 * beta)) ** (1 / beta))


def section() -> Numbers:
    beta0 = threshold()
    laws = {beta: DTPBT.distribution("ceil", q=_Q, beta=beta) for beta in _BETAS}
    properties = pd.DataFrame([_properties(beta, law) for beta, law in laws.items()])
    hazards = [_hazard(*law, lowest) for law, lowest in zip(laws.items(), properties["lowest at"], strict=True)]
    return {
        "beta_0": beta0,
        "equation_3.3": np.log(3 / 4) / np.log(1 / 4),
        "first rise": {"beta": 0.19, "x": first_rise(0.19)},
        "k by age": _k_at(np.arange(1.0, 16), [0.2, 0.4, 0.5, beta0, 0.62]),
        "k by shape": _k_at([1.0, 2.0, 3.0, 5.0, 10.0], np.linspace(0.005, 0.7, 140)),
        "q": _Q,
        "hazards": pd.concat(hazards),
        "properties": properties,
    }


def _k_at(ages: Any, betas: Any) -> pd.DataFrame:
    x, beta = (grid.ravel() for grid in np.meshgrid(ages, betas))
    return pd.DataFrame({"beta": beta, "x": x, "k": k(x, beta)})


def _properties(beta: float, law: Any) -> dict[str, Any]:
    shape = law.hazard_shape()
    lowest = int(min(shape.change_points, default=1))
    quartiles = dict(zip(("lower quartile", "median", "upper quartile"), law.ppf([0.25, 0.5, 0.75]), strict=True))
    moments = {"mean": float(law.mean()), "variance": float(law.var())}
    return {"beta": beta, "hazard": shape.name, "lowest at": lowest, **quartiles, **moments}


def _hazard(beta: float, law: Any, lowest: int) -> pd.DataFrame:
    """Far enough to show the rise after the lowest point; a long range is spaced for a logarithmic axis."""
    last = 8 * lowest if lowest > 2 else max(int(law.ppf(0.9999)), 4)
    x = np.union1d(np.round(np.geomspace(1, 100 * last, 120)), lowest) if last > 1000 else np.arange(1, last + 1)
    return pd.DataFrame({"beta": beta, "x": x, "hazard": law.hazard(x)})
