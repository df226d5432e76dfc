"""The share of units that each mode has taken by each age, by Aalen and Johansen's estimator.

It assumes neither a family nor that the modes are independent.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.nonparametric.product_limit import product_limit
from bathtub.nonparametric.risk_sets import RiskSets


@dataclass(frozen=True)
class Incidence:
    """One mode's curve, just after each age at which any unit failed."""

    mode: str
    time: Array
    incidence: Array
    standard_error: Array
    note: str

    @quietly
    def limits(self, level: float) -> tuple[Array, Array]:
        """Pointwise, on the scale of log(−log(1 − incidence)), so that they stay between 0 and 1."""
        rest = 1 - self.incidence
        stretch = np.exp(
            np.nan_to_num(ndtri(0.5 + level / 2) * self.standard_error / (rest * -np.log(rest))).clip(0, 50)
        )
        return 1 - np.maximum(rest, 0) ** (1 / stretch), 1 - np.maximum(rest, 0) ** stretch


def incidences(data: Lifetimes) -> Iterator[Incidence]:
    """With n at risk, d failing and d_k of them by the mode, F rises by S(before) d_k / n. By the delta method,

    Var F(t) = Σ (F(t) − F_j)² d / (n (n − d)) − 2 Σ (F(t) − F_j) S d_k / n² + Σ S² d_k (n − d_k) / n³.
    """
    sets = RiskSets.of(data)
    n, d = sets.at_risk(data.count), sets.failing(data.count)
    before = np.append(1.0, product_limit(d, n)[:-1])
    greenwood = np.divide(d, n * (n - d), out=np.zeros(len(n)), where=n > d)
    for mode in data.modes:
        own = sets.failing(data.count * (data.columns[str(data.mode)] == mode))
        f, cross = np.cumsum(before * own / n), before * own / n**2
        variance = f**2 * greenwood.cumsum() - 2 * f * (f * greenwood).cumsum() + (f**2 * greenwood).cumsum()
        variance += np.cumsum(before**2 * own * (n - own) / n**3) - 2 * (f * cross.cumsum() - (f * cross).cumsum())
        yield Incidence(mode, sets.times, np.minimum(f, 1.0), np.sqrt(np.maximum(variance, 0.0)), sets.note)


def incidence_table(data: Lifetimes, level: float) -> pd.DataFrame:
    """`time`, `mode`, `incidence`, `lower` and `upper`."""
    columns = ("time", "mode", "incidence", "lower", "upper")
    rows = [(curve.time, curve.mode, curve.incidence, *curve.limits(level)) for curve in incidences(data)]
    return pd.concat([pd.DataFrame(dict(zip(columns, own, strict=True))) for own in rows], ignore_index=True)
