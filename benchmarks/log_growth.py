"""The time and memory of `bathtub report` on ever larger logs of dated outages, in shuffled order.

python benchmarks/log_growth.py [events of each machine] [events in all ...]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd


def write_log(path, events, each):
    """A power law of shape 1.3 over about ten years, with outages of a few seconds to a few hours."""
    random, machines = np.random.default_rng(1), events // each
    ages = (random.exponential(size=(machines, each)).cumsum(axis=1) / each) ** (1 / 1.3) * 3e8
    outages = random.lognormal(np.log(3e5 / each), 0.7, ages.shape).round() + 1
    ends = ages.round() + np.arange(each) + outages.cumsum(axis=1)
    start, end = (np.datetime64("2010-01-01") + t.ravel().astype("timedelta64[s]") for t in (ends - outages, ends))
    table = pd.DataFrame({"machine": np.repeat(np.arange(machines), each), "start": start, "end": end})
    table.sample(frac=1, random_state=1).to_csv(path, index=False)


def measured(*arguments):
    """The seconds of CPU, and the peak memory in MB."""
    process = subprocess.Popen(
        [sys.executable, "-m", "bathtub", *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, used = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"bathtub {arguments[0]} failed.")
    return f"{used.ru_utime + used.ru_stime:.0f} s, {used.ru_maxrss / 1024:,.0f} MB"


def main(each=100, *sizes):
    print("| events | `bathtub read` | `bathtub report` |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        log, page = Path(folder) / "log.csv", Path(folder) / "log.html"
        for events in sizes or (10_000, 100_000, 1_000_000):
            write_log(log, events, each)
            read, report = (
                measured(*command, log, "--system", "machine") for command in (["read"], ["report", "-o", page])
            )
            print(f"| {events:,} | {read} | {report} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
