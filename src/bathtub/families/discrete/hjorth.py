"""Nair, Sankaran and Ramesh, example 2.2: the discrete hazard initial / (1 + decay x) + wear x, until it reaches 1.

It is a bathtub when wear < initial * decay / (1 + decay). It is not Hjorth's continuous family on cells.
"""

from collections.abc import Iterator

import numpy as np

from bathtub.families.continuous.exponential import exponential
from bathtub.families.family import Search
from bathtub.families.lattice import lattice_family, probability
from bathtub.families.notation import Notation
from bathtub.families.parameters import bounded, positive
from bathtub.families.sketch import Sketch


def _starts(data: Sketch) -> Iterator[tuple[float, float, float]]:
    for decay in np.geomspace(0.1 / data.oldest, 10, 6):
        rate = data.rate_for(1 + (np.log1p(decay * data.ages) - np.log1p(decay * data.entries)) / decay)
        for early in (0.1, 0.8):
            wear = 2 / data.scale_for(2, 1 - early) ** 2
            yield min(early * rate, 0.5), decay, min(wear, 0.45 / data.oldest)


discrete_hjorth = lattice_family(
    "discrete_hjorth",
    [
        probability("initial", typical=(0.05, 0.3)),
        positive("decay", time_power=-1, typical=(0.3, 2.0)),
        positive("wear", time_power=-2, typical=(5e-4, 5e-3)),
    ],
    lambda x, initial, decay, wear: initial / (1 + decay * x) + wear * x,
    title="discrete Hjorth-like",
    search=Search(_starts, best_of=12),
    notation=Notation(
        (positive("alpha"), positive("beta"), bounded("theta")),
        lambda initial, decay, wear: (wear, decay, initial),
        lambda alpha, beta, theta: (theta, beta, alpha),
    ),
    limits=[exponential],
)
