"""Table 6: one configuration of the general simulation, shown in the paper's parameters."""

from pathlib import Path

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.blocks import WHOLE, Shard
from bathtub.exhibits import Block, Table, Text
from bathtub.inference.estimators import ESTIMATORS
from bathtub.inference.simulation import Design, accuracy, in_order, outcomes, replicate
from bathtub.inference.simulation.summary import ESTIMATED
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.estimation import NOT_LEAST
from bathtub.papers.sarhan.spread import spread
from bathtub.papers.sarhan.symbols import CHEN, METHODS, symbol
from bathtub.papers.views import DTPBT
from bathtub.randomness import stream

TRUTHS = ((0.9, 0.2), (0.9, 0.7), (0.9, 1.1))
_ALL = METHODS | {"QE on cells": ESTIMATORS["quantiles"]}
DESIGN = Design(
    CHEN,
    parameters=[DTPBT.from_paper(*truth) for truth in TRUTHS],
    sample_sizes=(10, 40, 100, 145),
    estimators=list(_ALL.values()),
    replicates=1000,
    cells="ceil",
)
_METHOD = {estimator.name: method for method, estimator in _ALL.items()}
_ERRORS = ("bias", "bias_se", "mse", "mse_se")
_CASE = ["(q, β)", "n"]


def simulate(folder: Path, seed: int, shard: Shard = WHOLE) -> pd.DataFrame:
    """The study draws its own samples, so it reads nothing from the folder."""
    return replicate(DESIGN, seed, shard)


def section(simulated: pd.DataFrame, audit: Audit, seed: int) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    rows = in_order(simulated)
    first = rows["position"] == 0
    for column in ("truth", "estimate"):
        rows[column] = np.where(first, *DTPBT.to_paper(rows[column], rows[column]))
    rows["parameter"] = np.where(first, *DTPBT.names)
    _audit(rows[rows["estimator"] != "quantiles"], audit, seed)
    results, failures = _labelled(accuracy(rows)), _labelled(outcomes(rows))
    results["parameter"] = results["parameter"].map(symbol)
    failures["failed"] = (failures["failed"] * failures["replicates"]).round().astype(int)
    largest = results[(results["n"] == max(DESIGN.sample_sizes)) & (results["parameter"] == "β")]
    bias = (largest["bias"] / largest["truth"]).abs().groupby(largest["method"]).max()
    finding = (
        f"In Sarhan's simulation at n = {max(DESIGN.sample_sizes)}, least squares as the paper defines it has a bias "
        f"in β of {bias['LS']:.1%} at most, against {bias['ML']:.1%} for maximum likelihood."
    )
    layout = _layout(results)
    return finding, [
        Table(
            "table_6",
            f"The mean squared error and the average of the estimates, over those of {DESIGN.replicates:,} samples "
            "that have one: by maximum likelihood (ML), least squares (LS) and quartiles (QE).",
            layout,
            formats=dict.fromkeys(layout.columns[3:], ".5f"),
        ),
        Text(finding, "answer"),
        "The printed least-squares columns do not settle on the truth as n grows, which a minimum of equation (3.4) "
        f"must. The quartile estimate does keep a bias, of up to {bias['QE']:.1%} in β at the largest n, because "
        "equation (3.1) leaves out the rounding. Matching the survival at the edges of the quartiles' cells "
        f"(QE on cells) leaves {bias['QE on cells']:.1%}. The audit allows each printed number the 99.9% spread of "
        "a second run.",
        Table(
            "table_6_failures",
            f"How many of the {DESIGN.replicates:,} samples have no estimate: the quartiles are equal, or the sample "
            "has so few distinct values that β runs to infinity.",
            failures.pivot(index=_CASE, columns="method", values="failed")[list(_ALL)].reset_index(),
        ),
        *(
            Table(
                f"table_6_errors_{parameter}",
                f"The bias and mean squared error in {symbol(parameter)}, each with its Monte Carlo standard error.",
                results.loc[results["parameter"] == symbol(parameter), [*_CASE, "method", *_ERRORS]],
                formats=dict.fromkeys(_ERRORS, ".5f"),
                headers={"bias_se": "±", "mse": "MSE", "mse_se": "±"},
                folded=True,
            )
            for parameter in DTPBT.names
        ),
    ]


def _labelled(table: pd.DataFrame) -> pd.DataFrame:
    truths = [str(TRUTHS[setting - 1]) for setting in table["setting"]]
    return table.assign(**{_CASE[0]: truths, "method": table["estimator"].map(_METHOD)})


def _layout(results: pd.DataFrame) -> pd.DataFrame:
    named = results.rename(columns={"mse": "MSE", "mean": "average"})
    long = named.assign(column=named["method"] + " " + named["parameter"]).melt(
        [*_CASE, "column"], ["MSE", "average"], "statistic"
    )
    columns = [f"{method} {symbol(parameter)}" for method in METHODS for parameter in DTPBT.names]
    return long.pivot(index=[*_CASE, "statistic"], columns="column", values="value")[columns].reset_index()


def _audit(rows: pd.DataFrame, audit: Audit, seed: int) -> None:
    for (setting, n, name, parameter), group in rows.groupby(["setting", "n", "estimator", "parameter"]):
        truth, method = group["truth"].iloc[0], _METHOD[name]

        def statistics(runs: Array, truth: float = truth) -> Array:
            return np.column_stack((((runs - truth) ** 2).mean(axis=0), runs.mean(axis=0)))

        values = group["estimate"].to_numpy()[group["status"].isin(ESTIMATED)]
        failed = len(group) - len(values)
        ranges = spread(values, DESIGN.replicates, statistics, stream(seed, "sarhan", setting, n, name, parameter))
        slips = {f"{failed} samples have no estimate, and one is enough to spoil an average.": np.nan} if failed else {}
        tried = NOT_LEAST if method == "LS" else ""
        if failed and method == "ML":
            tried = (
                f"In {failed} samples the likelihood has no maximum, and they are left out here. An average that "
                "keeps them depends on where the optimiser stops."
            )
        for label, value, (low, high) in zip(("MSE", "average"), statistics(values[:, None])[0], ranges, strict=True):
            where = f"beta={TRUTHS[setting - 1][1]} n={n} {method} {parameter} {label}"
            audit.check("table_6", where, value, spread=(low, high), slips=slips, tried=tried)
