"""Made-up logs for the benchmarks on repairs. They are drawn by formulas of their own, not by bathtub's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

import bathtub

AGES = np.concatenate(([0.0], np.geomspace(1e-7, 0.01, 400), np.linspace(0.01, 12, 12_000)[1:]))


@dataclass(frozen=True)
class Fleet:
    """`level` is the cumulative hazard, with ages of about 1. A repair keeps the share `q` of the last spell, or of the
    `whole` age. Each machine's hazard has a gamma factor of mean 1 and variance `frailty`, and its record ends between
    the age `shortest` and 1. With `to_last_failure`, the log does not say when that was."""

    level: Callable
    machines: int
    q: float = 1.0
    whole: bool = False
    frailty: float = 0.0
    shortest: float = 1.0
    to_last_failure: bool = False

    def factors(self, size, random):
        return random.gamma(1 / self.frailty, self.frailty, size) if self.frailty else np.ones(size)

    def run(self, factor, base, since, length, random):
        """Each failure's machine and time, and the final virtual age at the last repair and the time since."""
        levels, clock = self.level(AGES), np.zeros(len(factor))
        base, since, going, found = base.copy(), since.copy(), np.arange(len(factor)), []
        while len(going):
            now = base[going] + since[going]
            target = np.interp(now, AGES, levels) + random.exponential(size=len(going)) / factor[going]
            life = np.where(target < levels[-1], np.interp(target, levels, AGES) - now, np.inf)
            step = np.minimum(life, length[going] - clock[going])
            clock[going] += step
            since[going] += step
            going = going[life <= step]
            found.append((going, clock[going]))
            base[going] = self.q * (base[going] + since[going]) if self.whole else base[going] + self.q * since[going]
            since[going] = 0.0
        return *map(np.concatenate, zip(*found, strict=True)), base, since

    def draw(self, random):
        """A log in hours, of which 1,000 make the age 1; its records' ends; and the machines' final state."""
        factor, ends = self.factors(self.machines, random), random.uniform(self.shortest, 1, self.machines)
        new = np.zeros(self.machines)
        machine, age, base, since = self.run(factor, new, new, ends, random)
        table = pd.DataFrame({"machine": machine, "age": 1000 * age, "status": "failed"})
        if not self.to_last_failure:
            last = pd.DataFrame({"machine": range(self.machines), "age": 1000 * ends, "status": "end"})
            table = pd.concat([table, last])
        return bathtub.read_repairs(table, system="machine"), ends, (factor, base, since)


def power(failures, shape=1.0):
    return lambda t: failures * t**shape


def tub(failures):
    """The rate at the start and at the end is several times that in the middle."""
    return lambda t: failures * (0.6 * t**0.5 + 0.4 * t**5)


def lognormal(median, sigma):
    from scipy.stats import lognorm

    return lambda t: -lognorm.logsf(t, sigma, scale=median)


def loglogistic(median, shape):
    return lambda t: np.log1p((t / median) ** shape)
