"""The config, merged, checked, and split into the parts that each rule uses."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from bathtub.errors import InputError, unknown
from bathtub.families.catalogue import lookup, usual_families
from bathtub.families.cells import implied_cells
from bathtub.papers import PAPERS
from bathtub.pipeline.entry import check_entry
from bathtub.pipeline.home import HOME
from bathtub.pipeline.job import define_all
from bathtub.pipeline.quoting import as_yaml
from bathtub.pipeline.schema import read_config, validated
from bathtub.reading import OPTIONS, is_log
from bathtub.studies import Study

Entry = dict[str, Any]
# A study that lists no data sets is tried on this many of the config's first.
_STUDY_DATASETS = 2
_WORDS = ("title", "unit", "description")


@dataclass(frozen=True)
class Dataset:
    """`asked` holds the keys that the analysis takes, and `presentation` those that change only words."""

    path: Path
    reading: Entry
    families: list[str]
    formulas: list[Entry]
    asked: Entry
    presentation: Entry


@dataclass(frozen=True)
class StudyPlan:
    entry: Entry
    formulas: list[Entry]
    study: Study

    @property
    def datasets(self) -> list[str]:
        return list(self.study.datasets)

    @property
    def with_datasets(self) -> Entry:
        return self.entry | {"datasets": self.datasets}


@dataclass(frozen=True)
class Settings:
    """`shown` is the config as the report quotes it, and `input_files` maps a label to each file that is read."""

    seed: int
    resamples: int
    shards: int
    papers: list[str]
    paper_data: Path
    datasets: dict[str, Dataset]
    studies: dict[str, StudyPlan]
    input_files: dict[str, str]
    shown: str

    @classmethod
    def load(cls, overrides: Mapping[str, Any]) -> Settings:
        """The default config, under the working folder's config.yaml, under what the command line gives."""
        local = Path("config.yaml")
        given = read_config(local) if local.is_file() and local.resolve() != HOME / local else {}
        given |= overrides
        config = validated(_inherited(given) | given)
        formulas = config["formulas"]
        _check_names("formula", [formula["name"] for formula in formulas])
        define_all(formulas)
        families = config.get("families")
        _check_families(families or (), "families")
        _check_names("data set", [entry["name"] for entry in config["datasets"]])
        paper_data = Path("data") if Path("data/printed").is_dir() else HOME / "data"
        # The default data sets are the workflow's own files, unless the working folder has its own copy of them.
        base = Path() if "datasets" in given else paper_data.parent
        datasets = {entry["name"]: _dataset(entry, base, families, formulas) for entry in config["datasets"]}
        files = {entry["path"]: str(datasets[entry["name"]].path) for entry in config["datasets"]}
        for key in config["papers"]:
            for path in PAPERS[key].input_files(paper_data):
                if str(_existing(path, f"The paper {key}")) not in files.values():
                    files[f"{path.relative_to(paper_data.parent).as_posix()} (papers)"] = str(path)
        # How the work is split changes no result, so it is left out of the record.
        shown = {key: value for key, value in config.items() if key != "shards"}
        return cls(
            int(config["seed"]),
            int(config["resamples"]),
            int(config["shards"]),
            config["papers"],
            paper_data,
            datasets,
            _studies(config["studies"], formulas, [name for name in datasets if not is_log(datasets[name].reading)]),
            files,
            as_yaml(shown),
        )


def _inherited(given: Mapping[str, Any]) -> Entry:
    """The defaults. Their typed family and its study are examples, which step aside for a user's own data or family."""
    defaults = read_config(HOME / "config.yaml")
    if "datasets" in given or "formulas" in given:
        defaults["studies"] = []
        used = [entry.get("family") for entry in given.get("studies") or [] if isinstance(entry, dict)]
        defaults["formulas"] = [f for f in defaults.get("formulas") or [] if f.get("name") in used]
    return {"seed": 1, "resamples": 499, "shards": 1} | defaults


def _dataset(entry: Entry, base: Path, families: list[str] | None, formulas: list[Entry]) -> Dataset:
    owner = f"The data set {entry['name']!r}"
    families = entry.get("families", families) or [*usual_families(is_log(entry)), *(f["name"] for f in formulas)]
    _check_families(families, f"datasets > {entry['name']!r} > families")
    presentation = {"title": entry["name"]} | {key: value for key, value in entry.items() if key in _WORDS}
    asked = {key: value for key, value in entry.items() if key not in (*OPTIONS, *_WORDS, "name", "path", "families")}
    try:
        check_entry(entry)
        _check_methods(asked, families)
        # A paper's name for a family, such as DTPBT, says how the times were rounded.
        if entry.get("cells", "exact") == "exact" and (cells := implied_cells(families)) != "exact":
            entry = entry | {"cells": cells}
    except InputError as error:
        raise InputError(f"{owner}: {error}") from None
    reading = {key: value for key, value in entry.items() if key in OPTIONS}
    path = _existing(base / Path(entry["path"]).expanduser(), owner)
    return Dataset(path, reading, families, _needed(families, formulas), asked, presentation)


def _check_methods(asked: Entry, families: list[str]) -> None:
    """The imports are slow, and most configs do not need them."""
    if "method" in asked:
        from bathtub.assess.by_method import check_method

        check_method(asked["method"], families)
    if "classes" in asked:
        from bathtub.assess.classes import checked_starts

        checked_starts(asked["classes"])


def _studies(entries: list[Entry], formulas: list[Entry], datasets: list[str]) -> dict[str, StudyPlan]:
    names = [str(entry.get("name", entry["family"])) for entry in entries]
    _check_names("study", names)
    plans = {}
    for name, entry in zip(names, entries, strict=True):
        for dataset in entry.get("datasets", ()):
            if dataset not in datasets:
                raise InputError(
                    f"In the config, under studies > {name!r}: {unknown('data set of lifetimes', dataset, datasets)}"
                )
        study = Study.from_config({"datasets": datasets[:_STUDY_DATASETS]} | entry)
        needed = _needed([entry["family"], *entry.get("nested", ())], formulas)
        plans[name] = StudyPlan(entry, needed, study)
    return plans


def _needed(families: Iterable[str], formulas: list[Entry]) -> list[Entry]:
    """The formulas behind some families, with those that they are built from."""
    wanted, needed = set(families), []
    for formula in reversed(formulas):
        if formula["name"] in wanted:
            needed.append(formula)
            for value in formula.values():
                wanted.update(value if isinstance(value, list) else [value] if isinstance(value, str) else [])
    return needed[::-1]


def _check_families(families: Iterable[str], place: str) -> None:
    try:
        for name in families:
            lookup(name)
    except InputError as error:
        raise InputError(f"In the config, under {place}: {error}") from None


def _check_names(kind: str, names: Sequence[str]) -> None:
    seen = set()
    for name in names:
        if not re.fullmatch(r"\w([\w .-]{0,58}\w)?", name):
            raise InputError(
                f"{name!r} cannot name a {kind}, because the name becomes a folder. Use up to 60 letters, digits, "
                "spaces and . _ -, with a letter or digit at each end. A data set's `title` may be any text."
            )
        if name.casefold() in seen:
            raise InputError(f"The {kind} name {name!r} is used twice. Names must differ by more than letter case.")
        seen.add(name.casefold())


def _existing(path: Path, owner: str) -> Path:
    if path.is_file():
        if re.search(r"[{}]", str(path)):
            raise InputError(
                f"{owner} reads {path}, but Snakemake takes braces in a path for a wildcard. Rename the file."
            )
        return path
    folder = next(parent for parent in (*path.parents, Path()) if parent.is_dir())
    files = [str(other) for pattern in ("*", "*/*") for other in folder.glob(pattern) if other.is_file()]
    nearest = "".join(f" The nearest is {match}." for match in get_close_matches(str(path), files, n=1))
    raise InputError(
        f"{owner} needs the file {path}, which does not exist.{nearest} Paths start at the working folder."
    )
