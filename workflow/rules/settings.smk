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

from bathtub.errors import InputError
from bathtub.pipeline.checksums import code_checksum, stand_in
from bathtub.pipeline.home import source_digest
from bathtub.pipeline.settings import Settings

try:
    settings = Settings.load(config)
except InputError as error:
    raise WorkflowError(str(error)) from None

ENVIRONMENT = str(Path(workflow.basedir) / "workflow" / "envs" / "bathtub.yaml")
SHARDS = range(settings.shards)


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def by_content(*paths):
    """The inputs for a rule that reads these data files: it runs again when their content changes, and only then."""
    return [*(ancient(str(path)) for path in paths), *(stand_in(str(path)) for path in paths)]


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
