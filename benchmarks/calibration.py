"""The coverage of intervals, and the size and power of the goodness-of-fit tests, by seeded simulation.

.venv/bin/python benchmarks/calibration.py [SAMPLES]
"""

import sys

import numpy as np

import bathtub
from bathtub.arrays import Array
from bathtub.families.laws.distribution import Distribution

WEIBULL = bathtub.family("weibull")(shape=2.5, scale=10.0)
ADDITIVE = bathtub.family("additive_weibull")(shape1=0.5, scale1=100.0, shape2=5.0, scale2=10.0)
RESAMPLES = 199


def observe(law: Distribution, size: int, kind: str, random: np.random.Generator) -> tuple[bathtub.Lifetimes, int]:
    """A sample, and how many of its running units will fail in the next 2 units of time."""
    entry = random.integers(0, 6, size) * (kind == "late entry")
    lives = law.age_at(law.cumulative_hazard(entry) + random.exponential(size=size))
    limits = entry + 2.0 * random.integers(1, 12, size)
    if kind in ("inspected once", "own visits"):
        return visited(lives, kind, random)
    coming = int(((lives > limits) & (lives <= limits + 2)).sum())
    if kind.endswith("inspected"):
        exact = np.arange(size) < size // 2 * (kind == "half inspected")
        lower = np.minimum(np.where(exact, lives, 2 * np.floor(lives / 2)), limits)
        return bathtub.Lifetimes.between(lower, np.where(lives <= limits, lower + 2 * ~exact, np.inf)), coming
    cells = "ceil" if kind == "cells" else "exact"
    return bathtub.Lifetimes(np.minimum(lives, limits), lives <= limits, entry=entry, cells=cells), coming


def visited(lives: Array, kind: str, random: np.random.Generator) -> tuple[bathtub.Lifetimes, int]:
    """Each unit is inspected once, at an age of its own, or at a pace of its own."""
    last = random.uniform(0, 18, len(lives))
    lower, upper = np.zeros(len(lives)), last
    if kind == "own visits":
        pace = random.uniform(0.3, 4, len(lives))
        first = pace * random.random(len(lives))
        lower, last = (first + pace * np.floor((ages - first) / pace) for ages in (lives, last + 4))
        lower, upper = np.maximum(lower, 0), lower + pace
    running = lives > last
    data = bathtub.Lifetimes.between(np.where(running, last, lower), np.where(running, np.inf, upper))
    return data, int((running & (lives <= last + 2)).sum())


def trial(law: Distribution, size: int, kind: str, random: np.random.Generator, seed: int) -> list[bool]:
    data, coming = observe(law, size, kind, random)
    fit, draws = bathtub.fit(data, law.family), {"resamples": RESAMPLES, "seed": seed}
    shape = max(name for name in law.params if name.startswith("shape"))
    table = fit.decisions(b_lives=[10], ages=[5], planned_cost=1, failure_cost=5, **draws).set_index("quantity")
    outlook = fit.forecast(2, **draws)
    truths = {"b_life": law.ppf(0.1), "mean_life": law.mean(), "replacement_age": bathtub.replacement(law, 1, 5).age}
    checks = [(*fit.intervals(method).loc[shape], law.params[shape]) for method in ("wald", "profile")]
    checks += [(*table.loc[name, ["lower", "upper"]], truth) for name, truth in truths.items()]
    checks.append((outlook.lower, outlook.upper, coming))
    return [*(lower <= truth <= upper for lower, upper, truth in checks), *(fit.goodness(**draws)["p_value"] <= 0.05)]


def main(samples: int = 400) -> None:
    print("| law | units | observed | Wald | profile | B10 | mean | replacement | forecast | K-S | A-D | χ² |")
    print("|---" * 12 + "|")
    cases = [(WEIBULL, 100, kind) for kind in ("censored", "late entry", "cells", "inspected", "half inspected")]
    cases += [(WEIBULL, size, kind) for kind in ("inspected once", "own visits") for size in (100, 2000)]
    cases += [(WEIBULL, 2000, "censored"), (WEIBULL, 50_000, "censored")]
    cases += [(ADDITIVE, 200, "censored"), (ADDITIVE, 2000, "censored")]
    for law, size, kind in [(WEIBULL, 20, "censored"), *cases]:
        random = np.random.default_rng(1)
        rates = np.mean([trial(law, size, kind, random, seed) for seed in range(samples)], axis=0)
        cells = [law.family.label, str(size), kind, *(f"{100 * rate:.1f}" for rate in rates)]
        print(f"| {' | '.join(cells)} |", flush=True)
    random = np.random.default_rng(1)
    fits = (bathtub.fit(observe(ADDITIVE, 100, "censored", random)[0], "weibull") for _ in range(samples))
    power = np.mean([fit.goodness(RESAMPLES, seed)["p_value"] <= 0.05 for seed, fit in enumerate(fits)], axis=0)
    print(f"\nA Weibull fitted to 100 units of the additive law is rejected at rates of {power.round(3)}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
