"""Chen (2000): a bathtub hazard from two parameters. It has no scale, so a fit depends on the unit of time."""

from collections.abc import Iterator

import numpy as np

from bathtub.families.family import Family, Search
from bathtub.families.parameters import positive
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import expm1


def _starts(data: Sketch) -> Iterator[tuple[float, float]]:
    for shape in np.geomspace(0.01, 100, 30):
        yield data.rate_for(np.expm1(data.ages**shape) - np.expm1(data.entries**shape)), shape


chen = Family(
    "chen",
    [positive("rate"), positive("shape", typical=(0.3, 1.5))],
    lambda t, rate, shape: rate * expm1(t**shape),
    title="Chen",
    search=Search(_starts),
    scalable=False,
)
