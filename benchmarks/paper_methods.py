"""The coverage of each method's default 95% intervals, and the size of the χ² table's test, along a user's path.

python benchmarks/paper_methods.py [SAMPLES]
"""

import sys

import numpy as np

import bathtub
from bathtub.randomness import stream

RESAMPLES, SIZES = 299, (40, 200)
bathtub.family("csenki", polynomial_hazard=2, end=30)
WEIBULL = "weibull", {"shape": 1.7, "scale": 40}
CASES = [
    ("least_squares", *WEIBULL),
    ("quantiles", *WEIBULL),
    ("spacings", *WEIBULL),
    ("ml", "DTPBT", {"q": 0.98, "beta": 0.3}),
    ("quartiles", "DTPBT", {"q": 0.98, "beta": 0.3}),
    ("quartiles", "DTPBT", {"q": 0.9, "beta": 0.7}),
    ("probability_plot", "haupt_schabe", {"beta": 0.3, "T": 100}),
    ("moments", "csenki", {"a0": 0.1, "a1": -0.006, "a2": 0.0012}),
    ("hazard_least_squares", "DW", {"q": 0.97, "beta": 1.4}),
    ("two_stage", "DQHM", {"a": 0.06, "b": -0.003, "c": 1e-4}),
]


def coverage(method, name, truth, size, samples):
    """For each parameter, the share of samples whose interval covers it. One with no estimate is a miss."""
    family, values = bathtub.family(name), np.array(list(truth.values()))
    law, random = family(**truth), stream(1, "paper_methods", method, name, size)
    covered, impossible = np.zeros(len(truth)), 0
    for _ in range(samples):
        fit = bathtub.fit(law.rvs(size, random), family, method=method)
        impossible += fit.status == "impossible"
        if fit.params:
            bounds = fit.in_paper(resamples=RESAMPLES) if family.notation else fit.intervals(resamples=RESAMPLES)
            covered += (bounds["lower"].to_numpy() <= values) & (values <= bounds["upper"].to_numpy())
    shares = ", ".join(f"{parameter} {count / samples:.0%}" for parameter, count in zip(truth, covered, strict=True))
    return shares + f"; {impossible / samples:.0%} impossible" * bool(impossible)


def rejections(kind, family, samples, size=150):
    """How often the χ² table rejects a family at 5%, on Weibull lifetimes."""
    law, random = bathtub.family(WEIBULL[0])(**WEIBULL[1]), stream(1, "paper_methods", kind)
    rejected = 0
    for _ in range(samples):
        lives = law.rvs(size, random)
        limits = random.integers(10, 90, size) if "censored" in kind else np.full(size, np.inf)
        data = bathtub.Lifetimes(
            np.minimum(lives, limits), lives < limits, cells="ceil" if "cells" in kind else "exact"
        )
        rejected += bathtub.fit(data, family).chi_square().p_value < 0.05
    return f"{rejected / samples:.1%}"


def main(samples=200):
    print("| method | family | truth |", " | ".join(f"{size} units" for size in SIZES), "|")
    for method, name, truth in CASES:
        found = [coverage(method, name, truth, size, samples) for size in SIZES]
        print(f"| `{method}` | {name} | {', '.join(map(str, truth.values()))} |", " | ".join(found), "|", flush=True)
    print("\n| data | true Weibull | exponential |")
    for kind in ("complete", "censored", "censored, on cells"):
        print(f"| {kind} | {rejections(kind, 'weibull', 3 * samples)} | {rejections(kind, 'exponential', samples)} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
