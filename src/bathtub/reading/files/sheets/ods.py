"""OpenDocument spreadsheets.

Calamine is not used for these. It fills in every repeated cell before a size can be checked, and it drops merged
cells, hidden rows and errors.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from xml.parsers import expat

from bathtub.reading.cells import Cell
from bathtub.reading.files import limits
from bathtub.reading.files.sheets.sheet import Merge, Sheet
from bathtub.reading.files.table import UNCALCULATED

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


@dataclass
class _Stored:
    """A sheet as the file has it: runs of equal rows as (first row, repeats, runs of equal cells), counted from 0."""

    visible: bool
    runs: list[tuple[int, int, list[tuple[int, int, Cell]]]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)


class OdsBook:
    def __init__(self, data: bytes) -> None:
        parser, content = expat.ParserCreate(), _Content()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
        parser.CharacterDataHandler = content.characters
        with zipfile.ZipFile(io.BytesIO(data)).open("content.xml") as file:
            parser.ParseFile(file)
        if not content.sheets:
            raise ValueError("it has no sheets")
        self._sheets = content.sheets
        self.names = list(self._sheets)
        self.visible = [name for name in self.names if self._sheets[name].visible]

    def sheet(self, name: str) -> Sheet:
        stored = self._sheets[name]
        height = max((top + repeats for top, repeats, _ in stored.runs), default=0)
        width = max((cells[-1][0] + cells[-1][1] for _, _, cells in stored.runs), default=0)
        limits.enforce_sheet(height, width)
        rows: list[list[Cell]] = []
        for top, repeats, cells in stored.runs:
            row: list[Cell] = [""] * width
            for left, times, cell in cells:
                row[left : left + times] = [cell] * times
            rows += [[]] * (top - len(rows)) + [row] * repeats
        return Sheet(rows, stored.merges, [i + 1 for run in stored.hidden for i in run])


class _Content:
    """Follows the elements of content.xml as the parser meets them."""

    def __init__(self) -> None:
        self.sheets: dict[str, _Stored] = {}
        self.sheet = _Stored(visible=True)
        self.style, self.hidden_styles = "", set[str]()
        self.row = self.column = 0
        self.row_attributes: dict[str, str] = {}
        self.cell_attributes: dict[str, str] = {}
        self.cells: list[tuple[int, int, Cell]] = []
        self.text: list[str] = []
        self.in_paragraph = self.in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.cell_attributes, self.text = attributes, []
        elif tag == "text:p":
            self.in_paragraph = True
            self.characters("\n" if self.text else "")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.characters(" ")
        elif tag == "table:table-row":
            self.row_attributes, self.cells, self.column = attributes, [], 0
        elif tag == "office:annotation":
            self.in_comment = True
        elif tag == "table:table":
            self.sheet, self.row = _Stored(visible=attributes.get("table:style-name") not in self.hidden_styles), 0
            self.sheets[attributes.get("table:name", "")] = self.sheet
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def characters(self, text: str) -> None:
        if text and self.in_paragraph and not self.in_comment:
            self.text.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "office:annotation":
            self.in_comment = False

    def _end_cell(self) -> None:
        attributes = self.cell_attributes
        repeats = int(attributes.get("table:number-columns-repeated", 1))
        cell = _value(attributes, "".join(self.text))
        if cell != "":
            self.cells.append((self.column, repeats, cell))
            down = int(attributes.get("table:number-rows-spanned", 1)) - 1
            across = int(attributes.get("table:number-columns-spanned", 1)) - 1
            if down or across:
                self.sheet.merges.append(Merge(self.row, self.column, self.row + down, self.column + across))
        self.column += repeats

    def _end_row(self) -> None:
        repeats = int(self.row_attributes.get("table:number-rows-repeated", 1))
        if self.cells:
            self.sheet.runs.append((self.row, repeats, self.cells))
            if self.row_attributes.get("table:visibility", "visible") != "visible":
                self.sheet.hidden.append(range(self.row, self.row + repeats))
        self.row += repeats


def _value(attributes: dict[str, str], text: str) -> Cell:
    if attributes.get("calcext:value-type") == "error":
        return text or "#N/A"
    if "office:value" in attributes:
        return float(attributes["office:value"])
    if "office:date-value" in attributes:
        return attributes["office:date-value"]
    if "office:boolean-value" in attributes:
        return attributes["office:boolean-value"].upper()
    if duration := _DURATION.fullmatch(attributes.get("office:time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        return f"{duration[1]}{24 * days + hours + minutes / 60 + seconds / 3600!r} hours"
    if "table:formula" in attributes and "office:value-type" not in attributes and not text:
        return UNCALCULATED
    return attributes.get("office:string-value") or text
