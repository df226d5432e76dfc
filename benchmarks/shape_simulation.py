"""Size and power of the shape verdict and the test between groups, and coverage of the bands, as Markdown tables.

python benchmarks/shape_simulation.py [--replicates 1000] [--seed 1] [shape] [schemes] [groups] [bands] [speed]
"""

import argparse
import os
from collections import Counter
from collections.abc import Callable
from time import process_time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from bathtub.arrays import Array
from bathtub.data.lifetimes import Lifetimes
from bathtub.nonparametric.curves import hazard_curve, survival_curve, ttt_curve
from bathtub.nonparametric.hazard_shape import shape
from bathtub.nonparametric.log_rank import difference
from bathtub.randomness import stream

Generator = np.random.Generator
Law = Callable[[Generator, int], Array]
UNITS = 200
VERDICTS = ("bathtub", "unimodal", "increasing", "decreasing", "undetermined")


def weibull(power: float, scale: float = 1.0) -> Law:
    return lambda rng, size: scale * rng.weibull(power, size)


def lognormal(sigma: float) -> Law:
    return lambda rng, size: rng.lognormal(0, sigma, size)


def first_of(one: Law, other: Law) -> Law:
    return lambda rng, size: np.minimum(one(rng, size), other(rng, size))


# Every law has a median between 0.4 and 1, so that one scheme of observation suits them all.
LAWS = {
    "exponential": weibull(1),
    "Weibull 0.5": weibull(0.5),
    "Weibull 0.8": weibull(0.8),
    "Weibull 1.3": weibull(1.3),
    "Weibull 3": weibull(3),
    "flat, then wear-out": first_of(weibull(1), weibull(50, 2.5)),
    "early failure, then flat": first_of(weibull(1), weibull(0.1, 1e12)),
    "rising, then flat": lambda rng, size: 0.05 + rng.exponential(1, size),
    "lognormal 0.3": lognormal(0.3),
    "lognormal 0.6": lognormal(0.6),
    "lognormal 1": lognormal(1),
    "lognormal 2": lognormal(2),
    "log-logistic 3": lambda rng, size: np.exp(rng.logistic(0, 1 / 3, size)),
    "additive, scales 2:1": first_of(weibull(0.5, 2), weibull(5)),
    "additive, equal scales": first_of(weibull(0.5), weibull(5)),
}


def observe(law: Law, scheme: str, rng: Generator, units: int = UNITS) -> Lifetimes:
    life = law(rng, units)
    if scheme == "complete":
        return Lifetimes(life)
    if scheme == "censored":
        end = rng.uniform(0, 3, units)
        return Lifetimes(np.minimum(life, end), life <= end)
    if scheme == "late entry":
        life, entry = law(rng, 5 * units), rng.uniform(-0.3, 0.7, 5 * units).clip(0)
        seen = np.flatnonzero(life > entry)[:units]
        life, entry = life[seen], entry[seen]
        return Lifetimes(np.minimum(life, entry + 1.5), life <= entry + 1.5, entry=entry)
    if scheme == "ties":
        return Lifetimes(np.ceil(20 * life) / 20)
    if scheme == "cells":
        return Lifetimes.between(np.floor(10 * life) / 10, (np.floor(10 * life) + 1) / 10)
    visits = rng.uniform(0, 2, (units, 1)) if scheme == "one visit" else rng.uniform(0, 0.4, (units, 10)).cumsum(axis=1)
    passed = visits < life[:, None]
    return Lifetimes.between(np.where(passed, visits, 0).max(axis=1), np.where(passed, np.inf, visits).min(axis=1))


def heading(*names: str) -> None:
    print(f"\n| {' | '.join(names)} |\n|{'---|' * len(names)}")


def row(*cells: object) -> None:
    print(f"| {' | '.join(f'{cell:.1%}' if isinstance(cell, float) else str(cell) for cell in cells)} |", flush=True)


def shape_table(replicates: int, seed: int) -> None:
    verdict_table([(law, "complete") for law in LAWS], replicates, seed)


def schemes_table(replicates: int, seed: int) -> None:
    hard = ("exponential", "flat, then wear-out", "additive, scales 2:1")
    cases = [(law, "censored") for law in (*hard, "Weibull 0.5", "Weibull 3", "lognormal 1")]
    cases += [(law, scheme) for scheme in ("late entry", "ties", "cells", "ten visits", "one visit") for law in hard]
    verdict_table(cases, replicates, seed)


def verdict_table(cases: list[tuple[str, str]], replicates: int, seed: int) -> None:
    heading("lifetimes", "observed", "samples", *VERDICTS)
    for law, scheme in cases:
        rng = stream(seed, law, scheme)
        samples = replicates // 5 if scheme in ("cells", "ten visits", "one visit") else replicates
        found = Counter(shape(observe(LAWS[law], scheme, rng), seed + index // 200).verdict for index in range(samples))
        row(law, scheme, samples, *(found[verdict] / samples for verdict in VERDICTS))


def groups_table(replicates: int, seed: int) -> None:
    pairs = [(scheme, scheme) for scheme in ("censored", "cells", "ten visits", "one visit")]
    pairs += [("complete", "late entry"), ("complete", "ten visits"), ("ten visits", "one visit")]
    heading("first group", "second group", "same hazard", "hazard doubled")
    for schemes in pairs:
        rng, rates = stream(seed, *schemes), []
        for ratio, samples in ((1, replicates), (2, replicates // 5)):
            laws = {"a": (weibull(1.5), schemes[0]), "b": (weibull(1.5, ratio ** (-1 / 1.5)), schemes[1])}
            tests = [difference({name: observe(*laws[name], rng, 100) for name in laws}) for _ in range(samples)]
            rates.append(float(np.mean([test.p_value <= 0.05 for test in tests])))
        row(*schemes, *rates)


def bands_table(replicates: int, seed: int) -> None:
    heading("observed", "survival", "hazard", "total time on test")
    for scheme in ("complete", "censored", "late entry", "cells", "ten visits", "one visit"):
        rng, covered = stream(seed, "bands", scheme), []
        for _ in range(replicates // 5):
            data = observe(weibull(1), scheme, rng)
            curve, hazard, ttt = survival_curve(data), hazard_curve(data), ttt_curve(data)
            step = np.searchsorted(curve.time, 0.7 + 1e-9) - 1
            covered.append(
                (
                    curve.lower[step] <= np.exp(curve.given - 0.7) <= curve.upper[step],
                    np.mean((hazard.lower <= 1) & (hazard.upper >= 1)),
                    np.interp(0.5, ttt.share, ttt.lower) <= 0.5 <= np.interp(0.5, ttt.share, ttt.upper),
                )
            )
        row(scheme, *np.mean(covered, axis=0))


def speed_table(_: int, seed: int) -> None:
    heading("observed", "units", "survival", "hazard", "total time on test", "shape", "two groups")
    for scheme in ("censored", "ten visits"):
        for units in (UNITS, 100_000, 1_000_000):
            rng, seconds = stream(seed, "speed"), []
            data = observe(LAWS["additive, scales 2:1"], scheme, rng, units)
            halves = {name: observe(weibull(1.5), scheme, rng, units // 2) for name in "ab"}
            for method in (survival_curve, hazard_curve, ttt_curve, shape, difference):
                began = process_time()
                method(halves if method is difference else data)
                seconds.append(f"{process_time() - began:.3f} s")
            row(scheme, f"{units:,}", *seconds)


if __name__ == "__main__":
    tables = {
        "speed": speed_table,
        "shape": shape_table,
        "schemes": schemes_table,
        "groups": groups_table,
        "bands": bands_table,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=list(tables))
    parser.add_argument("--replicates", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for name in options.tables:
        tables[name](options.replicates, options.seed)
