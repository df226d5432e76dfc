"""The last cell of a discrete family is a whole number, though the search moves it continuously."""

import numpy as np

from bathtub.inference.search import SearchResult
from bathtub.models.population.likelihood import Likelihood
from bathtub.optimise.newton import maximise


def with_whole_end(likelihood: Likelihood, summit: SearchResult) -> SearchResult:
    """For each data set, the better of the two whole numbers beside its end, with the other parameters refitted."""
    family, peaks = likelihood.family, summit.peaks
    if not (family.lattice and family.end):
        return summit
    i = family.names.index(family.end)
    rows = np.flatnonzero(np.isfinite(peaks.value) & ~peaks.pinned[:, i])
    if len(rows):
        sets, end = np.tile(rows, 2), np.exp(peaks.theta[rows, i])
        both = peaks[sets]
        lower, upper = both.lower.copy(), both.upper.copy()
        whole = np.log(np.concatenate((np.floor(end), np.ceil(end))))
        lower[:, i] = upper[:, i] = np.clip(whole, lower[:, i], upper[:, i])
        held = maximise(likelihood, both.theta, sets, lower, upper)
        held.lower[:], held.upper[:] = both.lower, both.upper
        peaks.update(rows, held[held.value.reshape(2, -1).argmax(axis=0) * len(rows) + np.arange(len(rows))])
    return summit
