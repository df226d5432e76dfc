"""A page carries its own checksum, so that it needs no record beside it."""

import hashlib
import re
from collections.abc import Iterable
from pathlib import Path

from bathtub.errors import InputError
from bathtub.files import as_bytes, followed, is_stream, write_whole
from bathtub.outputs.places import check_place

_SEAL = re.compile(rb"<!-- bathtub sha256 ([0-9a-f]{64}) -->\n")
_DOCTYPE = b"<!doctype html>"
# The head of a page from the first release, which has no checksum.
_UNSEALED = re.compile(rb'<title>[^<]*bathtub report</title>\s*<link rel="icon" href="data:,">')
_ADVICE = "Give the page another name (-o)."


def write_page(path: str | Path, html: str | bytes, named: bool = False) -> None:
    check_page(Path(path), named=named)
    html = as_bytes(html)
    seal = f"<!-- bathtub sha256 {hashlib.sha256(html).hexdigest()} -->\n".encode()
    end = html.rfind(b"</html>") if b"</html>" in html else len(html)
    write_whole(path, html[:end] + seal + html[end:])


def check_page(path: Path, inputs: Iterable[Path] = (), named: bool = False) -> None:
    """Where the user has `named` the path, an empty file or anyone's HTML page may be replaced too."""
    check_place(path, inputs, _ADVICE)
    if not path.exists() or is_stream(path) or is_our_page(path):
        return
    if not named:
        raise InputError(
            f"{path} exists, and bathtub did not write it or it has been changed since. "
            "Move it, or name the page with -o, which may replace a page."
        )
    if path.stat().st_size and followed(path).suffix.lower() not in (".html", ".htm", ".xhtml"):
        raise InputError(f"{path} exists and is not a page, so bathtub will not overwrite it. {_ADVICE}")


def is_our_page(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(1024)
        if not start.lstrip().lower().startswith(_DOCTYPE):
            return False
        html = start + file.read()
    if seal := _SEAL.search(html):
        return hashlib.sha256(html[: seal.start()] + html[seal.end() :]).hexdigest().encode() == seal[1]
    return _UNSEALED.search(html) is not None
