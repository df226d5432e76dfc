"""How the text of a config is read, from a file and from Snakemake's command line."""

import json
import math
from pathlib import Path

import pytest
from snakemake.cli import parse_config
from snakemake.settings.types import ConfigSettings

import bathtub
from bathtub import InputError
from bathtub.pipeline.schema import command_line, read_config, validated


@pytest.fixture(autouse=True)
def working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def from_file(text):
    Path("my.yaml").write_text(text, encoding="utf-8")
    return validated(read_config(Path("my.yaml")))


def from_snakemake(*arguments, files=()):
    given = ConfigSettings(config=parse_config(arguments), configfiles=list(map(Path, files)), config_args=arguments)
    return validated(command_line(given.overwrite_config, given))


def from_configfile(text):
    Path("my.yaml").write_text(text, encoding="utf-8")
    return from_snakemake(files=["my.yaml"])


def from_argument(text):
    return from_snakemake(text.replace(": ", "=", 1))


EVERY_WAY = pytest.mark.parametrize("load", [from_file, from_configfile, from_argument])


@EVERY_WAY
def test_each_value_is_what_its_key_expects(load):
    cases = [
        *(("failed", code, code) for code in ("010", "08", "1.10", "1e3", "0x1F", "1:30", "off", "NO", "yes", "+1")),
        ("failed", "[010, 2, on]", ["010", 2, "on"]),
        ("failed", "1", 1),
        ("failed", "true", True),
        ("count", "No", "No"),
        ("group", "false", False),
        ("time", "2", 2),
        ("time", "'2'", "2"),
        ("title", "1.10", "1.10"),
        ("unit", "off", "off"),
        ("as_of", "2024-03-01", "2024-03-01"),
        *(("horizon", text, 1000) for text in ("1e3", "1E+3", "1.0e+3", "1_000", "01000", "1_000.0", "1000.")),
        ("ages", "[5, 2.5e-1, .5]", [5, 0.25, 0.5]),
        *(("policies", text, False) for text in ("no", "off", "No", "OFF", "false", "False")),
        *(("policies", text, True) for text in ("yes", "on", "true")),
    ]
    entries = ", ".join(f"{{name: a, path: a.csv, {key}: {text}}}" for key, text, _ in cases)
    for entry, (key, text, expected) in zip(load(f"datasets: [{entries}]")["datasets"], cases, strict=True):
        assert entry[key] == expected, text


@EVERY_WAY
def test_numbers_in_formulas_and_studies(load):
    formula = load("formulas: [{name: f, hazard: on + no, parameters: {on: [1e-3, .inf], no: positive}}]")["formulas"]
    assert formula[0]["parameters"] == {"on": [0.001, math.inf], "no": "positive"}
    study = load("studies: [{family: f, replicates: 1e3, parameters: [{a: 1e-3, b: '2'}]}]")["studies"][0]
    assert study == {"family": "f", "replicates": 1000, "parameters": [{"a": 0.001, "b": "2"}]}
    assert type(study["replicates"]) is int


def test_a_code_with_a_leading_zero_marks_the_right_units():
    Path("a.csv").write_text("time,code\n1,010\n2,010\n3,010\n4,8\n")
    failed = from_file("datasets: [{name: a, path: a.csv, failed: 010}]")["datasets"][0]["failed"]
    assert bathtub.read("a.csv", status="code", failed=failed).failures == 3


@EVERY_WAY
def test_a_repeated_key_is_refused_at_any_depth(load):
    with pytest.raises(InputError, match="the key 'path' is repeated"):
        load("datasets: [{name: a, path: a.csv, path: b.csv}]")


@pytest.mark.parametrize("load", [from_file, from_configfile])
def test_a_second_list_of_data_sets_is_refused_with_both_lines(load):
    with pytest.raises(InputError, match=r"my.yaml, line 3: the key 'datasets' is repeated from line 1"):
        load("datasets: []\nseed: 2\ndatasets: []\n")


@EVERY_WAY
def test_merged_keys_yield_to_a_mappings_own_and_to_earlier_ones(load):
    first, second = "&a {name: a, path: a.csv, failed: 010}", "&b {name: b, path: b.csv, unit: h}"
    merged = load(f"datasets: [{first}, {second}, {{name: c, <<: [*a, *b]}}]")["datasets"][2]
    assert merged == {"name": "c", "path": "a.csv", "failed": "010", "unit": "h"}


def test_json_and_templates_still_load_and_the_last_word_wins():
    entry = {"name": "a", "path": "a/b.csv", "title": "Pumps \N{WRENCH}", "horizon": 1e-7}
    Path("a.json").write_text(json.dumps({"seed": 2, "shards": 2, "datasets": [entry]}, indent="\t"))
    Path("b.yaml").write_text("__use_yte__: true\nshards: ?1 + 2\nseed: 4\n")
    config = from_snakemake("seed=5", "papers=", files=["a.json", "b.yaml"])
    assert (config["seed"], config["shards"], config["papers"], config["datasets"]) == (5, 3, [], [entry])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: [1\n", "not valid YAML: at line 2"),
        ("seed: !!python/name:print x", "not valid YAML"),
        ("seed: !!int x", "not valid YAML"),
        ("datasets: &a [*a]", "refers to itself"),
        ("datasets: [{<<: 3}]", "only a mapping"),
        ("datasets: [{name: a, path: a, unit: {{h}}}]", "in quotes"),
        ("datasets: [{name: a, path: a, horizon: 1:30}]", "Expected a number"),
        ("datasets: [{name: a, path: a, policies: maybe}]", "true or false"),
        ("seed: 1.5", "a whole number"),
    ],
)
def test_bad_text_gets_a_message(text, message):
    with pytest.raises(InputError, match=message):
        from_file(text)


@pytest.mark.parametrize(
    ("options", "units", "failures"),
    [("count: No", 9, 5), ("count: off", 3, 2), ("count: none, status: off", 3, 3), ("count: none, failed: on", 3, 2)],
)
def test_no_and_off_still_decline_a_column_unless_one_has_that_name(options, units, failures):
    Path("a.csv").write_text("time,status,No\n10,1,2\n20,1,3\n30,0,4\n")
    entry = from_file(f"datasets: [{{name: a, path: a.csv, time: time, {options}}}]")["datasets"][0]
    data = bathtub.read("a.csv", **{key: value for key, value in entry.items() if key not in ("name", "path")})
    assert (data.n, data.failures) == (units, failures)
