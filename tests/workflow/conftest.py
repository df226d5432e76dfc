import subprocess
import sys

import pytest
import yaml
from places import ROOT


class Folder:
    """A user's working folder, in which the workflow runs."""

    def __init__(self, path, home=ROOT):
        self.path, self.home = path, home
        path.mkdir(exist_ok=True)

    def configure(self, **config):
        (self.path / "config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")

    def command(self, *arguments):
        return [sys.executable, "-m", "snakemake", "--snakefile", str(self.home / "Snakefile"), *arguments]

    def run(self, *arguments, succeeds=True):
        done = subprocess.run(self.command(*arguments), cwd=self.path, capture_output=True, text=True)
        assert (done.returncode == 0) == succeeds, done.stderr[-3000:]
        return done.stdout + done.stderr

    def pending(self):
        """The logs of the jobs that a run would start."""
        lines = self.run("--dry-run").splitlines()
        return {line.split("results/logs/")[1].removesuffix(".log") for line in lines if line.startswith("    log:")}

    def tables(self):
        files = [path for path in (self.path / "results").rglob("*") if path.suffix in (".csv", ".tex")]
        return {str(path.relative_to(self.path)): path.read_bytes() for path in files}


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "my study")


@pytest.fixture(scope="session")
def make_folder():
    return Folder
