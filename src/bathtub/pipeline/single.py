"""The whole workflow on one file, in one process, leaving nothing behind but the page."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from bathtub.assess.goodness import resample_all
from bathtub.assess.ranking import fit_all
from bathtub.data import Lifetimes
from bathtub.pipeline.assessment import assess
from bathtub.pipeline.home import RULES, TEMPLATES
from bathtub.pipeline.settings import as_yaml
from bathtub.report.page import render
from bathtub.report.provenance import provenance


def report_on(
    data: Lifetimes,
    file: Path,
    families: Sequence[str],
    entry: Mapping[str, Any],
    config: Mapping[str, Any],
    folder: Path | None,
) -> tuple[str, list[str]]:
    """The page, and its answers as sentences. `entry` and `config` hold what the workflow's config would."""
    fits = fit_all(data, families)
    rows = resample_all(fits, config["resamples"], config["seed"], "data")
    chapter = assess(fits, rows, {"title": file.name, **entry}, config["resamples"], config["seed"], folder)
    shown = as_yaml({**config, "papers": [], "datasets": [{"name": "data", "path": file.name, **entry}]})
    steps = {rule: RULES[rule] for rule in ("ingest", "fit", "resample", "assess")} | {"report": ("assess",)}
    page = render(TEMPLATES, provenance(shown, {file.name: str(file)}, steps), {"data": chapter}, {}, {})
    answers = next(block["items"] for block in chapter["blocks"] if block["kind"] == "bullets")
    return page, [*answers, *(block["text"] for block in chapter["blocks"] if block.get("tone") == "caution")]
