"""How long a user waits for whole commands, now and with release 276bd6f, which is taken from git's history.

python benchmarks/waiting.py [small | intervals | default | many]
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "276bd6f"


@dataclass(frozen=True)
class Version:
    """A checkout. Both run in this environment, so that only bathtub's own code differs."""

    home: Path

    def run(self, folder: Path, *arguments: str) -> tuple[float, float]:
        """The seconds on the clock and of CPU. Those of CPU leave out a workflow's preloaded jobs."""
        environment = os.environ | {"PYTHONPATH": str(self.home / "src")}
        command, start = [sys.executable, "-m", "bathtub", *arguments], time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, used = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"bathtub {' '.join(arguments)} failed in {folder}, with the code of {self.home}.")
        return time.perf_counter() - start, used.ru_utime + used.ru_stime


def verdict(title: str, now: float, then: float, target: float) -> None:
    met = "met" if now <= target * then else "MISSED"
    print(
        f"{title}: {now:.1f} s against {then:.1f} s, {now / then:.2f} of it; the target is {target}: {met}", flush=True
    )


def small(folder: Path, *versions: Version) -> None:
    random = np.random.default_rng(1)
    lives, limits = 27_000 * random.weibull(3, 38), random.uniform(6000, 30_000, 38)
    pd.DataFrame({"km": np.minimum(lives, limits).round(), "failed": lives < limits}).to_csv(
        folder / "a.csv", index=False
    )
    runs = [[each.run(folder, "report", "a.csv", "-o", "a.html") for each in versions] for _ in range(5)]
    clock, cpu = np.min(runs, axis=0).T
    verdict("A report on 38 units, CPU", *cpu, 0.5)
    print(f"  on the clock: {clock[0]:.1f} s against {clock[1]:.1f} s")


def intervals(folder: Path, *versions: Version) -> None:
    random = np.random.default_rng(1)
    lives, last, pace = 100 * random.weibull(1.5, 10**5), random.uniform(50, 250, 10**5), random.uniform(3, 40, 10**5)
    first = pace * random.random(10**5)
    lower = first + pace * np.floor((np.minimum(lives, last) - first) / pace)
    upper = np.where(lives < last, lower + pace, np.nan)
    table = pd.DataFrame({"lower": np.where(lives < last, lower.clip(0), last), "upper": upper})
    table.round(4).to_csv(folder / "own.csv", index=False)
    clock, cpu = np.transpose([each.run(folder, "report", "own.csv", "-o", "own.html") for each in versions])
    verdict("A report on 100,000 units with intervals of their own, CPU", *cpu, 0.2)
    print(f"  on the clock: {clock[0]:.1f} s against {clock[1]:.1f} s")


def default(folder: Path, *versions: Version) -> None:
    """Each builds its own default config. Today's has two more data sets."""
    seconds = []
    for number, each in enumerate(versions):
        each.run(folder, "init", str(number))
        seconds.append(each.run(folder / str(number), "run", "--cores", "8")[0])
    verdict("The default workflow", *seconds, 1)


def many(folder: Path, now: Version, release: Version) -> None:
    """Of 30 units each, with three families and 99 resamples."""
    few, all_now = (_workflow(folder / str(count), count, now) for count in (20, 200))
    print(f"20 data sets take {few:.0f} s, and ten times as many {all_now / few:.1f} times that.")
    print(f"With nothing to do, the 200 take {now.run(folder / '200', 'run')[0]:.1f} s.", flush=True)
    verdict("200 data sets in a workflow", all_now, _workflow(folder / "release", 200, release), 0.5)


def _workflow(folder: Path, count: int, version: Version) -> float:
    folder.mkdir()
    random = np.random.default_rng(1)
    datasets = [{"name": f"set{i}", "path": f"set{i}.csv"} for i in range(count)]
    for dataset in datasets:
        np.savetxt(folder / dataset["path"], 100 * random.weibull(1.5, 30), header="time", comments="")
    config = {"papers": [], "resamples": 99, "families": ["weibull", "lognormal", "chen"], "datasets": datasets}
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    return version.run(folder, "run")[0]


if __name__ == "__main__":
    jobs = {job.__name__: job for job in (small, intervals, default, many)}
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", f"{old}/src", ROOT / "src"], check=True)
        for name in sys.argv[1:] or jobs:
            with tempfile.TemporaryDirectory() as work:
                jobs[name](Path(work), Version(ROOT), Version(Path(old)))
