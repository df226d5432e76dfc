"""Lives and advice for each level of a factor, and for each group."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.headline import Headline
from bathtub.analysis.sections.groups import MOST_FITTED
from bathtub.assess.ranking import fit_all
from bathtub.errors import InputError
from bathtub.models.covariates.design import Design, described

_LIMITS = ("estimate", "lower", "upper", "extrapolated")


def numbers(analysis: Analysis) -> Numbers:
    """A row for each `group`, with the `reason` if it has no answers. `group_advice_omitted` counts the rest."""
    groups = sorted(_groups(analysis), key=lambda group: -group[1])
    kept = sorted(groups[:MOST_FITTED], key=lambda group: group[0])
    rows = []
    for name, units, failed, headline_of in kept:
        try:
            headline, reason = headline_of(), "It gives no estimate." if failed else "No unit has failed."
        except InputError as error:
            headline, reason = None, str(error)
        rows.append({"group": name, "units": units, "failed": failed, "reason": "" if headline and failed else reason})
        rows[-1] |= _answers(headline, analysis.costs) if headline and failed else {}
    return {"group_advice": pd.DataFrame(rows), "group_advice_omitted": len(groups) - len(kept)}


def _groups(analysis: Analysis) -> Iterator[tuple[str, int, int, Any]]:
    """Each one's name, units and failures, and a function that gives its headline."""
    data, plausible = analysis.data, analysis.plausible
    policies, (planned, failure) = analysis.settings.get("policies", True), analysis.costs
    questions = replace(analysis.questions, b_lives=(10, 50), planned_cost=planned, failure_cost=failure)
    levels = Design.of(data).levels if data.covariates else {}

    def of_level(conditions: dict[str, Any]) -> Headline | None:
        return Headline(plausible.at(conditions).draws(), questions, analysis.seed, policies) if plausible else None

    def of_group(name: str) -> Headline | None:
        """From the group's own data alone, under the families that have a part in the headline."""
        fits, own = analysis.fits, data.groups[name]
        chosen = [fit for fit in fits if analysis.weights[fit.family.name] > 0 or fit in analysis.leaders]
        families = [fit.family for fit in (chosen if len(chosen) > 1 else [*chosen, *fits[:2]])]
        fitted = fit_all(own, families, analysis.settings.get("fixed"), analysis.settings.get("acts_on"))
        settings = {**analysis.settings, **({"at": fits[0].model.conditions} if data.covariates else {})}
        headline = Analysis(own, fitted, None, settings, analysis.seed, analysis.resamples).headline
        return headline and replace(headline, questions=questions)

    for factor, names in levels.items():
        for level in names:
            rows = data.columns[factor] == level
            units, failed = int(data.count[rows].sum()), int(data.count[rows & ~data.running].sum())
            conditions = {**analysis.fits[0].model.conditions, factor: level}
            yield described({factor: level}), units, failed, lambda conditions=conditions: of_level(conditions)
    if len(data.groups) > 1 and set(data.groups) not in map(set, levels.values()):
        for name, own in data.groups.items():
            yield name, own.n, own.failures, lambda name=name: of_group(name)


def _answers(headline: Headline, costs: tuple[float, float]) -> dict[str, Any]:
    table = headline.answers
    row: dict[str, Any] = {}
    for name, percent in (("b10", 10), ("median", 50)):
        own = table[(table["quantity"] == "b_life") & (table["at"] == percent)].iloc[0]
        row |= {name + ("" if key == "estimate" else f"_{key}"): own[key] for key in _LIMITS}
    for name, advice in (
        ("burn_in", headline.burn_in),
        ("replacement", headline.replacements.get(costs[1] / costs[0])),
    ):
        if advice:
            row |= {name: advice.verdict, f"{name}_age": advice.age[0], f"{name}_gain": advice.gain[0]}
    return row
