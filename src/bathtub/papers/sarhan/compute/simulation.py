"""Table 6: the simulation's results in the paper's parameters, and how far a second run may lie from them."""

from functools import partial

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.inference.simulation import accuracy, in_order, outcomes
from bathtub.inference.simulation.summary import ESTIMATED
from bathtub.papers import Numbers
from bathtub.papers.sarhan.compute.spread import spread
from bathtub.papers.sarhan.methods import METHODS
from bathtub.papers.sarhan.simulate import DESIGN, SIMULATED, TRUTHS
from bathtub.papers.views import DTPBT
from bathtub.randomness import stream

_METHOD = {estimator.name: method for method, estimator in SIMULATED.items()}


def section(simulated: pd.DataFrame, seed: int) -> Numbers:
    rows = in_order(simulated)
    first = rows["position"] == 0
    for column in ("truth", "estimate"):
        rows[column] = np.where(first, *DTPBT.notation.to_paper(rows[column], rows[column]))
    rows["parameter"] = np.where(first, *DTPBT.names)
    return {
        "replicates": DESIGN.replicates,
        "accuracy": _labelled(accuracy(rows)),
        "outcomes": _labelled(outcomes(rows)),
        "spreads": _spreads(rows[rows["estimator"].map(_METHOD).isin(METHODS)], seed),
    }


def _labelled(table: pd.DataFrame) -> pd.DataFrame:
    truths = [str(TRUTHS[setting - 1]) for setting in table["setting"]]
    return table.assign(**{"(q, β)": truths, "method": table["estimator"].map(_METHOD)})


def _spreads(rows: pd.DataFrame, seed: int) -> pd.DataFrame:
    """A row for each entry of the table, over the samples that have an estimate."""
    parts = []
    for (setting, n, name, parameter), group in rows.groupby(["setting", "n", "estimator", "parameter"]):
        statistics = partial(_statistics, group["truth"].iloc[0])
        values = group["estimate"].to_numpy()[group["status"].isin(ESTIMATED)]
        random = stream(seed, "sarhan", setting, n, name, parameter)
        # The paper's least squares is another estimator than ours, so our spread says nothing of its numbers.
        low, high = (
            (np.nan, np.nan) if _METHOD[name] == "LS" else spread(values, DESIGN.replicates, statistics, random).T
        )
        case = {"beta": TRUTHS[setting - 1][1], "n": n, "method": _METHOD[name], "parameter": parameter}
        found = {"statistic": ["MSE", "average"], "value": statistics(values[:, None])[0], "low": low, "high": high}
        parts.append(pd.DataFrame(case | found | {"failed": len(group) - len(values)}))
    return pd.concat(parts)


def _statistics(truth: float, runs: Array) -> Array:
    """From (samples, runs) to the mean squared error and the average of each run."""
    return np.column_stack((((runs - truth) ** 2).mean(axis=0), runs.mean(axis=0)))
