"""Laws whose truth is known, and ways to observe them. They are built on scipy alone, not on the code under test."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import stats
from scipy.integrate import cumulative_trapezoid

import bathtub

# Every law has its median within a factor of ten of 1.
AGES = np.geomspace(1e-12, 1e6, 40_001)
SCHEMES = ("light censoring", "very heavy censoring", "inspections", "late entry")
# The share that is seen to fail under very heavy censoring, and under the other schemes.
FEW, MOST = 0.03, 0.7


@dataclass(frozen=True)
class Law:
    """Given by its cumulative hazard."""

    formula: Callable[[np.ndarray], np.ndarray]
    in_catalogue: bool
    has_mean: bool = True

    @cached_property
    def table(self) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.fmax.accumulate(np.nan_to_num(self.formula(AGES), nan=0.0).clip(0, 1e4))

    def cumulative(self, age: np.ndarray | float) -> np.ndarray:
        return np.interp(age, AGES, self.table, left=0)

    def age_at(self, cumulative: np.ndarray | float) -> np.ndarray:
        return np.interp(cumulative, self.table, AGES)

    def hazard(self, age: float) -> float:
        return float((self.cumulative(1.001 * age) - self.cumulative(0.999 * age)) / (0.002 * age))

    def areas(self, given: float = 0.0) -> tuple[np.ndarray, np.ndarray]:
        """S and ∫ S at AGES, for a unit that reaches the age `given`."""
        survival = np.exp(-np.maximum(self.table - self.cumulative(given), 0))
        return survival, AGES[0] + cumulative_trapezoid(survival, AGES, initial=0)


def of(law, in_catalogue: bool = True) -> Law:
    return Law(lambda t: -law.logsf(t), in_catalogue)


def mixed(*parts) -> Law:
    """Of pairs of a share and a scipy law."""
    return Law(lambda t: -np.log1p(-sum(share * law.cdf(t) for share, law in parts)), False)


def stepped(edges: list[float], rates: list[float]) -> Law:
    starts, widths = np.array([0, *edges]), np.diff([0, *edges, np.inf])
    return Law(lambda t: np.clip(t[:, None] - starts, 0, widths) @ rates, False)


# The method's constants were chosen on these.
TUNING = {
    "Weibull 0.8": of(stats.weibull_min(0.8)),
    "lognormal 0.5": of(stats.lognorm(0.5)),
    "additive Weibull": Law(lambda t: (t / 12) ** 0.5 + (t / 1.2) ** 5, True),
    "5% weak batch in a lognormal": mixed((0.05, stats.lognorm(0.7, scale=0.05)), (0.95, stats.lognorm(0.4))),
    "hazard that steps up": stepped([0.7], [0.3, 2.0]),
    "Weibull with an onset": of(stats.weibull_min(1.5, loc=0.4), False),
}
# The figures in the docs are from these.
REPORTED = {
    "exponential": of(stats.expon()),
    "Weibull 3": of(stats.weibull_min(3)),
    "gamma 0.5": of(stats.gamma(0.5, scale=3)),
    "log-logistic 2.5": of(stats.fisk(2.5)),
    "Gompertz": Law(lambda t: 0.04 * np.expm1(3 * t), True),
    "Chen bathtub": Law(lambda t: 0.4 * np.expm1(t**0.6), True),
    "8% weak batch in a gamma": mixed((0.08, stats.weibull_min(1.3, scale=0.08)), (0.92, stats.gamma(9, scale=0.12))),
    "two lognormal lots": mixed((0.35, stats.lognorm(0.3, scale=0.4)), (0.65, stats.lognorm(0.25, scale=1.4))),
    "bathtub in three steps": stepped([0.1, 1.0], [1.5, 0.25, 2.5]),
    "shocks and lognormal wear": Law(lambda t: 0.2 * t - stats.lognorm(0.2, scale=1.2).logsf(t), False),
    "log-t with 4 degrees": Law(lambda t: -stats.t(4).logsf(np.log(t) / 0.5), False, has_mean=False),
    "uniform from 0.2 to 2": Law(lambda t: -np.log(np.clip((2 - t) / 1.8, 1e-300, 1)), False),
}


def observe(
    law: Law, scheme: str, failures: int, random: np.random.Generator
) -> tuple[bathtub.Lifetimes, np.ndarray, np.ndarray]:
    """A sample that is expected to hold so many failures; and the age and the whole life of each running unit."""
    share = FEW if scheme == "very heavy censoring" else MOST
    size = round(failures / share)
    # Late entrants come at ages up to the lower quartile, and half of the units are watched from new.
    entry = np.zeros(size)
    if scheme == "late entry":
        entry = law.age_at(0.288) * random.uniform(-1, 1, size).clip(0)
    lives = law.age_at(law.cumulative(entry) + random.exponential(size=size))
    # Units went into service at different times, so that their present ages differ threefold.
    spread = np.linspace(0.5, 1.5, 41)
    lengths = np.geomspace(1e-6, 1e3, 2000)
    length = np.interp(share, -np.expm1(-law.cumulative(lengths[:, None] * spread)).mean(axis=1), lengths)
    limits = entry + length * random.uniform(0.5, 1.5, size)
    if scheme == "inspections":
        step = length / 6
        limits = step * np.round(limits / step)
        before = step * np.floor(lives / step)
        failed = lives <= limits
        data = bathtub.Lifetimes.between(np.where(failed, before, limits), np.where(failed, before + step, np.inf))
    else:
        failed = lives <= limits
        data = bathtub.Lifetimes(np.minimum(lives, limits), failed, entry=entry)
    return data, limits[~failed], lives[~failed]
