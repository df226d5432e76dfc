import json

import pytest
from places import ROOT

from bathtub.cli import main

AARSET = str(ROOT / "data" / "aarset.csv")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        try:
            code = main(arguments)
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return call


def test_read_prints_sorted_merged_rows_that_read_back(run, tmp_path):
    (tmp_path / "a.csv").write_text("hours;state\n10,5;F\n3;S\n10,5;F\n100;F\n")
    code, out, notes = run("read", "a.csv")
    assert (code, out) == (0, "lower,upper,entry,count\n3,inf,0,1\n10.5,10.5,0,2\n100,100,0,1\n")
    assert "4 units: 3 failed, 1 still running" in notes
    (tmp_path / "b.csv").write_text(out)
    assert run("read", "b.csv")[1] == out


def test_fit_prints_strict_json(run, tmp_path):
    (tmp_path / "a.csv").write_text("time,status\n900,failed\n500,censored\n")
    out = run("fit", "a.csv", "--json", "--family", "weibull", "--family", "exponential")[1]
    result = json.loads(out, parse_constant=pytest.fail)
    assert result["data"] == {"n": 2, "failures": 1, "censored": 1, "cells": "exact"}
    assert [(fit["family"], fit["status"]) for fit in result["fits"]] == [("exponential", "ok"), ("weibull", "none")]
    assert result["fits"][0]["params"] == {"scale": pytest.approx(1400)}
    assert result["fits"][1]["loglik"] is None


def test_fit_ranks_a_typed_family_too(run, tmp_path):
    (tmp_path / "f.yaml").write_text("formulas:\n- {name: mine, series: [weibull, weibull]}")
    out = run("fit", AARSET, "--formulas", "f.yaml", "--family", "chen", "--family", "mine")[1]
    assert out.splitlines()[4].split()[:3] == ["mine", "*", "-206.0963"]


def test_fit_gives_the_answer_then_the_leaders_and_the_rest_on_request(run):
    brief, whole = run("fit", AARSET)[1], run("fit", AARSET, "--all")[1]
    assert brief.startswith("Recommended (*): additive_weibull, whose hazard is a bathtub.")
    assert "reduced_modified_weibull" in brief and "generalised_lomax" not in brief
    assert len(whole.splitlines()) == 4 + 19


def test_report_leaves_only_the_page_and_answers_the_questions(run, tmp_path):
    options = ["--family", "weibull", "--resamples", "50", "--unit", "h", "--b-life", "5", "--mission", "9"]
    code, out, _ = run("report", AARSET, *options, "--planned-cost", "1", "--failure-cost", "9")
    assert code == 0
    assert [path.name for path in tmp_path.iterdir()] == ["aarset.html"]
    assert all(text in out for text in ("is a bathtub", "5% fail by", " h (", "mission of 9 h", "Run to failure"))


@pytest.mark.parametrize(
    "rows", ["5,censored\n6,censored", "900,failed\n500,censored", "3,failed\n3,failed", "3,failed"]
)
def test_report_copes_with_data_that_say_almost_nothing(run, tmp_path, rows):
    (tmp_path / "a.csv").write_text(f"time,status\n{rows}\n")
    code, out, _ = run("report", "a.csv", "--resamples", "20", "--results", "kept")
    assert code == 0
    assert "cannot be told" in out or "bounds and no estimates" in out
    assert "nan" not in out
    assert (tmp_path / "kept" / "fits.csv").read_text().count("\n") == 20


def test_a_chosen_family_with_too_few_failures_still_answers_with_a_warning(run, tmp_path):
    (tmp_path / "a.csv").write_text("time\n3\n5\n9\n12\n")
    out = run("report", "a.csv", "--family", "weibull", "--resamples", "30")[1]
    assert all(text in out for text in ("With only 4 failures", "10% fail by"))


@pytest.mark.parametrize("shape", [["2:5"], ["2", "5"], ["2-5"]])
def test_a_known_shape_may_be_a_range(run, shape):
    out = run("report", "--known-shape", *shape, AARSET, "--family", "weibull", "--resamples", "9")[1]
    assert "a Weibull shape between 2 and 5" in out


def test_a_fixed_parameter_is_held(run):
    out = run("fit", AARSET, "--family", "weibull", "--fixed", "shape=1")[1]
    assert "shape=1 scale=45.686" in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["fit", "absent.csv"], "absent.csv"),
        (["fit", AARSET, "--family", "weibul"], "nearest is 'weibull'"),
        (["fit", AARSET, "--family", "discrete_weibull"], "--cells floor"),
        (["fit", AARSET, "--cells", "round"], "--cells"),
        (["fit", AARSET, "--formulas", "absent.yaml"], "absent.yaml"),
        (["report", AARSET, "-o", AARSET], "overwrite"),
        (["report", AARSET, "-o", "."], "folder"),
        (["report", AARSET, "--planned-cost", "3"], "--failure-cost"),
        (["report", AARSET, "--resamples", "0", "--family", "weibull"], "resamples"),
        (["fitt"], "fitt"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, arguments, words):
    code, out, notes = run(*arguments)
    assert (code, out, notes.count("Error:")) == (2, "", 1)
    assert words in notes


def test_init_never_overwrites(run, tmp_path):
    assert run("init", "my study")[0] == 0
    assert (tmp_path / "my study/data/printed/nair.csv").is_file()
    (tmp_path / "other").mkdir()
    (tmp_path / "other/config.yaml").write_text("mine")
    assert run("init", "other")[0] == 2
    assert [(path.name, path.read_text()) for path in (tmp_path / "other").iterdir()] == [("config.yaml", "mine")]


@pytest.mark.parametrize("command", [[], ["read"], ["fit"], ["report"], ["init"], ["run"]])
def test_help_has_examples(run, command):
    assert "examples:\n  bathtub" in run(*command, "--help")[1]


@pytest.mark.parametrize("rows", ["1,2,0,1\n2,3,0,2\n3,4,0,3\n", "2,2,0,1\n3,inf,1,1\n4,4,1,1\n"])
def test_what_read_prints_reads_back_whatever_its_columns_resemble(run, tmp_path, rows):
    (tmp_path / "a.csv").write_text(text := "lower,upper,entry,count\n" + rows)
    assert run("read", "a.csv")[:2] == (0, text)


@pytest.mark.parametrize("command", [["fit"], ["report", "--resamples", "19"]])
def test_rounded_times_get_a_warning_until_they_are_declared(run, tmp_path, command):
    (tmp_path / "a.csv").write_text("years,count\n1,20\n2,45\n3,60\n4,31\n5,9\n")
    for cells, warned in (("exact", True), ("ceil", False)):
        code, out, notes = run(*command, "a.csv", "--family", "weibull", "--cells", cells)
        assert (code, "165 failures share 5 ages" in out + notes) == (0, warned)
