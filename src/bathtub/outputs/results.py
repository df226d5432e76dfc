"""Checks, writes and removes the files of a results folder."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from bathtub.errors import InputError
from bathtub.files import as_bytes, is_stream, write_whole
from bathtub.outputs import record
from bathtub.outputs.places import check_place, same_file
from bathtub.outputs.unrecorded import recognised

_ADVICE = "Move it, or keep the results in another folder."
_MOST_NAMED = 10


def is_ours(path: Path) -> bool:
    """Whether the file is just as we wrote it."""
    if not path.is_file():
        return False
    checksums = record.noted(path)
    return record.checksum_of(path) in checksums if checksums else recognised(path)


def check_results(paths: Iterable[Path], inputs: Sequence[Path] = ()) -> None:
    """Refuses unless all these files may be written. It changes nothing."""
    paths = list(paths)
    for path in paths:
        check_place(path, inputs, _ADVICE)
    refuse([path for path in paths if path.exists() and not is_stream(path) and not is_ours(path)])


def refuse(foreign: Sequence[Path]) -> None:
    if len(foreign) == 1:
        raise InputError(
            f"{foreign[0]} would be overwritten, but bathtub did not write it or it has been changed since. {_ADVICE}"
        )
    if foreign:
        more = f" and {len(foreign) - _MOST_NAMED} more" if len(foreign) > _MOST_NAMED else ""
        raise InputError(
            f"{', '.join(map(str, foreign[:_MOST_NAMED]))}{more} would be overwritten, but bathtub did not write them "
            "or they have been changed since. Move them, or keep the results in another folder."
        )


def write_result(path: str | Path, content: str | bytes) -> None:
    path, content = Path(path), as_bytes(content)
    check_results([path])
    if not (path.parent / record.FOLDER).exists():
        adopt(path.parent)
    digits = record.checksum(content)
    # The note comes first, so that the file is on record at whatever moment the run is killed.
    record.note(path, digits)
    write_whole(path, content)
    record.forget(path, keep=digits)


def remove_stale(folder: str | Path, names: Iterable[str], inputs: Sequence[Path] = ()) -> None:
    """Removes those of the named files that an earlier run wrote. Anything else under these names stays."""
    for path in (Path(folder) / name for name in names):
        if is_ours(path) and not path.is_symlink() and not any(same_file(path, given) for given in inputs):
            path.unlink()
            record.forget(path)


def adopt(folder: Path) -> None:
    """Puts the first release's files on record, while the chapter.json that vouches for them is still there."""
    for path in list(folder.glob("*")):
        if path.is_file() and not record.noted(path) and recognised(path):
            record.note(path, record.checksum_of(path))
