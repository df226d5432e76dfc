"""How often the 95% prediction intervals for warranty returns hold what then comes back, from a chart as it is saved.

python benchmarks/warranty_coverage.py [charts for each case] [seed]
"""

import sys

import numpy as np
import pandas as pd
from scipy import stats

import bathtub

MONTHS = pd.period_range("2024-01", periods=40, freq="M").astype(str)


def weak_batch(ages):
    return 0.02 * stats.expon.cdf(ages, scale=2) + 0.98 * stats.weibull_min.cdf(ages, 3, scale=70)


# The distribution function, the months of shipments, the units in each, and the warranty in months.
CASES = {
    "Weibull 1.5; 6 months of 300; warranty 12": (stats.weibull_min(1.5, scale=40).cdf, 6, 300, 12),
    "Weibull 0.7; 12 months of 2,000; warranty 24": (stats.weibull_min(0.7, scale=3000).cdf, 12, 2000, 24),
    "lognormal; 18 months of 500; warranty 12": (stats.lognorm(1.0, scale=60).cdf, 18, 500, 12),
    "a weak batch, then wear; 15 months of 1,000; warranty 24": (weak_batch, 15, 1000, 24),
}


def draw(cdf, months, shipped, warranty, random):
    """The chart, which is blank beyond the warranty, and the returns of each month after it."""
    chances = np.diff(cdf(np.arange(warranty + 1)))
    by_age = random.multinomial(shipped, [*chances, 1 - chances.sum()], months)[:, :-1]
    cells = np.full((months, months + warranty), np.nan)
    for month, counts in enumerate(by_age):
        cells[month, month : month + warranty] = counts
    chart = pd.DataFrame(cells[:, :months], columns=MONTHS[1 : months + 1])
    chart.insert(0, "Shipped", shipped)
    chart.insert(0, "Month", MONTHS[:months])
    return chart, np.nansum(cells[:, months:-1], axis=0)


def main(charts=50, seed=1):
    print("| charts | next month | every month | all that are to come | its width | its median error |")
    print("|---" * 6 + "|")
    for number, (name, case) in enumerate(CASES.items()):
        random, rows = np.random.default_rng([seed, number]), []
        for _ in range(charts):
            chart, coming = draw(*case, random)
            table = bathtub.analyse(bathtub.read(chart), warranty=case[-1], policies=False).returns
            held, last = (table["lower"] <= coming) & (coming <= table["upper"]), table.iloc[-1]
            in_all = last["total_lower"] <= coming.sum() <= last["total_upper"]
            width, error = last["total_upper"] / max(last["total_lower"], 1), last["total"] / coming.sum() - 1
            rows.append((held.iloc[0], held.mean(), in_all, width, error))
        shares, (width, error) = np.mean(rows, axis=0)[:3], np.median(rows, axis=0)[3:]
        print(
            f"| {name} |",
            " | ".join(f"{share:.0%}" for share in shares),
            f"| ×{width:.1f} | {error:+.0%} |",
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
