"""Jiang (2010): a geometric in series with a Poisson whose CDF is raised to a power.

The discrete hazard is chance + (1 − chance) r(x), where r is that of the second part. A small power gives a bathtub.
As the power grows without limit, the second part becomes a wall that can take the largest value alone: a spike.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy
from sympy import digamma, exp, log, loggamma

from bathtub.families.continuous.exponential import exponential
from bathtub.families.continuous.gamma import H_gamma
from bathtub.families.family import Family, Search
from bathtub.families.lattice import probability
from bathtub.families.parameters import positive
from bathtub.families.sketch import Sketch
from bathtub.families.support import Support
from bathtub.symbolic.functions import flip, function, log1p


def _by_mean(mean: Any, t: Any) -> Any:
    return exp((t - 1) * log(mean) - mean - loggamma(t) + poisson_level(mean, t))


_by_age: Any = function(
    "poisson_level_slope",
    lambda mean, t: H_gamma.partials(mean, t)[0],
    lambda mean, t: _by_mean(mean, t) * (log(mean) - digamma(t) + _by_age(mean, t)),
)
# -log P(N < t) for a Poisson N is the cumulative hazard at `mean` of a gamma of shape t, which also joins the cells.
poisson_level = function("poisson_level", H_gamma.numeric, _by_mean, _by_age)


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    """The second part has its median at one of several ages, and is anything from flat to a wall."""
    for share, median in ((0.05, data.quantile(0.5)), (0.5, data.quantile(0.8)), (0.9, data.oldest)):
        chance = -np.expm1(-1 / data.scale_for(1, share))
        for cumulative in (300, 30, 3, 0.7):
            yield chance, scipy.special.gammainccinv(median + 0.5, np.exp(-cumulative)), np.log(2) / cumulative
        for cumulative in (1e-2, 1e-8, 1e-40):
            yield chance, scipy.special.gammaincinv(median + 0.5, cumulative), np.log(2) / cumulative
        for stretch in (3, 30):
            yield chance, stretch * data.oldest, 3 / (stretch * data.oldest)


discrete_competing_risk = Family(
    "discrete_competing_risk",
    [
        probability("chance", typical=(0.01, 0.04)),
        positive("mean", time_power=1, typical=(10.0, 40.0)),
        positive("power", typical=(0.2, 2.0)),
    ],
    lambda t, chance, mean, power: exp(flip(log(power) + log(poisson_level(mean, t)))) - t * log1p(-chance),
    title="Jiang competing risk",
    support=Support(discrete=True),
    search=Search(_starts, best_of=27, spikes="last"),
    limits=[exponential],
)
