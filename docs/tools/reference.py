"""The reference pages, from the docstrings, the command line's help and the config's schema."""

import argparse
import inspect
import re
from collections.abc import Iterator
from typing import Any

import yaml
from numpydoc.docscrape import NumpyDocString

import bathtub
from bathtub.api.analyses import LogResult
from bathtub.api.comparisons import Comparison
from bathtub.api.repair_fits import RepairFit
from bathtub.cli.arguments import parser
from bathtub.families.family import Family
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.bootstrap import Bootstrap
from bathtub.pipeline.home import HOME
from bathtub.reading import OPTIONS

_NOTICE = "<!-- `make manual` writes this page. Change its source, not the page. -->"
# What the public functions return, beside the classes in `bathtub.__all__`.
_RETURNED = (LogResult, Comparison, RepairFit, Bootstrap, Family, Distribution)
# Members that the layers of the package call on one another, and that are no promise to users.
_INNER = {
    *("of", "of_parts", "by", "under", "model", "maximum", "refits", "require_estimate", "usual_intervals"),
    *("derived", "from_rows", "rows_for_mode", "without_columns", "first", "last", "record", "resolution"),
    *(
        "in_order",
        "compile",
        "derivatives",
        "derivatives_by_age",
        "evaluate",
        "survival_integrals",
        "moment_beyond",
        "age_at",
    ),
}
_TYPES = {"array": "list", "object": "mapping", "integer": "whole number", "string": "text", "boolean": "true or false"}


def pages() -> dict[str, str]:
    parts = {"python.md": _python(), "commands.md": _commands(), "config.md": _config()}
    return {name: "\n\n".join([*filter(None, blocks), _NOTICE]) + "\n" for name, blocks in parts.items()}


def _python() -> Iterator[str]:
    yield "# Python reference"
    yield "`help()` shows the same text. [Python](../python.md) introduces these by example."
    public = {name: getattr(bathtub, name) for name in bathtub.__all__}
    for name, function in public.items():
        if not inspect.isclass(function):
            yield from _described(f"## bathtub.{name}", name, function)
    classes = [*filter(inspect.isclass, public.values()), *_RETURNED]
    for kind in classes:
        yield from _described(f"## {kind.__name__}", kind.__name__, kind)
        yield from _members(kind, [other for other in classes if other is not kind and issubclass(kind, other)])


def _members(kind: type, bases: list[type]) -> Iterator[str]:
    """Those with one line of text go in a list. What the class has from one of the documented `bases` is left out."""
    ours = [each for each in kind.__mro__ if each.__module__.startswith("bathtub")]
    own = [each for each in ours if not any(issubclass(base, each) for base in bases)]
    members = {name: member for each in reversed(own) for name, member in vars(each).items()}
    short, long = [], []
    for name, member in sorted(members.items()):
        is_method = inspect.isroutine(getattr(kind, name, None)) and not hasattr(member, "attrname")
        if name.startswith("_") or name in _INNER or not hasattr(member, "__get__") or not member.__doc__:
            continue
        text = inspect.cleandoc(member.__doc__)
        if "\n---" in text:
            long += _described(f"### {kind.__name__}.{name}", name, getattr(kind, name))
        else:
            short.append(f"- `{_call(name, getattr(kind, name)) if is_method else name}`: {' '.join(text.split())}")
    if bases:
        yield f"It also has the members of [{bases[0].__name__}](#{bases[0].__name__.lower()})."
    yield "\n".join(short)
    yield from long


def _described(heading: str, name: str, thing: Any) -> Iterator[str]:
    doc = NumpyDocString(inspect.getdoc(thing) or "")
    yield heading
    if inspect.isfunction(thing) or inspect.ismethod(thing) or doc["Parameters"]:
        yield f"`{_call(name, thing)}`"
    yield "\n".join(doc["Summary"])
    yield "\n".join(doc["Extended Summary"])
    for section in ("Parameters", "Attributes", "Returns", "Raises"):
        if doc[section]:
            yield f"**{section}**"
            yield "\n".join(map(_entry, doc[section]))
    yield from ("\n".join(doc[section]) for section in ("Notes", "References"))
    if doc["Examples"]:
        yield "```pycon\n" + "\n".join(doc["Examples"]) + "\n```"


def _entry(entry: Any) -> str:
    label = f"`{entry.name}` ({entry.type})" if entry.name and entry.type else f"`{entry.name or entry.type}`"
    return f"- {label}{': ' * bool(entry.desc)}{' '.join(entry.desc)}"


def _call(name: str, function: Any) -> str:
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


def _commands() -> Iterator[str]:
    yield "# Command reference"
    yield "Results go to standard output, and notes to standard error. Bad input exits with 2."
    commands = next(each for each in parser()._actions if isinstance(each, argparse._SubParsersAction)).choices
    shared = {f"--{name.replace('_', '-')}" for name in OPTIONS} | {"--covariate"}
    for name, command in commands.items():
        yield f"## bathtub {name}"
        yield command.description
        yield "```sh\n" + re.sub(r"(?m)^  ", "", command.epilog.removeprefix("examples:\n")) + "\n```"
        yield _options([each for each in command._actions if not {"-h", *shared} & set(each.option_strings)])
    yield "## Reading options"
    yield "`read`, `fit` and `report` take these. They are needed only where [the file](../data.md) is ambiguous."
    yield _options([each for each in commands["read"]._actions if shared & set(each.option_strings)])


def _options(actions: list[argparse.Action]) -> str:
    def typed(action: argparse.Action) -> str:
        value = "" if action.nargs == 0 else action.metavar or action.dest.upper()
        return f"`{' '.join([*action.option_strings[-1:], str(value)]).strip()}`"

    return _table(["argument", "meaning"], [[typed(each), each.help or ""] for each in actions]) if actions else ""


def _config() -> Iterator[str]:
    config, study = (
        yaml.safe_load((HOME / "workflow" / "schemas" / f"{name}.schema.yaml").read_text(encoding="utf-8"))
        for name in ("config", "study")
    )
    kinds = config["$defs"]
    yield "# Config reference"
    yield "[The workflow](../config.md) says how a config is read, and what it makes."
    parts = {"The top level": config, "A data set": kinds["dataset"], "A formula": kinds["formula"], "A study": study}
    for heading, schema in parts.items():
        rows = []
        for key, rule in schema["properties"].items():
            rule = kinds.get(rule.get("$ref", "").rpartition("/")[2], {}) | rule
            meaning = rule.get("description") or f"{OPTIONS[key][0].upper()}{OPTIONS[key][1:]}."
            rows.append([f"`{key}`", _value(rule), meaning + " Required." * (key in schema.get("required", ()))])
        yield f"## {heading}"
        yield _table(["key", "value", "meaning"], rows)


def _value(rule: dict[str, Any]) -> str:
    if "enum" in rule:
        return ", ".join(f"`{choice}`" for choice in rule["enum"])
    if "enum" in rule.get("items", {}):
        return f"list of {_value(rule['items'])}"
    types = [rule["type"]] if isinstance(rule["type"], str) else rule["type"]
    return "column" if types == ["string", "integer", "boolean"] else " or ".join(_TYPES.get(t, t) for t in types)


def _table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))
