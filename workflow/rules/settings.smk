import os
import re
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

# A checkout runs its own source, even if another copy of the package is installed.
checkout = Path(workflow.basedir) / "src"
if (checkout / "bathtub").is_dir():
    sys.path.insert(0, str(checkout))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(checkout), os.getenv("PYTHONPATH")])))

from bathtub.analysis.contents import SECTIONS
from bathtub.errors import InputError
from bathtub.papers import PAPERS
from bathtub.pipeline import guard, preloaded
from bathtub.pipeline.checksums import code_checksum, stand_in
from bathtub.pipeline.plan import alike, rule_graph, sections_of
from bathtub.pipeline.progress import show_briefly
from bathtub.pipeline.schema import command_line
from bathtub.pipeline.settings import Settings

try:
    settings = Settings.load(command_line(config, workflow.config_settings))
except InputError as error:
    raise WorkflowError(str(error)) from None

ENVIRONMENT = str(Path(workflow.basedir) / "workflow" / "envs" / "bathtub.yaml")
SHARDS = range(settings.shards)


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def by_content(*paths):
    """The inputs for a job that reads these data files: it runs again when their content changes, and only then."""
    stand_ins = [stand_in(str(path), workflow.is_main_process) for path in paths]
    return [*(ancient(str(path)) for path in paths), *stand_ins]


def within(folder, files):
    """The paths of files that are listed by subfolder."""
    return [f"{folder}/{subfolder}/{name}" for subfolder, names in files.items() for name in names]


def plot_modules(*figures):
    """The modules behind figures that name their plots as "module.function"."""
    return [f"bathtub.plots.{plot.rpartition('.')[0]}" for plots in figures for plot in plots.values()]


def paper_code(script, stage):
    return lambda wildcards: code_checksum(script, PAPERS[wildcards.paper].module_name(stage))


def simulated_rows(wildcards):
    papers = [wildcards.paper] if PAPERS[wildcards.paper].simulates else []
    return expand(rules.simulate_paper.output.rows, paper=papers, shard=SHARDS, shards=settings.shards)


def memory(wildcards, attempt):
    """Reading takes about five times a file's size, and a compressed one more; a retry doubles the request."""
    path = settings.datasets[wildcards.dataset].path
    return attempt * (1500 + 10 * path.stat().st_size // 10**6)


wildcard_constraints:
    dataset=one_of(settings.datasets),
    study=one_of(settings.studies),
    paper=one_of(settings.papers),
    shard=r"\d+",
    shards=r"\d+",
