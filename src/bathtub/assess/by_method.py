"""A data set's families by another method than maximum likelihood, beside their likeliest values."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bathtub.assess.ranking import ranked
from bathtub.errors import InputError
from bathtub.families.catalogue import DEFAULT, lookup
from bathtub.families.discrete.polynomial_rate import PolynomialRate
from bathtub.families.family import Family
from bathtub.inference.estimators import estimator, fit_by
from bathtub.inference.estimators.polynomial_moments import top_coefficient
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import as_frame

COLUMNS = ["family", "parameters", "parameter", "estimate", "lower", "upper", "likeliest"]
# Where no family was named, the method is applied to this many.
MOST_UNNAMED = 3


def check_method(method: str, families: Iterable[str | Family]) -> None:
    """Refuses a method that suits none of the families."""
    chosen = estimator(method)
    if not any(chosen.scope.suits(lookup(family)) for family in families):
        raise InputError(f"The method {method} is for {chosen.scope.families}. Name one: --family, or `families`.")


def subjects(fits: Sequence[Estimate], method: str) -> list[Estimate]:
    """Every family that was named. Of the usual list, the best that the method suits, the recommended one first."""
    by_name = {fit.family.name: fit for fit in fits}
    if not by_name.keys() >= set(DEFAULT):
        return list(fits)
    rows = sorted(ranked(fits), key=lambda row: (not row["recommended"], bool(row["caution"])))
    in_order = [by_name[row["family"]] for row in rows]
    return [fit for fit in in_order if estimator(method).scope.suits(fit.family)][:MOST_UNNAMED]


def by_method(
    fits: Sequence[Estimate], method: str, resamples: int, seed: int
) -> list[tuple[Estimate, dict[str, Any]]]:
    """For each of the `subjects`, its fit by the method and a record of that.

    The record's `estimates` has the COLUMNS, where `parameters` is "own" or "paper". `failed` counts the resamples
    without an estimate, and is None where the intervals are by the delta method.
    """
    results = []
    for likeliest in subjects(fits, method):
        fit = fit_by(likeliest.model, method)
        record: dict[str, Any] = {"family": fit.family.name, "status": fit.status, "reason": fit.reason}
        record |= {"loglik": fit.loglik, "shortfall": likeliest.loglik - fit.loglik}
        record |= {"failed": None, "estimates": pd.DataFrame(columns=COLUMNS), "top_coefficient": None}
        if fit.params:
            record |= _with_intervals(fit, likeliest, resamples, seed)
            if method == "moments" and isinstance(fit.family, PolynomialRate) and fit.family.degree > 1:
                record["top_coefficient"] = vars(top_coefficient(fit.data, fit.family))
        results.append((fit, record))
    return results


def _with_intervals(fit: Estimate, likeliest: Estimate, resamples: int, seed: int) -> dict[str, Any]:
    notation, failed = fit.family.notation, None
    if fit.method == "moments":
        own, paper = fit.intervals(), fit.in_paper()[["lower", "upper"]]
    else:
        resampled = fit.bootstrap(resamples, seed)
        failed, usable = resampled.failed, resampled.failed < resamples
        own = resampled.intervals() if usable else as_frame(fit.model.names, np.full((len(fit.values), 2), np.nan))
        paper = resampled.in_paper().intervals() if usable and notation else None
    best = likeliest.values if likeliest.params else np.full(len(fit.values), np.nan)
    parts = [own.assign(parameters="own", estimate=fit.values, likeliest=best)]
    if notation and paper is not None:
        parts.append(
            paper.assign(parameters="paper", estimate=notation.values(fit.values), likeliest=notation.values(best))
        )
    return {"failed": failed, "estimates": pd.concat(parts).reset_index().assign(family=fit.family.name)[COLUMNS]}
