"""The size and power of the verdict on a log's trend, beside the Laplace test's.

python benchmarks/trend_simulation.py [logs for each case] [seed]
"""

import sys
from collections import Counter

import numpy as np
from repair_logs import Fleet, lognormal, power, tub

import bathtub
from bathtub.nonparametric.mean_cumulative import by_machine

CASES = {
    "constant: 1 machine, 15 failures": Fleet(power(15), 1),
    "constant: 1 machine, 100 failures": Fleet(power(100), 1),
    "constant: 5 machines that differ, unequal records": Fleet(power(15), 5, frailty=1, shortest=0.2),
    "constant: 40 machines that differ, unequal records": Fleet(power(4), 40, frailty=1, shortest=0.2),
    "constant: 40 machines that differ, each to its last failure": Fleet(power(4), 40, frailty=1, to_last_failure=True),
    "constant: 40 like machines, unequal records": Fleet(power(4), 40, shortest=0.2),
    "no trend, in bursts: Weibull gaps of shape 0.6, 1 machine": Fleet(power(15, 0.6), 1, q=0),
    "no trend, lognormal gaps with σ = 1.2, 1 machine": Fleet(lognormal(0.008, 1.2), 1, q=0),
    "rising: shape 1.5, 1 machine, 40 failures": Fleet(power(40, 1.5), 1),
    "rising: shape 1.5, 30 machines that differ": Fleet(power(5, 1.5), 30, frailty=1, shortest=0.5),
    "falling: shape 0.6, 1 machine, 40 failures": Fleet(power(40, 0.6), 1),
    "flat, then rising: 1 machine, 40 failures": Fleet(lambda t: 28 * t + 12 * t**8, 1),
    "flat, then rising: 30 machines": Fleet(lambda t: 4 * t + 2 * t**8, 30),
    "falling, then flat: 30 machines": Fleet(lambda t: 4 * t - 1.5 * np.expm1(-15 * t), 30),
    "bathtub: 1 machine, 40 failures": Fleet(tub(40), 1),
    "bathtub: 1 machine, 100 failures": Fleet(tub(100), 1),
    "bathtub: 30 machines that differ": Fleet(tub(6), 30, frailty=1, shortest=0.8),
    "bathtub, as a parabola: 10 machines": Fleet(lambda t: 5 * t + 20 * ((t - 0.4) ** 3 + 0.064), 10),
}
VERDICTS = ("bathtub", "increasing", "decreasing", "unimodal")


def main(logs=1000, seed=1):
    print("| logs | any verdict |", " | ".join(VERDICTS), "| Laplace | a machine is named |")
    print("|---" * 8 + "|")
    for number, (name, fleet) in enumerate(CASES.items()):
        random, tally = np.random.default_rng([seed, number]), Counter()
        for _ in range(logs):
            log = fleet.draw(random)[0]
            found = bathtub.trend(log)
            tally.update([found.verdict, *["any"] * (found.verdict != "undetermined")])
            tally["Laplace"] += found.laplace_p <= 0.05
            tally["named"] += by_machine(log)["p_value"].min() <= 0.05
        shares = [f"{100 * tally[key] / logs:.1f}" for key in ("any", *VERDICTS, "Laplace", "named")]
        print(f"| {name} |", " | ".join(shares if fleet.machines > 1 else [*shares[:-1], "–"]), "|", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
