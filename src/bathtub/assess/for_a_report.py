"""How much of each family's bootstrap a report needs."""

from collections.abc import Sequence

import pandas as pd

from bathtub.assess.goodness import resample_all
from bathtub.assess.ranking import leading, ranked
from bathtub.blocks import WHOLE, Shard
from bathtub.inference.fit import Estimate


def resample_for_a_report(fits: Sequence[Estimate], resamples: int, seed: int, shard: Shard = WHOLE) -> pd.DataFrame:
    """Only the leading families' answers are shown. The rest need no more than a p-value."""
    return resample_all(fits, resamples, seed, shard, leading(ranked(fits)))
