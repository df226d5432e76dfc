"""The interval at which making a machine, or a part, as good as new costs least."""

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.assess.averaging import cumulative_hazards
from bathtub.decide.repairs.outlook import Outlook

# A saving below this share is within the noise of a simulated course, and not worth a plan.
_LEAST_SAVING = 0.02
# Advice is firm when this share of the plausible processes agrees.
_SURE = 0.95
# A cost counts as at most this many times the least, or one process that runs away would decide the advice.
_WORST = 3.0


@dataclass(frozen=True)
class Plan:
    """`interval` and `cost` are each an estimate with its two limits, and `costs`: (draws, ages).

    The `verdict` is do, do_not or cannot_tell. `chance` is the share of the plausible processes under which some
    interval pays. No log can rule out wear beyond its ages, so for do_not it counts only the intervals within those.
    """

    verdict: str
    interval: tuple[float, float, float]
    cost: tuple[float, float, float]
    chance: float
    costs: Array


@quietly
def overhaul(outlook: Outlook, planned_cost: float, failure_cost: float) -> Plan:
    """An overhaul every T, with M(T) failures repaired in between, costs (planned + failure × M(T)) / T.

    Beyond the log, the rate of failures is not let fall below its last value: wear does not cure itself.
    """
    ages, oldest = outlook.ages, np.array([outlook.log.oldest])
    steady = outlook.mean_by(oldest) + outlook.rate(oldest) * (ages - oldest)
    mean = np.where(ages > oldest, np.fmax(outlook.mean_failures, steady), outlook.mean_failures)
    return _plan(outlook, (planned_cost + failure_cost * mean) / ages, outlook.log.oldest)


@quietly
def replacement(outlook: Outlook, planned_cost: float, failure_cost: float) -> Plan:
    """A part that is replaced at failure, or at age T, costs (planned × S(T) + failure × F(T)) / ∫ S."""
    survival = np.exp(-cumulative_hazards(outlook.processes.members, outlook.ages))
    before = np.column_stack((np.ones(len(survival)), survival[:, :-1]))
    area = np.cumsum((before + survival) / 2 * np.diff(outlook.ages, prepend=0.0), axis=1)
    return _plan(outlook, (planned_cost * survival + failure_cost * (1 - survival)) / area, outlook.log.lengths.max())


def _plan(outlook: Outlook, costs: Array, longest: float) -> Plan:
    """The advice is the interval whose cost exceeds each process's own least by the smallest share on average."""
    processes, ages, costs = outlook.processes, outlook.ages, np.nan_to_num(costs, nan=np.inf, posinf=np.inf)
    own = _cheapest(ages, costs)
    relative = np.fmin(costs / costs.min(axis=1, keepdims=True), _WORST)
    advised = _cheapest(ages, relative[processes.central].mean(axis=0)[None])[0]
    drawn = own[processes.posterior | processes.resampled]
    verdict, chance = "cannot_tell", np.isfinite(drawn).mean()
    if chance >= _SURE and np.isfinite(advised):
        verdict = "do"
    elif (drawn >= longest).mean() >= _SURE:
        verdict, chance, advised = "do_not", (drawn < longest).mean(), np.inf
    lower, upper = processes.interval(own)
    estimate, least, most = processes.summary(costs[:, np.abs(np.log(min(advised, ages[-1]) / ages)).argmin()])
    interval = float(advised), float(min(lower, advised)), float(max(upper, advised))
    return Plan(verdict, interval, (float(estimate), float(least), float(most)), float(chance), costs)


def _cheapest(ages: Array, costs: Array) -> Array:
    """For each row, the age of least cost, by a parabola through the three lowest points; inf if it saves nothing."""
    best = np.clip(costs.argmin(axis=1), 1, len(ages) - 2)
    before, at, after = (costs[np.arange(len(costs)), best + side] for side in (-1, 0, 1))
    shift = np.clip(np.nan_to_num((before - after) / (2 * (before - 2 * at + after))), -1, 1)
    return np.where(at < (1 - _LEAST_SAVING) * costs[:, -1], ages[best] * (ages[1] / ages[0]) ** shift, np.inf)
