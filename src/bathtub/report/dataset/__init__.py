"""A data set's chapter: the answers first, the pictures next, the tables last."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from bathtub.analysis.analysis import Analysis
from bathtub.assess.ranking import RULE
from bathtub.exhibits import Block, Bullets, Chapter, Figure, Heading, Text
from bathtub.models.scheme import Scheme
from bathtub.nonparametric.curves import survival_curve
from bathtub.plots.curves import diagnostics, survival_and_hazard
from bathtub.plots.policies import policy_curves
from bathtub.report.dataset import tables
from bathtub.report.dataset.groups import compare_groups
from bathtub.report.dataset.sentences import BEYOND, Sentences, listed


@dataclass(frozen=True)
class Presentation:
    """`policies` is False for lifetimes that nobody burns in or replaces, such as patients'."""

    title: str
    unit: str = ""
    description: str = ""
    policies: bool = True

    @classmethod
    def among(cls, settings: Mapping[str, Any]) -> "Presentation":
        return cls(**{field.name: settings[field.name] for field in fields(cls) if field.name in settings})


def chapter(analysis: Analysis, presentation: Presentation) -> Chapter:
    unit, description, policies = presentation.unit, presentation.description, presentation.policies
    data, say = analysis.data, Sentences(analysis, unit)
    summary = [say.shape(), say.model()]
    if analysis.leaders:
        summary += [say.lives(), *([say.burn_in(), say.replacement()] if policies else [])]
        summary += [say.fleet()] if analysis.forecasts else []
    brief = say.in_brief(policies)
    groups: list[Block] = []
    if len(data.groups) > 1:
        sentence, groups = compare_groups(analysis, unit)
        summary.append(sentence)
        brief.append(sentence.partition(" (")[0] + ".")
    blocks: list[Block] = [description] if description else []
    blocks += [data.description or f"{data}.", Bullets(summary, "answer")]
    if analysis.leaders:
        blocks += [Text(" ".join(say.cautions()), "caution")] if say.cautions() else []
        blocks.append(
            f"Brackets hold 95% intervals, which take the model as right. {BEYOND} marks extrapolation beyond the data."
        )
    if data.failures:
        blocks += _curves(analysis, unit)
    if analysis.leaders:
        blocks += _decisions(analysis, unit, policies)
    return Chapter(presentation.title, brief, [*blocks, *groups, *_models(analysis)])


def _curves(analysis: Analysis, unit: str) -> list[Block]:
    data, fits = analysis.data, [model.fit for model in analysis.leaders]
    curve = survival_curve(data)
    models = f", with the fitted {listed([fit.family.label for fit in fits])}" if fits else ""
    band = " The coloured band is the first model's 95% interval." * bool(fits)
    return [
        Heading("Is it a bathtub?"),
        " ".join(
            filter(None, [analysis.shape.reason, "This verdict assumes no family.", analysis.shape.note, curve.note])
        ),
        Figure(
            "curves",
            f"The {curve.method} survival curve and the hazard in bins{models}.{band}",
            f"Survival and hazard against age. The verdict on the hazard's shape is: {analysis.shape.verdict}.",
            survival_and_hazard(data, fits, unit, analysis.leaders[0] if fits else None),
        ),
        Figure(
            "diagnostics",
            "A constant hazard follows the diagonal of the TTT plot; a bathtub starts below it and ends above. "
            "A Weibull or a lognormal is a straight line on its own paper.",
            "The scaled total-time-on-test plot, and the failures on Weibull and lognormal probability paper.",
            diagnostics(data, fits, unit),
        ),
    ]


def _decisions(analysis: Analysis, unit: str, policies: bool) -> list[Block]:
    running = [tables.running_units(analysis)] if analysis.forecasts else []
    if not policies or analysis.leaders[0].given:
        return [Heading("What do the models say?"), tables.decisions(analysis, unit, policies), *running]
    planned, failure = analysis.costs
    return [
        Heading("What should be done?"),
        Figure(
            "policies",
            f"What burn-in gains, and what planned replacement costs when a failure costs {failure / planned:.3g} "
            "times as much. A dot is a model's best choice; grey ages lie beyond the data.",
            "The gain from burn-in against its length, and the cost of planned replacement against its age.",
            policy_curves([model.fit for model in analysis.leaders], analysis.costs, analysis.questions.mission, unit),
        ),
        tables.decisions(analysis, unit, policies),
        *running,
    ]


def _models(analysis: Analysis) -> list[Block]:
    method = ""
    if analysis.goodness:
        method = (
            f" The p-values, and the intervals above, come from {analysis.resamples:,} data sets simulated from each "
            f"fit, with these data's entry, censoring and rounding, and fitted again. "
            f"{Scheme.of(analysis.data).note}"
        )
    blocks: list[Block] = [Heading("Which model?"), f"{RULE}{method}".strip(), tables.ranking(analysis)]
    if analysis.leaders:
        blocks.append(tables.parameters([model.fit for model in analysis.leaders]))
    return [*blocks, tables.remarks(analysis)]
