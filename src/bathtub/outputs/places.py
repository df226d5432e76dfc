"""What rules out a path for any output, whoever wrote the file there."""

import os
from collections.abc import Iterable
from pathlib import Path

from bathtub.errors import InputError
from bathtub.files import followed, is_stream


def same_file(one: Path, other: Path) -> bool:
    """Through any symlink, hard link or spelling, and also where neither exists yet."""
    return one.samefile(other) if one.exists() and other.exists() else followed(one) == followed(other)


def check_place(path: Path, inputs: Iterable[Path], advice: str) -> None:
    """Refuses an input, a folder, and a place where no file can be made."""
    for given in inputs:
        if same_file(path, given) and not path.is_char_device():
            raise InputError(f"Writing {path} would overwrite the input {given}. {advice}")
    if is_stream(path):
        return
    target = followed(path)
    if target.is_dir():
        raise InputError(f"{path} is a folder, where a file has to go. {advice}")
    if target.is_symlink():
        raise InputError(f"{path} is a loop of symlinks. {advice}")
    folder = next(parent for parent in target.parents if os.path.lexists(parent))
    if not folder.is_dir():
        raise InputError(f"Cannot write {path}, because {folder} is not a folder. {advice}")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write {path}, because the folder {folder} is read-only. {advice}")
