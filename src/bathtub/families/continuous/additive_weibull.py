"""Xie and Lai (1996): two Weibull causes in series. It is a bathtub when shape1 < 1 < shape2."""

from collections.abc import Iterator

import numpy as np

from bathtub.families.continuous.weibull import weibull
from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.families.sketch import Sketch


def _starts(data: Sketch) -> Iterator[tuple[float, float, float, float]]:
    one_failure = 1 / max(data.failure_counts.sum(), 4)
    # Each is two multiples of the rough Weibull shape, and the steeper cause's share of the failures.
    pairs: list[tuple[float, float, float]]
    pairs = [(1, steep, max(one_failure, 0.3 / steep**0.5)) for steep in (2, 4, 8, 16, 40, 100, 300, 1000)]
    pairs += [(0.7, 3, 0.5), (0.7, 8, 0.5), (0.5, 1.5, 0.8), (0.2, 1.2, 0.9), (0.3, 2, 1 - one_failure)]
    pairs += [(1, 10, one_failure), (1, 50, one_failure), (1, 5, 0.85), (1, 20, 0.7)]
    for gentle, steep, share in pairs:
        first, second = gentle * data.shape, steep * data.shape
        yield first, data.scale_for(first, 1 - share), second, data.scale_for(second, share)


additive_weibull = Family(
    "additive_weibull",
    [positive("shape1", typical=(0.3, 0.8)), age("scale1"), positive("shape2", typical=(3.0, 8.0)), age("scale2")],
    lambda t, shape1, scale1, shape2, scale2: (t / scale1) ** shape1 + (t / scale2) ** shape2,
    title="additive Weibull",
    search=Search(
        _starts,
        best_of=17,
        spikes="last",
        ordered=lambda values: np.where(values[:, [0]] <= values[:, [2]], values, values[:, [2, 3, 0, 1]]),
    ),
    limits=[weibull],
)
