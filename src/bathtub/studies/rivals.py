"""A family against the built-in ones on real data: its rank, and likelihood-ratio tests where models are nested."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from bathtub.assess.ranking import rank
from bathtub.data import Lifetimes
from bathtub.exhibits import Block, Bullets, Heading, Table, Text
from bathtub.families.catalogue import BUILT_IN, DEFAULT
from bathtub.families.family import Family
from bathtub.inference.fit import Fit, fit
from bathtub.inference.nesting import nesting, ratio_test
from bathtub.studies.study import Study

RESAMPLES = 199
# A family that contains another fits every data set at least as well, but for the optimiser's slack.
_SLACK = 0.02
_HEADERS = {"loglik": "log L", "aic": "AIC", "bic": "BIC", "delta_aic": "ΔAIC", "se": "standard error"}
_HEADERS |= {"p_value": "p", "p_value_se": "±", "chi2_size": "size of χ²", "chi2_size_se": "±", "statistic": "2 log Λ"}
_FORMATS = dict.fromkeys(("loglik", "aic", "bic", "delta_aic", "statistic"), ".2f")
_FORMATS |= {"weight": ".3f", "p_value": ".2g", "p_value_se": ".3f", "chi2_size": ".1%", "chi2_size_se": ".1%"}


def section(study: Study, datasets: Mapping[str, Lifetimes], seed: int) -> tuple[list[str], list[Block]]:
    """A sentence for each data set, and the blocks. Tables are numbered by the data set's place in the study."""
    family = study.family
    built_in = [f for name, f in BUILT_IN.items() if name in DEFAULT or (family.lattice and f.lattice)]
    families = {f.name: f for f in (*built_in, *family.limits, *study.nested, family)}
    data = {name: _on_cells(lifetimes, study.cells) for name, lifetimes in datasets.items()}
    fits = {name: {key: fit(lifetimes, f) for key, f in families.items()} for name, lifetimes in data.items()}
    pairs = list(_nested_pairs(study, list(families.values()), list(fits.values()))) if fits else []
    sentences: list[str] = []
    blocks: list[Block] = []
    for number, (name, results) in enumerate(fits.items(), 1):
        own, table = results[family.name], rank(list(results.values()))
        sentences.append(_standing(name, own, table))
        cells = "exact times" if own.data.cells == "exact" else f"{own.data.cells} cells"
        columns = ["family", "k", "loglik", "aic", "bic", "delta_aic", "weight", "status"]
        caption = f"Every family at its maximum likelihood on {name} ({own.data}), all on {cells}, by AIC."
        blocks += [Heading(f"On the data set {name}"), Text(sentences[-1], "answer")]
        blocks += [Text(own.reason, "caution")] if own.reason and own.params else []
        blocks += [_estimates(number, name, own)] if own.params else []
        blocks.append(Table(f"ranking_{number}", caption, table[columns], _FORMATS, _HEADERS))
        blocks += _tests(number, name, [(results[a.name], results[b.name], kind) for a, b, kind in pairs], seed)
    return sentences, blocks


def _on_cells(data: Lifetimes, cells: str) -> Lifetimes:
    """Exact times are put on the study's cells. Data that are on cells or in intervals stay as they are."""
    if cells == "exact" or data.cells != "exact" or not (data.exact | data.running).all():
        return data
    return Lifetimes(data.lower, ~data.running, data.count, data.entry, cells)


def _standing(name: str, own: Fit, table: pd.DataFrame) -> str:
    label = own.family.label
    if not own.params:
        return f"On {name}, {label} has no estimate. {own.reason}"
    ahead, best = int((table["aic"] < own.aic - 1e-6).sum()), table.iloc[0]
    gap = f", {own.aic - best['aic']:.1f} behind {best['family']}" if ahead else ""
    return f"On {name}, {label} ranks {ahead + 1} of {table['aic'].count()} by AIC{gap}."


def _estimates(number: int, name: str, own: Fit) -> Table:
    table = own.intervals("profile").reset_index()
    table.insert(1, "estimate", own.values)
    table.insert(2, "se", list(own.standard_errors.values()))
    caption = f"Maximum likelihood estimates on {name}, with 95% profile intervals."
    return Table(f"estimates_{number}", caption, table, headers=_HEADERS)


def _nested_pairs(
    study: Study, families: list[Family], fits: list[dict[str, Fit]]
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


def _tests(number: int, name: str, pairs: list[tuple[Fit, Fit, str]], seed: int) -> list[Block]:
    rows: list[dict[str, Any]] = []
    notes = []
    for null, alternative, kind in pairs:
        pair = f"{null.family.name} against {alternative.family.name}"
        if not (null.params and alternative.params):
            notes.append(f"There is no test of {pair}, because one of the two has no estimate.")
            continue
        if null.loglik > alternative.loglik + _SLACK:
            notes.append(f"There is no test of {pair}: the smaller family fits better, so it seems not to be nested.")
            continue
        if kind == "declared":
            notes.append(f"The test of {pair} takes their nesting as declared; it was not confirmed numerically.")
        test = ratio_test(null, alternative, 0 if kind == "interior" and null.interior else RESAMPLES, seed)
        row = {"null": null.family.name, "against": alternative.family.name, "statistic": test.statistic}
        row["by"] = f"χ²({test.degrees})" if test.simulated is None else "bootstrap"
        for key, share in (("p_value", test.p_value), ("chi2_size", test.chi_square_size())):
            error = np.sqrt(share * (1 - share) / len(test.usable)) if len(test.usable) else np.nan
            row |= {key: share, f"{key}_se": error}
        rows.append(row)
        if test.failed:
            notes.append(f"In the test of {pair}, {test.failed} of {RESAMPLES} resamples had no estimate.")
    caption = (
        f"Likelihood-ratio tests on {name}. Where the null lies on a boundary, χ² does not apply, and p is from "
        f"{RESAMPLES} data sets simulated under the fitted null. The size of χ² is how often a 5% χ² test would have "
        "rejected those."
    )
    blocks: list[Block] = [Table(f"tests_{number}", caption, pd.DataFrame(rows), _FORMATS, _HEADERS)] if rows else []
    if not pairs:
        blocks.append("No other family was found to contain this one or to lie within it, so there is no ratio test.")
    return [*blocks, Bullets(notes)] if notes else blocks
