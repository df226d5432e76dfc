"""The files of statistical packages, and files too large to read."""

import gzip
import struct
import tracemalloc
from math import inf

import numpy as np
import pandas as pd
import pytest

from bathtub.errors import InputError
from bathtub.reading import read, source
from bathtub.reading.files import limits, sources, text


@pytest.mark.parametrize("version", [114, 118])
def test_stata(tmp_path, version):
    frame = pd.DataFrame({"time": np.float32([1.1, 7.3]), "outcome": pd.Categorical(["failed", "censored"])})
    frame.to_stata(tmp_path / "pumps.dta", version=version, write_index=False)
    data = read(tmp_path / "pumps.dta")
    assert (data.lower.tolist(), data.upper.tolist()) == ([1.1, 7.3], [1.1, inf])


def ibm_float(value):
    if value == 0:
        return bytes(8)
    return bytes([0x41, 16 * value] if value < 16 else [0x42, value]) + bytes(6)


def transport_file(names, rows):
    """A SAS transport file of whole numbers below 256."""

    def header(kind, digits="0" * 30):
        return f"HEADER RECORD*******{kind:8}HEADER RECORD!!!!!!!{digits}  ".encode()

    def padded(block):
        return block + b" " * (-len(block) % 80)

    stamp = "01JAN24:00:00:00"
    start = header("LIBRARY") + f"{'SAS     SAS     SASLIB  9.4':64}{stamp}{stamp:80}".encode()
    start += header("MEMBER", "000000000000000001600000000140") + header("DSCRPTR")
    start += f"{'SAS     PUMPS   SASDATA 9.4':64}{stamp}{stamp:80}".encode()
    start += header("NAMESTR", f"{len(names):010}" + "0" * 20)
    fields = (
        struct.pack(">4h8s", 1, 0, 8, j + 1, f"{name:8}".encode()).ljust(140, b"\0") for j, name in enumerate(names)
    )
    numbers = (ibm_float(value) for row in rows for value in row)
    return start + padded(b"".join(fields)) + header("OBS") + padded(b"".join(numbers))


def test_sas(saved):
    data = read(saved(transport_file(["TIME", "EVENT"], [[20, 1], [35, 0], [90, 1]]), "pumps.xpt"))
    assert (data.lower.tolist(), data.upper.tolist()) == ([20, 35, 90], [20, inf, 90])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"$FL2@(#) IBM SPSS STATISTICS" + bytes(99), "an SPSS file"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3" + bytes(99), mtime=0), "an R data file"),
        (gzip.compress(b"X\n\0\0\0\3" + bytes(99), mtime=0), "an R data file"),
        (b"<stata_dta><header>", "damaged or unsupported Stata"),
        (bytes(12) + b"\xc2\xea\x81\x60" + bytes(99), "damaged or unsupported SAS"),
    ],
)
def test_a_refusal_names_the_format(saved, content, message):
    with pytest.raises(InputError, match=message):
        read(saved(content))


def test_a_file_that_unpacks_past_the_limit_is_not_kept(saved, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 20_000_000)
    monkeypatch.setattr(sources, "_UNMEASURED_BYTES", 1000)
    monkeypatch.setattr(sources, "_BLOCK_BYTES", 100_000)
    assert read(saved(gzip.compress(b"5\n" * 2000))).n == 2000
    path = saved(gzip.compress(b"5" * 1_000_000) * 21)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="bytes when unpacked"):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


def test_running_out_of_memory_is_explained(saved, monkeypatch):
    monkeypatch.setattr(source, "load", lambda *_: bytearray(2**62))
    with pytest.raises(InputError, match="more memory than is free"):
        read(saved("5\n"))


def test_a_wide_table_is_judged_by_its_first_rows(saved, monkeypatch):
    judged, detect = [], text._detect
    monkeypatch.setattr(text, "_detect", lambda lines, decimal: judged.append(len(lines)) or detect(lines, decimal))
    header = ",".join(["time", *(f"gene{j}" for j in range(1000))])
    data = read(saved("\n".join([header, *(f"{i * i + 1}" + ",0.123456789" * 1000 for i in range(30))])))
    assert (data.n, judged[0] < 15) == (30, True)


def test_the_limit_is_lower_where_memory_is_short(saved, monkeypatch):
    monkeypatch.setattr(limits, "_memory", lambda: 900)
    with pytest.raises(InputError, match=r"limit of 300 bytes when unpacked that .* memory allow"):
        read(saved(gzip.compress(b"5\n" * 200)))
