"""What independent modes in series do to a unit, from their cumulative hazards at shared ages."""

from collections.abc import Sequence

import numpy as np

from bathtub.arrays import Array, quietly


@quietly
def incidence(cumulative_hazards: Sequence[Array]) -> Array:
    """The share of units that each mode has taken by each age: ∫ S dH of the mode.

    Each table is zero at the start of life, and has the rising ages along its last axis. The units that fail between
    two ages are shared among the modes as the steps of their cumulative hazards are.
    """
    cumulatives = np.minimum(np.nan_to_num(np.array(cumulative_hazards), nan=1e300), 1e300)
    steps = np.maximum(np.diff(cumulatives, prepend=0.0), 0.0)
    failing = np.diff(-np.expm1(-cumulatives.sum(axis=0)), prepend=0.0)
    return np.nan_to_num(failing * steps / steps.sum(axis=0)).cumsum(axis=-1)
