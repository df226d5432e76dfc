"""Ranks the families fitted to one data set, and recommends one by a stated rule."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bathtub.arrays import quietly
from bathtub.assess.distances import TESTS, ks_distance
from bathtub.data import Lifetimes
from bathtub.data.coarsening import coarsen
from bathtub.errors import InputError
from bathtub.families.catalogue import DEFAULT, lookup
from bathtub.families.family import Family
from bathtub.inference.fit import Estimate
from bathtub.models.interface import Model
from bathtub.models.population.model import Population
from bathtub.progress import progress

if TYPE_CHECKING:
    import pandas as pd

    from bathtub.assess.goodness import Goodness

FAILURES_PER_PARAMETER = 3
_USUAL = ("exponential", "weibull", "lognormal")
_FINE = 20_000

RULE = (
    f"A family is a candidate if it has an interior maximum, at least {FAILURES_PER_PARAMETER} failures for each "
    "parameter, and a lead over the simplest families that does not come from just a few "
    "units. The candidate with the lowest BIC is recommended, counting failures as the sample size "
    "and an end point as two parameters; but an exponential, Weibull or lognormal within 2 of it is preferred, as "
    "the familiar model."
)


def model_of(data: Lifetimes, family: str | Family, fixed: Mapping[str, float] | None = None) -> Model:
    return Population(lookup(family), data, fixed)


def models(data: Lifetimes, families: Iterable[str | Family] | None = None) -> Iterable[Model]:
    """A model of the data for each family; by default, for each of the built-in continuous ones."""
    if families is None:
        families = DEFAULT
    elif isinstance(families, str | Family):
        families = [families]
    chosen = dict.fromkeys(map(lookup, families))
    if not chosen:
        raise InputError("Name at least one family.")
    return progress([model_of(data, family) for family in chosen], "fitting")


def fit_all(data: Lifetimes, families: Iterable[str | Family] | None = None) -> list[Estimate]:
    return [Estimate.of(model) for model in models(data, families)]


def rank(fits: Sequence[Estimate], goodness: Mapping[str, Goodness] | None = None) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(ranked(fits, goodness))


def ranked(fits: Sequence[Estimate], goodness: Mapping[str, Goodness] | None = None) -> list[dict[str, Any]]:
    """The fits by AIC, with Akaike weights. `caution` says why a family is not a candidate for `recommended`."""
    fits = sorted(fits, key=lambda f: (f.status == "none", round(f.aic, 6) if f.params else 0.0, f.k))
    # A grid this fine moves the K-S distance by less than 0.001.
    data = coarsen(fits[0].data, _FINE)
    cautions = _cautions(fits, data)
    candidates = [f for f, caution in zip(fits, cautions, strict=True) if not caution]
    lowest = min(map(_criterion, candidates), default=0.0)
    usual = [f for f in candidates if f.family.name in _USUAL and _criterion(f) < lowest + 2]
    chosen = min(usual or candidates, key=_criterion, default=None)
    total = sum(math.exp((fits[0].aic - f.aic) / 2) for f in fits if f.params) or math.nan
    rows = []
    for f, caution in zip(fits, cautions, strict=True):
        row = {"family": f.family.name, "k": f.k, "loglik": f.loglik, "aic": f.aic, "aicc": f.aicc, "bic": f.bic}
        row |= {
            "status": f.status,
            "delta_aic": f.aic - fits[0].aic,
            "weight": math.exp((fits[0].aic - f.aic) / 2) / total,
        }
        row["ks"] = ks_distance(data, f.distribution) if f.params else math.nan
        if goodness is not None:
            tests = goodness.get(f.family.name)
            row |= {f"p_{test}": tests.p_values[test] if tests else math.nan for test in TESTS}
        rows.append(row | {"recommended": f is chosen, "caution": caution, "reason": f.reason, "params": f.params})
    return rows


def _criterion(result: Estimate) -> float:
    """BIC on the failures. An end point gains twice as much by chance as a regular parameter, so it pays twice."""
    charged = result.k + int(result.model.irregular.sum())
    return charged * max(math.log(result.data.failures), 2) - 2 * result.loglik


def _cautions(fits: Sequence[Estimate], data: Lifetimes) -> list[str]:
    cautions = [_unfit(f, data) for f in fits]
    simple = [
        f for f, caution in zip(fits, cautions, strict=True) if not caution and f.k <= 2 and not f.family.support.end
    ]
    if not simple:
        return cautions
    reference = simple[0]
    for i, result in enumerate(fits):
        if not cautions[i] and result.aic < reference.aic and _rests_on_few(result, reference):
            cautions[i] = f"Its lead over the {reference.family.label} comes from just a few units."
    return cautions


def _unfit(result: Estimate, data: Lifetimes) -> str:
    if result.status == "none":
        return "It has no estimate."
    distinct = len(np.unique(data.upper[~data.running]))
    if result.k > 1 and (data.failures < FAILURES_PER_PARAMETER * result.k or distinct < result.k + (result.k > 2)):
        return f"Too few failures, or too few distinct ages, for {result.k} parameters."
    return "" if result.interior else "It has no interior maximum."


@quietly
def _rests_on_few(result: Estimate, reference: Estimate) -> bool:
    """Whether, without its most favourable unit for each extra parameter, it gains no more than chance would give."""
    (own, counts), (others, _) = (fit.model.unit_logliks(fit.values, _FINE) for fit in (result, reference))
    gains = np.nan_to_num(own - others, posinf=0.0)
    extra = max(result.k - reference.k, 1)
    best = np.argsort(-gains)[:extra]
    lost = np.repeat(gains[best], np.minimum(counts[best], extra))[:extra].sum()
    return bool(result.loglik - lost - reference.loglik < (result.k - reference.k) / 2)
