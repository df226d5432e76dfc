"""From a text file's bytes to UTF-8."""

import codecs
import re

from bathtub.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PROBE = 65536
_NOT_TEXT = "it is not text, a workbook, Parquet, Stata or SAS. Save it as CSV or xlsx; if it is text, pass --encoding."


def to_utf8(data: bytes, encoding: str | None, notes: list[str]) -> bytes:
    encoding = encoding or _marked(data[:_PROBE])
    if encoding is None:
        if len(re.findall(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]", data[:_PROBE])) > 2 + min(len(data), _PROBE) / 20:
            raise InputError(_NOT_TEXT)
        if data.isascii():
            return data
        try:
            data.decode()
        except UnicodeDecodeError as error:
            encoding = _code_page(data[max(error.start - 1000, 0) :][:_PROBE])
            notes.append(f"text taken to be in {encoding} (--encoding)")
        else:
            return data
    try:
        return data.decode(encoding).removeprefix("\ufeff").encode()
    except LookupError:
        raise InputError(f"--encoding {encoding!r} is unknown. Try utf-8, utf-16, cp1252 or cp1250.") from None
    except UnicodeError:
        raise InputError(f"it is cut short, or is not in {encoding}. Pass the right --encoding.") from None


def _marked(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(probe: bytes) -> str:
    # A few accents among plain letters are too little for statistics, and are nearly always Western European.
    undefined = re.search(rb"[\x81\x8d\x8f\x90\x9d]", probe)
    if not undefined and not re.search(rb"[\x80-\xff]{3}", probe):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(probe[: probe.rfind(b"\n") + 1] or probe).best()
    if best is None:
        raise InputError("its encoding cannot be told. If it is text, pass --encoding, or save it as UTF-8.")
    return best.encoding
