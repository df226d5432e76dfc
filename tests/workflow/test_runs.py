"""The workflow itself, through Snakemake, on a small config."""

import os
import re
import shutil
import signal
import subprocess
import time

import pandas as pd
import pytest
from places import ROOT

from bathtub.pipeline.home import RULES

CONFIG = {
    "papers": ["ong"],
    "resamples": 260,
    "families": ["weibull", "mine", "discrete_waring"],
    "formulas": [{"name": "mine", "hazard": "a + b*t", "parameters": {"a": "positive", "b": "positive"}}],
    "datasets": [{"name": "my pumps", "path": "data/made_up_fleet.csv", "group": "supplier", "unit": "{hours}"}],
    "studies": [
        {"family": "exponential", "sample_sizes": [10], "replicates": 300, "estimators": ["ml"], "datasets": []}
    ],
}
OWN_JOBS = {"ingest/my pumps", "fit/my pumps", "resample/my pumps/0-of-1", "assess/my pumps", "report"}


@pytest.fixture(scope="module")
def built(tmp_path_factory, make_folder):
    """A finished run from a copy of the project, whose source a test may change."""
    base = tmp_path_factory.mktemp("built")
    for part in ("src", "workflow", "report/templates"):
        shutil.copytree(ROOT / part, base / "home" / part)
    for part in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / part, base / "home")
    folder = make_folder(base / "my study", base / "home")
    shutil.copytree(ROOT / "data", folder.path / "data")
    folder.configure(**CONFIG)
    assert "The report is" in folder.run("--cores", "2")
    return folder


def test_the_outputs(built):
    fits = pd.read_csv(built.path / "results/datasets/my pumps/fits.csv").set_index("family")
    assert fits["status"].to_dict() == {"weibull": "ok", "mine": "ok", "discrete_waring": "none"}
    assert "--cells" in fits["reason"]["discrete_waring"]
    assert set(pd.read_csv(built.path / "results/audit.csv")["verdict"]) == {"reproduced"}
    assert (built.path / "results/papers/ong/figure_2.pdf").read_bytes().startswith(b"%PDF")
    page = (built.path / "report/index.html").read_text(encoding="utf-8")
    assert all(text in page for text in ('id="ong-figure-2"', 'id="study-exponential"', "{hours}"))


def test_a_change_reruns_what_depends_on_it_and_nothing_else(built):
    assert built.pending() == set()
    entry = CONFIG["datasets"][0]
    built.configure(**CONFIG | {"datasets": [entry | {"horizon": 5}, {"name": "new", "path": "data/haupt.csv"}]})
    assert built.pending() == {"assess/my pumps", *(job.replace("my pumps", "new") for job in OWN_JOBS)}
    built.configure(**CONFIG)
    for path, expected in (
        (built.path / "data/made_up_fleet.csv", OWN_JOBS),
        (built.home / "src/bathtub/papers/ong.py", {"reproduce/ong", "audit", "report"}),
    ):
        original = path.read_bytes()
        path.write_bytes(original + b"\n")
        assert built.pending() == expected
        path.write_bytes(original)


def test_a_killed_run_on_other_shards_and_cores_resumes_to_the_same_bytes(built, folder):
    shutil.copytree(ROOT / "data", folder.path / "data")
    folder.configure(**CONFIG, shards=2)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(folder.command("--cores", "8"), cwd=folder.path, start_new_session=True, **quiet)
    while process.poll() is None and not list(folder.path.glob("results/logs/resample/*/*.log")):
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    assert not (folder.path / "report/index.html").exists()
    assert folder.tables().items() <= built.tables().items()
    folder.run("--unlock")
    folder.run("--cores", "8", "--rerun-incomplete")
    assert folder.tables() == built.tables()
    assert (folder.path / "report/index.html").read_bytes() == (built.path / "report/index.html").read_bytes()


def test_altering_a_data_file_moves_the_numbers_and_the_verdicts(built, folder):
    shutil.copytree(ROOT / "data", folder.path / "data")
    path = folder.path / "data/transceiver.csv"
    path.write_text(path.read_text().replace("0.5\n", "", 1))
    folder.configure(papers=["ong"], datasets=[])
    folder.run("--cores", "2", "results/audit.csv")
    audit = pd.read_csv(folder.path / "results/audit.csv")
    assert audit["recomputed"].tolist() == pytest.approx([0.613, 1.471, 3.765], abs=1e-3)
    assert set(audit["verdict"]) == {"differs"}


def test_a_bad_config_stops_before_any_job(folder):
    folder.configure(paper=[])
    output = folder.run("--cores", "1", succeeds=False)
    assert "Unknown key 'paper'. The nearest is 'papers'" in output
    assert "Traceback" not in output
    assert not (folder.path / "results").exists()


def test_a_bad_cell_fails_its_job_with_the_row(folder):
    (folder.path / "bad.csv").write_text("time\n1\n-2\n")
    folder.configure(papers=[], datasets=[{"name": "bad", "path": "bad.csv"}])
    assert re.search(r"Error: bad.csv.*row 3", folder.run("--cores", "1", succeeds=False))


def test_the_reports_graph_is_snakemakes(folder):
    graph = folder.run("--rulegraph", "dot")
    names = {n: re.sub("reproduce_.*", "reproduce", name) for n, name in re.findall(r'(\d+)\[label = "(\w+)"', graph)}
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph) if names[b] != "all"}
    assert edges == {(source, rule) for rule, sources in RULES.items() for source in sources}
