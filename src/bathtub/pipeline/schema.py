"""Reads a config file, and checks it against the schema with a message that names the fault and the nearest choice."""

import json
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema

from bathtub.errors import InputError, unknown
from bathtub.pipeline.home import HOME
from bathtub.pipeline.typed_yaml import parse

_SCHEMAS = HOME / "workflow" / "schemas"
_TYPES = {
    "array": "a list",
    "object": "a mapping",
    "integer": "a whole number",
    "string": "text",
    "boolean": "true or false",
}


def read_config(path: Path) -> dict[str, Any]:
    try:
        content = parse(path.read_bytes(), path.name, _schema())
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if not isinstance(content, dict | None):
        raise InputError(f"{path.name} must hold keys and values, such as `datasets:`.")
    return content or {}


def command_line(config: Mapping[str, Any], given: Any) -> dict[str, Any]:
    """Snakemake's `config`, with `--configfile` and `--config` read again from its `workflow.config_settings`.

    Snakemake reads a file as YAML 1.1, and all that is nested in `--config` as text.
    """
    from snakemake.common.configfile import load_configfile

    config = dict(config)
    # A pipe cannot be read twice, and a template is Snakemake's to expand.
    for path in filter(Path.is_file, map(Path, given.configfiles)):
        config |= load_configfile(path) if b"__use_yte__" in path.read_bytes() else read_config(path)
    for argument in given.config_args or ():
        key, _, text = argument.partition("=")
        config[key] = parse(text.strip("'\""), f"--config {key}", _schema()["properties"].get(key, {}), _schema())
    return config


@cache
def _schema() -> dict[str, Any]:
    config, study = (
        parse((_SCHEMAS / name).read_bytes(), name, {}) for name in ("config.schema.yaml", "study.schema.yaml")
    )
    config["properties"]["studies"]["items"] = study
    return dict(config)


def validated(config: dict[str, Any]) -> dict[str, Any]:
    """The config as plain data, in which a date is text and a key left empty is an empty list."""
    config = json.loads(json.dumps(config, default=str))
    config |= {key: [] for key in ("papers", "datasets", "formulas", "studies") if config.get(key) is None}
    errors = jsonschema.Draft202012Validator(_schema()).iter_errors(config)
    # A misspelt key also shows up as a missing one, and the misspelling is the more useful to hear of.
    error = min(errors, key=lambda error: error.validator != "additionalProperties", default=None)
    if error is not None:
        raise InputError(f"In the config{_place(config, error.absolute_path)}: {_problem(error)}")
    return config


def _place(node: Any, path: Iterable[Any]) -> str:
    steps = []
    for step in path:
        node = node[step]
        named = isinstance(node, dict) and "name" in node
        steps.append(step if isinstance(step, str) else repr(node["name"]) if named else f"entry {step + 1}")
    return f", under {' > '.join(steps)}" if steps else ""


def _problem(error: Any) -> str:
    if error.validator == "additionalProperties" and error.validator_value is False:
        known = error.schema["properties"]
        return unknown("key", next(key for key in error.instance if key not in known), known)
    if error.validator == "enum":
        return unknown("choice", error.instance, map(str, error.validator_value))
    if error.validator == "required":
        return f"The key {next(key for key in error.validator_value if key not in error.instance)!r} is missing."
    if error.validator == "type":
        kinds = [error.validator_value] if isinstance(error.validator_value, str) else error.validator_value
        hint = " Put it in quotes." if kinds == ["string"] and isinstance(error.instance, int | float) else ""
        return f"Expected {' or '.join(_TYPES.get(kind, f'a {kind}') for kind in kinds)}, not {error.instance!r}.{hint}"
    return f"{error.message}."
