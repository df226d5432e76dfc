"""A family against the built-in ones on real data: its rank, and likelihood-ratio tests where models are nested."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from bathtub.assess.ranking import rank
from bathtub.data import Lifetimes
from bathtub.families.catalogue import BUILT_IN, DEFAULT
from bathtub.families.cells import on_cells
from bathtub.families.family import Family
from bathtub.inference.fit import Estimate, fit
from bathtub.inference.nesting import nesting, ratio_test
from bathtub.studies.study import Study

RESAMPLES = 199
# A family that contains another fits every data set at least as well, but for the optimiser's slack.
_SLACK = 0.02


def numbers(study: Study, datasets: Mapping[str, Lifetimes], seed: int) -> dict[str, Any]:
    """`rivals` has an entry for each of the study's data sets, in its order."""
    family = study.family
    built_in = [
        f for name, f in BUILT_IN.items() if name in DEFAULT or (family.support.discrete and f.support.discrete)
    ]
    families = {f.name: f for f in (*built_in, *family.limits, *study.nested, family)}
    data = {name: on_cells(datasets[name].without_columns(), study.cells) for name in study.datasets}
    fits = {name: {key: fit(lifetimes, f) for key, f in families.items()} for name, lifetimes in data.items()}
    pairs = list(_nested_pairs(study, list(families.values()), list(fits.values()))) if fits else []
    rivals = []
    for name, results in fits.items():
        own, ranking = results[family.name], rank(list(results.values()))
        rivals.append(
            {
                "name": name,
                "data": str(own.data),
                "pooled": [*datasets[name].covariates, *filter(None, [datasets[name].mode])],
                "cells": own.data.cells,
                "reason": own.reason,
                "standing": _standing(own, ranking) if own.params else None,
                "estimates": _estimates(own),
                "ranking": ranking,
                "tests": [_test(results[a.name], results[b.name], kind, seed) for a, b, kind in pairs],
            }
        )
    return {"rivals": rivals, "ratio_resamples": RESAMPLES}


def _standing(own: Estimate, ranking: pd.DataFrame) -> dict[str, Any]:
    ahead, best = int((ranking["aic"] < own.aic - 1e-6).sum()), ranking.iloc[0]
    return {"place": ahead + 1, "of": ranking["aic"].count(), "best": best["family"], "behind": own.aic - best["aic"]}


def _estimates(own: Estimate) -> pd.DataFrame:
    if not own.params:
        return pd.DataFrame(columns=["parameter", "estimate", "se", "lower", "upper"])
    table = own.intervals("profile").reset_index()
    table.insert(1, "estimate", own.values)
    table.insert(2, "se", list(own.standard_errors.values()))
    return table


def _nested_pairs(
    study: Study, families: list[Family], fits: list[dict[str, Estimate]]
) -> Iterator[tuple[Family, Family, str]]:
    """The smaller family, the larger, and how the one lies in the other. A pair that is declared but not confirmed
    counts as a boundary, since the bootstrap holds either way."""
    for other in families:
        if len(other.parameters) == len(study.family.parameters):
            continue
        smaller, larger = sorted((other, study.family), key=lambda f: len(f.parameters))
        declared = other in study.nested or smaller in larger.limits
        refuted = any(f[smaller.name].loglik > f[larger.name].loglik + _SLACK for f in fits)
        if (declared or not refuted) and (kind := nesting(smaller, larger) or "declared" * declared):
            yield smaller, larger, kind


def _test(null: Estimate, alternative: Estimate, kind: str, seed: int) -> dict[str, Any]:
    """A likelihood-ratio test, or the `obstacle` to one. `failed` counts the resamples that had no estimate."""
    row: dict[str, Any] = {"null": null.family.name, "against": alternative.family.name, "nesting": kind}
    if not (null.params and alternative.params):
        return row | {"obstacle": "no estimate"}
    if null.loglik > alternative.loglik + _SLACK:
        return row | {"obstacle": "not nested"}
    test = ratio_test(null, alternative, 0 if kind == "interior" and null.interior else RESAMPLES, seed)
    row |= {"obstacle": None, "statistic": test.statistic, "failed": test.failed}
    row["by"] = f"χ²({test.degrees})" if test.simulated is None else "bootstrap"
    for key, share in (("p_value", test.p_value), ("chi2_size", test.chi_square_size())):
        error = np.sqrt(share * (1 - share) / len(test.usable)) if len(test.usable) else np.nan
        row |= {key: share, f"{key}_se": error}
    return row
