"""Random streams that depend on what they are for, never on which process draws them."""

from hashlib import blake2b

import numpy as np


def stream(seed: int, *purpose: object) -> np.random.Generator:
    """The generator for one purpose, such as (data set, family, block of resamples)."""
    digest = blake2b("\x1f".join(map(str, (seed, *purpose))).encode(), digest_size=16).digest()
    return np.random.default_rng(int.from_bytes(digest))
