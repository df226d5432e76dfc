"""From a path to a table. A file is known by its first bytes, since names and extensions often lie."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from pathlib import Path
from typing import Any

from bathtub.errors import InputError
from bathtub.reading.files import limits
from bathtub.reading.files.table import Table, listed
from bathtub.reading.files.text import read_text
from bathtub.reading.options import Options

_COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_ZIP, _XLS, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"


def load(path: Path, options: Options) -> Table:
    data = _contents(path)
    if data.startswith((_ZIP, _XLS)):
        from bathtub.reading.files.workbooks import read_workbook

        limits.enforce(len(data), limits.WORKBOOK_BYTES, "bytes in a workbook")
        return read_workbook(data, options.sheet)
    if options.sheet is not None:
        raise InputError("it is not a workbook, so it has no sheets. Leave out --sheet.")
    if data.startswith(_PARQUET) and b"\x00" in data[:4096]:
        from bathtub.reading.files.bulk import read_parquet

        return read_parquet(data)
    return read_text(data, options)


def _contents(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("it is a folder. Name a file in it.")
        limits.enforce(path.stat().st_size, limits.FILE_BYTES, "bytes")
        with path.open("rb") as file:
            data = file.read() if path.is_file() else _drain(file)
    except FileNotFoundError:
        raise InputError(f"there is no such file in {path.absolute().parent}. Check the path.") from None
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}.") from None
    try:
        for magic, unpack in _COMPRESSED.items():
            if data.startswith(magic):
                data = _drain(unpack(io.BytesIO(data)))
        return _unzip(data) if data.startswith(_ZIP) else data
    except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise InputError(f"it is damaged or incomplete ({error}). Save or copy it again.") from None


def _drain(stream: Any) -> bytes:
    """Read a stream whose size is not known beforehand."""
    buffer = io.BytesIO()
    while block := stream.read(1 << 24):
        limits.enforce(buffer.tell() + len(block), limits.FILE_BYTES, "bytes when unpacked")
        buffer.write(block)
    return buffer.getvalue()


def _unzip(data: bytes) -> bytes:
    """The one file in a zip archive. A workbook is a zip archive too, and is left whole."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = [member for member in archive.infolist() if not member.is_dir() and "__MACOSX" not in member.filename]
    unpacked = sum(member.file_size for member in members)
    if any(member.filename in ("[Content_Types].xml", "content.xml", "xl/workbook.xml") for member in members):
        limits.enforce(unpacked, limits.WORKBOOK_BYTES, "bytes in an unpacked workbook")
        return data
    if len(members) != 1 or members[0].filename.lower().endswith((".zip", ".xlsx", ".xlsm", ".xlsb", ".ods")):
        raise InputError(f"it is an archive of {listed(m.filename for m in members)}. Unpack it, and name one file.")
    limits.enforce(unpacked, limits.FILE_BYTES, "bytes when unpacked")
    return archive.read(members[0])
