"""From a path to a table. A file is known by its first bytes, since names and extensions often lie."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bathtub.errors import InputError
from bathtub.reading.files import limits
from bathtub.reading.files.table import Table, listed
from bathtub.reading.files.text import read_text
from bathtub.reading.options import Options

_COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_ZIP, _XLS, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
# Before version 13, a Stata file begins with its format's number, its byte order and a 1.
_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_SAS = {b"\x00" * 12 + b"\xc2\xea\x81\x60": "sas7bdat", b"HEADER RECORD*******LIB": "xport"}
# Formats that are known but not read, and how to get a CSV file from each.
_FOREIGN = (
    (rb"\$FL[23]@|(?s:.{0,200})SPSS PORT FILE", "an SPSS file", "In SPSS, use File > Export > CSV Data"),
    (rb"RD[XAB][23]\n|[XB]\n[\x00\x02\x03]\x00\x00", "an R data file", "In R, save the data frame with write.csv"),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", "In MATLAB, save the table with writetable"),
    (rb"ARROW1\x00", "an Arrow (Feather) file", "Save the data as Parquet or CSV"),
    (rb"SQLite format 3\x00", "an SQLite database", "Export the table as CSV"),
)
_BLOCK_BYTES = 1 << 24
# A compressed file that unpacks to more than this is measured before it is kept.
_UNMEASURED_BYTES = 1 << 28


def load(path: Path, options: Options) -> Table:
    data = _contents(path)
    if data.startswith((_ZIP, _XLS)):
        from bathtub.reading.files.sheets.workbooks import read_workbook

        limits.enforce(len(data), limits.WORKBOOK_BYTES, "bytes in a workbook")
        return read_workbook(data, options.sheet)
    if options.sheet is not None:
        raise InputError("it is not a workbook, so it has no sheets. Leave out --sheet.")
    for magic, name, advice in _FOREIGN:
        if re.match(magic, data):
            raise InputError(f"it is {name}, which cannot be read. {advice}, and read that.")
    return _typed_table(data, options) or read_text(data, options)


def _typed_table(data: bytes, options: Options) -> Table | None:
    """A Parquet, Stata or SAS file's table. Only these need pandas, which is slow to import."""
    is_parquet = data.startswith(_PARQUET) and b"\x00" in data[:4096]
    sas = next((kind for magic, kind in _SAS.items() if data.startswith(magic)), None)
    if not (is_parquet or sas or _STATA.match(data)):
        return None
    from bathtub.reading.files import frames

    if sas:
        return frames.read_sas(data, sas, options.encoding)
    return frames.read_parquet(data) if is_parquet else frames.read_stata(data)


def _contents(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("it is a folder. Name a file in it.")
        limits.enforce_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read() if path.is_file() else _drain(file)
    except FileNotFoundError:
        raise InputError(f"there is no such file in {path.absolute().parent}. Check the path.") from None
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}.") from None
    try:
        for magic, unpack in _COMPRESSED.items():
            if data.startswith(magic):
                data = _unpacked(unpack(io.BytesIO(data)))
        return _unzip(data) if data.startswith(_ZIP) else data
    except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise InputError(f"it is damaged or incomplete ({error}). Save or copy it again.") from None


def _blocks(stream: Any) -> Iterator[bytes]:
    """Read a stream whose size is not known beforehand, up to the limits."""
    size = lines = 0
    while block := stream.read(_BLOCK_BYTES):
        size, lines = size + len(block), lines + int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        limits.enforce_size(size, "bytes when unpacked")
        limits.enforce(lines - 1, limits.ROWS, "rows")
        yield block


def _drain(stream: Any) -> bytes:
    buffer = io.BytesIO()
    buffer.writelines(_blocks(stream))
    return buffer.getvalue()


def _unpacked(stream: Any) -> bytes:
    """A small file can unpack to any size, so much is kept only once all of it is known to be within the limits."""
    start = stream.read(_UNMEASURED_BYTES)
    limits.enforce_size(len(start), "bytes when unpacked")
    if len(start) < _UNMEASURED_BYTES:
        return start
    del start
    stream.seek(0)
    size = sum(map(len, _blocks(stream)))
    stream.seek(0)
    return stream.read(size)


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
    limits.enforce_size(unpacked, "bytes when unpacked")
    return archive.read(members[0])
