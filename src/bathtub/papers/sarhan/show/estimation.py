"""Tables 4 and 5: the three estimators on the two data sets, their bootstrap, and their distance from the data."""

import pandas as pd

from bathtub.exhibits import Block, Table, Tex
from bathtub.exhibits.numbers import p_value
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.show.symbols import METHODS, PARAMETERS, symbol

NOT_LEAST = (
    "The paper's least squares does not minimise its equation (3.4). It seems to fit r(x) = q S(x) in place of S(x), "
    "at the distinct records."
)


def section(numbers: Numbers, audit: Audit) -> list[Block]:
    points, bootstrap, ks = numbers["estimates"], numbers["bootstrap"], numbers["distances"]
    slipped = numbers["slipped least squares"]
    _check_estimates(points, slipped, audit)
    _check_bootstrap(bootstrap, audit)
    _check_distances(ks, audit)
    resamples, statistics = numbers["resamples"], list(bootstrap["statistic"].unique())
    summaries = [
        (name, method, symbol(parameter), *rows["value"])
        for (name, method, parameter), rows in bootstrap.groupby(["data", "method", "parameter"], sort=False)
    ]
    wide = pd.DataFrame({"data": ks["data"].unique()})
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
            f"The three estimates, and how many of {resamples:,} resamples had none.",
            points,
            formats={"q": ".5f", "beta": ".5f"},
            headers={"beta": "β", "squares": "sum of squares", "squares_printed": "at the printed estimates"},
        ),
        "Two slips together come near the printed LS estimates: fitting r(x) = q S(x) in place of S(x), and summing "
        f"over the distinct records with the first repeated at Ŝ = 1. That gives {_beside(slipped, audit)}. Near is "
        "not equal, so the paper's estimator remains unknown, and every number from it counts as differing.",
        Table(
            "table_4",
            f"The mean and median of {resamples:,} bootstrap estimates, and the 95% normal (BNCI), pivotal (BPTCI) "
            "and percentile (BPCI) intervals.",
            pd.DataFrame(summaries, columns=["data", "method", "parameter", *statistics]),
            formats=dict.fromkeys(statistics, ".4f"),
            headers={"parameter": ""} | {c: c.split()[0] if "lower" in c else "to" for c in statistics[2:]},
        ),
        "The paper does not give its number of resamples. The audit takes it to be "
        f"{numbers['assumed resamples']:,}, and asks whether a "
        "number of ML or QE lies within the 99.9% spread of such a run. Normal and pivotal intervals can pass q = 1, "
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
            ks[["data", "method", "at_points", "supremum"]],
            formats={"at_points": ".4f", "supremum": ".4f"},
            headers={"at_points": "at the observed values", "supremum": "over all ages"},
        ),
    ]


def _beside(slipped: Numbers, audit: Audit) -> str:
    parts = []
    for name, found in slipped.items():
        stated = ", ".join(audit.printed.texts["section_5", f"{name} LS {parameter}"] for parameter in PARAMETERS)
        parts.append(f"({found['q']:.4f}, {found['beta']:.4f}) for the printed ({stated})")
    return ", and ".join(parts)


def _check_estimates(points: pd.DataFrame, slipped: Numbers, audit: Audit) -> None:
    """Those by maximum likelihood are in Table 2."""
    for row in points[points["method"] != "ML"].to_dict("records"):
        for parameter in PARAMETERS:
            label = f"{row['data']} {row['method']} {parameter}"
            if row["method"] == "LS":
                tried = (
                    f"That gives {slipped[row['data']][parameter]:.4f}. The sum of squares (3.4) is "
                    f"{row['squares']:.4f} here, and {row['squares_printed']:.4f} at the printed estimates."
                )
                audit.check("section_5", label, row[parameter], cause=NOT_LEAST, tried=tried)
            else:
                audit.check("section_5", label, row[parameter])


def _check_bootstrap(bootstrap: pd.DataFrame, audit: Audit) -> None:
    for row in bootstrap.itertuples():
        label = f"{row.data} {row.method} {row.parameter} {row.statistic}"
        if row.method == "LS":
            audit.incomparable("table_4", label, row.value, NOT_LEAST)
        else:
            cause = "Resampling the units, as section 4.3 says, does not give it."
            audit.check("table_4", label, row.value, spread=(row.low, row.high), cause=cause)


def _check_distances(distances: pd.DataFrame, audit: Audit) -> None:
    slip = "The distance is taken at the observed values only."
    for row in distances.itertuples():
        prefix = f"{row.data} {row.method}"
        if row.method == "LS":
            audit.incomparable("table_5", f"{prefix} K-S", row.supremum, NOT_LEAST)
            audit.incomparable("table_5", f"{prefix} p", row.p_supremum, NOT_LEAST)
        else:
            audit.check("table_5", f"{prefix} K-S", row.supremum, slips={slip: row.at_points})
            slips = {slip: row.p, "The p-value is that of the rounded distance.": row.p_at_rounded}
            audit.check("table_5", f"{prefix} p", row.p_supremum, slips=slips)
    p = distances.set_index(["data", "method"])["p"]["Aarset", "LS"]
    sentence = f"The paper rejects the least-squares fit to Aarset's data. Done as defined, it has {p_value(p)}."
    audit.conclude("table_5", p < 0.05, sentence)
