"""A program and a study folder of release 276bd6f still work, and give what they gave."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml
from places import ROOT
from release import program

from bathtub.pipeline import stored
from bathtub.pipeline.job import define_all
from bathtub.pipeline.schema import read_config

PUMPS = Path("results/datasets/pumps")


def broken(then, now, place=""):
    """Where `now` departs from `then`. A mapping may have gained keys, and a search may stop a little elsewhere."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            yield from broken(then[key], now[key], f"{place}/{key}") if key in now else [f"{place}/{key} is gone"]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from broken(*pair, f"{place}/{index}")
    elif now != (pytest.approx(then, rel=1e-4, abs=1e-9, nan_ok=True) if isinstance(then, float) else then):
        yield f"{place} was {then!r}, and is {now!r}"


def test_the_comparison_sees_a_loss_or_a_change_but_not_a_gain():
    then = {"a": [1.0, {"b": "x"}], "c": 2}
    assert not list(broken(then, then | {"d": 3}))
    assert len(list(broken(then, {"a": [1.001, {"b": "y"}]}))) == 3


@pytest.mark.parametrize("part", program.PARTS, ids=lambda part: part.__name__)
def test_the_program_gives_what_it_gave(part, study, expected):
    assert list(broken(expected[part.__name__], program.plain(part()))) == []


def test_every_config_key_is_still_known(expected):
    config, study = (
        yaml.safe_load((ROOT / f"workflow/schemas/{name}.schema.yaml").read_text()) for name in ("config", "study")
    )
    now = {
        "top": config,
        "studies": study,
        "datasets": config["$defs"]["dataset"],
        "formulas": config["$defs"]["formula"],
    }
    for place, keys in expected["config keys"].items():
        assert set(keys) <= set(now[place]["properties"]), place


def test_stored_results_open_whole(finished_study, expected):
    source = pd.read_csv("pumps.csv")
    data = stored.load_lifetimes(PUMPS / "lifetimes.npz")
    assert sorted(data.lower.repeat(data.count)) == sorted(source["hours"])
    failures = source[source["state"] == "failed"].groupby("supplier").size().to_dict()
    assert {name: group.failures for name, group in data.groups.items()} == failures

    define_all(read_config(Path("config.yaml"))["formulas"])
    fits = stored.load_fits(PUMPS / "estimates.json", data)
    assert {fit.family.name: fit.params for fit in fits} == expected["study"]["params"]
    assert {fit.family.name: fit.aic for fit in fits} == pytest.approx(expected["study"]["fits"]["values"]["aic"])

    for path in (PUMPS / "resamples/0-of-1.parquet", "results/studies/exponential/simulation/0-of-1.parquet"):
        written = pd.read_parquet(path)
        pd.testing.assert_frame_equal(stored.load_rows([str(path)])[written.columns], written)


@pytest.mark.slow
def test_the_study_runs_again_over_its_old_results(finished_study, expected):
    before = {path for path in Path("results").rglob("*") if path.suffix in (".csv", ".tex", ".svg", ".pdf")}
    config = Path("config.yaml")
    config.write_text(config.read_text().replace("title: Pumps", "title: Renamed"))
    done = subprocess.run([sys.executable, "-m", "bathtub", "run", "--cores", "1"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    assert "Renamed" in Path("report/index.html").read_text(encoding="utf-8")
    assert list(broken(expected["study"], program.plain(program.results(PUMPS)))) == []
    assert [path for path in before if not path.is_file()] == []
