"""Excel workbooks, read by calamine.

It gives an error, and a formula with no saved value, as an empty cell, and empty can mean still running. Nor does it
say which rows are hidden. Those are looked up in the file itself.
"""

import io
import re
import struct
import zipfile
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from bathtub.reading.cells import from_object
from bathtub.reading.files import limits
from bathtub.reading.files.sheets.sheet import Merge, Sheet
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
# The Row record: its number, its columns and height, and flags in which 0x20 means hidden.
_XLS_ROW = re.compile(rb"\x08\x02\x10\x00(..).{10}(.)\x01", re.S)
_XLSX_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')


class ExcelBook:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def sheet(self, name: str) -> Sheet:
        faults, hidden = self._unreported(name)
        sheet = self._book.get_sheet_by_name(name)
        rows = [
            [] if row.count("") == len(row) else [from_object(value) for value in row]
            for row in sheet.to_python(skip_empty_area=False)
        ]
        rows += [[] for _ in range(len(rows), max(faults, default=0))]
        for number, texts in faults.items():
            cells = rows[number - 1]
            cells += [""] * (max(texts) - len(cells))
            for column, text in texts.items():
                if cells[column - 1] == "":
                    cells[column - 1] = text
        return Sheet(rows, [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or []], hidden)

    def _unreported(self, name: str) -> tuple[Faults, list[int]]:
        """A sheet's faulty cells, and its hidden rows."""
        if not self._data.startswith(b"PK"):
            index = self._book.sheet_names.index(name)
            records = b"".join(_XLS_SHEET.split(self._data)[index + 1 : index + 2])
            rows = _XLS_ROW.findall(records)
            return _in_xls(records), [int.from_bytes(row, "little") + 1 for row, flags in rows if flags[0] & 0x20]
        parts = _sheet_parts(self._data)
        if name not in parts:
            return {}, []
        xml = zipfile.ZipFile(io.BytesIO(self._data)).read(parts[name])
        return _in_xlsx(xml), [int(row) for row in _XLSX_HIDDEN_ROW.findall(xml)]


def _in_xls(records: bytes) -> Faults:
    faults: Faults = {}
    for match in _XLS_ERROR.finditer(records):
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
    limits.enforce_sheet(int(last_row), max(map(_column_number, letters), default=0))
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
