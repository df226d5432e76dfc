"""Where the workflow's own files are, and how its rules connect. A user's paths start at the working folder."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the workflow inside the package; a checkout has it two folders up.
HOME = PACKAGE / "home" if (PACKAGE / "home").is_dir() else PACKAGE.parent.parent
TEMPLATES = HOME / "report" / "templates"

# Each imports only those before it.
LAYERS = ("lifetimes", "families", "inference", "assess", "decide", "exhibits", "plots", "studies", "papers", "report")

# The rules that feed each rule, for the report's picture. A test holds it equal to Snakemake's own graph.
RULES = {
    "ingest": (),
    "fit": ("ingest",),
    "resample": ("ingest", "fit"),
    "assess": ("ingest", "fit", "resample"),
    "simulate_study": (),
    "study": ("ingest", "simulate_study"),
    "simulate_paper": (),
    "reproduce": ("simulate_paper",),
    "audit": ("reproduce",),
    "report": ("assess", "study", "reproduce", "audit"),
}


def source_files(layer: str, *others: str) -> list[str]:
    """The source that a rule in this layer may run, so that a change to any of it reruns the rule."""
    folders = [*LAYERS[: LAYERS.index(layer) + 1], *others, "pipeline"]
    shared = [path for path in PACKAGE.glob("*.py") if path.stem not in ("__main__", "interactive")]
    return sorted(map(str, [*shared, *(path for folder in folders for path in (PACKAGE / folder).rglob("*.py"))]))
