"""Keeps Snakemake from deleting a user's file: it removes a job's outputs and logs before the job starts."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from bathtub.errors import InputError
from bathtub.files import followed
from bathtub.outputs import record
from bathtub.outputs.pages import is_our_page
from bathtub.outputs.results import adopt, is_ours, refuse

_FOLDERS = (Path("results"), Path("report"))
_LOGS, _BENCHMARKS = Path("results/logs"), Path("results/benchmarks")
_BENCHMARK_HEADER = b"s\th:m:s\t"
# With these options, or any short form of them, Snakemake deletes files and never calls `onstart`.
_WITHOUT_ONSTART = ("--delete-all-output", "--no-hooks")


def check_inputs(workflow: Any, inputs: Iterable[str | Path]) -> None:
    """Refuses an input that lies where a rule writes. It is called once all rules are defined."""
    if not workflow.is_main_process:
        return
    present = list(_files_under(_FOLDERS))
    given = {followed(Path(path)): path for path in [*inputs, *workflow.configfiles]}
    with _as_workflow_error():
        for path in present:
            if followed(path) in given and _is_at_risk(workflow, path):
                raise InputError(
                    f"The input {given[followed(path)]} lies where the workflow writes {path}. "
                    "Move it out of results/ and report/, and give its new path in the config."
                )
        options = [argument for argument in sys.argv if len(argument) > len("--no-")]
        if any(option.startswith(argument) for option in _WITHOUT_ONSTART for argument in options):
            _check([path for path in present if _is_product(workflow, path)])


def check_outputs(workflow: Any) -> None:
    """Refuses to start if a job that is due would replace a file that is not ours. It is called from `onstart`."""
    jobs = list(workflow.dag.needrun_jobs())
    declared = [Path(file) for job in jobs for file in (*job.output, *job.log, job.benchmark) if file]
    with _as_workflow_error():
        _check(declared)


def _check(declared: list[Path]) -> None:
    for path in declared:
        if path.is_symlink() or (path.exists() and not path.is_file() and not path.is_dir()):
            raise InputError(
                f"{path} is a symlink or a pipe, which Snakemake would delete. "
                "Remove it. To keep the results elsewhere, make the whole folder a symlink."
            )
    files = [*filter(Path.is_file, declared), *_files_under(filter(Path.is_dir, declared))]
    refuse([path for path in files if not _is_ours(path)])
    for folder in {path.parent for path in files if _LOGS not in path.parents}:
        adopt(folder)
    (_LOGS / record.FOLDER).mkdir(parents=True, exist_ok=True)


def _is_ours(path: Path) -> bool:
    if _LOGS in path.parents:
        # A log may hold any text, so the folder counts as a whole. The first release left no mark in it.
        return (_LOGS / record.FOLDER).is_dir() or _is_blank(path) or _has_run_before()
    if _BENCHMARKS in path.parents:
        return path.read_bytes().startswith(_BENCHMARK_HEADER) or _is_blank(path)
    return is_our_page(path) or is_ours(path)


def _has_run_before() -> bool:
    """Whether Snakemake has timed one of the jobs with which any run starts."""
    first_rules = ("ingest", "reproduce", "compute_paper", "simulate_paper", "simulate_study")
    timings = (path for rule in first_rules for path in (_BENCHMARKS / rule).rglob("*.tsv"))
    return any(path.read_bytes().startswith(_BENCHMARK_HEADER) for path in timings)


def _is_blank(log: Path) -> bool:
    """Whether it holds nothing, or only the message of a job that failed."""
    content = log.read_bytes()
    return not content or content.startswith(b"Error: ")


def _is_at_risk(workflow: Any, path: Path) -> bool:
    """Whether a rule may write the file, or clear it away as a stale result from beside those that it writes."""
    if _is_product(workflow, path):
        return True
    return is_ours(path) and any(_is_product(workflow, other) for other in path.parent.iterdir())


def _is_product(workflow: Any, path: Path) -> bool:
    """Whether a rule declares the file, or a folder that holds it."""
    return any(rule.is_producer(place.as_posix()) for rule in workflow.rules for place in (path, *path.parents[:-1]))


def _files_under(folders: Iterable[Path]) -> Iterator[Path]:
    """Also those behind a symlinked folder, each folder once."""
    waiting, seen = [folder for folder in folders if folder.is_dir()], set()
    while waiting:
        folder = waiting.pop()
        if followed(folder) not in seen and folder.name != record.FOLDER:
            seen.add(followed(folder))
            for path in folder.iterdir():
                if path.is_dir():
                    waiting.append(path)
                else:
                    yield path


@contextmanager
def _as_workflow_error() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None
