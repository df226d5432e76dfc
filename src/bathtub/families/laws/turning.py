"""The shape of a curve, read from its values."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array

_NAMES = {(): "constant", (1,): "increasing", (-1,): "decreasing", (-1, 1): "bathtub", (1, -1): "unimodal"}


@dataclass(frozen=True)
class HazardShape:
    """`name` is constant, increasing, decreasing, bathtub, unimodal or, with more turns, roller-coaster."""

    name: str
    change_points: tuple[float, ...]


def turns(values: Array, noise: ArrayLike = 0.0) -> tuple[str, Array]:
    """The shape's name, and the index of each turn. A step smaller than `noise` counts as level."""
    steps = np.diff(values)
    moving = np.flatnonzero(np.abs(steps) > np.broadcast_to(noise, values.shape)[1:])
    signs = np.sign(steps[moving]).astype(int)
    changes = np.flatnonzero(np.diff(signs))
    pattern = (*signs[:1].tolist(), *signs[changes + 1].tolist())
    stretches = [(moving[i] + 1, moving[i + 1] + 1, signs[i]) for i in changes]
    indices = [first + int(np.argmax(sign * values[first:last])) for first, last, sign in stretches]
    return _NAMES.get(pattern, "roller-coaster"), np.array(indices, dtype=int)
