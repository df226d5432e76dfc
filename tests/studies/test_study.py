import shutil
import subprocess
from dataclasses import fields

import jsonschema
import numpy as np
import pytest
import yaml
from places import ROOT, times
from scipy import stats

from bathtub.bundle import pack, unpack
from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.exhibits import Formula, Table, store
from bathtub.families.catalogue import BUILT_IN, lookup
from bathtub.families.shapes.shape_map import hazard_shapes
from bathtub.families.typed.definition import define
from bathtub.report.figures import drawn
from bathtub.report.study.chapter import chapter
from bathtub.report.study.files import FIGURES, table_files
from bathtub.studies import Study, simulate
from bathtub.studies.analysis import numbers
from bathtub.studies.formulas import typeset

ENTRY = {
    "family": "two_causes",
    "parameters": [{"a_b_c": 0.5, "s": 1, "k": 4}, {"k": 1, "s": 2, "a_b_c": "5e-1"}],
    "sample_sizes": [30],
    "censoring": [0, 0.3],
    "intervals": ["wald"],
    "replicates": 10,
    "datasets": ["50% $ & _"],
    "nested": ["lognormal"],
}


def stored(study, datasets):
    return unpack(pack(numbers(study, simulate(study, 1), datasets, 1)))


@pytest.fixture(scope="module")
def result():
    define("two_causes", dict.fromkeys(("a_b_c", "s", "k"), "positive"), cumulative_hazard="a_b_c*t + (t/s)**k")
    study = Study.from_config(ENTRY)
    return chapter(stored(study, {"50% $ & _": Lifetimes(times("aarset"))}))


def frames(result):
    return {block.key: block.frame for block in result.blocks if isinstance(block, Table)}


def test_moments_and_quantiles_where_the_family_is_a_unit_exponential(result):
    tables = frames(result)
    assert tables["moments"].iloc[1].tolist() == pytest.approx([2, 1, 1, 2, 9])
    assert tables["quantiles"].iloc[1]["90%"] == pytest.approx(stats.expon.ppf(0.9))
    assert tables["parameters"]["hazard shape"].tolist() == ["increasing", "constant"]


def test_the_tables_are_those_that_the_rule_declares(result):
    assert set(store.files_of(result)) == {*table_files(Study.from_config(ENTRY)), "chapter.json"}


def test_long_tables_go_on_in_parts_that_are_declared_too():
    entry = {"family": "exponential", "replicates": 2, "cells": "ceil"}
    entry["parameters"] = [dict.fromkeys(lookup("exponential").names, 1)]
    entry |= {"sample_sizes": [8, 9, 10, 11], "censoring": [0, 0.1], "estimators": ["ml", "quantiles"]}
    study = Study.from_config(entry | {"intervals": ["wald", "bootstrap"]})
    found = stored(study, {})
    tables = frames(chapter(found))
    # Eight cases, each with a Wald interval and three bootstrap intervals for either estimator.
    assert [len(tables[key]) for key in ("coverage_1", "coverage_1_part2")] == [28, 28]
    assert {f"{key}.csv" for key in tables} == {name for name in table_files(study) if name.endswith(".csv")}
    assert b"probability" in drawn(found, FIGURES, ["svg"])["gallery.svg"]


def test_the_ranking_and_the_tests(result):
    tables = frames(result)
    logliks = tables["ranking_1"].set_index("family")["loglik"]
    assert logliks[["additive_weibull", "weibull"]].tolist() == pytest.approx([-206.0963, -241.0018], abs=1e-4)
    tests = tables["tests_1"].set_index("null")
    assert tests["by"].to_dict() == dict.fromkeys(("exponential", "weibull", "lognormal"), "bootstrap") | {
        "two_causes": "χ²(1)"
    }
    gain = 2 * (-206.0963 - logliks["two_causes"])
    assert tests.loc["two_causes", "p_value"] == pytest.approx(stats.chi2.sf(gain, 1), rel=1e-3)
    assert "lognormal against two_causes takes their nesting as declared" in str(result.blocks[-1])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_every_table_and_formula_compiles_and_fits_a_page(result, tmp_path):
    store.save(result, tmp_path, ())
    blocks = [*result.blocks, *(Formula(latex) for family in BUILT_IN.values() for latex in typeset(family))]
    body = [rf"\noindent\input{{{key}}}\par" for key in frames(result)]
    body += [rf"\[{block.latex}\]" for block in blocks if isinstance(block, Formula)]
    preamble = r"\documentclass{article}\usepackage[a4paper,margin=2.5cm]{geometry}\usepackage{amsmath,booktabs}"
    (tmp_path / "all.tex").write_text("\n".join([preamble, r"\begin{document}", *body, r"\end{document}"]))
    run = subprocess.run(["pdflatex", "-halt-on-error", "all"], cwd=tmp_path, capture_output=True, input=b"")
    assert run.returncode == 0, run.stdout[-600:]
    assert b"Overfull" not in run.stdout


@pytest.mark.parametrize(("cells", "threshold"), [("exact", 1.0), ("ceil", 0.575196)])
def test_the_map_finds_where_chens_hazard_stops_being_a_bathtub(cells, threshold):
    values = np.array([(0.1, factor * threshold) for factor in (0.5, 0.95, 1.05, 1.3)])
    assert hazard_shapes(lookup("chen"), values, cells).tolist() == ["bathtub"] * 2 + ["increasing"] * 2


def test_the_map_of_the_exponentiated_weibull_has_mudholkars_four_regions():
    family = lookup("exponentiated_weibull")
    powers = [(2, 2), (0.5, 0.5), (2, 0.2), (0.5, 4)]
    rest = next(name for name in family.names if name not in ("shape", "scale"))
    values = np.array([list(family(shape=a, scale=1, **{rest: b}).params.values()) for a, b in powers])
    assert hazard_shapes(family, values).tolist() == ["increasing", "decreasing", "bathtub", "unimodal"]


def test_a_discrete_family_needs_only_its_name():
    define("tiring", {"p": [0, 1], "b": "positive"}, discrete_hazard="p * (x + 1)^b / (1 + (x + 1)^b)")
    study = Study.from_config({"family": "tiring", "replicates": 5, "intervals": []})
    tables = frames(chapter(stored(study, {})))
    (p, b), x = study.parameters[0], np.arange(1.0, 5000)
    assert tables["moments"]["mean"][0] == pytest.approx(np.cumprod(1 - p * x**b / (1 + x**b)).sum())


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"family": "weibul"}, "nearest is 'weibull'"),
        ({"replicate": 5}, "nearest is 'replicates'"),
        ({"parameters": [{"shap": 1, "scale": 1}]}, "nearest is 'shape'"),
        ({"parameters": [{"shape": -1, "scale": 1}]}, "shape between 0 and inf"),
        ({"parameters": [{"shape": 1}]}, "needs a value of scale"),
        ({"parameters": [{"shape": "big", "scale": 1}]}, "must be a number"),
        ({"parameters": {"shape": 1, "scale": 1}}, "must be a list"),
        ({"estimators": ["spacing"]}, "nearest is 'spacings'"),
        ({"estimators": ["spacings"], "intervals": ["wald"]}, "Add ml"),
        ({"intervals": ["walt"]}, "nearest is 'wald'"),
        ({"censoring": [30]}, "0.3 for 30%"),
        ({"sample_sizes": [2]}, "at least 3"),
        ({"cells": "ceiling"}, "nearest is 'ceil'"),
        ({"nested": ["gamma"]}, "as many parameters"),
        ({"name": "my study/2"}, "folder"),
    ],
)
def test_a_wrong_entry_is_named(entry, message):
    with pytest.raises(InputError, match=message):
        Study.from_config({"family": "weibull"} | entry)


def test_the_schema_has_the_studys_keys():
    schema = yaml.safe_load((ROOT / "workflow/schemas/study.schema.yaml").read_text())
    assert list(schema["properties"]) == [field.name for field in fields(Study)]
    jsonschema.validate(ENTRY, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(ENTRY | {"sizes": [10]}, schema)
