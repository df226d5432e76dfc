"""The workflow itself, through Snakemake, on a small config."""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import time

import pandas as pd
import pytest
from places import ROOT

CONFIG = {
    "papers": ["ong"],
    "resamples": 130,
    "families": ["weibull", "mine", "discrete_waring"],
    "formulas": [{"name": "mine", "hazard": "a + b*t", "parameters": {"a": "positive", "b": "positive"}}],
    "datasets": [{"name": "my pumps", "path": "data/made_up_fleet.csv", "group": "supplier", "unit": "{hours}"}],
    "studies": [
        {"family": "exponential", "sample_sizes": [10], "replicates": 300, "estimators": ["ml"], "datasets": []}
    ],
}
SHOWING = {"tables/my pumps", "figures/my pumps", "report"}
OWN_JOBS = {"ingest/my pumps", "fit/my pumps", "resample/my pumps/0-of-1", "analyse/my pumps", *SHOWING}
PAPER_JOBS = {"compute_paper/ong", "reproduce/ong", "audit", "report"}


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
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BATHTUB_PROGRESS", "brief")
        folder.printed = folder.run("--cores", "2")
    return folder


def test_the_outputs(built):
    fits = pd.read_csv(built.path / "results/datasets/my pumps/fits.csv").set_index("family")
    assert fits["status"].to_dict() == {"weibull": "ok", "mine": "ok", "discrete_waring": "none"}
    assert "--cells" in fits["reason"]["discrete_waring"]
    assert set(pd.read_csv(built.path / "results/audit.csv")["verdict"]) == {"explained"}
    assert pd.read_csv(built.path / "results/audit_items.csv")["item"].tolist()[-1] == "application"
    assert (built.path / "results/papers/ong/figure_2.pdf").read_bytes().startswith(b"%PDF")
    page = (built.path / "report/index.html").read_text(encoding="utf-8")
    assert all(text in page for text in ('id="ong-figure-2"', 'id="study-exponential"', "{hours}"))


def test_brief_progress_names_each_job_and_no_file(built):
    lines = re.findall(r"^\[ *(\d+)/(\d+)\] (.+)", built.printed, re.MULTILINE)
    assert [int(done) for done, _, _ in lines] == list(range(1, int(lines[0][1]) + 1))
    assert {"fit my pumps", "resample my pumps", "report"} <= {name for _, _, name in lines}
    assert "results/" not in built.printed and "The report is" in built.printed


def test_a_change_to_the_config_reruns_what_depends_on_it_and_nothing_else(built):
    entry = CONFIG["datasets"][0]
    built.configure(**CONFIG | {"datasets": [entry | {"horizon": 5}, {"name": "new", "path": "data/haupt.csv"}]})
    pending = built.pending()
    built.configure(**CONFIG)
    assert pending == {"analyse/my pumps", *SHOWING, *(job.replace("my pumps", "new") for job in OWN_JOBS)}


def test_a_new_plot_template_or_sentence_computes_nothing(built):
    parts = ("plots/curves.py", "plots/gallery.py", "report/sections/lives.py", "report/study/rivals.py")
    parts += ("plots/style.py", "papers/ong/show.py", "papers/audit.py")
    paths = [built.home / "report/templates/style.css", *(built.home / "src/bathtub" / part for part in parts)]
    originals = {path: path.read_bytes() for path in paths}
    for path, content in originals.items():
        path.write_bytes(content + b"\n")
    pending = built.pending()
    for path, content in originals.items():
        path.write_bytes(content)
    assert pending == {*SHOWING, "study_tables/exponential", "study_figures/exponential", "reproduce/ong", "audit"}


@pytest.mark.parametrize(
    ("file", "jobs"),
    [("made_up_fleet.csv", OWN_JOBS), ("transceiver.csv", PAPER_JOBS), ("printed/ong.csv", PAPER_JOBS)],
)
@pytest.mark.slow
def test_a_data_file_counts_by_its_content_and_not_its_time(built, file, jobs):
    path = built.path / "data" / file
    original, an_hour_ago = path.read_bytes(), time.time() - 3600
    assert hashlib.sha256(original).hexdigest() in (built.path / "report/index.html").read_text(encoding="utf-8")
    path.write_bytes(original[: original.rindex(b"\n", 0, -1) + 1])
    os.utime(path, (an_hour_ago, an_hour_ago))
    pending = built.pending()
    path.write_bytes(original)
    assert pending == jobs
    assert built.pending() == set()


def test_deleted_tables_and_figures_come_back_the_same_with_no_new_bootstrap(built):
    results = built.path / "results"
    shown = [path for part in ("datasets", "studies", "papers") for path in (results / part).glob("*/*.*")]
    before = {path: path.read_bytes() for path in shown if path.suffix in (".csv", ".tex", ".svg", ".pdf")}
    computed = {path: path.stat().st_mtime_ns for name in ("*.parquet", "numbers.json") for path in results.rglob(name)}
    names = {path.name for path in before}
    assert {"group_curves.svg", "curves.csv", "running_units.csv", "gallery.pdf", "glaser.csv", "shapes.tex"} <= names
    for path in before:
        path.unlink()
    built.run("--cores", "2")
    assert {path: path.read_bytes() for path in before} == before
    assert {path: path.stat().st_mtime_ns for path in computed} == computed


@pytest.mark.slow
def test_a_section_that_is_gone_leaves_no_file_of_ours(built, folder):
    shutil.copytree(built.path, folder.path, dirs_exist_ok=True)
    own = folder.path / "results/datasets/my pumps"
    (own / "group_curves.svg").write_text("retouched by hand")
    (folder.path / "pooled.csv").write_text("time\n1\n2\n4\n")
    folder.configure(
        papers=[], resamples=9, families=["weibull"], datasets=[{"name": "my pumps", "path": "pooled.csv"}]
    )
    folder.run("--cores", "1", "results/datasets/my pumps/answers.csv")
    assert [path.name for path in (*own.glob("group*"), *own.glob("running*"))] == ["group_curves.svg"]


@pytest.mark.slow
def test_a_killed_run_on_other_shards_and_cores_resumes_to_the_same_bytes(built, folder, monkeypatch):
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
    # The first run's jobs were copies of a preloaded process, and these are not.
    monkeypatch.setenv("BATHTUB_PRELOAD", "no")
    folder.run("--cores", "8", "--rerun-incomplete")
    assert folder.tables() == built.tables()
    assert (folder.path / "report/index.html").read_bytes() == (built.path / "report/index.html").read_bytes()


@pytest.mark.slow
def test_altering_a_data_file_moves_the_numbers_and_the_verdicts(built, folder):
    shutil.copytree(ROOT / "data", folder.path / "data")
    path = folder.path / "data/transceiver.csv"
    path.write_text(path.read_text() + "0.5\n")
    folder.configure(papers=["ong"], datasets=[])
    folder.run("--cores", "2", "results/audit.csv")
    audit = pd.read_csv(folder.path / "results/audit.csv")
    assert audit["recomputed"].tolist() == pytest.approx([0.4489, 1.3832, 4.467], abs=1e-3)
    assert set(audit["verdict"]) == {"reproduced"}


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


def test_the_reports_graph_is_snakemakes(built):
    def step(rule):
        return re.sub(r"_(ong|\d+)\b|\b(ong)_", "", rule)

    graph = built.run("--rulegraph", "dot")
    names = {number: step(name) for number, name in re.findall(r'(\d+)\[label = "(\w+)"', graph)}
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph) if names[b] != "all"}
    told = re.findall(r"A flow chart: (.*?)\.", (built.path / "report/index.html").read_text(encoding="utf-8"))[0]
    feeding = (clause.split(" follows ") for clause in told.split("; "))
    assert {(source, rule) for rule, sources in feeding for source in sources.split(", ")} == edges
