"""What the reproduction of a paper starts from."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.papers.audit import Audit


@dataclass(frozen=True)
class Sources:
    """`folder` holds the data sets, and `audit` takes the verdicts.

    A paper whose module has `simulate(folder, seed, shard) -> DataFrame` gets the rows of all shards as `simulated`.
    Their order depends on the number of shards, so it must sort them.
    """

    folder: Path
    audit: Audit
    seed: int
    simulated: pd.DataFrame | None = None

    def times(self, name: str) -> Array:
        return load_times(self.folder, name)


def load_times(folder: Path, name: str) -> Array:
    return np.sort(pd.read_csv(folder / f"{name}.csv")["time"].to_numpy(dtype=float))
