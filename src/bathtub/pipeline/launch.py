"""Starts a study folder, and runs the installed workflow in it."""

from collections.abc import Sequence
from pathlib import Path

from bathtub.errors import InputError
from bathtub.files import write_whole
from bathtub.outputs.places import check_place
from bathtub.pipeline.home import HOME
from bathtub.pipeline.supervisor import supervise


def start_folder(folder: Path) -> None:
    """Copies the default config and data. If any of them is there already, nothing is written."""
    files = [Path("config.yaml"), *(path.relative_to(HOME) for path in (HOME / "data").rglob("*") if path.is_file())]
    for file in files:
        if (folder / file).exists() or (folder / file).is_symlink():
            raise InputError(f"{folder / file} exists, and init never overwrites. Choose a new folder.")
        check_place(folder / file, (), "Choose a new folder.")
    for file in files:
        write_whole(folder / file, (HOME / file).read_bytes())


def run_workflow(arguments: Sequence[str]) -> int:
    """Snakemake's exit status. All cores are used unless the arguments say otherwise."""
    arguments = list(arguments)
    for i, argument in enumerate(arguments[:-1]):
        if argument == "--profile" and arguments[i + 1] == "slurm" and not Path("slurm").is_dir():
            arguments[i + 1] = str(HOME / "workflow" / "profiles" / "slurm")
    defaults = ["--snakefile", str(HOME / "Snakefile"), "--rerun-incomplete"]
    if not any(argument.startswith(("-c", "-j", "--cores", "--jobs", "--profile")) for argument in arguments):
        defaults = ["--cores", "all", *defaults]
    return supervise([*defaults, *arguments])
