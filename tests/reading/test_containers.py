"""Workbooks, Parquet and DataFrames."""

import re
from datetime import date
from math import inf
from zipfile import ZipFile

import openpyxl
import pandas as pd
import pytest
import xlwt

from bathtub.errors import InputError
from bathtub.reading import read
from bathtub.reading.files import limits

PUMPS = [["hours", "broken"], [1.234, True], [340, False]]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path / "pumps.xlsx")
    return path / "pumps.xlsx"


def old_workbook(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.row(i).set_cell_error(j, value) if value == "#DIV/0!" else sheet.write(i, j, value)
    book.save(path / "pumps.xls")
    return path / "pumps.xls"


def test_every_container_gives_the_same_data(tmp_path):
    frame = pd.DataFrame(PUMPS[1:], columns=PUMPS[0])
    frame.to_parquet(tmp_path / "pumps.parquet")
    frame.to_excel(tmp_path / "pumps.ods", engine="odf", index=False)
    shifted = [["Pump test"], [], *([None, *row] for row in PUMPS)]
    xlsx = workbook(tmp_path, Notes=[["Read me"], ["Version", 2]], Data=shifted)
    paths = [tmp_path / "pumps.parquet", tmp_path / "pumps.ods", xlsx, old_workbook(tmp_path, PUMPS)]
    for source in [frame, frame.convert_dtypes(), frame.astype(str), frame.set_index("hours"), *paths]:
        data = read(source)
        assert (data.lower.tolist(), data.upper.tolist()) == ([1.234, 340], [1.234, inf])


def test_two_sheets_of_data_need_a_choice(tmp_path):
    path = workbook(tmp_path, North=PUMPS, South=[["hours"], [5], [6], [8]])
    with pytest.raises(InputError, match="--sheet: 'North' or 'South'"):
        read(path)
    assert [read(path, sheet=sheet).n for sheet in ("north", 2, "2")] == [2, 3, 3]


def test_dates_in_cells_and_in_frames(tmp_path):
    rows = [["installed", "failed"], [date(2024, 1, 2), date(2024, 1, 5)], [date(2024, 2, 1), None]]
    frame = pd.DataFrame(rows[1:], columns=rows[0]).apply(pd.to_datetime)
    for source in (workbook(tmp_path, Data=rows), frame):
        assert read(source, as_of="2024-03-01").lower.tolist() == [3, 29]


@pytest.mark.parametrize(("cell", "message"), [("#DIV/0!", "spreadsheet error"), ("=A3+1", "no saved value")])
def test_a_cell_without_a_value_does_not_pass_for_running(tmp_path, cell, message):
    with pytest.raises(InputError, match=f"row 3, column 'upper': .*{message}"):
        read(workbook(tmp_path, Data=[["lower", "upper"], [1, 2], [3, cell], [4, 5]]))


def test_an_error_in_an_old_workbook(tmp_path):
    with pytest.raises(InputError, match=r"row 3, column 'upper': .*spreadsheet error"):
        read(old_workbook(tmp_path, [["lower", "upper"], [1, 2], [3, "#DIV/0!"], [4, 5]]))


def test_a_gap_in_a_frame_is_placed():
    with pytest.raises(InputError, match="the DataFrame, row 2, column 'time'"):
        read(pd.Series([5, None, 7], name="time"))


def test_workbook_limits(tmp_path, monkeypatch):
    path = workbook(tmp_path, Data=PUMPS)
    book = openpyxl.load_workbook(path)
    book.active["XFD1000000"] = 1
    book.save(path)
    with pytest.raises(InputError, match="cells in a sheet"):
        read(path)
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 8000)
    with pytest.raises(InputError, match="unpacked workbook"):
        read(path)


def test_an_error_in_an_open_document(tmp_path):
    pd.DataFrame({"lower": [1, 3], "upper": [2, "here"]}).to_excel(tmp_path / "plain.ods", engine="odf", index=False)
    error = (
        b'<table:table-cell table:formula="of:=1/0" office:value-type="string" office:string-value="" '
        b'calcext:value-type="error"><text:p>#DIV/0!</text:p>'
    )
    with ZipFile(tmp_path / "plain.ods") as plain, ZipFile(tmp_path / "pumps.ods", "w") as spoilt:
        for name in plain.namelist():
            spoilt.writestr(
                name, re.sub(rb"<table:table-cell[^>]*><text:p[^>]*>here</text:p>", error, plain.read(name))
            )
    with pytest.raises(InputError, match="row 3, column 'upper': '#DIV/0!'"):
        read(tmp_path / "pumps.ods")
