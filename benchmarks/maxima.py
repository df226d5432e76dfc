"""How often the default search misses the maximum that a far wider one finds, on simulated data of many kinds.

.venv/bin/python benchmarks/maxima.py [DATA SETS] [SEED]
"""

import sys
from collections import Counter
from collections.abc import Sequence

import numpy as np

from bathtub import Lifetimes, fit
from bathtub.families.continuous import CONTINUOUS
from bathtub.families.family import Family
from bathtub.inference.maximum import best_starts
from bathtub.models.population.model import Population
from bathtub.optimise.multistart import search

KINDS = ("complete", "random censoring", "fixed censoring", "late entry", "inspected", "whole numbers")


def simulated(kind: str, random: np.random.Generator, sizes: Sequence[int] = (12, 25, 60, 150)) -> Lifetimes:
    n = int(random.choice(sizes))
    weibull = random.weibull(np.exp(random.normal(0.4, 0.8)), n)
    times = [
        weibull,
        random.lognormal(0, np.exp(random.normal(-0.3, 0.6)), n),
        np.minimum(random.uniform(1, 20) * random.weibull(0.5, n), random.weibull(random.uniform(3, 20), n)),
        np.where(random.random(n) < 0.3, random.uniform(0.02, 0.4) * random.weibull(2, n), weibull),
    ][random.integers(4)]
    times = (
        times / np.median(times) * (random.uniform(3, 60) if kind == "whole numbers" else 10 ** random.uniform(-1, 5))
    )
    if kind == "inspected":
        edges = np.append(0, np.quantile(times, np.sort(random.uniform(0.05, 0.95, 8))) * 1.01)
        place = edges.searchsorted(times)
        return Lifetimes.between(edges[place - 1], np.append(edges, np.inf)[place])
    limit = np.full(n, np.quantile(times, random.uniform(0.3, 0.9)) if kind == "fixed censoring" else np.inf)
    if kind in ("random censoring", "late entry"):
        limit = random.uniform(0, 2 * np.quantile(times, 0.8), n)
    exits = np.minimum(times, limit)
    entry = exits * random.uniform(0, 0.9, n) if kind == "late entry" else None
    return Lifetimes(exits, times <= limit, entry=entry, cells="floor" if kind == "whole numbers" else "exact")


def widest(family: Family, data: Lifetimes) -> float:
    model = Population(family, data)
    likelihood, count = model.likelihood(), 4 * len(family.parameters) ** 3
    starts = best_starts(likelihood, model.scattered_starts(10 * count), count)
    return float(search(likelihood, starts[None], patience=1000).optima.value[0])


def main(count: int = 120, seed: int = 1) -> None:
    random = np.random.default_rng(seed)
    missed: Counter[str] = Counter()
    worst: dict[str, float] = {}
    for number in range(count):
        kind = KINDS[number % len(KINDS)]
        data = simulated(kind, random)
        for family in CONTINUOUS:
            result = fit(data, family)
            with np.errstate(all="ignore"):
                gap = widest(family, data) - (result.loglik if result.params else -np.inf)
            if gap > 1e-3:
                print(f"{number} ({kind}, {data}): short by {gap:.3g}: {result}", file=sys.stderr)
                missed[family.name] += 1
                worst[family.name] = max(gap, worst.get(family.name, 0))
    print(f"{sum(missed.values())} of {count * len(CONTINUOUS)} fits fall short by more than 0.001")
    for name, times in missed.most_common():
        print(f"{name}: {times}, by {worst[name]:.3g} at most")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
