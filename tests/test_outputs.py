"""Which files `bathtub report` may replace or remove, and how it writes them."""

import os
import resource
import shutil
import stat
import threading
from pathlib import Path

import matplotlib
import pytest

import bathtub
from bathtub import InputError, outputs
from bathtub.cli import main
from bathtub.files import write_whole

DATA = "time,status,site\n" + "".join(f"{3 * i + i % 4},failed,{'ab'[i % 2]}\n" for i in range(1, 17))
PAGE = "<!doctype html>\n<html><p>An answer</p></html>"


@pytest.fixture(autouse=True)
def working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pumps.csv").write_text(DATA)


def report(*arguments):
    return main(["report", "--family", "exponential", "--resamples", "9", "--no-policies", *arguments])


def contents():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def refused(capsys, monkeypatch):
    """The message of a command that stops before the analysis, and changes no file."""
    monkeypatch.setattr("bathtub.pipeline.single.report", lambda *_: pytest.fail("The analysis was started."))

    def call(*arguments):
        before = contents()
        assert report(*arguments) == 2
        assert contents() == before
        return capsys.readouterr().err.partition("Error:")[2]

    return call


def test_results_beside_a_manuscript_remove_only_our_own_stale_files():
    for name in ("paper.tex", "paper.pdf", "pumps.svg", "pumps.pdf", ".fits.csv.partial"):
        Path(name).write_text("mine")
    mine = contents()
    assert report("pumps.csv", "--results", ".", "--group", "site") == 0
    assert Path("groups.csv").exists()
    assert report("pumps.csv", "--results", ".", "--group", "none", "--title", "Second") == 0
    assert mine.items() <= contents().items()
    assert not list(Path().glob("group*"))
    assert "Second" in Path("pumps.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["fits.csv", "answers.csv", "ranking.tex", "curves.svg", "chapter.json", "pumps.html"])
@pytest.mark.parametrize("text", ["mine", ""])
def test_a_users_file_under_one_of_our_names_stops_the_command(refused, name, text):
    Path(name).write_text(text)
    assert name in refused("pumps.csv", "--results", ".")


def test_an_input_is_never_overwritten_even_if_we_wrote_it(refused):
    outputs.write_result("fits.csv", DATA)
    assert "the input fits.csv" in refused("fits.csv", "--results", ".")
    Path("formulas.html").write_text("formulas: []")
    assert "the input formulas.html" in refused("pumps.csv", "--formulas", "formulas.html", "-o", "formulas.html")
    Path("soft.html").symlink_to("pumps.csv")
    os.link("pumps.csv", "hard.html")
    for name in ("soft.html", "hard.html", "new/../pumps.csv"):
        assert "the input pumps.csv" in refused("pumps.csv", "-o", name)


def test_the_page_cannot_take_the_place_of_another_file(refused):
    Path("other.csv").write_text(DATA)
    Path("link.html").symlink_to("other.csv")
    Path("loop.html").symlink_to("loop.html")
    for name in ("other.csv", "link.html", "loop.html", "other.csv/page.html"):
        assert name in refused("pumps.csv", "-o", name)
    assert "kept/fits.csv" in refused("pumps.csv", "-o", "kept/fits.csv", "--results", "kept")
    assert "kept" in refused("pumps.csv", "-o", "kept", "--results", "kept")
    assert "other.csv is not a folder" in refused("pumps.csv", "--results", "other.csv")


@pytest.mark.parametrize(("name", "text"), [("empty.csv", ""), ("old.html", "<p>Anyone's page</p>"), ("A.HTM", "x")])
def test_a_named_page_replaces_an_empty_file_or_a_page(name, text):
    Path(name).write_text(text)
    outputs.write_page(name, PAGE, named=True)
    assert "An answer" in Path(name).read_text()


@pytest.mark.parametrize("write", [outputs.write_page, outputs.write_result])
def test_our_own_file_is_replaced_until_the_user_edits_it(write):
    path = Path("a.html")
    write(path, PAGE)
    write(path, PAGE.replace("An answer", "Another"))
    path.write_text(path.read_text().replace("Another", "My words"))
    with pytest.raises(InputError, match=r"a\.html"):
        write(path, PAGE)
    outputs.remove_stale(".", ["a.html"])
    assert "My words" in path.read_text()


def test_a_stale_result_stays_if_it_is_now_the_input():
    outputs.write_result("groups.csv", DATA)
    outputs.remove_stale(".", ["groups.csv"], [Path("groups.csv").resolve()])
    assert Path("groups.csv").exists()


@pytest.mark.parametrize("write", [outputs.write_page, outputs.write_result])
def test_a_symlink_is_written_through_and_the_targets_mode_is_kept(write):
    link, target = Path("link.html"), Path("elsewhere/target.html")
    link.symlink_to(target)
    write(link, PAGE)
    target.chmod(0o640)
    write(link, PAGE.replace("An answer", "Another"))
    assert link.is_symlink()
    assert "Another" in target.read_text()
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


def test_a_pipe_is_written_through():
    os.mkfifo(pipe := Path("pipe"))
    received = []
    reader = threading.Thread(target=lambda: received.append(pipe.read_text()), daemon=True)
    reader.start()
    outputs.write_page(pipe, PAGE, named=True)
    reader.join(10)
    assert pipe.is_fifo()
    assert "An answer" in received[0]


def test_standard_output_gets_the_page_alone(capfd):
    # Through a link of our own, so that a fault here could replace only that.
    Path("out").symlink_to("/dev/stdout")
    assert report("pumps.csv", "-o", "out") == 0
    out, notes = capfd.readouterr()
    assert out.strip().startswith("<!doctype html>")
    assert out.strip().endswith("</html>")
    assert "fail by" in notes


def test_a_failed_write_keeps_the_old_file_and_leaves_no_other():
    outputs.write_result("fits.csv", "old")
    before, limits = set(Path().iterdir()), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        for write in (write_whole, outputs.write_result):
            with pytest.raises(OSError, match=r"'fits\.csv'"):
                write("fits.csv", "new" * 1000)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (set(Path().iterdir()), Path("fits.csv").read_text()) == (before, "old")
    outputs.write_result("fits.csv", "still ours")


def test_too_many_resamples_are_refused_before_any_work(refused):
    assert "at most 1,000,000" in refused("pumps.csv", "--resamples", "10000000000")
    fit = bathtub.fit(bathtub.read("pumps.csv"), "exponential")
    for call in (fit.bootstrap, fit.goodness, fit.decisions):
        with pytest.raises(InputError, match="at most 1,000,000"):
            call(resamples=10**10)


def test_a_users_matplotlibrc_changes_no_byte_and_is_left_in_force():
    assert report("pumps.csv", "--results", "kept") == 0
    plain = contents()
    shutil.rmtree("kept")
    theirs = {"text.usetex": True, "axes.grid": True, "font.family": ["serif"], "savefig.bbox": "tight"}
    theirs |= {"xtick.direction": "in", "savefig.transparent": True, "path.simplify": False}
    with matplotlib.rc_context(theirs):
        assert report("pumps.csv", "--results", "kept") == 0
        assert {key: matplotlib.rcParams[key] for key in theirs} == theirs
    assert contents() == plain
