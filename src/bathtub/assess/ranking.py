"""Ranks the families fitted to one data set, and recommends one by a stated rule."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bathtub.arrays import quietly
from bathtub.assess.distances import TESTS, ks_distance
from bathtub.assess.residuals import residual_distance
from bathtub.data import Lifetimes, Repairs
from bathtub.data.coarsening import coarsen
from bathtub.errors import InputError
from bathtub.families.catalogue import lookup, usual_families
from bathtub.families.family import Family
from bathtub.inference.fit import Estimate
from bathtub.models.interface import Model
from bathtub.models.of_lifetimes import lifetime_model
from bathtub.models.repairs.model import repair_models, repaired
from bathtub.models.repairs.rules import Repair, check_repair
from bathtub.progress import progress

if TYPE_CHECKING:
    import pandas as pd

    from bathtub.assess.goodness import Goodness

# Some families, one, or None for the usual ones.
Families = Iterable[str | Family] | str | Family | None

FAILURES_PER_PARAMETER = 3
# Fewer failures than this cannot tell the usual families apart. A Weibull shape of 1.5 passes for a constant hazard
# more often than not.
FEW_FAILURES = 10
# A model whose criterion is this far above the best has no support, and one this near is as good (Burnham and
# Anderson, 2002).
SUPPORTED, CLOSE = 10.0, 2.0
# More single families than this do not fit side by side on a page.
MOST_LEADERS = 3
# Half the 95% point of χ² on one degree of freedom.
_SIGNIFICANT_GAIN = 1.92
_USUAL = ("exponential", "weibull", "lognormal")
# A grid this fine moves the K-S distance by less than 0.001.
_FINE = 20_000

RULE = (
    "A family is a candidate if it has an interior maximum and, with three parameters or more, at least "
    f"{FAILURES_PER_PARAMETER} failures for each and a lead over the simplest families that does not come from just a "
    f"few units. The exponential needs {FEW_FAILURES} failures, and a Weibull that does not refute "
    "it. The candidate with the lowest BIC is recommended, counting failures as the sample size and an end point as "
    f"two parameters; but an exponential, Weibull or lognormal within {CLOSE:g} of it is preferred, as the familiar "
    f"model, and with under {FEW_FAILURES} failures the Weibull first. A family that a test of fit "
    "rejects is never recommended; as there are three tests, that takes p ≤ 0.05 / 3."
)


def model_of(
    data: Lifetimes | Repairs,
    family: str | Family,
    fixed: Mapping[str, float] | None = None,
    acts_on: Any = None,
    repair: str | None = None,
) -> Model:
    check_repair(isinstance(data, Repairs), repair, acts_on)
    if isinstance(data, Repairs):
        return repaired(lookup(family), data, repair or ("perfect" if data.parts else "minimal"), fixed)
    return lifetime_model(lookup(family), data, fixed, acts_on)


def models(
    data: Lifetimes | Repairs,
    families: Families = None,
    fixed: Mapping[str, float] | None = None,
    acts_on: Any = None,
    repair: Repair = None,
) -> Iterable[Model]:
    """A model of the data for each family, and for a log each kind of repair; by default, for the usual families."""
    if families is None:
        families = usual_families(isinstance(data, Repairs))
    elif isinstance(families, str | Family):
        families = [families]
    chosen = list(dict.fromkeys(map(lookup, families)))
    if not chosen:
        raise InputError("Name at least one family.")
    check_fixed(chosen, fixed, isinstance(data, Repairs))
    check_repair(isinstance(data, Repairs), repair, acts_on)
    if isinstance(data, Repairs):
        return progress(repair_models(data, chosen, repair, fixed), "fitting")
    found = [model_of(data, family, fixed, acts_on) for family in chosen]
    if all(model.refusal for model in found):
        raise InputError(next((model for model in found if model.name == "weibull"), found[0]).refusal)
    return progress(found, "fitting")


def check_fixed(families: Sequence[Family], fixed: Mapping[str, float] | None, is_log: bool = False) -> None:
    """A name such as `shape` means different things in different families, so the user must say which are meant."""
    if fixed and set(usual_families(is_log)) <= {family.name for family in families}:
        raise InputError("To fix a parameter, name the family that it belongs to: --family, or `families`.")


def fit_all(
    data: Lifetimes | Repairs,
    families: Families = None,
    fixed: Mapping[str, float] | None = None,
    acts_on: Any = None,
    repair: Repair = None,
) -> list[Estimate]:
    return [Estimate.of(model) for model in models(data, families, fixed, acts_on, repair)]


def rank(fits: Sequence[Estimate], goodness: Mapping[str, Goodness] | None = None) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(ranked(fits, goodness))


def ranked(fits: Sequence[Estimate], goodness: Mapping[str, Goodness] | None = None) -> list[dict[str, Any]]:
    """The fits by AIC, with Akaike weights. `caution` says why a family is not a candidate for `recommended`."""
    fits = sorted(fits, key=lambda f: (f.status == "none", round(f.aic, 6) if f.params else 0.0, f.k))
    reasons = cautions(fits)
    chosen = _recommended([f for f, caution in zip(fits, reasons, strict=True) if not caution], goodness or {})
    total = sum(math.exp((fits[0].aic - f.aic) / 2) for f in fits if f.params) or math.nan
    rows = []
    for f, caution in zip(fits, reasons, strict=True):
        row = {"family": f.family.name, "k": f.k, "loglik": f.loglik, "aic": f.aic, "aicc": f.aicc, "bic": f.bic}
        row |= {
            "status": f.status,
            "delta_aic": f.aic - fits[0].aic,
            "weight": math.exp((fits[0].aic - f.aic) / 2) / total,
        }
        row["ks"] = _distance(f) if f.params else math.nan
        if goodness is not None:
            tests = goodness.get(f.family.name)
            row |= {f"p_{test}": tests.p_values[test] if tests else math.nan for test in TESTS}
        rows.append(row | {"recommended": f is chosen, "caution": caution, "reason": f.reason, "params": f.params})
    return rows


def _distance(fit: Estimate) -> float:
    return residual_distance(fit) if fit.data.covariates else ks_distance(coarsen(fit.data, _FINE), fit.distribution)


def leading(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """From the rows of `ranked`: the recommended family, if there is one, then the best other candidates that have
    support. With no candidate, the best fit stands in, if there is one."""
    candidates = [row for row in rows if not row["caution"]]
    if not candidates:
        return [row["family"] for row in rows[:1] if row["params"]]
    supported = [row for row in candidates if row["recommended"] or row["aic"] < candidates[0]["aic"] + SUPPORTED]
    return [row["family"] for row in sorted(supported, key=lambda row: not row["recommended"])[:MOST_LEADERS]]


def _recommended(candidates: Sequence[Estimate], goodness: Mapping[str, Goodness]) -> Estimate | None:
    """A family that is far behind the best is rejected by that, even where a test of fit lacks the power to."""
    lowest = min(map(_criterion, candidates), default=0.0)
    rejected = {name for name, tests in goodness.items() if tests.rejected}
    passing = [f for f in candidates if f.model.name not in rejected and _criterion(f) < lowest + SUPPORTED]
    lowest = min(map(_criterion, passing), default=0.0)
    usual = [f for f in passing if f.family.name in _USUAL and _criterion(f) < lowest + CLOSE]
    if usual and usual[0].data.failures < FEW_FAILURES:
        usual = [f for f in usual if f.family.name == "weibull"] or usual
    return min(usual or passing, key=_criterion, default=None)


def first_choice(fits: Sequence[Estimate]) -> Estimate | None:
    """The family to recommend before any test of fit; with no candidate, the best of the usual ones, or else of all."""
    fitted = [f for f in fits if f.params]
    chosen = _recommended([f for f, caution in zip(fits, cautions(fits), strict=True) if not caution], {})
    return chosen or min([f for f in fitted if f.family.name in _USUAL] or fitted, key=_criterion, default=None)


def charged_parameters(result: Estimate) -> int:
    """An end point gains twice as much by chance as a regular parameter, so it counts twice."""
    return result.k + int(result.model.irregular.sum())


def _criterion(result: Estimate) -> float:
    """BIC on the failures, but never milder than AIC."""
    return charged_parameters(result) * max(math.log(result.data.failures), 2) - 2 * result.loglik


def cautions(fits: Sequence[Estimate]) -> list[str]:
    """For each fit, why it is not a candidate; empty if it is one."""
    reasons = [_unfit(f) for f in fits]
    sound = [f for f, reason in zip(fits, reasons, strict=True) if not reason]
    simple = [f for f in sound if len(f.family.names) <= 2 and not f.family.support.end]
    reference = min(simple, key=lambda f: (round(f.aic, 6), f.k), default=None)
    for i, result in enumerate(fits):
        if reasons[i] or reference is None:
            continue
        if result.family.name == "exponential":
            reasons[i] = _against_a_constant_hazard(result, sound)
        elif result.aic < reference.aic and rests_on_few(result, reference):
            reasons[i] = f"Its lead over the {reference.family.label} comes from just a few units."
    return reasons


def _unfit(result: Estimate) -> str:
    if result.status == "none":
        return "It has no estimate."
    if result.modes:
        return next((f"For {mode}: {why}" for mode, part in result.modes.items() if (why := _unfit(part))), "")
    data = coarsen(result.data, _FINE)
    own = sum(name not in result.model.fixed for name in result.family.names)
    failures, ages = (FAILURES_PER_PARAMETER * result.k, own + 1) if own > 2 else (result.k, own)
    if result.k > 1 and (data.failures < failures or len(np.unique(data.upper[~data.running])) < ages):
        return f"Too few failures, or too few distinct ages, for {result.k} parameters."
    return "" if result.interior else "It has no interior maximum."


def _against_a_constant_hazard(exponential: Estimate, sound: Sequence[Estimate]) -> str:
    if any(f.family.name == "weibull" and f.loglik - exponential.loglik > _SIGNIFICANT_GAIN for f in sound):
        return "The Weibull shows that the hazard is not constant."
    if len(sound) > 1 and exponential.data.failures < FEW_FAILURES:
        return "Too few failures to show that the hazard is constant."
    return ""


@quietly
def rests_on_few(result: Estimate, reference: Estimate) -> bool:
    """Whether, without its most favourable unit for each extra parameter, it gains no more than chance would give."""
    (own, counts), (others, _) = (fit.model.unit_logliks(fit.values, _FINE) for fit in (result, reference))
    gains = np.nan_to_num(own - others, posinf=0.0)
    extra = max(result.k - reference.k, 1)
    best = np.argsort(-gains)[:extra]
    lost = np.repeat(gains[best], np.minimum(counts[best], extra))[:extra].sum()
    return bool(result.loglik - lost - reference.loglik < (result.k - reference.k) / 2)
