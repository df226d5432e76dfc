"""The scaled total-time-on-test transform of a distribution (Barlow and Campo, 1975)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import quietly
from bathtub.families.laws.distribution import Distribution


@quietly
def scaled_ttt(distribution: Distribution, shares: ArrayLike, horizon: float = np.inf, given: float = 0.0) -> Any:
    """The area under S up to the age by which each share has failed, over the whole area.

    With `given` or `horizon`, both the shares and the areas count only the ages between the two.
    """
    law, shares = distribution.continuous, np.asarray(shares, dtype=float)
    first = law.cumulative_hazard(given)
    failing = -np.expm1(first - law.cumulative_hazard(horizon))
    grid = np.union1d(shares[(shares > 0) & (shares < 1)], 1 / (1 + np.geomspace(1e-10, 1e12, 120)))
    ages = np.clip(law.age_at(first - np.log1p(-failing * grid)), max(given, 1e-300), horizon)
    area = ages[0] - given + np.append(0.0, law.survival_integrals(ages, 1, first).cumsum())
    if horizon == np.inf:
        total = law.mean_residual_life(given)
    else:
        total = area[-1] + law.survival_integrals(np.geomspace(ages[-1], horizon, 9), 1, first).sum()
    return np.interp(shares, np.concatenate(([0], grid, [1])), np.concatenate(([0], area / total, [1])))[()]
