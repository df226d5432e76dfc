"""What a sheet holds besides values: merged cells, hidden rows, durations, and cells far from the table."""

from datetime import date
from math import inf
from zipfile import ZipFile

import openpyxl
import pytest
import xlwt

from bathtub.errors import InputError
from bathtub.reading import read


def cell(value, extra=""):
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string" {extra}><text:p>{value}</text:p></table:table-cell>'
    return f'<table:table-cell office:value-type="float" office:value="{value}" {extra}/>'


def row(*cells, extra=""):
    return f"<table:table-row {extra}>{''.join(cells)}</table:table-row>"


def ods(folder, *rows):
    with ZipFile(folder / "pumps.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        sheet = f'<table:table table:name="a">{"".join(rows)}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{sheet}</office:document-content>")
    return folder / "pumps.ods"


def xlsx(folder, rows, merged=(), hidden=()):
    book = openpyxl.Workbook()
    for cells in rows:
        book.active.append(cells)
    for cells in merged:
        book.active.merge_cells(cells)
    for number in hidden:
        book.active.row_dimensions[number].hidden = True
    book.save(folder / "pumps.xlsx")
    return folder / "pumps.xlsx"


def test_a_merged_date_holds_for_each_of_its_rows(tmp_path):
    rows = [["Pumps"], ["installed", "failed"], [date(2024, 1, 1), date(2024, 1, 9)], [date(2024, 1, 4)]]
    data = read(xlsx(tmp_path, [*rows, [date(2024, 1, 11)]], merged=["A1:B1", "B3:B4"]), as_of="2024-01-31")
    assert (data.lower.tolist(), data.upper.tolist()) == ([5, 8, 20], [5, 8, inf])


def test_cells_merged_across_columns_and_for_looks(tmp_path):
    data = read(xlsx(tmp_path, [["lower", "upper"], [1, 2], [3], [4, 6], [], [7, 9]], ["A3:B3", "A4:A5", "B4:B5"]))
    assert (data.upper.tolist(), data.n) == ([2, 3, 6, 9], 4)


def test_merged_cells_and_hidden_rows_in_every_kind_of_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for i, value in enumerate(["lower", 1, 2]):
        sheet.write(i, 0, value)
    sheet.write(0, 1, "upper")
    sheet.write_merge(1, 2, 1, 1, 5)
    sheet.row(2).hidden = True
    book.save(tmp_path / "pumps.xls")
    open_document = ods(
        tmp_path,
        row(cell("lower"), cell("upper")),
        row(cell(1), cell(5, 'table:number-rows-spanned="2"')),
        row(cell(2), "<table:covered-table-cell/>", extra='table:visibility="filter"'),
    )
    for path in (
        tmp_path / "pumps.xls",
        open_document,
        xlsx(tmp_path, [["lower", "upper"], [1, 5], [2]], ["B2:B3"], [3]),
    ):
        data = read(path)
        assert data.upper.tolist() == [5, 5]
        assert "hidden row 3 included" in data.description


def test_durations_of_a_day_or_more(tmp_path):
    spans = ["PT06H30M00S", "PT36H00M00S", "P2DT1H", "PT1000H15M00.0S"]
    cells = [f'<table:table-cell office:value-type="time" office:time-value="{span}"/>' for span in spans]
    assert read(ods(tmp_path, row(cell("time")), *map(row, cells))).lower.tolist() == [6.5, 36, 49, 1000.25]


def test_repeats_and_comments_in_an_open_document(tmp_path):
    remark = "<office:annotation><text:p>checked</text:p></office:annotation><text:p>"
    padding = '<table:table-cell table:number-columns-repeated="16000"/>'
    path = ods(
        tmp_path,
        row(cell("lower").replace("<text:p>", remark), cell("upper"), padding),
        row(cell(4, 'table:number-columns-repeated="2"'), extra='table:number-rows-repeated="3"'),
        row(padding, extra='table:number-rows-repeated="1048000"'),
    )
    assert read(path).to_frame().to_numpy().tolist() == [[4, 4, 0, 3]]


def test_a_far_cell_in_an_open_document(tmp_path):
    gap = row("<table:table-cell/>", extra='table:number-rows-repeated="1000000"')
    far = row('<table:table-cell table:number-columns-repeated="89"/>', cell(1))
    with pytest.raises(InputError, match=r"row 1,000,003 and column 90.*stray cell"):
        read(ods(tmp_path, row(cell("time")), row(cell(5)), gap, far))
