"""A chapter as files: each table and figure under its key, and chapter.json, which the report reads."""

from __future__ import annotations

import io
import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from bathtub.exhibits.chapter import Block, Bullets, Chapter, Figure, Formula, Heading, Prose, Table, Tex, Text
from bathtub.exhibits.tables import cells, to_csv, to_latex
from bathtub.outputs import write_result

if TYPE_CHECKING:
    import matplotlib.figure

FORMAT = 1
_MOST_EMBEDDED_ROWS = 5000
# Without these, a file would differ from one day to the next.
_METADATA: dict[str, Any] = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}


def files_of(
    chapter: Chapter, figure_formats: Sequence[str] = ("svg", "pdf"), expected: Iterable[str] = ()
) -> dict[str, bytes]:
    """Each file's content, by name. If the chapter lacks one of the `expected` tables, its files say so."""
    stored = outline(chapter)
    drawn = {block["key"]: block["svg"].encode() for block in stored["blocks"] if "svg" in block}
    absent = pd.DataFrame({"note": ["These data give no such table."]})
    tables = {key: Table(key, "", absent) for key in expected}
    tables |= {block.key: block for block in chapter.blocks if isinstance(block, Table)}
    files: dict[str, bytes] = {}
    for key, table in tables.items():
        files |= {f"{key}.csv": to_csv(table.whole).encode(), f"{key}.tex": to_latex(table).encode()}
    for block in chapter.blocks:
        if isinstance(block, Figure) and block.figure is not None:
            for suffix in figure_formats:
                files[f"{block.key}.{suffix}"] = drawn[block.key] if suffix == "svg" else picture(block.figure, suffix)
            if block.numbers is not None:
                files[f"{block.key}.csv"] = to_csv(block.numbers).encode()
    return files | {"chapter.json": json.dumps(stored, ensure_ascii=False).encode()}


def save(chapter: Chapter, folder: str | Path, figure_formats: Sequence[str] = ("svg", "pdf")) -> None:
    for name, content in files_of(chapter, figure_formats).items():
        write_result(Path(folder) / name, content)


def outline(chapter: Chapter) -> dict[str, Any]:
    """The chapter as plain data, with its tables rounded and its own figures drawn."""
    shown = [block for block in chapter.blocks if not (isinstance(block, Table) and block.frame.empty)]
    return {
        "format": FORMAT,
        "title": _text(chapter.title),
        "summary": [_text(sentence) for sentence in chapter.summary],
        "blocks": [_outline(block) for block in shown],
    }


def illustrated(stored: dict[str, Any], read: Callable[[str], bytes]) -> dict[str, Any]:
    """An outline with the figures that were drawn apart from it. `read` gives a file's content from its name."""

    def complete(block: dict[str, Any]) -> dict[str, Any]:
        if block["kind"] != "figure" or "svg" in block:
            return block
        return block | {"svg": read(f"{block['key']}.svg").decode()}

    return stored | {"blocks": [complete(block) for block in stored["blocks"]]}


def picture(figure: matplotlib.figure.Figure, suffix: str) -> bytes:
    """A figure from `plots.style.panels` always gives the same bytes."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=suffix, metadata=_METADATA.get(suffix))
    return buffer.getvalue()


def _text(text: Prose) -> Any:
    return {"tex": str(text)} if isinstance(text, Tex) else text


def _outline(block: Block) -> dict[str, Any]:
    match block:
        case str() | Tex():
            return _outline(Text(block))
        case Text():
            return {"kind": "text", "text": _text(block.text), "tone": block.tone}
        case Heading():
            return {"kind": "heading", "text": _text(block.text)}
        case Bullets():
            return {"kind": "bullets", "items": [_text(item) for item in block.items], "tone": block.tone}
        case Formula():
            return {"kind": "formula", "latex": block.latex}
        case Figure():
            entry = {"kind": "figure", "key": block.key, "caption": _text(block.caption), "alt": block.alt}
            entry |= {"small": True} if block.small else {}
            return entry if block.figure is None else entry | {"svg": picture(block.figure, "svg").decode()}
        case Table():
            header, rows, numeric = cells(block)
            return {
                "kind": "table",
                "key": block.key,
                "caption": _text(block.caption),
                "header": [_text(cell) for cell in header],
                "rows": [[_text(cell) for cell in row] for row in rows],
                "numeric": numeric,
                "folded": block.folded,
                "csv": to_csv(block.whole if len(block.whole) <= _MOST_EMBEDDED_ROWS else block.frame),
            }
