"""How long repairs take, and what share of the time the machines are in service."""

import numpy as np
import scipy

from bathtub.arrays import Array
from bathtub.data import Repairs

Interval = tuple[float, float, float]


def availability(log: Repairs, level: float = 0.95) -> Interval:
    """Time in service, over that and the outages that ended it."""
    # The parts of a machine run side by side, and an outage of any one stops it.
    parts = len(log.first) / len(np.unique(log.system))
    down, least, most = _ratio(parts * log.downtime, log.end - log.begin, log.system, level)
    return 1 / (1 + down), 1 / (1 + most), 1 / (1 + least)


def mean_repair_time(log: Repairs, level: float = 0.95) -> Interval:
    return _ratio(log.repair_times, np.ones(len(log.repair_times)), log.repaired_system, level)


def repair_time_quantile(log: Repairs, share: float, level: float = 0.95) -> Interval:
    """With limits from the order statistics, which hold whatever the law. One that the data cannot set is 0 or inf."""
    times = np.concatenate(([0.0], np.sort(log.repair_times), [np.inf]))
    lower, upper = scipy.stats.binom.ppf(0.5 + np.array([-0.5, 0.5]) * level, len(log.repair_times), share).astype(int)
    return float(np.quantile(log.repair_times, share)), float(times[lower]), float(times[upper + 1])


def _ratio(above: Array, below: Array, machine: Array, level: float) -> Interval:
    """Σ above / Σ below, with limits on the log scale: the wider of the jackknives of the rows and of whole
    machines."""
    ratio, reach = above.sum() / below.sum(), []
    for group in (np.arange(len(machine)), np.unique(machine, return_inverse=True)[1]):
        tops, bottoms = above.sum() - np.bincount(group, above), below.sum() - np.bincount(group, below)
        if len(tops) > 2 and tops.min() > 0 and bottoms.min() > 0:
            error = np.sqrt((len(tops) - 1) * np.log(tops / bottoms).var())
            reach.append(scipy.special.stdtrit(len(tops) - 1, 0.5 + level / 2) * error)
    factor = np.exp(max(reach, default=np.inf))
    return float(ratio), float(ratio / factor), float(ratio * factor)
