"""A data set's files, for data that lack one thing or another, and the wall between computing and showing."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bathtub.analysis.contents import SECTIONS, possible_files, sections_for
from bathtub.data import Lifetimes
from bathtub.pipeline.checksums import code_files
from bathtub.pipeline.home import PACKAGE
from bathtub.pipeline.single import report

CONFIG = {"resamples": 9, "seed": 1}
AGES = [12.0, 15.0, 19.0, 24.0, 31.0, 40.0]


@pytest.mark.parametrize(
    ("data", "family", "absent", "sentence"),
    [
        (Lifetimes(AGES, [False] * 6), "weibull", "curves.svg", "bounds and no estimates"),
        (Lifetimes(AGES, [True] * 5 + [False]), "discrete_waring", "groups.csv", "These data give no estimate"),
        (Lifetimes(AGES, entry=[10.0] * 6), "weibull", "running_units.csv", "No unit was watched from new"),
    ],
    ids=["no failures", "no estimate", "late entry"],
)
def test_the_files_are_those_that_were_declared(data, family, absent, sentence):
    made = report(data, [family], {}, CONFIG, {})
    assert set(made.files) == set(possible_files(sections_for(data, {})))
    assert absent not in made.files
    assert sentence in " ".join(made.answers)
    assert "no such" not in made.page


def test_a_figures_csv_holds_its_curves():
    files = report(Lifetimes(AGES), ["exponential"], {"policies": False}, CONFIG, {}).files
    points = pd.read_csv(io.BytesIO(files["curves.csv"])).query("panel == 'survival'")
    model, own = points[points["family"] == "exponential"], points[points["series"] == "data"]
    assert model["y"].tolist() == pytest.approx(stats.expon.sf(model["x"], scale=np.mean(AGES)), rel=1e-6)
    assert own.groupby("x")["y"].min()[AGES].tolist() == pytest.approx(np.arange(5, -1, -1) / 6)
    assert "policies.svg" not in files


def folders(script, *modules):
    return {path.relative_to(PACKAGE).parts[0] for path in code_files(script, *modules)[1:]}


@pytest.mark.parametrize("script", ["ingest", "fit", "resample", "analyse", "simulate_study", "analyse_study"])
def test_a_rule_that_computes_runs_no_code_that_shows(script):
    sections = [f"bathtub.analysis.sections.{section.module}" for section in SECTIONS if section.computed]
    assert not folders(script, *sections) & {"plots", "exhibits", "report"}


@pytest.mark.parametrize("script", ["tables", "figures", "study_tables", "study_figures"])
def test_a_rule_that_shows_runs_no_code_that_computes(script):
    plots = [f"bathtub.plots.{path.stem}" for path in (PACKAGE / "plots").glob("*.py")]
    sections = [f"bathtub.report.sections.{section.module}" for section in SECTIONS]
    assert not folders(script, *plots, *sections) & {"symbolic", "families", "models", "inference", "nonparametric"}
