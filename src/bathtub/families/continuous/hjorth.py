"""Hjorth (1980): the hazard initial / (1 + decay t) + wear t. It is a bathtub when wear < initial * decay."""

from collections.abc import Iterator

import numpy as np

from bathtub.families.continuous.exponential import exponential
from bathtub.families.family import Family, Search
from bathtub.families.parameters import positive
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import log1p


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    for decay in np.geomspace(0.1 / data.oldest, 3 / data.failure_ages.min(), 6):
        rate = decay * data.rate_for(np.log1p(decay * data.ages) - np.log1p(decay * data.entries))
        for early in (0.1, 0.8):
            yield early * rate, decay, 2 / data.scale_for(2, 1 - early) ** 2


hjorth = Family(
    "hjorth",
    [positive("initial", time_power=-1), positive("decay", time_power=-1), positive("wear", time_power=-2)],
    lambda t, initial, decay, wear: initial / decay * log1p(decay * t) + wear * t**2 / 2,
    title="Hjorth",
    search=Search(_starts, best_of=12),
    limits=[exponential],
)
