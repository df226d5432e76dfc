"""Two Weibull populations. `share` belongs to the first, which has the smaller scale."""

from collections.abc import Iterator

import numpy as np

from bathtub.arrays import Array
from bathtub.families.continuous.weibull import weibull
from bathtub.families.family import Family, Search
from bathtub.families.parameters import bounded, positive
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import mixed


def _starts(data: Sketch) -> Iterator[tuple[float, ...]]:
    """One component on a stretch of the failures, and the other on all of them or on the rest."""
    failed = data.failure_counts.sum() / data.counts.sum()
    for width, places in ((0.1, 19), (0.25, 9), (0.5, 5), (0.8, 3)):
        for first in np.linspace(0, 1 - width, places):
            low, middle, high = data.quantile([first, first + 0.6 * width, min(first + width, 1.0)])
            shape = 3 / max(np.log(high / low), 0.03 * data.spread)
            yield width * failed**0.5 * 0.8, shape, middle, data.shape, data.scale_for(data.shape, 1 - width / 2)
    for share in (0.1, 0.3, 0.6, 0.9):
        for steep in (2, 6, 20):
            late = steep * data.shape
            yield share * failed, data.shape, data.quantile(share * 0.6).item(), late, data.scale_for(late, 1 - share)
        yield share, data.shape / 2, data.scale, 2 * data.shape, data.scale


def _ordered(values: Array) -> Array:
    swapped = np.column_stack((1 - values[:, 0], values[:, [3, 4, 1, 2]]))
    return np.where(values[:, [2]] <= values[:, [4]], values, swapped)


weibull_mixture = Family(
    "weibull_mixture",
    [
        bounded("share"),
        positive("shape1", typical=(1.0, 3.0)),
        positive("scale1", time_power=1, typical=(0.1, 0.3)),
        positive("shape2", typical=(2.0, 6.0)),
        positive("scale2", time_power=1, typical=(1.0, 3.0)),
    ],
    lambda t, share, shape1, scale1, shape2, scale2: mixed(share, (t / scale1) ** shape1, (t / scale2) ** shape2),
    title="Weibull mixture",
    search=Search(_starts, best_of=52, spikes="any", ordered=_ordered),
    limits=[weibull],
)
