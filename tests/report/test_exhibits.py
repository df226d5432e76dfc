"""Rounding, and text that must stay text in every format."""

import io
import json

import pandas as pd
import pytest

from bathtub.exhibits import Chapter, Table, Tex
from bathtub.exhibits.numbers import number, percent, shown
from bathtub.exhibits.store import files_of
from bathtub.exhibits.tables import to_csv, to_latex
from bathtub.report.page import prose


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (27718.7, "27,720"),
        (0.94904, "0.9490"),
        (-2.4848e-34, "−2.485×10⁻³⁴"),
        (9.99996, "10.00"),
        (86.0, "86"),
        (0, "0"),
    ],
)
def test_numbers(value, text):
    assert number(value) == text


def test_a_share_near_its_limit_keeps_its_digits():
    assert [percent(share) for share in (0.42, 0.0032, 0.99968, 1)] == ["42%", "0.32%", "99.968%", "100%"]


def test_a_spreadsheet_runs_nothing_in_a_csv():
    frame = pd.DataFrame({"=a": ["=1+1", "@x", " +cmd", "-1.5e-3", "plain"], "b": [-1.0] * 5})
    read = pd.read_csv(io.StringIO(to_csv(frame)))
    assert read["'=a"].tolist() == ["'=1+1", "'@x", "' +cmd", "-1.5e-3", "plain"]
    assert read["b"].tolist() == [-1] * 5


def test_only_our_own_prose_becomes_mathematics():
    frame = pd.DataFrame({"typed": [r"50% & $x_1$ \input{a}"], "ours": [Tex("$x_1$ & so")]})
    assert r"50\% \& \$x\_1\$ {\textbackslash}input\{a\} & $x_1$ \& so \\" in to_latex(Table("t", "", frame))
    assert prose("<b>$x$") == "&lt;b&gt;$x$"
    assert prose({"tex": "<b>$x$"}).startswith("&lt;b&gt;<math")


def test_a_table_with_no_rows_is_stored_but_not_shown():
    files = files_of(Chapter("", [], [Table("none", "", pd.DataFrame(columns=["a", "b"]))]))
    assert files["none.csv"] == b"a,b\n"
    assert json.loads(files["chapter.json"])["blocks"] == []


def test_significant_digits_never_come_in_a_programmers_notation():
    assert [shown(value, ".3g") for value in (1264.0, -0.117, 2.5e-9)] == ["1,260", "−0.117", "2.50×10⁻⁹"]
