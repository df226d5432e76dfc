"""bathtub beside surpyval, reliability and lifelines: same data, same process, warm, from arrays to a finished fit.

A peer counts only if its log-likelihood is within 0.001 of the best that any library reached. `make benchmark` runs
this on one thread.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import autograd.numpy as anp
import numpy as np
import pandas as pd
import surpyval
from lifelines import WeibullAFTFitter, WeibullFitter
from lifelines.fitters import ParametricUnivariateFitter
from reliability.ALT_fitters import Fit_Weibull_Exponential
from reliability.Fitters import Fit_Weibull_2P, Fit_Weibull_CR
from scipy.stats import weibull_min

import bathtub
from bathtub.arrays import Array

Job = Callable[[], Any]
AARSET = Path(__file__).resolve().parent.parent / "data" / "aarset.csv"
PUBLIC = AARSET.parent.parent.parent / "shared" / "data" / "structured"
# The fastest of some fits, in R's own process, of the columns of a file of doubles: time, status and any covariates.
SURVREG = """library(survival); a <- commandArgs(TRUE); best <- Inf
d <- data.frame(matrix(readBin(a[1], "double", file.size(a[1]) / 8), ncol = as.integer(a[2])))
model <- if (ncol(d) > 2) Surv(X1, X2) ~ . else Surv(X1, X2) ~ 1
for (i in seq_len(as.integer(a[3]))) {
  start <- Sys.time(); f <- survreg(model, d); best <- min(best, as.numeric(Sys.time() - start, units = "secs")) }
cat(best, sprintf("%.6f", f$loglik[2]))"""
QUIET = {"show_probability_plot": False, "print_results": False}


class AdditiveWeibullFitter(ParametricUnivariateFitter):
    _fitted_parameter_names = ("a", "b", "c", "d")

    def _cumulative_hazard(self, p: Any, t: Any) -> Any:
        return anp.power(t / p[0], p[1]) + anp.power(t / p[2], p[3])


def additive(t: Any, *p: Any) -> Any:
    return (t / p[0]) ** p[1] + (t / p[2]) ** p[3]


def surpyval_additive() -> Any:
    return surpyval.CustomDistribution("additive", additive, list("abcd"), ((0, None),) * 4, (0, np.inf))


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
    race_survreg("The same, against R", 1, ours("weibull", times), np.vstack((times, times > 0)), 200)
    whole = np.ceil(times)
    peers = {
        "surpyval": lambda: -surpyval.DiscreteWeibull.fit(whole).neg_ll(),
        "lifelines": lambda: WeibullFitter().fit_interval_censoring(whole - 1, whole).log_likelihood_,
    }
    race("Discrete Weibull on Aarset's data", 5, ours("weibull", whole, cells="ceil"), peers)

    peers = {
        "surpyval": lambda: -surpyval_additive().fit(times).neg_ll(),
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


def accelerated() -> None:
    """Each library gets the form that it needs: lifelines the Arrhenius term, and reliability a row for each unit."""
    if not PUBLIC.is_dir():
        print(f"\nDevice A and the circuit packs are skipped: their data are not in {PUBLIC}.")
        return
    device, packs = (pd.read_csv(PUBLIC / f"{name}.csv") for name in ("device_a", "circuit_packs"))
    hours, count, celsius = (device[name].to_numpy() for name in ("hours", "count", "celsius"))
    failed, term = (device["status"] == "failed").to_numpy(), 11604.518 / (celsius + 273.15)
    frame = pd.DataFrame({"hours": hours, "failed": failed, "count": count, "term": term})
    each, kelvin, ended = (np.repeat(column, count) for column in (hours, celsius + 273.15, failed))

    def regression() -> float:
        columns, kinds = {"celsius": celsius}, {"celsius": "arrhenius"}
        return bathtub.fit(bathtub.Lifetimes(hours, failed, count, columns=columns, covariates=kinds), "weibull").loglik

    peers = {
        "surpyval": lambda: -surpyval.WeibullAFT.fit(x=hours, Z=term[:, None], c=1 - failed, n=count).neg_ll(),
        "lifelines": lambda: WeibullAFTFitter().fit(frame, "hours", "failed", weights_col="count").log_likelihood_,
        "reliability": lambda: (
            Fit_Weibull_Exponential(
                each[ended], kelvin[ended], each[~ended], kelvin[~ended], show_life_stress_plot=False, **QUIET
            ).loglik
        ),
    }
    race("Weibull regression on Device A", 20, regression, peers)

    lower, upper = packs["lower"].to_numpy(float), packs["upper"].fillna(np.inf).to_numpy()
    count, entry, second = packs["count"].to_numpy(), packs["entry"].to_numpy(float), (packs["vendor"] == "V2") * 1.0

    def bathtub_with_a_vendor() -> float:
        data = bathtub.Lifetimes.between(lower, upper, count, entry, columns={"v": second}, covariates={"v": "linear"})
        return bathtub.fit(data, "additive_weibull", acts_on="hazard").loglik

    running = upper == np.inf
    rows = {
        "x": np.column_stack((lower, np.where(running, lower, upper))),
        "c": np.where(running, 1, 2),
        "n": count,
        "tl": entry,
    }
    race(
        "Additive Weibull on the circuit packs",
        10,
        lambda: bathtub.fit(bathtub.Lifetimes.between(lower, upper, count, entry), "additive_weibull").loglik,
        {"surpyval": lambda: -surpyval_additive().fit(**rows).neg_ll()},
    )
    race(
        "The same, with the vendor on the hazard",
        10,
        bathtub_with_a_vendor,
        {"surpyval": lambda: -surpyval.PH(surpyval_additive()).fit(Z=second.to_numpy()[:, None], **rows).neg_ll()},
    )


def race_survreg(title: str, target: float, job: Job, columns: Array, repeats: int) -> None:
    """R is timed from a data frame to a finished fit, as often as we are."""
    if (
        not shutil.which("Rscript")
        or subprocess.run(["Rscript", "-e", "library(survival)"], capture_output=True).returncode
    ):
        print(f"\n{title} is skipped: it needs R with its survival package (Debian's r-cran-survival).")
        return
    seconds, loglik = timed(job)
    with tempfile.NamedTemporaryFile() as file:
        columns.tofile(file.name)
        command = ["Rscript", "-e", SURVREG, file.name, str(len(columns)), str(repeats)]
        theirs, their_loglik = map(float, subprocess.check_output(command, text=True).split())
    print(f"\n{title}\n  bathtub      {1000 * seconds:10.2f} ms   loglik {loglik:.4f}")
    print(f"  survreg      {1000 * theirs:10.2f} ms   loglik {their_loglik:.4f}")
    if loglik < their_loglik - 1e-3:
        sys.exit("bathtub fell short of a peer's log-likelihood.")
    met = "met" if theirs >= target * seconds else "MISSED"
    print(f"  {theirs / seconds:.2f} times as fast; the target is {target:g}: {met}")


def many_covariates() -> None:
    random = np.random.default_rng(1)
    x = random.normal(size=(10, 200_000))
    lives = 100 * np.exp(np.linspace(-0.5, 0.5, 10) @ x) * random.weibull(1.5, x.shape[1])
    limits = random.uniform(0, 400, x.shape[1])
    times, failed, columns = np.minimum(lives, limits), lives <= limits, {f"x{i}": row for i, row in enumerate(x)}
    job = ours("weibull", times, failed, columns=columns, covariates=dict.fromkeys(columns, "linear"))
    race_survreg("Weibull regression on 200,000 rows by 10 covariates", 3, job, np.vstack((times, failed, x)), 3)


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
    accelerated()
    many_covariates()
    whole_process()
