"""What release 276bd6f left behind is known as ours, though it kept no record; a user's file among it is not."""

import shutil
from pathlib import Path

import pytest

from bathtub.cli import main
from bathtub.outputs.results import is_ours

PUMPS = Path("results/datasets/pumps")


def test_every_result_is_known_and_a_users_file_in_its_place_is_not(finished_study):
    files = [path for part in ("datasets", "studies") for path in Path("results", part).rglob("*") if path.is_file()]
    assert {path.suffix for path in files} == {".csv", ".tex", ".svg", ".pdf", ".json", ".npz", ".parquet"}
    for path in files:
        assert is_ours(path), path
        original = path.read_bytes()
        for other in (b"", b"time\n1\n", b"[1]", b'{"format": 1}', b"\xff\xfe"):
            path.write_bytes(other)
            assert not is_ours(path), path
        path.write_bytes(original)


@pytest.mark.parametrize("name", ["ranking.csv", "ranking.tex", "curves.svg"])
def test_an_edited_table_or_figure_is_the_users(finished_study, name):
    path = PUMPS / name
    path.write_bytes(path.read_bytes().replace(b"mine", b"my model"))
    assert not is_ours(path)


def test_a_report_replaces_the_old_page_and_results_and_drops_what_is_stale(finished_study):
    shutil.copy("report/index.html", "pumps.html")
    (PUMPS / "paper.tex").write_text("mine")
    options = ["--group", "none", "--family", "exponential", "--resamples", "9", "--title", "Again"]
    assert main(["report", "pumps.csv", "--time", "hours", "--status", "state", *options, "--results", str(PUMPS)]) == 0
    assert "Again" in Path("pumps.html").read_text(encoding="utf-8")
    assert "weibull" not in (PUMPS / "fits.csv").read_text()
    assert not list(PUMPS.glob("group*"))
    assert (PUMPS / "paper.tex").read_text() == "mine"
