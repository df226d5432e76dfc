"""What the computation of a paper starts from."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.papers import PAPERS, Numbers
from bathtub.papers.printed import Printed, read_printed


@dataclass(frozen=True)
class Sources:
    """`folder` holds the data sets, and the printed numbers in printed/.

    A paper that simulates gets the rows of all shards as `simulated`. Their order depends on the number of shards,
    so it must sort them.
    """

    folder: Path
    seed: int
    simulated: pd.DataFrame | None = None

    def times(self, name: str) -> Array:
        return np.sort(pd.read_csv(self.folder / f"{name}.csv")["time"].to_numpy(dtype=float))

    def printed(self, paper: str) -> Printed:
        """Only for results "at the printed estimates", and to compute a slip."""
        return Printed(read_printed(self.folder / "printed" / f"{paper}.csv"))


def compute_paper(key: str, sources: Sources) -> Numbers:
    """All that the paper's chapter and audit are made from."""
    printed = read_printed(sources.folder / "printed" / f"{key}.csv")
    return {"printed": printed, **PAPERS[key].module("compute").compute(sources)}
