"""The samples and estimates behind Table 6: one configuration of the general simulation."""

import pandas as pd

from bathtub.blocks import WHOLE, Shard
from bathtub.inference.estimators import ESTIMATORS
from bathtub.inference.simulation import Design, replicate
from bathtub.papers.sarhan.methods import CHEN, METHODS
from bathtub.papers.views import DTPBT

TRUTHS = ((0.9, 0.2), (0.9, 0.7), (0.9, 1.1))
SIMULATED = METHODS | {"QE on cells": ESTIMATORS["quantiles"]}
DESIGN = Design(
    CHEN,
    parameters=[DTPBT.notation.from_paper(*truth) for truth in TRUTHS],
    sample_sizes=(10, 40, 100, 145),
    estimators=list(SIMULATED.values()),
    replicates=1000,
    cells="ceil",
)


def simulate(seed: int, shard: Shard = WHOLE) -> pd.DataFrame:
    return replicate(DESIGN, seed, shard)
