"""Error cells, and formulas with no saved value. Calamine gives both as empty, and empty can mean still running."""

import io
import re
import struct
import zipfile
from xml.etree import ElementTree

from bathtub.reading.files import limits
from bathtub.reading.files.table import UNCALCULATED

# The text to show in a cell, by row and then by column, both from 1.
Faults = dict[int, dict[int, str]]

_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_SUSPECT = re.compile(rb'<(?:\w+:)?c ([^>]*\bt="e"[^>]*(?<!/)|[^>]*(?<!/)(?=><(?:\w+:)?f\b))>(.*?)</(?:\w+:)?c>', re.S)
# [MS-XLS]: the BOF record that opens a sheet, then the BoolErr and Formula records whose value is an error.
_XLS_SHEET = re.compile(rb"\x09\x08\x10\x00\x00\x06[\x10\x40]\x00")
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\x00)..(.)\x01|\x06\x00..(...\x00)..\x02\x00(.)\x00\x00\x00\xff\xff", re.S
)
_XLS_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ODS_TEXT = b'<table:table-cell office:value-type="string" %b><text:p>%b</text:p></table:table-cell>'
_ODS_FORMULA = re.compile(rb"<table:table-cell ([^>]*table:formula=[^>]*?)(?:/>|>(.*?)</table:table-cell>)", re.S)


def find_faults(data: bytes, name: str, index: int) -> Faults:
    """The faulty cells of one sheet of an xlsx or xls file."""
    if not data.startswith(b"PK"):
        return _in_xls(data, index)
    parts = _sheet_parts(data)
    return _in_xlsx(zipfile.ZipFile(io.BytesIO(data)).read(parts[name])) if name in parts else {}


def expose_ods_faults(data: bytes) -> bytes:
    """The workbook, with the faulty cells of an ods file turned into text. Its cells carry no address to report."""
    if not data.startswith(b"PK") or "content.xml" not in (archive := zipfile.ZipFile(io.BytesIO(data))).namelist():
        return data

    def exposed(cell: re.Match[bytes]) -> bytes:
        if b'value-type="error"' in cell[1]:
            text = re.sub(rb"<[^>]*>", b"", cell[2] or b"").strip() or b"#N/A"
        elif b"value-type=" in cell[1] or cell[2]:
            return cell[0]
        else:
            text = UNCALCULATED.encode()
        repeats = b"".join(re.findall(rb'table:number-columns-repeated="\d+" ?', cell[1]))
        return _ODS_TEXT % (repeats, text)

    content = archive.read("content.xml")
    mended = _ODS_FORMULA.sub(exposed, content)
    if mended == content:
        return data
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for member in archive.namelist():
            copy.writestr(member, mended if member == "content.xml" else archive.read(member))
    return buffer.getvalue()


def _in_xls(data: bytes, index: int) -> Faults:
    faults: Faults = {}
    for sheet in _XLS_SHEET.split(data)[index + 1 : index + 2]:
        for match in _XLS_ERROR.finditer(sheet):
            row, column = struct.unpack("<HH", match[1] or match[3])
            if text := _XLS_CODES.get((match[2] or match[4])[0]):
                faults.setdefault(row + 1, {})[column + 1] = text
    return faults


def _sheet_parts(data: bytes) -> dict[str, str]:
    """Where each sheet of an xlsx file lies in its archive. Other kinds of workbook give nothing."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/") for link in links}
    return {
        sheet.attrib["name"]: f"xl/{targets[value]}"
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }


def _in_xlsx(xml: bytes) -> Faults:
    letters, last_row = set(), b"0"
    for match in _FILLED.finditer(xml):
        letters.add(match[1])
        last_row = match[2]
    # Calamine allocates the whole rectangle, however few of its cells are filled.
    limits.enforce(int(last_row) * max(map(_column_number, letters), default=0), limits.SHEET_CELLS, "cells in a sheet")
    faults: Faults = {}
    for attributes, content in _SUSPECT.findall(xml):
        place = re.search(rb'\br="([A-Z]+)(\d+)"', attributes)
        value = re.search(rb"<(?:\w+:)?v\b[^>/]*>([^<]+)<", content)
        if place and (b't="e"' in attributes or not (value or b't="str"' in attributes)):
            faults.setdefault(int(place[2]), {})[_column_number(place[1])] = (
                value[1].decode() if value else UNCALCULATED
            )
    return faults


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
