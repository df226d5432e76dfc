"""Reads YAML 1.2, and lets a JSON schema say what an unquoted value is.

YAML alone guesses from the spelling, so the status code 010 and the name 1.10 would come back as other numbers.
"""

import re
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from bathtub.errors import InputError

Schema = Mapping[str, Any]
# YAML 1.1's further spellings. They still count where nothing but true or false can be meant.
_SWITCHES = {"yes": True, "on": True, "no": False, "off": False}
# A study's true values are numbers, though they may be in quotes.
_QUOTABLE_NUMBER = {"number", "string"}
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def parse(text: str | bytes, source: str, schema: Schema, root: Schema | None = None) -> Any:
    """The text as plain data. `source` names it in messages, and `root` holds the schema's `$defs`."""
    reader = _Reader(source, (root or schema).get("$defs", {}))
    try:
        node = reader.yaml.compose(text)
        return None if node is None else reader.value(node, schema)
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"{source} is nested too deeply, or an alias in it refers to itself.") from None
    except (YAMLError, ValueError, KeyError) as error:
        raise InputError(f"{source} is not valid YAML: {_fault(error)}") from None


class _Reader:
    def __init__(self, source: str, definitions: Mapping[str, Schema]) -> None:
        self.source, self.definitions = source, definitions
        self.yaml = YAML(typ="safe", pure=True)

    def value(self, node: Node, schema: Schema) -> Any:
        if "$ref" in schema:
            schema = self.definitions[schema["$ref"].removeprefix("#/$defs/")]
        if isinstance(node, SequenceNode):
            return [self.value(item, schema.get("items", {})) for item in node.value]
        if isinstance(node, MappingNode):
            known, others = schema.get("properties", {}), schema.get("additionalProperties")
            others = others if isinstance(others, Mapping) else {}
            return {key: self.value(item, known.get(key, others)) for key, item in self._entries(node).items()}
        kinds = schema.get("type", [])
        return self._scalar(node, {kinds} if isinstance(kinds, str) else set(kinds))

    def _entries(self, node: Node) -> dict[str, Node]:
        """A mapping's own entries, over those that it merges in with `<<`. Keys are always text."""
        if not isinstance(node, MappingNode):
            raise InputError(f"{self.source}, line {_line(node)}: `<<` can merge only a mapping, such as `<<: *pumps`.")
        merged: dict[str, Node] = {}
        own: dict[str, Node] = {}
        lines: dict[str, int] = {}
        for key, item in node.value:
            if not isinstance(key, ScalarNode):
                raise InputError(f"{self.source}, line {_line(key)}: a key must be text. Put braces in quotes.")
            if _kind(key) == "merge":
                # Of several mappings, the first wins.
                for other in reversed(item.value if isinstance(item, SequenceNode) else [item]):
                    merged |= self._entries(other)
            elif key.value in own:
                raise InputError(
                    f"{self.source}, line {_line(key)}: the key {key.value!r} is repeated from line "
                    f"{lines[key.value]}. Give it once, with all that belongs under it."
                )
            else:
                own[key.value], lines[key.value] = item, _line(key)
        return merged | own

    def _scalar(self, node: Node, expected: set[str]) -> Any:
        # JSON writes a character beyond U+FFFF as two escapes, which have to be joined.
        text = node.value.encode("utf-16", "surrogatepass").decode("utf-16")
        kind = _kind(node)
        if kind == "null":
            return None
        if expected == {"boolean"} and text.lower() in _SWITCHES:
            return _SWITCHES[text.lower()]
        if "string" in expected and expected != _QUOTABLE_NUMBER:
            # Where text will do, a value becomes something else only if that loses nothing of its spelling.
            whole = kind == "int" and expected & {"integer", "number"} and _PLAIN_INTEGER.fullmatch(text)
            if not whole and not (kind == "bool" and "boolean" in expected):
                return text
        if kind in ("str", "timestamp", "value"):
            return text
        value = self.yaml.constructor.construct_object(node)
        if expected == {"integer"} and isinstance(value, float) and value.is_integer():
            return int(value)
        return value


def _kind(node: Node) -> str:
    return str(node.tag).removeprefix("tag:yaml.org,2002:")


def _line(node: Node) -> int:
    return int(node.start_mark.line) + 1


def _fault(error: Exception) -> str:
    mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
    if mark is None or problem is None:
        return " ".join(str(error).split())
    return f"at line {mark.line + 1}, column {mark.column + 1}: {problem}."
