"""Where the workflow's own files are. A user's paths start at the working folder."""

import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the workflow inside the package; a checkout has it two folders up.
HOME = PACKAGE / "home" if (PACKAGE / "home").is_dir() else PACKAGE.parent.parent
TEMPLATES = HOME / "report" / "templates"

# Each imports only those before it.
LAYERS = (
    "data",
    "reading",
    "symbolic",
    "families",
    "optimise",
    "nonparametric",
    "models",
    "inference",
    "assess",
    "decide",
    "analysis",
    "exhibits",
    "plots",
    "studies",
    "papers",
    "report",
)


@cache
def source_digest(layer: str, *others: str) -> str:
    """A checksum of the source that a rule in this layer may run. As a param, it reruns the rule when that changes.

    Listing the files as inputs would do the same, but print 150 paths for every job.
    """
    folders = [*LAYERS[: LAYERS.index(layer) + 1], *others, "pipeline"]
    shared = [path for path in PACKAGE.glob("*.py") if path.stem != "__main__"]
    digest = hashlib.sha256()
    for path in sorted([*shared, *(path for folder in folders for path in (PACKAGE / folder).rglob("*.py"))]):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
