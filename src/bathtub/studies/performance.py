"""The simulation's tables and figure. Each set of parameters has tables of its own, so that each fits a page."""

from collections.abc import Iterator

import pandas as pd

from bathtub.exhibits import Block, Figure, Table, Text
from bathtub.inference.estimators import ESTIMATORS
from bathtub.inference.simulation import accuracy, coverage, outcomes
from bathtub.plots.simulation import error_curves
from bathtub.studies.study import Study

_MOST_ROWS = 48
_CASE = ["n", "censoring", "estimator"]
_HEADERS = {"mse": "MSE", "median_error": "med. error", "edge": "on an edge", "censoring": "cens.", "estimator": "by"}
_SHARES = {"censoring": ".0%", "censored": ".1%", "failed": ".1%", "edge": ".1%", "coverage": ".1%", "missing": ".1%"}
_SHORT = {"ml": "ML", "least_squares": "LS", "quantiles": "QM", "spacings": "MPS"}


def section(study: Study, simulated: pd.DataFrame) -> tuple[str, list[Block]]:
    """A sentence on the results, and the blocks."""
    errors, fits, covers = (_ordered(study, summary(simulated)) for summary in (accuracy, outcomes, coverage))
    sentence = " ".join(filter(None, [_best(errors), _coverage(covers, study.design.level), _failures(fits)]))
    names = ", ".join(f"{ESTIMATORS[name].label} ({_SHORT[name]})" for name in study.estimators)
    blocks: list[Block] = [
        Text(sentence, "answer"),
        f"Each case has {study.replicates:,} samples, and all estimators see the same ones: {names}. Censoring is at "
        "random. Every search starts from the truth, and from other points too where the family can have several "
        "peaks. The number after ± is a Monte Carlo standard error; where it is nearly as large as the MSE, a few wild "
        "estimates decide the MSE, and the median error is the better guide.",
        Figure(
            "simulation",
            "The median absolute error of each estimator against the sample size, with one Monte Carlo standard "
            "error either side. A row is a set of parameters.",
            "A panel for each set and parameter, with a line for each estimator and share censored.",
            error_curves(errors.assign(estimator=errors["estimator"].map(_SHORT))),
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
                f"Coverage and median width of {study.design.level:.0%} intervals at parameter set {setting}, where "
                "they exist, and the share of samples in which they are missing."
            )
            keys, results = ["parameter", *_CASE, "interval"], ["coverage", "width", "missing"]
            blocks += _tables(f"coverage_{setting}", caption, covers[covers["setting"] == setting], keys, results)
    return sentence, blocks


def _ordered(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    """With parameters and estimators in the study's order."""
    places = {"parameter": study.family.names, "estimator": study.estimators}
    keys = [key for key in ("setting", "parameter", *_CASE) if key in table]
    return table.sort_values(keys, key=lambda c: c.map(places[c.name].index) if c.name in places else c, kind="stable")


def _tables(key: str, caption: str, frame: pd.DataFrame, keys: list[str], results: list[str]) -> Iterator[Table]:
    """One table, or as many as it takes for each to fit a page."""
    columns = [*keys, *(name + suffix for name in results for suffix in ("", "_se"))]
    frame = frame[columns].assign(estimator=frame["estimator"].map(_SHORT))
    formats = dict.fromkeys(results, ".3g") | {f"{name}_se": _SHARES.get(name, ".2g") for name in results} | _SHARES
    headers = _HEADERS | {f"{name}_se": "±" for name in results}
    height = -(-len(frame) // -(-len(frame) // _MOST_ROWS))
    for page, top in enumerate(range(0, len(frame), height), 1):
        name, text = (key, caption) if page == 1 else (f"{key}_part{page}", f"{caption} Continued.")
        yield Table(name, text, frame.iloc[top : top + height], formats, headers, folded=True)


def _best(errors: pd.DataFrame) -> str:
    table = errors.pivot(index=["setting", "n", "censoring", "parameter"], columns="estimator", values="mse")
    wins = table.dropna(how="all").idxmin(axis=1).value_counts().sort_index()
    if table.shape[1] < 2 or wins.empty:
        return ""
    return (
        f"{ESTIMATORS[wins.idxmax()].label.capitalize()} has the least MSE most often, in {wins.max()} of "
        f"{wins.sum()} comparisons."
    )


def _coverage(covers: pd.DataFrame, level: float) -> str:
    if covers.empty or covers["coverage"].isna().all():
        return ""
    kinds = covers.dropna(subset="coverage").groupby("interval", sort=False)["coverage"]
    ranges = [f"{s.min():.0%} to {s.max():.0%} ({'Wald' if kind == 'wald' else kind})" for kind, s in kinds]
    return f"Nominal {level:.0%} intervals cover the truth at rates of {', '.join(ranges)}."


def _failures(fits: pd.DataFrame) -> str:
    worst = fits.loc[fits["failed"].idxmax()]
    if worst["failed"] == 0:
        return "No fit failed."
    return f"At worst, {worst['failed']:.1%} of fits failed ({ESTIMATORS[worst['estimator']].label}, n = {worst['n']})."
