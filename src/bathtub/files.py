"""Writing a file whole or not at all. Whether it may be replaced is for `bathtub.outputs` to say."""

import os
import shutil
from pathlib import Path

_STANDARD_STREAMS = (1, 2)
# The files being written at this moment, for an interrupt to remove.
unfinished: set[Path] = set()


def write_whole(path: str | Path, content: str | bytes) -> None:
    """The file appears under its name only when complete. A symlink stays, and its target is written."""
    path, content = Path(path), as_bytes(content)
    try:
        if is_stream(path):
            # Opened anew, a redirected standard output would start again from its first byte.
            stream = standard_stream(path)
            with path.open("wb") if stream is None else os.fdopen(os.dup(stream), "wb") as file:
                file.write(content)
        else:
            _replace(followed(path), content)
    except OSError as error:
        # The user has never heard of the partial file, and a full disk names no file at all.
        error.filename = str(path)
        raise


def as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def followed(path: Path) -> Path:
    """Where the path leads. Unlike `Path.resolve`, it raises nothing at a loop of links."""
    return Path(os.path.realpath(path))


def is_stream(path: Path) -> bool:
    """Whether it is a pipe, a device or our own standard output, none of which is replaced by writing to it."""
    return path.is_fifo() or path.is_char_device() or standard_stream(path) is not None


def standard_stream(path: Path) -> int | None:
    """1 or 2, if the path leads to this process's standard output or standard error."""
    for number in _STANDARD_STREAMS:
        try:
            if os.path.samestat(path.stat(), os.fstat(number)):
                return number
        except OSError:
            continue
    return None


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".bathtub-{os.urandom(8).hex()}.partial")
    unfinished.add(partial)
    try:
        partial.write_bytes(content)
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
        unfinished.discard(partial)
