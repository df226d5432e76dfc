"""What makes a rule run again: the content of its code and of its data files, never a file's time."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from bathtub.errors import InputError
from bathtub.files import write_whole
from bathtub.outputs import write_result
from bathtub.pipeline.home import HOME, PACKAGE

NOTES = Path(".snakemake") / "bathtub"
# Patterns, because parsing every module would slow each run. A test holds them to the parser of Python.
_ONLY_FOR_TYPES = re.compile(r"^if TYPE_CHECKING:\n(?:[ \t].*\n|\n)*", re.MULTILINE)
_IMPORT = re.compile(r"^ *(?:from (bathtub[\w.]*) import (\([^)]*\)|.*)|import (bathtub[\w.]*))", re.MULTILINE)


def code_checksum(script: str, *modules: str) -> str:
    """A checksum of workflow/scripts/SCRIPT.py and of the code that it can run. As a param, it reruns the rule.

    `modules` names those that the script loads by name at run time, such as "bathtub.papers.nair.show".
    """
    digest = hashlib.sha256()
    for path in code_files(script, *modules):
        digest.update(_source(path).encode())
    return digest.hexdigest()[:16]


def code_files(script: str, *modules: str) -> list[Path]:
    """The script, and every file of the package that it imports, directly or not, at the top or in a function."""
    first = HOME / "workflow" / "scripts" / f"{script}.py"
    waiting = [first, *(path for module in modules for path in _files_of(module))]
    found = set()
    while waiting:
        path = waiting.pop()
        if path not in found:
            found.add(path)
            waiting += imported_files(path)
    return [first, *sorted(found - {first})]


@cache
def imported_files(path: Path) -> tuple[Path, ...]:
    modules = []
    for origin, names, plain in _IMPORT.findall(_ONLY_FOR_TYPES.sub("", _source(path))):
        modules += [origin or plain, *(f"{origin}.{name}" for name in re.findall(r"\w+", names))]
    return tuple(file for module in modules for file in _files_of(module))


@cache
def _files_of(module: str) -> tuple[Path, ...]:
    """Importing a module also runs the packages that hold it. A name that is not a module adds no file."""
    parent = module.rpartition(".")[0]
    place = PACKAGE.joinpath(*module.split(".")[1:])
    own = [path for path in (place / "__init__.py", place.with_suffix(".py")) if path.is_file()]
    return (*(_files_of(parent) if parent else ()), *own[:1])


@cache
def _source(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def file_checksum(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def stand_in(path: str, refresh: bool = True) -> str:
    """A small file that holds a data file's checksum, and is written again only when that changes.

    Snakemake goes by an input's time, and so misses an older file that was moved into place. A rule therefore marks its
    data file as ancient, and takes this as an input too. A param would not do: it is forgotten with .snakemake/.
    A job on a cluster reads the Snakefile again, and need not `refresh` what the main process has just seen to.
    """
    place = _place_of(path)
    if refresh or not place.is_file():
        checksum = file_checksum(path)
        if not place.is_file() or place.read_text() != checksum:
            write_whole(place, checksum)
    return str(place)


def _place_of(path: str) -> Path:
    return NOTES / hashlib.sha256(path.encode(errors="surrogateescape")).hexdigest()[:16]


@contextmanager
def recording(paths: Iterable[str | Path], record: str | Path) -> Iterator[None]:
    """Surrounds the reading of data files, and stores their checksums in `record`, for the report's provenance."""
    before = {str(path): file_checksum(path) for path in paths}
    yield
    for path, checksum in before.items():
        planned = _place_of(path).read_text() if _place_of(path).is_file() else checksum
        if not planned == checksum == file_checksum(path):
            raise InputError(f"{path} changed while the workflow was running. Run it again.")
    write_result(record, json.dumps(before, indent=1))
