"""A simulation's results, each beside its Monte Carlo standard error (Morris, White and Crowther 2019)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly

CASE = ["setting", "n", "censoring", "estimator"]
ESTIMATED = ("ok", "edge")


def in_order(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of all shards, in an order that does not depend on how many there were."""
    return rows.sort_values([*CASE, "position", "replicate"], ignore_index=True)


def outcomes(rows: pd.DataFrame) -> pd.DataFrame:
    """For each case: the share of units censored, and of samples whose fit `failed` or lies on an `edge`."""
    records = []
    for case, group in in_order(rows[rows["position"] == 0]).groupby(CASE):
        status = group["status"]
        record = dict(zip(CASE, case, strict=True)) | {"replicates": len(group)}
        record |= _mean("censored", group["censored"].to_numpy())
        records.append(record | _mean("failed", ~status.isin(ESTIMATED)) | _mean("edge", status == "edge"))
    return pd.DataFrame(records)


@quietly
def accuracy(rows: pd.DataFrame) -> pd.DataFrame:
    """For each case and parameter: the mean, bias, MSE and median absolute error of the estimates that exist."""
    records = []
    for (*case, _, parameter), group in in_order(rows).groupby([*CASE, "position", "parameter"]):
        truth = group["truth"].iloc[0]
        error = group["estimate"].to_numpy()[group["status"].isin(ESTIMATED)] - truth
        record = dict(zip(CASE, case, strict=True)) | {"parameter": parameter, "truth": truth, "estimates": len(error)}
        record |= _mean("bias", error) | _mean("mse", error**2) | _median("median_error", np.abs(error))
        records.append(record | {"mean": truth + record["bias"]})
    return pd.DataFrame(records)


@quietly
def coverage(rows: pd.DataFrame) -> pd.DataFrame:
    """For each case, parameter and kind of interval: its coverage and median width where it exists, and the share
    of samples where it is `missing`. The median is taken because a profile interval may be endless."""
    kinds = [name.removesuffix("_lower") for name in rows.columns if name.endswith("_lower")]
    records = []
    for (*case, _, parameter), group in in_order(rows).groupby([*CASE, "position", "parameter"]):
        for kind in kinds:
            if kind in ("wald", "profile") and case[-1] != "ml":
                continue
            lower, upper, truth = (group[name].to_numpy() for name in (f"{kind}_lower", f"{kind}_upper", "truth"))
            exists = ~np.isnan(upper - lower)
            record = dict(zip(CASE, case, strict=True)) | {"parameter": parameter, "interval": kind}
            record |= _mean("coverage", ((lower <= truth) & (truth <= upper))[exists])
            records.append(record | _median("width", (upper - lower)[exists]) | _mean("missing", ~exists))
    return pd.DataFrame(records)


def _mean(name: str, values: Array) -> dict[str, float]:
    values = np.asarray(values, dtype=float)
    error = values.std(ddof=1) / np.sqrt(len(values)) if len(values) > 1 else np.nan
    return {name: values.mean() if len(values) else np.nan, f"{name}_se": error}


def _median(name: str, values: Array) -> dict[str, float]:
    """The error is from the order statistics two binomial standard deviations either side (McKean and Schrader)."""
    if len(values) < 4:
        return {name: np.median(values) if len(values) else np.nan, f"{name}_se": np.nan}
    low, high = np.quantile(values, 0.5 + np.array([-1, 1]) / np.sqrt(len(values)), method="nearest")
    return {name: np.median(values), f"{name}_se": (high - low) / 4}
