"""Long random work in blocks, each with a stream of its own, so that results do not depend on cores or shards."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bathtub.errors import InputError
from bathtub.progress import progress
from bathtub.randomness import stream


@dataclass(frozen=True)
class Shard:
    """Part `index`, from 0, of `count` parts of a job. It takes every count-th block."""

    index: int = 0
    count: int = 1


WHOLE = Shard()
# A million resamples fix a p-value to 0.001 (two standard errors, at worst). More would only fill the memory.
MOST_RESAMPLES = 1_000_000


def check_resamples(total: int) -> None:
    if total < 1:
        raise InputError(f"The number of resamples must be at least 1, not {total}.")
    if total > MOST_RESAMPLES:
        raise InputError(
            f"The number of resamples must be at most {MOST_RESAMPLES:,}, not {total:,}. "
            "499 serve most purposes, and 9,999 fix a p-value to 0.01."
        )


def blocks(
    total: int, size: int, seed: int, purpose: tuple[object, ...], shard: Shard = WHOLE
) -> Iterator[tuple[range, np.random.Generator]]:
    """The replicates of each block in this shard, and its generator. A terminal shows a bar if the work is long."""
    check_resamples(total)
    numbers = range(shard.index, -(-total // size), shard.count)
    return (
        (range(number * size, min((number + 1) * size, total)), stream(seed, *purpose, number))
        for number in progress(numbers, " ".join(map(str, purpose)))
    )
