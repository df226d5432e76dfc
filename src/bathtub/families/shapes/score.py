"""The discrete score η(x) = 1 − f(x+1)/f(x), and what it says about the hazard (Nair, Sankaran and Ramesh, section 2).

All of it rests on one identity: h(x+1) − η(x) is the relative step of the hazard, (h(x+1) − h(x)) / h(x).
"""

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.families.lattice import MOST_CELLS
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.turning import HazardShape, turns


@quietly
def score(law: Discretised, x: ArrayLike) -> Array:
    """η(x); NaN outside the support."""
    x = np.asarray(x, dtype=float)
    here = law.logpmf(x)
    return np.where(here > -np.inf, -np.expm1(law.logpmf(x + 1) - here), np.nan)


def score_excess(law: Discretised, x: ArrayLike) -> Array:
    """a(x) = h(x+1) − η(x). The hazard rises from x to x + 1 exactly where it is positive."""
    return law.hazard(np.asarray(x) + 1) - score(law, x)


@quietly
def shape_from_score(law: Discretised) -> HazardShape:
    """Theorem 1: a bathtub if a(x) changes sign once, from − to +; unimodal if from + to −.

    It is read while the survival is above 1e-12, over `MOST_CELLS` cells at most.
    """
    x = np.arange(law.first, min(law.isf(1e-12), MOST_CELLS))
    # The hazard is a difference of cumulative hazards, so it has few digits where it is far below them.
    hazard = np.minimum(law.hazard(x), law.hazard(x + 1))
    noise = 1e-10 + 1e-13 * law.cumulative_hazard(x) / hazard
    excess = score_excess(law, x)
    signs = np.where(np.abs(excess) > noise, np.sign(excess), 0.0)
    # Before the first cell with any mass η does not exist, but the hazard can only rise.
    signs[law.cdf(x) == 0] = 1.0
    name, indices = turns(np.append(0.0, signs.cumsum()))
    return HazardShape(name, tuple(x[indices].tolist()))
