import datetime
import tomllib
from dataclasses import fields

import pytest
import yaml
from places import ROOT

from bathtub import InputError
from bathtub.decide.questions import KEYS
from bathtub.families.typed.definition import CONSTRUCTIONS, FORMULAS
from bathtub.papers import PAPERS
from bathtub.pipeline.settings import Settings
from bathtub.reading import OPTIONS
from bathtub.report.sections import Presentation

PUMPS = {"name": "pumps", "path": "pumps.csv"}
MINE = {"name": "mine", "hazard": "a", "parameters": {"a": "positive"}}


@pytest.fixture(autouse=True)
def working_folder(tmp_path, monkeypatch):
    (tmp_path / "pumps.csv").write_text("time\n1\n2\n")
    (tmp_path / "{a}.csv").write_text("time\n1\n2\n")
    monkeypatch.chdir(tmp_path)


def test_the_default_config_is_valid_from_any_folder():
    settings = Settings.load({})
    assert settings.papers == list(PAPERS)
    assert settings.datasets["aarset"].path == ROOT / "data" / "aarset.csv"
    assert settings.studies["early_and_wear"].datasets == ["aarset", "devices"]


def test_a_users_data_replace_the_examples_and_the_command_line_wins(tmp_path):
    (tmp_path / "config.yaml").write_text(
        "seed: 5\nshards: 2\ndatasets:\n- {name: a, path: pumps.csv, as_of: 2024-03-01}"
    )
    settings = Settings.load({"seed": 7})
    assert (settings.seed, settings.shards, list(settings.datasets), settings.studies) == (7, 2, ["a"], {})
    assert len(settings.datasets["a"].families) == 19
    assert settings.datasets["a"].reading == {"as_of": str(datetime.date(2024, 3, 1))}


def test_a_data_set_depends_only_on_the_formulas_that_it_uses():
    formulas = [MINE, MINE | {"name": "other"}, {"name": "pair", "series": ["mine", "lognormal"]}]
    settings = Settings.load({"formulas": formulas, "datasets": [PUMPS | {"families": ["pair"]}]})
    assert [formula["name"] for formula in settings.datasets["pumps"].formulas] == ["mine", "pair"]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"dataset": []}, "Unknown key 'dataset'. The nearest is 'datasets'"),
        (
            {"datasets": [{"name": "pumps", "pth": "pumps.csv"}]},
            "datasets > 'pumps': Unknown key 'pth'. The nearest is 'path'",
        ),
        ({"datasets": [{"name": "pumps"}]}, "'path' is missing"),
        ({"datasets": [PUMPS | {"path": "pump.csv"}]}, "pump.csv, which does not exist. The nearest is pumps.csv"),
        ({"datasets": [PUMPS | {"path": "{a}.csv"}]}, "braces"),
        ({"datasets": [PUMPS | {"families": ["weibul"]}]}, "Unknown family 'weibul'. The nearest is 'weibull'"),
        ({"datasets": [PUMPS | {"cells": "ciel"}]}, "nearest is 'ceil'"),
        ({"datasets": [PUMPS | {"planned_cost": 1}]}, "both"),
        ({"datasets": [PUMPS, PUMPS | {"name": "Pumps"}]}, "used twice"),
        ({"datasets": {"pumps": PUMPS}}, "Expected a list"),
        ({"families": ["chenn"]}, "nearest is 'chen'"),
        ({"papers": ["sarhn"]}, "nearest is 'sarhan'"),
        ({"seed": "one"}, "seed: Expected a whole number"),
        ({"formulas": [MINE | {"hazard": "a*"}]}, "Family 'mine': At character 3"),
        ({"studies": [{"family": "weibull", "datasets": ["arset"]}]}, "nearest is 'aarset'"),
        ({"studies": [{"family": "weibull", "sample_size": [9]}]}, "nearest is 'sample_sizes'"),
        *(
            ({"datasets": [PUMPS | {"name": name}]}, "cannot name")
            for name in ("<script>", "=1+1", "../x", "{a}", "a/b", "")
        ),
    ],
)
def test_a_fault_is_named_with_the_nearest_choice(config, message):
    with pytest.raises(InputError, match=message):
        Settings.load(config)


def test_the_schema_and_the_code_know_the_same_keys():
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())
    shown = {field.name for field in fields(Presentation)}
    assert set(schema["$defs"]["dataset"]["properties"]) == {
        "name",
        "path",
        "families",
        "policies",
        *("fixed", "acts_on", "at", "repair"),
        *("method", "classes", "shape_rules"),
        *shown,
        *OPTIONS,
        *KEYS,
    }
    assert set(schema["$defs"]["formula"]["properties"]) == {
        "name",
        "parameters",
        "discrete",
        *("polynomial_hazard", "end"),
        *FORMULAS,
        *CONSTRUCTIONS,
    }
    assert schema["properties"]["papers"]["items"]["enum"] == list(PAPERS)


def test_the_conda_environment_lists_the_packages_dependencies():
    listed = yaml.safe_load((ROOT / "workflow/envs/bathtub.yaml").read_text())["dependencies"][-1]["pip"]
    assert listed == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
