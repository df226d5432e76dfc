"""The last cell of a discrete family is a whole number, though the search moves it continuously."""

import numpy as np

from bathtub.optimise.newton import Objective, Optima, maximise


def with_whole_end(likelihood: Objective, optima: Optima, i: int) -> None:
    """Moves each data set's end, coordinate i, to the better of the two whole numbers beside it, and refits."""
    rows = np.flatnonzero(np.isfinite(optima.value) & ~optima.active[:, i])
    if not len(rows):
        return
    sets, end = np.tile(rows, 2), np.exp(optima.theta[rows, i])
    both = optima[sets]
    lower, upper = both.lower.copy(), both.upper.copy()
    whole = np.log(np.concatenate((np.floor(end), np.ceil(end))))
    lower[:, i] = upper[:, i] = np.clip(whole, lower[:, i], upper[:, i])
    held = maximise(likelihood, both.theta, sets, lower, upper)
    held.lower[:], held.upper[:] = both.lower, both.upper
    optima.update(rows, held[held.value.reshape(2, -1).argmax(axis=0) * len(rows) + np.arange(len(rows))])
