"""The warranty returns to come, and how much they depend on where in its period a return is put."""

from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.data import Lifetimes
from bathtub.data.chart import RETURNS_AT, Chart
from bathtub.decide.fleet import chance_of_failing
from bathtub.decide.warranty import COLUMNS, cohorts, warranty_of
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.fit import fit

_MOST_PAST = 36


def numbers(analysis: Analysis) -> Numbers:
    data, table = analysis.data, analysis.returns
    if table is None:
        return {"returns": pd.DataFrame(columns=COLUMNS)}
    (ages, sizes), limit, chart = cohorts(data), warranty_of(data, analysis.questions.warranty), data.chart
    late = ~data.running & (data.upper > np.ceil(limit))
    about = {
        "length": limit,
        "covered": int(sizes[ages < limit].sum()),
        "complete": bool(len(table) >= limit - ages.min()),
        "period": chart.calendar.unit if chart else "",
        "returns_at": chart.returns_at if chart else "",
        # Units that seem to have outlived the warranty without one failure were not being watched.
        "unwatched": bool(data.oldest > np.ceil(limit) and not late.any()),
    }
    found: dict[str, Any] = {"returns": table, "warranty": about, "returns_by_period": _points(table, chart)}
    if chart:
        found["conventions"] = pd.DataFrame([_weibull(data, chart, at, limit) for at in RETURNS_AT])
    return found


def _points(table: pd.DataFrame, chart: Chart | None) -> pd.DataFrame:
    coming = table[["period", "expected", "lower", "upper"]].rename(columns={"expected": "returns"}).assign(seen=False)
    if chart is None:
        return coming
    counts = chart.returned[-_MOST_PAST:]
    names = [chart.calendar.name(chart.last - back) for back in reversed(range(len(counts)))]
    return pd.concat([pd.DataFrame({"period": names, "returns": counts, "seen": True}), coming], ignore_index=True)


def _weibull(data: Lifetimes, chart: Chart, returns_at: str, limit: float) -> dict[str, Any]:
    """The Weibull under one convention, and the next period's returns under it."""
    lower = np.where(data.running, data.lower, data.upper - (returns_at == "within"))
    found = fit(Lifetimes.between(lower, data.upper, data.count), weibull)
    row = {"returns_at": returns_at, "shape": np.nan, "scale": np.nan, "next": np.nan} | found.params
    if found.params:
        ages, sizes = cohorts(data)
        out = (ages >= 0) & (ages < limit)
        row["next"] = float(sizes[out] @ chance_of_failing(found.distribution.continuous, ages[out], 1.0))
    return row
