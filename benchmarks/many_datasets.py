"""The workflow's time for 20 and for 200 small data sets, with three families and 99 resamples each."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import yaml


def measure(count: int, folder: Path) -> float:
    random = np.random.default_rng(1)
    datasets = [{"name": f"set{i}", "path": f"set{i}.csv"} for i in range(count)]
    for dataset in datasets:
        np.savetxt(folder / dataset["path"], 100 * random.weibull(1.5, 30), header="time", comments="")
    config = {"papers": [], "resamples": 99, "families": ["weibull", "lognormal", "chen"], "datasets": datasets}
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    seconds = []
    for _ in range(2):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "bathtub", "run"], cwd=folder, check=True, capture_output=True)
        seconds.append(time.perf_counter() - start)
    size = (folder / "report" / "index.html").stat().st_size / 1e6
    print(
        f"{count} data sets: {seconds[0]:.0f} s, then {seconds[1]:.1f} s with nothing to do; {size:.1f} MB", flush=True
    )
    return seconds[0]


if __name__ == "__main__":
    base = Path(tempfile.mkdtemp())
    times = []
    for count in (20, 200):
        (base / str(count)).mkdir()
        times.append(measure(count, base / str(count)))
    print(f"Ten times the data sets take {times[1] / times[0]:.1f} times as long. The reports are under {base}.")
