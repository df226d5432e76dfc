"""Tables 4 and 5: the three estimators on the two data sets, their bootstrap, and their distance from the data."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.assess.distances import ks_distance
from bathtub.assess.kolmogorov import kolmogorov_p_value
from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.exhibits import Block, Table, Tex
from bathtub.inference.bootstrap import bootstrap_bounds
from bathtub.inference.estimators import bootstrap
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.spread import spread
from bathtub.papers.sarhan.symbols import CHEN, METHODS, in_paper, symbol
from bathtub.papers.views import DTPBT
from bathtub.randomness import stream

RESAMPLES = 4000
# The paper does not say how many resamples it drew. Its simulation has this many samples.
_ASSUMED = 1000
_KINDS = {"normal": "BNCI", "pivotal": "BPTCI", "percentile": "BPCI"}
_COLUMNS = ["mean", "median", *(f"{name} {side}" for name in _KINDS.values() for side in ("lower", "upper"))]
NOT_LEAST = "The paper's least-squares estimates do not minimise its equation (3.4), and this number inherits that."


def section(times: Mapping[str, Array], audit: Audit, seed: int) -> list[Block]:
    points, summaries, distances = [], [], []
    for name, ages in times.items():
        data = Lifetimes(ages, cells="ceil")
        for method in ("QE", "LS", "ML"):
            estimate, values = _bootstrap(data, method, seed)
            kept = values[~np.isnan(values).any(axis=1)]
            case = {"data": name, "method": method}
            points.append(case | _point(name, method, data, estimate, audit) | {"failed": len(values) - len(kept)})
            summaries += [case | row for row in _summaries(name, method, estimate, kept, audit, seed)]
            distances.append(case | _distances(name, method, data, estimate, audit))
    ks = pd.DataFrame(distances)
    wide = pd.DataFrame({"data": list(times)})
    for method in METHODS:
        wide[[f"{method} K-S", f"{method} p"]] = ks.loc[ks["method"] == method, ["at_points", "p"]].to_numpy()
    return [
        Tex(
            r"The quartile estimate (QE) solves equation (3.1) at Hazen's sample quartiles. Least squares (LS) "
            r"minimises equation (3.4), with $\hat S(x)$ the share of records above $x$. The table gives that sum "
            "of squares at our estimates and at the printed ones: no estimate can have a smaller one than LS."
        ),
        Table(
            "estimates",
            f"The three estimates, and how many of {RESAMPLES:,} resamples had none.",
            pd.DataFrame(points),
            formats={"q": ".5f", "beta": ".5f"},
            headers={"beta": "β", "squares": "sum of squares", "squares_printed": "at the printed estimates"},
        ),
        Table(
            "table_4",
            f"The mean and median of {RESAMPLES:,} bootstrap estimates, and the 95% normal (BNCI), pivotal (BPTCI) "
            "and percentile (BPCI) intervals.",
            pd.DataFrame(summaries),
            formats=dict.fromkeys(_COLUMNS, ".4f"),
            headers={"parameter": ""} | {c: c.split()[0] if "lower" in c else "to" for c in _COLUMNS[2:]},
        ),
        f"The paper does not give its number of resamples. The audit takes it to be {_ASSUMED:,}, and asks whether a "
        "printed number lies within the 99.9% spread of such a run. Normal and pivotal intervals can pass q = 1, "
        "where no distribution exists; a percentile interval cannot.",
        Table(
            "table_5",
            "The Kolmogorov–Smirnov distance at the observed values, and its p-value under Kolmogorov's law.",
            wide,
            formats=dict.fromkeys(wide.columns[1:], ".4f"),
        ),
        "The paper measures the distance only at observed values, but the gap can be greatest just before one. Its "
        "p-values are those for a continuous law that is fixed in advance, so they are only a rough guide for a "
        "discrete one that was fitted to the same data.",
        Table(
            "table_5_supremum",
            "The distance at the observed values, beside the greatest distance over all whole numbers.",
            ks.drop(columns="p"),
            formats={"at_points": ".4f", "supremum": ".4f"},
            headers={"at_points": "at the observed values", "supremum": "over all ages"},
        ),
    ]


def _bootstrap(data: Lifetimes, method: str, seed: int) -> tuple[Array, Array]:
    try:
        result = bootstrap(data, CHEN, METHODS[method], RESAMPLES, seed)
    except InputError:
        return np.full(2, np.nan), np.full((RESAMPLES, 2), np.nan)
    return in_paper(result.estimate), in_paper(result.values)


def _gaps(data: Lifetimes, estimate: Any) -> Array:
    """The empirical less the fitted survival, at each distinct record."""
    law = DTPBT.distribution("ceil", q=estimate[0], beta=estimate[1])
    return 1 - data.count.cumsum() / data.n - law.sf(data.upper)


def _point(name: str, method: str, data: Lifetimes, estimate: Array, audit: Audit) -> dict[str, float]:
    item, prefix = ("table_2", f"{name} DTPBT") if method == "ML" else ("section_5", f"{name} {method}")
    printed = [audit.printed(item, f"{prefix} {p}") for p in DTPBT.names]
    here, there = (float(data.count @ _gaps(data, values) ** 2) for values in (estimate, printed))
    if method != "ML":
        tried = f"The sum of squares (3.4) is {here:.4f} here, and {there:.4f} at the printed estimates."
        for parameter, value in zip(DTPBT.names, estimate, strict=True):
            audit.check(item, f"{prefix} {parameter}", value, tried=tried if method == "LS" else "")
    return {"q": estimate[0], "beta": estimate[1], "squares": here, "squares_printed": there}


def _summaries(name: str, method: str, estimate: Array, values: Array, audit: Audit, seed: int) -> list[dict[str, Any]]:
    def statistics(runs: Array, centre: float) -> Array:
        centres = np.full(runs.shape[1], centre)
        bounds = [bootstrap_bounds(centres, runs, kind, 0.95) for kind in _KINDS]
        return np.column_stack((runs.mean(axis=0), np.median(runs, axis=0), *bounds))

    rows = []
    for parameter, centre, column in zip(DTPBT.names, estimate, values.T, strict=True):
        found, ranges = np.full(len(_COLUMNS), np.nan), np.full((len(_COLUMNS), 2), np.nan)
        if len(column):
            found = statistics(column[:, None], centre)[0]
            random = stream(seed, "sarhan", name, method, parameter)
            ranges = spread(column, _ASSUMED, lambda runs, c=centre: statistics(runs, c), random)  # type: ignore[misc]
        for label, value, (low, high) in zip(_COLUMNS, found, ranges, strict=True):
            tried = NOT_LEAST if method == "LS" else "Resampling the units, as section 4.3 says, does not give it."
            audit.check("table_4", f"{name} {method} {parameter} {label}", value, spread=(low, high), tried=tried)
        rows.append({"parameter": symbol(parameter), **dict(zip(_COLUMNS, found, strict=True))})
    return rows


def _distances(name: str, method: str, data: Lifetimes, estimate: Array, audit: Audit) -> dict[str, float]:
    at_points = float(np.abs(_gaps(data, estimate)).max())
    supremum = ks_distance(data, DTPBT.distribution("ceil", q=estimate[0], beta=estimate[1]))
    p_value = kolmogorov_p_value(at_points, data.n)
    slip, tried = "The distance is taken at the observed values only.", NOT_LEAST if method == "LS" else ""
    audit.check("table_5", f"{name} {method} K-S", supremum, slips={slip: at_points}, tried=tried)
    exact = kolmogorov_p_value(supremum, data.n)
    audit.check("table_5", f"{name} {method} p", exact, slips={slip: p_value}, tried=tried)
    return {"at_points": at_points, "p": p_value, "supremum": supremum}
