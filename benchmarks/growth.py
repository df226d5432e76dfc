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
fit = bathtub.fit(bathtub.Lifetimes(times, failed), "weibull")
if {resamples}:
    fit.bootstrap({resamples}).estimates
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def measure(rows: int, resamples: int) -> tuple[float, float]:
    command = [sys.executable, "-c", SETUP.format(rows=rows, resamples=resamples)]
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    runs = [subprocess.run(command, capture_output=True, text=True, check=True, env=environment) for _ in range(3)]
    seconds, megabytes = min(tuple(map(float, run.stdout.split())) for run in runs)
    print(f"  {rows:>10,} rows, {resamples:>6,} resamples: {seconds:6.2f} s, peak memory {megabytes:,.0f} MB")
    return seconds, megabytes


if __name__ == "__main__":
    for title, small, large in (("rows", (10**6, 0), (10**7, 0)), ("resamples", (1000, 1000), (1000, 10_000))):
        print(f"\nTen times the {title}")
        before, after = measure(*small), measure(*large)
        print(f"  {after[0] / before[0]:.1f} times the time, {after[1] / before[1]:.1f} times the memory")
