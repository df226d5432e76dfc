"""Charts of shipments and returns, and the returns to come."""

import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from places import SHARED, needs_shared
from scipy import stats

import bathtub
from bathtub.cli import main
from bathtub.pipeline import stored

CHART = "Month,Shipped,Dec,Jan,Feb\nNov,500,2,4,7\nDec,600,,3,5\nJan,400,,,1\n"
ROWS = [[0, 1, 6], [1, 2, 9], [1, np.inf, 399], [2, 3, 7], [2, np.inf, 592], [3, np.inf, 487]]


def rows(data):
    return data.to_frame()[["lower", "upper", "count"]].to_numpy().tolist()


def relabelled(top, side):
    body = [line.partition(",")[2] for line in CHART.splitlines()[1:]]
    return "\n".join([top, *(f"{label},{line}" for label, line in zip(side.split(","), body, strict=True))]) + "\n"


@pytest.mark.parametrize(
    ("text", "following"),
    [
        (CHART, "March"),
        (CHART.replace(",,,", ",0,0,").replace(",,", ",0,"), "March"),
        (CHART.replace(",,,", ",-,-,").replace(",,", ",-,"), "March"),
        (relabelled("Sold in,Units sold,2023-12,2024-01,2024-02", "2023-11,2023-12,2024-01"), "March 2024"),
        (relabelled("Ship date,Qty,Dec-23,Jan-24,Feb-24", "Nov-23,Dec-23,Jan-24"), "March 2024"),
        (relabelled(",Shipped,2023-12-01,2024-01-01,2024-02-01", "2023-11-01,2023-12-01,2024-01-01"), "March 2024"),
        (relabelled("Month,Sales,12/1/2023,1/1/2024,2/1/2024", "11/1/2023,12/1/2023,1/1/2024"), "March 2024"),
        (relabelled("Month,Sales,01.12.2023,01.01.2024,01.02.2024", "01.11.2023,01.12.2023,01.01.2024"), "March 2024"),
        (relabelled("Quarter,Shipped,Q4 2023,Q1 2024,Q2 2024", "Q3 2023,Q4 2023,Q1 2024"), "Q3 2024"),
        (relabelled("Week,Shipped,2,3,4", "1,2,3"), "week 5"),
        (relabelled("Week,Shipped,2024-01-08,2024-01-15,2024-01-22", "2024-01-01,2024-01-08,2024-01-15"), "2024-01-29"),
        (relabelled("Month,Shipped,Nov,Dec,Jan", "Nov,Dec,Jan"), "February"),
        (relabelled("Lot,Shipped,Dec,Jan,Feb", "A,B,C"), "March"),
        ("Month,Shipped,MIS 1,MIS 2,MIS 3\nNov,500,2,4,7\nDec,600,3,5,\nJan,400,1,,\n", "March"),
        ("Month,Shipped,1,2,3\nNov,500,2,4,7\nDec,600,3,5,\nJan,400,1,,\n", "March"),
        (
            "Month,Shipped,Dec,Jan,Feb,Total\nNov,500,2,4,7,13\nDec,600,,3,5,8\nJan,400,,,1,1\nTotal,1500,2,7,13,22\n",
            "March",
        ),
        ("Month,Shipped,Cum. Dec,Cum. Jan,Cum. Feb\nNov,500,2,6,13\nDec,600,,3,8\nJan,400,,,1\n", "March"),
        ("Month,Shipped,Dec,Jan,Feb\nJan,400,,,1\nDec,600,,3,5\nNov,500,2,4,7\n", "March"),
        ("Month,Shipped,Dec,Jan,Feb,Mar,Apr\nNov,500,2,4,7,,\nDec,600,,3,5,,\nJan,400,,,1,,\n", "March"),
        ("Returns of model X\n\n" + CHART.replace(",", ";"), "March"),
    ],
)
def test_a_chart_as_people_save_it(saved, text, following):
    data = bathtub.read(saved(text))
    assert rows(data) == ROWS
    assert data.chart.calendar.name(data.chart.last + 1) == following
    assert data.chart.returned == [2, 7, 13]


def test_a_workbook_with_dates_for_headings(tmp_path):
    book, months = openpyxl.Workbook(), [datetime.date(2024, month, 1) for month in (1, 2, 3, 4)]
    book.active.append(["Month", "Shipped", *months[1:]])
    for month, row in zip(months, ([500, 2, 4, 7], [600, None, 3, 5], [400, None, None, 1]), strict=False):
        book.active.append([month, *row])
    book.save(tmp_path / "chart.xlsx")
    assert rows(bathtub.read(tmp_path / "chart.xlsx")) == ROWS


def test_the_other_convention_is_named(saved):
    data = bathtub.read(saved(CHART), returns_at="end")
    assert data.lower[data.exact].tolist() == [1, 2, 3] and "put at age k" in data.description


def test_a_month_without_a_shipment_and_one_still_to_come(saved):
    data = bathtub.read(saved("Month,Shipped,Feb,Mar,Apr\nJan,100,1,2,3\nMar,50,,,4\nApr,70,,,\nMay,80,,,\n"))
    assert (data.chart.ages, data.chart.survivors, data.n) == ([3, 1, 0, -1], [94, 46, 70, 80], 220)


def test_units_are_not_watched_where_the_chart_is_blank_beyond_the_warranty(saved):
    text = "Month,Shipped,Feb,Mar,Apr,May\nJan,100,1,2,,\nFeb,100,,1,2,\nMar,100,,,1,2\nApr,100,,,,1\n"
    data = bathtub.read(saved(text))
    assert data.oldest == data.chart.watched == 2
    assert len(bathtub.fit(data, "exponential").returns(resamples=19)) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CHART.replace("Jan,400,,,1", "Jan,400,3,,1"), "row 4, column 'Dec'.*before the units were shipped"),
        (CHART.replace("500", "10"), "row 2, column 'Shipped'.*fewer than"),
        (CHART.replace(",5\n", ",2.5\n"), "row 3, column 'Feb'.*whole number"),
        (CHART.replace("600", ""), "row 3, column 'Shipped'"),
        (CHART.replace("Feb", "Mar"), "column 'Mar' is not the period after"),
        (CHART.replace("Nov,", "Sep,"), "row 2.*before the first column"),
    ],
)
def test_a_bad_chart_is_refused_with_its_cell(saved, text, message):
    with pytest.raises(bathtub.InputError, match=message):
        bathtub.read(saved(text))


def test_returns_under_a_known_law_are_binomial_and_end_with_the_warranty(saved):
    fit = bathtub.fit(bathtub.read(saved(CHART)), "exponential", fixed={"scale": 20})
    table, chance = fit.returns(warranty=4, resamples=19), 1 - np.exp(-1 / 20)
    out = np.array([487 + 592 + 399, (592 + 399) * (1 - chance), 399 * (1 - chance) ** 2])
    assert table["period"].tolist() == ["March", "April", "May"]
    assert table["expected"].tolist() == pytest.approx(out * chance)
    assert table.loc[0, ["lower", "upper"]].tolist() == pytest.approx(
        stats.binom.ppf([0.025, 0.975], out[0], chance), abs=1
    )


def test_the_report_answers_first_and_names_the_convention(saved, tmp_path, capsys):
    options = ["--warranty", "12", "--family", "weibull", "--resamples", "19", "--results", str(tmp_path)]
    assert main(["report", str(saved(CHART)), "-o", str(tmp_path / "page.html"), *options]) == 0
    said = capsys.readouterr().out.splitlines()
    assert said[0].endswith("returns in March.") and "within its month" in said[2] and "--returns-at end" in said[-1]
    assert len(pd.read_csv(tmp_path / "returns.csv")) == 11


def test_a_chart_passes_between_rules(saved, tmp_path):
    data = bathtub.read(saved(CHART))
    stored.save_data(data, tmp_path / "data.npz")
    assert stored.load_data(tmp_path / "data.npz").chart == data.chart


@needs_shared
def test_published_answers():
    answers = (
        pd.read_csv(SHARED / "structured" / "answers.csv").set_index(["file", "model", "quantity"])["value"].to_dict()
    )
    for model, returns_at in (("weibull_interval", "within"), ("weibull_at_month_end", "end")):
        fit = bathtub.fit(bathtub.read(SHARED / "structured" / "nevada_chart.csv", returns_at=returns_at), "weibull")
        right = [answers["nevada_chart.csv", model, name] for name in ("loglik", "shape", "scale", "october_total")]
        assert [fit.loglik, *fit.values, fit.returns(resamples=19)["expected"][0]] == pytest.approx(right, rel=1e-5)
    for family in ("weibull", "lognormal"):
        table = bathtub.fit(bathtub.read(SHARED / "structured" / "device_n.csv"), family).returns(36, resamples=19)
        right = [answers["device_n.csv", family, name] for name in ("returns_next_month", "further_returns_by_age_36")]
        assert [table["expected"][0], table["total"].iloc[-1]] == pytest.approx(right, rel=1e-5)
    data = bathtub.read(SHARED / "awkward" / "nevada.csv")
    assert data.count[~data.running].tolist() == [9, 11, 9] and data.count[data.running].tolist() == [698, 940, 783]
