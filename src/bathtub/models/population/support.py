"""Bounds for a parameter at which the support ends or begins.

An end point cannot lie below an age that a unit reached, and the likelihood has a corner wherever it passes the
upper end of an interval. So each stretch between corners is searched as a smooth problem of its own.
"""

import numpy as np

from bathtub.arrays import Array
from bathtub.data.sample import Sample
from bathtub.families.family import Family
from bathtub.models.coordinates import Coordinates

# Starts, lower bounds and upper bounds, each of shape (searches, starts, parameters).
Boxes = tuple[Array, Array, Array]

# Each stretch repeats every start, so the corners beyond these are left inside the last stretch.
_MOST_CORNERS = 6
# Keeps a stretch clear of its corners, where the derivatives are one-sided.
_CLEARANCE = 1e-10
# A start lies at least this far, in log age, inside an end's stretch, and below the first failure for an onset.
_END_MARGIN, _ONSET_MARGIN = 0.01, 0.05


def within_the_data(family: Family, sample: Sample, coordinates: Coordinates, boxes: Boxes, sets: Array) -> Boxes:
    """The boxes, narrowed to the onsets and end points that the data allow, and split at the corners."""
    theta, lower, upper = boxes
    free = {name: i for i, name in enumerate(family.names) if not coordinates.held[i]}
    if (i := free.get(family.support.end or "")) is not None:
        edges = np.minimum(np.log(_corners(family, sample)[sets] / coordinates.factors[i]), coordinates.upper[i])
        each = theta.shape[1]
        theta, lower, upper = (np.tile(array, (1, edges.shape[1] - 1, 1)) for array in boxes)
        low, high = np.repeat(edges[:, :-1], each, axis=1), np.repeat(edges[:, 1:], each, axis=1)
        lower[..., i], upper[..., i] = low + _CLEARANCE, np.maximum(high - _CLEARANCE, low + _CLEARANCE)
        margin = np.minimum((high - low) / 2, _END_MARGIN)
        theta[..., i] = np.clip(theta[..., i], low + margin, high - margin)
    if (i := free.get(family.support.onset or "")) is not None:
        upper[..., i] = np.log(sample.first_failure[sets] / coordinates.factors[i])[:, None] - _CLEARANCE
        theta[..., i] = np.minimum(theta[..., i], upper[..., i] - _ONSET_MARGIN)
    return theta, lower, upper


def snapped_to_corners(family: Family, sample: Sample, values: Array) -> Array:
    """Puts an end point that stopped just clear of a corner exactly on it. `values`: (sets, parameters)."""
    if family.support.end:
        i = family.names.index(family.support.end)
        for corner in _corners(family, sample).T:
            values[:, i] = np.where(np.abs(values[:, i] / corner - 1) < 2 * _CLEARANCE, corner, values[:, i])
        if family.support.discrete:
            whole = np.round(values[:, i])
            values[:, i] = np.where(np.isclose(values[:, i], whole, 2 * _CLEARANCE, 0), whole, values[:, i])
    return values


def _corners(family: Family, sample: Sample) -> Array:
    """For each data set: the oldest age reached, the interval ends beyond it, and inf; padded with inf."""
    interval, reached = sample.interval, sample.reached[:, None]
    if family.support.discrete:
        # A unit that reached a cell needs the whole of it.
        reached = np.floor(reached) + 1
    ends = np.asarray(interval.upper)
    beyond = np.sort(np.where((interval.weight > 0) & (ends > reached), ends, np.inf), axis=1)
    count = min(int(np.isfinite(beyond).sum(axis=1).max()), _MOST_CORNERS)
    return np.column_stack((np.maximum(reached, 1e-200), beyond[:, :count], np.full(len(reached), np.inf)))
