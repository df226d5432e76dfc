"""How often the 95% intervals of `analyse` on a log hold the truth, and what its advice on overhauls costs.

python benchmarks/repair_coverage.py [logs for each case] [seed]
"""

import sys

import numpy as np
from repair_logs import Fleet, loglogistic, lognormal, power, tub

import bathtub

HORIZON, OVERHAUL = 0.2, 4.0
# Those marked * follow no model that is fitted.
CASES = {
    "power law 2, 1 machine": Fleet(power(30, 2), 1),
    "power law 0.7, 4 machines": Fleet(power(10, 0.7), 4, shortest=0.6),
    "constant rate, 20 machines": Fleet(power(3), 20, shortest=0.5),
    "bathtub, 1 machine": Fleet(tub(50), 1),
    "Kijima I, Weibull 2.5, 8 machines": Fleet(power(50, 2.5), 8, q=0.3, shortest=0.6),
    "lognormal renewal, 10 machines": Fleet(lognormal(0.12, 0.6), 10, q=0, shortest=0.6),
    "* power law 1.8, 25 machines that differ": Fleet(power(8, 1.8), 25, frailty=0.5, shortest=0.5),
    "* bathtub, 6 machines that differ": Fleet(tub(15), 6, frailty=0.3, shortest=0.8),
    "* Kijima II, log-logistic, 12 machines": Fleet(loglogistic(0.2, 3), 12, q=0.6, whole=True, shortest=0.6),
    "* a rate that doubles midway, 15 machines": Fleet(
        lambda t: 5 * t + 0.25 * np.logaddexp(0, 20 * (t - 0.5)) - 0.25 * np.logaddexp(0, -10), 15
    ),
    "* a hump in the rate, 20 machines": Fleet(lambda t: 3 * t + 3 * t**4 / (t**4 + 0.05), 20, shortest=0.7),
    "* Weibull 0.7 renewal, 15 machines that differ": Fleet(power(3, 0.7), 15, q=0, frailty=0.3, shortest=0.5),
}
GRID = np.linspace(0, 3, 301)


def mean_failures(fleet, random):
    """By each age of the grid: exactly under minimal repair, and otherwise from 40,000 machines."""
    if fleet.q == 1:
        return fleet.level(GRID)
    new = np.zeros(40_000)
    ages = fleet.run(fleet.factors(len(new), random), new, new, new + GRID[-1], random)[1]
    return np.sort(ages).searchsorted(GRID) / len(new)


def main(logs=50, seed=1):
    print("| logs | time between failures | its width | failures to come | overhaul | its excess cost | wrong advice |")
    print("|---" * 7 + "|")
    for number, (name, fleet) in enumerate(CASES.items()):
        random, rows = np.random.default_rng([seed, number]), []
        mean = mean_failures(fleet, random)
        costs = (OVERHAUL + mean[1:]) / GRID[1:]
        best = GRID[1:][costs.argmin()] if costs.min() < 0.98 * costs[-1] else np.inf
        step = 0.01 if fleet.q == 1 else 0.05
        for _ in range(logs):
            log, ends, state = fleet.draw(random)
            rate = np.mean(np.interp(ends + step, GRID, mean) - np.interp(ends - step, GRID, mean)) / (2 * step)
            coming = len(fleet.run(*state, np.full(fleet.machines, HORIZON), random)[0])
            found = bathtub.analyse(log, horizon=1000 * HORIZON, planned_cost=OVERHAUL, failure_cost=1, resamples=199)
            table, verdict = found.headline.set_index("quantity"), found.advice["verdict"].iloc[0]
            truths = {
                "time_between_failures": 1000 / rate,
                "expected_failures": coming,
                "overhaul_interval": 1000 * best,
            }
            covered = [table.loc[key, "lower"] <= truth <= table.loc[key, "upper"] for key, truth in truths.items()]
            between, advised = table.loc["time_between_failures"], table.loc["overhaul_interval", "estimate"] / 1000
            excess = np.interp(advised, GRID[1:], costs) / costs.min() - 1
            wrong = (verdict == "do" and best == np.inf) or (verdict == "do_not" and best < 1)
            rows.append((*covered, wrong, between["upper"] / between["lower"], excess))
        rows = np.array(rows)
        between, coming, overhaul, wrong = (f"{share:.0%}" for share in rows[:, :4].mean(axis=0))
        width, excess = np.median(rows[:, 4:], axis=0)
        print(f"| {name} | {between} | ×{width:.2f} | {coming} | {overhaul} | {excess:.1%} | {wrong} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
