"""What the Snakefile must know before any job starts: which files each data set gives, and how the rules connect."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from bathtub.analysis.contents import SECTIONS, Section, named, sections_for
from bathtub.data import Repairs
from bathtub.errors import InputError
from bathtub.files import write_whole
from bathtub.pipeline.checksums import NOTES, code_checksum
from bathtub.pipeline.settings import Dataset
from bathtub.reading import is_log, read_either

_WILDCARD = re.compile(r"\{[^{}]*\}")


def sections_of(name: str, dataset: Dataset, stand_in: str) -> list[Section]:
    """Only the data can say whether they have groups, running units or any failure, so a new file is read here once.

    A checkpoint would leave those files unknown to a dry run and to the check that no user's file is in the way.
    """
    note = NOTES / "sections" / f"{name}.json"
    code = code_checksum("ingest", "bathtub.analysis.contents")
    basis = [Path(stand_in).read_text(), dataset.reading, dataset.asked, code]
    known = json.loads(note.read_bytes()) if note.is_file() else {}
    if known.get("basis") == basis:
        return named(known["sections"])
    try:
        sections = sections_for(read_either(dataset.path, **dataset.reading), dataset.asked)
    except (InputError, OSError, MemoryError):
        # The job that ingests this file will say what is wrong, and the other data sets need not wait for it.
        return [section for section in SECTIONS if (section.kind is Repairs) == is_log(dataset.reading)]
    write_whole(note, json.dumps({"basis": basis, "sections": [section.key for section in sections]}))
    return sections


def alike(rule: str, files: Mapping[str, Sequence[str]]) -> Iterator[tuple[str, list[str], tuple[str, ...]]]:
    """A rule's outputs cannot vary with a wildcard, so there is a copy of the rule for each list of files.

    `files` maps each data set or study to its list. This yields each copy's name (RULE, RULE_2, ...), the data sets
    or studies that it serves, and their files.
    """
    owners: dict[tuple[str, ...], list[str]] = {}
    for owner, names in files.items():
        if names:
            owners.setdefault(tuple(names), []).append(owner)
    for number, (names, served) in enumerate(owners.items(), 1):
        yield (rule if number == 1 else f"{rule}_{number}"), served, names


def rule_graph(rules: Iterable[Any], last: str, wildcards: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """The steps that feed each step on the way to `last`, from the files that Snakemake's rules declare.

    A step bears the name of its script, so the copies of a rule count as one. Inputs that a function gives are followed
    for the listed values of `wildcards`.
    """
    inputs: dict[str, set[str]] = {}
    outputs: dict[str, set[str]] = {}
    for rule in rules:
        if rule.script:
            step = Path(str(rule.script)).stem
            inputs.setdefault(step, set()).update(_WILDCARD.sub("_", file) for file in _inputs(rule, wildcards))
            outputs.setdefault(step, set()).update(map(_pattern, rule.output))
    gives = {step: re.compile("|".join(patterns)).fullmatch for step, patterns in outputs.items()}
    sources = {step: [other for other in gives if any(map(gives[other], files))] for step, files in inputs.items()}
    needed = [last]
    for step in needed:
        needed += [source for source in sources[step] if source not in needed]
    return {step: feeding for step, feeding in sources.items() if step in needed}


def _inputs(rule: Any, wildcards: Mapping[str, Sequence[str]]) -> Iterator[str]:
    yield from (file for file in rule.input if not callable(file))
    for name, values in wildcards.items():
        if rule.wildcard_names == {name}:
            for value in values:
                yield from rule.expand_input({name: value})[0]


def _pattern(file: str) -> str:
    return "[^/]+".join(map(re.escape, _WILDCARD.split(file)))
