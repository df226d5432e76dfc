"""Table 6: the three estimators in simulated samples."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Table, Text
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.show.estimation import NOT_LEAST
from bathtub.papers.sarhan.show.symbols import METHODS, PARAMETERS, symbol

_ERRORS = ("bias", "bias_se", "mse", "mse_se")
_CASE = ["(q, β)", "n"]


def section(numbers: Numbers, audit: Audit) -> tuple[str, list[Block]]:
    """The finding, and the blocks."""
    _check(numbers["spreads"], audit)
    results, outcomes, replicates = numbers["accuracy"], numbers["outcomes"], numbers["replicates"]
    results = results.assign(parameter=results["parameter"].map(symbol))
    failures = outcomes.assign(failed=(outcomes["failed"] * outcomes["replicates"]).round().astype(int))
    largest = results[(results["n"] == results["n"].max()) & (results["parameter"] == "β")]
    bias = (largest["bias"] / largest["truth"]).abs().groupby(largest["method"]).max()
    finding = (
        f"In Sarhan's simulation at n = {results['n'].max()}, least squares as the paper defines it has a bias "
        f"in β of {bias['LS']:.1%} at most, against {bias['ML']:.1%} for maximum likelihood."
    )
    layout = _layout(results)
    return finding, [
        Table(
            "table_6",
            f"The mean squared error and the average of the estimates, over those of {replicates:,} samples "
            "that have one: by maximum likelihood (ML), least squares (LS) and quartiles (QE).",
            layout,
            formats=dict.fromkeys(layout.columns[3:], ".5f"),
        ),
        Text(finding, "answer"),
        "The printed least-squares columns do not settle on the truth as n grows, which a minimum of equation (3.4) "
        f"must. The quartile estimate does keep a bias, of up to {bias['QE']:.1%} in β at the largest n, because "
        "equation (3.1) leaves out the rounding. Matching the survival at the edges of the quartiles' cells "
        f"(QE on cells) leaves {bias['QE on cells']:.1%}. The audit allows each number of ML and QE the 99.9% spread "
        "of a second run.",
        Table(
            "table_6_failures",
            f"How many of the {replicates:,} samples have no estimate: the quartiles are equal, or the sample "
            "has so few distinct values that β runs to infinity.",
            failures.pivot(index=_CASE, columns="method", values="failed")[[*METHODS, "QE on cells"]].reset_index(),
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
            for parameter in PARAMETERS
        ),
    ]


def _layout(results: pd.DataFrame) -> pd.DataFrame:
    named = results.rename(columns={"mse": "MSE", "mean": "average"})
    long = named.assign(column=named["method"] + " " + named["parameter"]).melt(
        [*_CASE, "column"], ["MSE", "average"], "statistic"
    )
    columns = [f"{method} {symbol(parameter)}" for method in METHODS for parameter in PARAMETERS]
    return long.pivot(index=[*_CASE, "statistic"], columns="column", values="value")[columns].reset_index()


def _check(spreads: pd.DataFrame, audit: Audit) -> None:
    for row in spreads.itertuples():
        label = f"beta={row.beta} n={row.n} {row.method} {row.parameter} {row.statistic}"
        if row.method == "LS":
            audit.incomparable("table_6", label, row.value, NOT_LEAST)
            continue
        slips, cause = {}, "Another run of the stated simulation does not give it."
        if row.failed:
            slips = {f"{row.failed} samples have no estimate, and one is enough to spoil an average.": np.nan}
        if row.failed and row.method == "ML":
            cause = (
                f"In {row.failed} samples the likelihood has no maximum, and they are left out here. An average that "
                "keeps them depends on where the optimiser stops."
            )
        audit.check("table_6", label, row.value, spread=(row.low, row.high), slips=slips, cause=cause)
    errors = spreads.query("method == 'LS' and statistic == 'MSE'").sort_values("n")
    falling = errors.groupby(["beta", "parameter"])["value"].is_monotonic_decreasing
    sentence = "The paper finds that the error of least squares does not fall steadily with n. Done as defined, it does"
    audit.conclude("table_6", not falling.all(), f"{sentence} in {falling.sum()} of {len(falling)} cases.")
