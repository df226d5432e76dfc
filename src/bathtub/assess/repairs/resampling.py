"""A log's models, fitted again to resamples of whole machines."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.assess.repairs.ranking import by_part, model_of_fit, shares
from bathtub.blocks import WHOLE, Shard
from bathtub.inference.bootstrap import resampled_counts
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import covariance
from bathtub.inference.refit import Refitter
from bathtub.progress import progress

if TYPE_CHECKING:
    import pandas as pd

# With fewer machines than this, resampling them shows nothing.
LEAST_MACHINES = 3
# Beyond this many spells one Newton step is as good as a refit, and the machines are pooled into this many groups.
_MOST_REFITTED, MOST_GROUPS = 600, 200
_PATIENCE = 40


def resample_machines(fits: Sequence[Estimate], resamples: int, seed: int, shard: Shard = WHOLE) -> pd.DataFrame:
    """Each model that has a share, fitted again to the same resamples of whole machines.

    A row has `part`, `family` (the model's name), `resample`, `loglik`, and the estimates `p0`, `p1`, ...
    """
    import pandas as pd

    pooled = [fit for own in by_part(fits).values() for fit, share in zip(own, shares(own), strict=True) if share]
    frames = []
    for fit in progress(pooled[shard.index :: shard.count], "resampling"):
        model = model_of_fit(fit)
        if len(model.counts) >= LEAST_MACHINES:
            values, loglik = (_refitted if model.rows <= _MOST_REFITTED else _one_step)(fit, resamples, seed)
            frame = pd.DataFrame(values).add_prefix("p")
            frames.append(
                frame.assign(part=model.part, family=model.name, resample=np.arange(resamples), loglik=loglik)
            )
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame({"part": [], "family": []}, dtype=str)


def _refitted(fit: Estimate, resamples: int, seed: int) -> tuple[Array, Array]:
    """From the estimate alone. Another peak is another model's to stand for."""
    model, refit = fit.model, Refitter(fit.model, fit.values, restarts=0)
    found = [refit(model.resampled(counts), _PATIENCE) for counts in resampled_counts(model.counts, resamples, seed)]
    return np.vstack([maxima.values for maxima in found]), np.concatenate([maxima.loglik for maxima in found])


@quietly
def _one_step(fit: Estimate, resamples: int, seed: int) -> tuple[Array, Array]:
    """A resample's score s at the estimate moves that by C s, and gains ½ sᵀ C s, where C is the covariance."""
    model, maximum = model_of_fit(fit), fit.maximum
    groups, theta = min(len(model.counts), MOST_GROUPS), maximum.optima.theta
    order = np.argsort(model.machine % groups, kind="stable")
    members = np.split(order, np.cumsum(np.bincount(model.machine % groups))[:-1])
    own = [model.on(model.spells[spells])(theta, np.zeros(1, dtype=int)) for spells in members]
    logliks, scores = np.array([value[0] for value, _, _ in own]), np.array([slope[0] for _, slope, _ in own])
    counts = np.vstack(list(resampled_counts(np.ones(groups, dtype=int), resamples, seed)))
    score = (counts - 1) @ scores
    step = score @ np.nan_to_num(covariance(maximum)[0])
    coordinates = maximum.likelihood.coordinates
    moved = np.clip(theta + step, coordinates.lower, coordinates.upper)
    return coordinates.values(moved), counts @ logliks + 0.5 * (score * step).sum(axis=1)
