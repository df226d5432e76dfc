"""The workflow stops before Snakemake deletes a file that is not ours."""

import pytest

DATA = "time\n1\n2\n4\n"


def prepare(folder, files, path="a.csv"):
    for name in {path, *files}:
        (folder.path / name).parent.mkdir(parents=True, exist_ok=True)
        (folder.path / name).write_text(DATA)
    folder.configure(papers=[], families=["exponential"], resamples=9, datasets=[{"name": "a", "path": path}])


def refused(folder, files, *arguments):
    output = folder.run("--cores", "1", *arguments, succeeds=False)
    assert "Traceback" not in output
    assert not (folder.path / "results/datasets/a/lifetimes.npz").exists()
    for name in files:
        assert (folder.path / name).read_text() == DATA
    return output.partition("WorkflowError")[2]


@pytest.mark.parametrize("arguments", [[], ["--delete-all-output"]])
def test_a_users_files_at_the_outputs_paths_are_all_named_and_kept(folder, arguments):
    files = ["report/index.html", "results/datasets/a/fits.csv", "results/logs/report.log"]
    prepare(folder, files)
    message = refused(folder, files, *arguments)
    assert [name for name in files if name not in message] == []


def test_a_data_file_at_an_outputs_path_is_kept(folder):
    path = "results/datasets/a/fits.csv"
    prepare(folder, [], path)
    assert f"The input {path} lies where the workflow writes" in refused(folder, [path])


def test_a_symlink_at_an_outputs_path_is_kept(folder):
    prepare(folder, ["report/mine.html"])
    (folder.path / "report/index.html").symlink_to("mine.html")
    assert "report/index.html is a symlink" in refused(folder, ["report/index.html"])


def test_snakemakes_command_line_is_read_as_a_config_file_is(folder):
    prepare(folder, [])
    (folder.path / "more.yaml").write_text("resamples: 1e2\n")
    datasets = "datasets=[{name: 010, path: a.csv, horizon: 5, policies: no}]"
    target = "results/datasets/010/fits.csv"
    assert target in folder.run(target, "--summary", "--configfile", "more.yaml", "--config", datasets)
