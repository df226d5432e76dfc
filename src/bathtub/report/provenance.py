"""Where a report came from: enough to make it again."""

import hashlib
import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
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


def provenance(config: str, files: Mapping[str, str], rules: Mapping[str, Sequence[str]]) -> Provenance:
    """`files` maps the label of each input to its path."""
    checksums = pd.DataFrame([(label, _checksum(path)) for label, path in files.items()], columns=["File", "SHA-256"])
    versions = [("Python", platform.python_version()), *((name, _version(name)) for name in _PACKAGES)]
    order = "; ".join(f"{rule} follows {', '.join(sources)}" for rule, sources in rules.items() if sources)
    blocks: list[Block] = [
        Table("inputs", "The checksum of each input.", checksums, folded=len(files) > 20),
        Table("versions", "The versions of the software.", pd.DataFrame(versions, columns=["Package", "Version"])),
        Figure("rules", "The graph of the workflow's rules.", f"A flow chart: {order}.", flow_chart(rules)),
    ]
    return Provenance(config, outline(Chapter("Provenance", [], blocks)))


def _checksum(path: str) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "not installed"
