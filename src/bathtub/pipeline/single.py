"""The workflow's steps for one data set, in one process. Nothing is written: the page and the files are returned."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.plausible import check_settings
from bathtub.analysis.repairs.analysis import analysis_of
from bathtub.assess.ranking import fit_all
from bathtub.bundle import pack, unpack
from bathtub.data import Lifetimes, Repairs
from bathtub.exhibits.store import illustrated, outline
from bathtub.pipeline.home import TEMPLATES
from bathtub.pipeline.quoting import as_yaml
from bathtub.report.chapter import chapter, tables
from bathtub.report.figures import figures
from bathtub.report.page import render
from bathtub.report.provenance import provenance
from bathtub.report.sections import Presentation

# The data set's name, which also names its random streams.
NAME = "data"


@dataclass(frozen=True)
class Report:
    """`answers` are the sentences that open the page."""

    page: str
    answers: list[str]
    make_files: Callable[[], dict[str, bytes]]

    @cached_property
    def files(self) -> dict[str, bytes]:
        """Each table and figure, by name. They are made when asked for, as a large fleet's table takes seconds."""
        return self.make_files()


def report(
    data: Lifetimes | Repairs,
    families: Sequence[str],
    entry: Mapping[str, Any],
    config: Mapping[str, Any],
    inputs: Mapping[str, str],
) -> Report:
    """`entry` and `config` hold what the workflow's config would. `inputs` maps each file read to its SHA-256."""
    return present(analyse(data, families, entry, config["resamples"], config["seed"]).numbers(), entry, config, inputs)


def analyse(data: Lifetimes | Repairs, families: Any, entry: Mapping[str, Any], resamples: int, seed: int) -> Analysis:
    """The step `fit`. The result's `numbers()` is the steps `resample` and `analyse`."""
    if isinstance(data, Lifetimes):
        check_settings(data, entry)
    fits = fit_all(data, families, entry.get("fixed"), entry.get("acts_on"), entry.get("repair"))
    return analysis_of(data, fits, None, entry, seed, resamples)


def present(numbers: Numbers, entry: Mapping[str, Any], config: Mapping[str, Any], inputs: Mapping[str, str]) -> Report:
    """The steps `tables`, `figures` and `report`."""
    # The numbers take the same way as in the workflow, so that both give the same bytes.
    numbers = unpack(pack(numbers))
    label = next(iter(inputs), None)
    presentation = Presentation.among({"title": label or "Lifetimes", **entry})
    drawn = figures(numbers, presentation.unit)
    shown = illustrated(outline(chapter(numbers, presentation)), drawn.__getitem__)
    dataset = {"name": NAME, "path": label, **entry} if label else {"name": NAME, **entry}
    origin = provenance(as_yaml({**config, "papers": [], "datasets": [dataset]}), inputs.items(), {})
    answers = next(block["items"] for block in shown["blocks"] if block["kind"] == "bullets")
    cautions = [block["text"] for block in shown["blocks"] if block.get("tone") == "caution"]
    page = render(TEMPLATES, origin, {NAME: shown}, {}, {})
    return Report(page, [*answers, *cautions], lambda: tables(numbers, presentation) | drawn)
