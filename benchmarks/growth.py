"""How time and memory grow with the rows and with the resamples. Each measurement is a process of its own."""

import os
import subprocess
import sys

SETUP = """
import resource, time, numpy as np, bathtub
random = np.random.default_rng(1)
times, limits = 100 * random.weibull(1.5, {rows}), random.uniform(0, 270, {rows})
failed = times <= limits
np.minimum(times, limits, out=times)
del limits
bathtub.fit(bathtub.Lifetimes(times[:100], failed[:100]), "weibull").bootstrap(10).estimates
start = time.perf_counter()
data = bathtub.Lifetimes(times, failed)
{job}
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""
ONE, ALL = 'bathtub.fit(data, "weibull")', "bathtub.compare(data)"
REGRESSION = """
columns = {f"x{i}": random.normal(size=len(times)) for i in range(10)}
times *= np.exp(0.1 * sum(columns.values()))
del data
start = time.perf_counter()
data = bathtub.Lifetimes(times, failed, columns=columns, covariates=dict.fromkeys(columns, "linear"))
bathtub.fit(data, "weibull")
"""
PAIRS = {
    "rows, one Weibull": [(10**6, ONE), (10**7, ONE)],
    "rows, all 19 families": [(10**6, ALL), (10**7, ALL)],
    "rows, a Weibull with 10 covariates": [(10**5, REGRESSION), (10**6, REGRESSION)],
    "resamples": [(1000, f"{ONE}.bootstrap({count}).estimates") for count in (1000, 10_000)],
}


def measure(rows: int, job: str) -> tuple[float, float]:
    command = [sys.executable, "-c", SETUP.format(rows=rows, job=job)]
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    runs: list[tuple[float, ...]] = []
    # The best of three, unless one is so long that it averages the noise out by itself.
    while len(runs) < 3 and sum(seconds for seconds, _ in runs) < 30:
        runs.append(tuple(map(float, subprocess.check_output(command, text=True, env=environment).split())))
    seconds, megabytes = min(runs)
    print(f"  {rows:>10,} rows: {seconds:6.2f} s, peak memory {megabytes:,.0f} MB")
    return seconds, megabytes


if __name__ == "__main__":
    for title, (small, large) in PAIRS.items():
        print(f"\nTen times the {title}")
        before, after = measure(*small), measure(*large)
        print(f"  {after[0] / before[0]:.1f} times the time, {after[1] / before[1]:.1f} times the memory")
