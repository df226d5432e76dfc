"""How far the paper's own random run may lie from ours."""

from collections.abc import Callable

import numpy as np

from bathtub.arrays import Array

_RUNS = 2000


def spread(values: Array, size: int, statistics: Callable[[Array], Array], random: np.random.Generator) -> Array:
    """The 99.9% range of each statistic in another run of `size` draws, a row for each statistic.

    `statistics` maps runs, a column each, to a row for each run. Our own `values` are a finite run too, so the runs
    are made smaller, until their variance is the sum of the two.
    """
    smaller = max(round(1 / (1 / size + 1 / len(values))), 1)
    runs = values[random.integers(len(values), size=(_RUNS, smaller))].T
    return np.quantile(statistics(runs), [0.0005, 0.9995], axis=0).T
