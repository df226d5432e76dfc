"""The simulation's tables and figure. Each set of parameters has tables of its own, so that each fits a page."""

import math
from collections.abc import Iterator

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Heading, Table, Text
from bathtub.report.sections import Part
from bathtub.report.study.files import part_keys

_CASE = ["n", "censoring", "estimator"]
_HEADERS = {"mse": "MSE", "median_error": "med. error", "edge": "on an edge", "censoring": "cens.", "estimator": "by"}
_SHARES = {"censoring": ".0%", "censored": ".1%", "failed": ".1%", "edge": ".1%", "coverage": ".1%", "missing": ".1%"}


def write(numbers: Numbers) -> Part:
    errors, fits, covers, level = numbers["simulation"], numbers["outcomes"], numbers["coverage"], numbers["level"]
    sentence = " ".join(filter(None, [_best(numbers), _coverage(covers, level), _failures(numbers)]))
    names = ", ".join(f"{label} ({short})" for short, label in numbers["estimators"].items())
    blocks: list[Block] = [
        Heading("Estimators and intervals, by simulation"),
        Text(sentence, "answer"),
        f"Each case has {numbers['replicates']:,} samples, and all estimators see the same ones: {names}. "
        "Censoring is at random. "
        "Every search starts from the truth, and from other points too where the family can have several "
        "peaks. The number after ± is a Monte Carlo standard error; where it is nearly as large as the MSE, a few wild "
        "estimates decide the MSE, and the median error is the better guide.",
        Figure(
            "simulation",
            "The median absolute error of each estimator against the sample size, with one Monte Carlo standard "
            "error either side. A row is a set of parameters.",
            "A panel for each set and parameter, with a line for each estimator and share censored.",
        ),
        *_tables(
            "failures",
            "The share of units that came out censored, and of fits that failed or lie on an edge. A fit fails if no "
            "estimate exists, or a parameter runs to infinity or is undetermined; the other tables leave those out. "
            "A fit on an edge, with a parameter at a limit such as 0, is kept.",
            fits.rename(columns={"setting": "set"}),
            ["set", *_CASE],
            ["censored", "failed", "edge"],
        ),
    ]
    for setting, part in errors.groupby("setting"):
        caption = f"Bias, mean squared error and median absolute error at parameter set {setting}."
        blocks += _tables(f"accuracy_{setting}", caption, part, ["parameter", *_CASE], ["bias", "mse", "median_error"])
        if len(covers):
            caption = (
                f"Coverage and median width of {level:.0%} intervals at parameter set {setting}, where "
                "they exist, and the share of samples in which they are missing."
            )
            keys, results = ["parameter", *_CASE, "interval"], ["coverage", "width", "missing"]
            blocks += _tables(f"coverage_{setting}", caption, covers[covers["setting"] == setting], keys, results)
    return Part(blocks, brief=[sentence])


def _tables(key: str, caption: str, frame: pd.DataFrame, keys: list[str], results: list[str]) -> Iterator[Table]:
    """One table, or as many as it takes for each to fit a page."""
    columns = [*keys, *(name + suffix for name in results for suffix in ("", "_se"))]
    frame = frame[columns]
    formats = dict.fromkeys(results, ".3g") | {f"{name}_se": _SHARES.get(name, ".2g") for name in results} | _SHARES
    headers = _HEADERS | {f"{name}_se": "±" for name in results}
    names = part_keys(key, len(frame))
    height = math.ceil(len(frame) / len(names))
    for page, name in enumerate(names):
        text = f"{caption} Continued." if page else caption
        yield Table(name, text, frame.iloc[page * height : (page + 1) * height], formats, headers, folded=True)


def _best(numbers: Numbers) -> str:
    best = numbers["least_mse"]
    if not best:
        return ""
    label = numbers["estimators"][best["estimator"]].capitalize()
    return f"{label} has the least MSE most often, in {best['wins']} of {best['comparisons']} comparisons."


def _coverage(covers: pd.DataFrame, level: float) -> str:
    if covers.empty or covers["coverage"].isna().all():
        return ""
    kinds = covers.dropna(subset="coverage").groupby("interval", sort=False)["coverage"]
    ranges = [f"{s.min():.0%} to {s.max():.0%} ({'Wald' if kind == 'wald' else kind})" for kind, s in kinds]
    return f"Nominal {level:.0%} intervals cover the truth at rates of {', '.join(ranges)}."


def _failures(numbers: Numbers) -> str:
    fits = numbers["outcomes"]
    worst = fits.loc[fits["failed"].idxmax()]
    if worst["failed"] == 0:
        return "No fit failed."
    label = numbers["estimators"][worst["estimator"]]
    return f"At worst, {worst['failed']:.1%} of fits failed ({label}, n = {worst['n']})."
