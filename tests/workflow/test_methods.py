"""The papers' methods from the command line, a config and a study."""

import json

import pandas as pd
import pytest
from places import ROOT

from bathtub import InputError
from bathtub.cli import main
from bathtub.inference.estimators import METHODS
from bathtub.inference.simulation import accuracy
from bathtub.pipeline.job import define_all
from bathtub.pipeline.settings import Settings
from bathtub.studies import Study, simulate

AARSET, HAUPT = (str(ROOT / "data" / name) for name in ("aarset.csv", "haupt.csv"))
CSENKI = {"name": "bend", "polynomial_hazard": 2, "end": 20}


def printed(capsys, *arguments):
    assert main(["fit", *arguments]) == 0
    return capsys.readouterr()


def test_fit_gives_the_papers_parameters_and_the_classes(capsys):
    found = json.loads(printed(capsys, AARSET, "--family", "DTPBT", "--classes", "0,19,68", "--json").out)
    assert found["fits"][0]["paper_params"] == pytest.approx({"q": 0.975804, "beta": 0.335178}, abs=1e-6)
    classes = [(row["class"], row["observed"]) for row in found["chi_square"]["classes"]]
    assert classes == [("1-18", 18), ("19-67", 16), ("68 and over", 16)]
    plain = printed(capsys, AARSET, "--family", "weibull")
    assert "observed" not in plain.out and "observed  expected" in plain.err


def test_fit_by_a_method_lists_each_family_that_was_named(capsys):
    arguments = "--method", "probability_plot", "--family", "haupt_schabe", "--family", "weibull", "--resamples", "99"
    text = printed(capsys, HAUPT, *arguments).out
    assert all(part in text for part in ("by probability_plot: impossible", "447.06", "T (paper)", "not weibull"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--method", "moments"], "polynomial_hazard"),
        (["--method", "two_stage", "--family", "quadratic_hazard"], "--cells"),
        (["--seed", "3"], "go with --method"),
        (["--classes", "5,1"], "rising"),
    ],
)
def test_fit_refuses_what_it_cannot_do(capsys, arguments, message):
    assert main(["fit", AARSET, *arguments]) == 2
    assert message in capsys.readouterr().err


def test_a_method_adds_a_section_and_leaves_the_headline(tmp_path):
    usual = ["report", AARSET, "--family", "DTPBT", "--resamples", "49"]
    for name, more in (("plain", []), ("more", ["--method", "quartiles", "--shape-rules", "--classes", "0,19,68"])):
        assert main([*usual, *more, "-o", str(tmp_path / f"{name}.html"), "--results", str(tmp_path / name)]) == 0
    plain, more = tmp_path / "plain", tmp_path / "more"
    assert (plain / "headline.csv").read_bytes() == (more / "headline.csv").read_bytes()
    assert (plain / "classes.csv").exists() and not (plain / "method.csv").exists()
    table = pd.read_csv(more / "method.csv").set_index("parameter")
    assert table.loc["beta", ["estimate", "likeliest"]].tolist() == pytest.approx([0.28316, 0.33518], abs=1e-5)
    assert pd.read_csv(more / "classes.csv")["observed"].tolist() == [18, 16, 16]
    assert set(pd.read_csv(more / "shape_rules.csv")["hazard shape"]) == {"bathtub"}


def test_the_config_takes_every_method_and_implies_the_cells():
    def dataset(**entry):
        config = {"papers": [], "formulas": [CSENKI], "datasets": [{"name": "a", "path": AARSET, **entry}]}
        return Settings.load(config).datasets["a"]

    for method in METHODS:
        assert dataset(method=method, cells="floor").asked["method"] == method
    assert dataset(families=["DTPBT"]).reading == {"cells": "ceil"}
    with pytest.raises(InputError, match="Name one"):
        dataset(families=["weibull"], method="moments")


@pytest.mark.parametrize(
    ("family", "truth", "method"),
    [
        ("DTPBT", {"q": 0.99, "beta": 0.3}, "quartiles"),
        ("haupt_schabe", {"beta": 0.3, "T": 10}, "probability_plot"),
        ("bend", {"a0": 2 / 17, "a1": -1 / 34, "a2": 1 / 272}, "moments"),
        ("DW", {"q": 0.99, "beta": 2}, "hazard_least_squares"),
        ("DQHM", {"a": 0.05, "b": -0.002, "c": 1e-4}, "two_stage"),
    ],
)
def test_a_study_runs_each_papers_method_and_it_finds_the_truth(family, truth, method):
    define_all([CSENKI])
    entry = {"family": family, "parameters": [truth], "estimators": [method], "sample_sizes": [3000], "replicates": 20}
    errors = accuracy(simulate(Study.from_config(entry), 1))
    assert (errors["estimates"] == 20).all()
    assert (errors["median_error"] / errors["truth"]).max() < 0.2


def test_a_study_refuses_an_estimator_that_does_not_suit_it():
    with pytest.raises(InputError, match="still running"):
        Study.from_config({"family": "weibull", "estimators": ["quartiles"], "censoring": [0.2]})
