"""Gompertz (1825): a hazard that grows exponentially, by a factor of e in each `scale`."""

from collections.abc import Iterator

import numpy as np

from bathtub.families.continuous.exponential import exponential
from bathtub.families.family import Family, Search
from bathtub.families.parameters import age, positive
from bathtub.families.sketch import Sketch
from bathtub.symbolic.functions import expm1


def _starts(data: Sketch) -> Iterator[tuple[float, float]]:
    for scale in data.oldest / np.geomspace(0.3, 300, 7):
        yield data.rate_for(np.exp(data.ages / scale) - np.exp(data.entries / scale)), scale


gompertz = Family(
    "gompertz",
    [positive("shape"), age("scale")],
    lambda t, shape, scale: shape * expm1(t / scale),
    title="Gompertz",
    search=Search(_starts),
    limits=[exponential],
)
