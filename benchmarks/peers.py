"""bathtub beside surpyval, reliability and lifelines: same data, same process, warm, from arrays to a finished fit.

A peer counts only if its log-likelihood is within 0.001 of the best that any library reached. `make benchmark` runs
this on one thread.
"""

import json
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import autograd.numpy as anp
import numpy as np
import surpyval
from lifelines import WeibullFitter
from lifelines.fitters import ParametricUnivariateFitter
from reliability.Fitters import Fit_Weibull_2P, Fit_Weibull_CR
from scipy.stats import weibull_min

import bathtub
from bathtub.arrays import Array

Job = Callable[[], Any]
AARSET = Path(__file__).resolve().parent.parent / "data" / "aarset.csv"
QUIET = {"show_probability_plot": False, "print_results": False}


class AdditiveWeibullFitter(ParametricUnivariateFitter):
    _fitted_parameter_names = ("a", "b", "c", "d")

    def _cumulative_hazard(self, p: Any, t: Any) -> Any:
        return anp.power(t / p[0], p[1]) + anp.power(t / p[2], p[3])


def timed(job: Job) -> tuple[float, Any]:
    """The best of several runs. The first warms caches, and counts only if it is too slow to repeat."""
    times = []
    while len(times) < 200 and (sum(times) < 2 or (len(times) < 3 and sum(times) < 12)):
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def race(title: str, target: float, ours: Job, peers: dict[str, Job], tolerance: float = 1e-3) -> float:
    """Prints each time, and the ratio to the fastest peer that is right. Returns that peer's time."""
    results = {"bathtub": timed(ours)}
    print(f"\n{title}")
    for name, job in peers.items():
        try:
            results[name] = timed(job)
        except Exception as error:
            print(f"  {name:<12} failed: {type(error).__name__}")
    best = np.nanmax([loglik for _, loglik in results.values()], axis=0)
    right = {name: bool(np.all(best - loglik < tolerance)) for name, (_, loglik) in results.items()}
    for name, (seconds, loglik) in results.items():
        print(
            f"  {name:<12} {1000 * seconds:10.2f} ms   loglik {np.mean(loglik):.4f}{'' if right[name] else '   short'}"
        )
    if not right.pop("bathtub"):
        sys.exit("bathtub fell short of a peer's log-likelihood.")
    fastest = min((results[name][0] for name in right if right[name]), default=np.nan)
    ratio = fastest / results["bathtub"][0]
    print(f"  {ratio:.1f} times as fast; the target is {target:g}: {'met' if ratio >= target else 'MISSED'}")
    return fastest


def weibull_peers(times: Array, failed: Array) -> dict[str, Job]:
    running = times[~failed] if not failed.all() else None
    return {
        "surpyval": lambda: -surpyval.Weibull.fit(times, (~failed).astype(int)).neg_ll(),
        "reliability": lambda: Fit_Weibull_2P(failures=times[failed], right_censored=running, **QUIET).loglik,
        "lifelines": lambda: WeibullFitter().fit(times, failed).log_likelihood_,
    }


def ours(family: str, *arguments: Any, **keywords: Any) -> Job:
    return lambda: bathtub.fit(bathtub.Lifetimes(*arguments, **keywords), family).loglik


def small(times: Array) -> None:
    race("Weibull on Aarset's data", 5, ours("weibull", times), weibull_peers(times, times > 0))
    scipy = {"scipy": lambda: weibull_min.logpdf(times, *weibull_min.fit(times, floc=0)).sum()}
    race("The same, against scipy.stats", 1, ours("weibull", times), scipy)
    whole = np.ceil(times)
    peers = {
        "surpyval": lambda: -surpyval.DiscreteWeibull.fit(whole).neg_ll(),
        "lifelines": lambda: WeibullFitter().fit_interval_censoring(whole - 1, whole).log_likelihood_,
    }
    race("Discrete Weibull on Aarset's data", 5, ours("weibull", whole, cells="ceil"), peers)

    def additive(t: Any, *p: Any) -> Any:
        return (t / p[0]) ** p[1] + (t / p[2]) ** p[3]

    peers = {
        "surpyval": lambda: (
            -surpyval.CustomDistribution("additive", additive, list("abcd"), ((0, None),) * 4, (0, np.inf))
            .fit(times)
            .neg_ll()
        ),
        "reliability": lambda: Fit_Weibull_CR(failures=times, **QUIET).loglik,
        "lifelines": lambda: AdditiveWeibullFitter().fit(times).log_likelihood_,
    }
    race("Additive Weibull on Aarset's data", 10, ours("additive_weibull", times), peers)


def bootstrap(times: Array) -> None:
    """Every library refits the same 1,000 resamples, and each of the 1,000 log-likelihoods is checked."""
    from bathtub.inference.bootstrap import resampled_counts

    data = bathtub.Lifetimes(times)
    resamples = [
        np.repeat(data.lower, counts) for block in resampled_counts(data.count, 1000, seed=1) for counts in block
    ]
    table = np.array(resamples)

    def refit() -> Array:
        shape, scale = bathtub.fit(bathtub.Lifetimes(times), "weibull").bootstrap(1000, seed=1).estimates.to_numpy().T
        scaled = table / scale[:, None]
        return (np.log(shape / scale)[:, None] + (shape[:, None] - 1) * np.log(scaled) - scaled ** shape[:, None]).sum(
            1
        )

    def loop(name: str) -> Job:
        return lambda: np.array([weibull_peers(sample, sample > 0)[name]() for sample in resamples])

    race(
        "1,000 bootstrap refits of a Weibull",
        200,
        refit,
        {name: loop(name) for name in ("surpyval", "reliability", "lifelines")},
    )


def large() -> None:
    random = np.random.default_rng(1)
    lives, limits = 100 * random.weibull(1.5, 10**6), random.uniform(0, 270, 10**6)
    times, failed = np.minimum(lives, limits), lives <= limits
    peer = race(
        "Weibull on 1,000,000 rows, a third censored", 5, ours("weibull", times, failed), weibull_peers(times, failed)
    )
    seconds, table = timed(lambda: bathtub.compare(bathtub.Lifetimes(times, failed)))
    print(f"\nAll {table['loglik'].notna().sum()} families on those rows\n  bathtub      {1000 * seconds:10.2f} ms")
    verdict = "met" if seconds <= 10 * peer else "MISSED"
    print(f"  as long as {seconds / peer:.1f} of that peer's Weibull fits; the limit is 10: {verdict}")


def whole_process() -> None:
    def output(*command: str) -> str:
        return subprocess.run([sys.executable, *command], capture_output=True, text=True, check=True).stdout

    def script(code: str) -> Job:
        return lambda: float(output("-c", f"import numpy; x = numpy.loadtxt({str(AARSET)!r}, skiprows=1); {code}"))

    peers = {
        "surpyval": script("import surpyval; print(-surpyval.Weibull.fit(x).neg_ll())"),
        "reliability": script(f"from reliability.Fitters import Fit_Weibull_2P as F; print(F(x, **{QUIET}).loglik)"),
        "lifelines": script("import lifelines; print(lifelines.WeibullFitter().fit(x).log_likelihood_)"),
    }
    command = ("-m", "bathtub", "fit", str(AARSET), "--family", "weibull", "--json")
    race("`bathtub fit` as a whole process", 1, lambda: json.loads(output(*command))["fits"][0]["loglik"], peers)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(
        ", ".join(
            f"{name} {version(name)}" for name in ("bathtub", "surpyval", "reliability", "lifelines", "numpy", "scipy")
        )
    )
    aarset = np.loadtxt(AARSET, skiprows=1)
    small(aarset)
    bootstrap(aarset)
    large()
    whole_process()
