"""The record of what we wrote: beside the file NAME, an empty file .bathtub/NAME.CHECKSUM.

One list for a whole folder would not do, because jobs on several machines write to a folder at once.
"""

import hashlib
from pathlib import Path

FOLDER = ".bathtub"
# Hexadecimal digits of SHA-256. It guards against accidents, not forgers.
_DIGITS = 20


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:_DIGITS]


def checksum_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:_DIGITS]


def noted(path: Path) -> set[str]:
    """The checksums with which we wrote this file: two if a run was killed while it replaced the file."""
    folder = path.parent / FOLDER
    notes = [note.name.rpartition(".") for note in folder.iterdir()] if folder.is_dir() else []
    return {digits for name, _, digits in notes if name == path.name and len(digits) == _DIGITS}


def note(path: Path, digits: str) -> None:
    (path.parent / FOLDER).mkdir(parents=True, exist_ok=True)
    _note_of(path, digits).touch()


def forget(path: Path, keep: str | None = None) -> None:
    for digits in noted(path) - {keep}:
        _note_of(path, str(digits)).unlink(missing_ok=True)


def _note_of(path: Path, digits: str) -> Path:
    return path.parent / FOLDER / f"{path.name}.{digits}"
