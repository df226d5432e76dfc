"""Where a report came from: enough to make it again."""

import platform
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import pandas as pd

from bathtub.exhibits import Block, Chapter, Figure, Table
from bathtub.exhibits.store import outline
from bathtub.plots.graph import flow_chart

_PACKAGES = ("bathtub", "snakemake", "numpy", "scipy", "pandas", "sympy", "matplotlib", "jinja2")


@dataclass(frozen=True)
class Provenance:
    config: str
    chapter: dict[str, Any]


def provenance(config: str, checksums: Iterable[tuple[str, str]], rules: Mapping[str, Sequence[str]]) -> Provenance:
    """`checksums` pairs each input's label with the SHA-256 that it had when it was read. `rules` maps each rule of the
    workflow to those that feed it, and is empty for a page that was made without the workflow."""
    inputs = pd.DataFrame(checksums, columns=["File", "SHA-256"])
    versions = [("Python", platform.python_version()), *((name, _version(name)) for name in _PACKAGES)]
    blocks: list[Block] = [
        Table("inputs", "The checksum of each input, as it was read.", inputs, folded=len(inputs) > 20),
        Table("versions", "The versions of the software.", pd.DataFrame(versions, columns=["Package", "Version"])),
    ]
    if rules:
        order = "; ".join(f"{rule} follows {', '.join(sources)}" for rule, sources in rules.items() if sources)
        caption = "The graph of the workflow's rules. An arrow that a longer path implies is left out."
        blocks.append(Figure("rules", caption, f"A flow chart: {order}.", flow_chart(rules)))
    return Provenance(config, outline(Chapter("Provenance", [], blocks)))


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "not installed"
