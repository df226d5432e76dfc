"""Writes a chapter to a folder: each table and figure under its key, and chapter.json, from which the report is made."""

import io
import json
import os
from pathlib import Path
from typing import Any

from bathtub.exhibits.chapter import Block, Bullets, Chapter, Figure, Formula, Heading, Table, Tex, Text
from bathtub.exhibits.tables import cells, to_csv, to_latex

FORMAT = 1


def write_whole(path: str | Path, content: str | bytes) -> None:
    """The file appears under its name only when it is complete, so a killed run leaves nothing that passes for whole."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content.encode() if isinstance(content, str) else content)
    os.replace(partial, path)  # noqa: PTH105


def save(chapter: Chapter, folder: str | Path, figure_formats: tuple[str, ...] = ("svg", "pdf")) -> None:
    folder = Path(folder)
    for block in chapter.blocks:
        if isinstance(block, Table):
            write_whole(folder / f"{block.key}.csv", to_csv(block.frame))
            write_whole(folder / f"{block.key}.tex", to_latex(block))
        elif isinstance(block, Figure):
            for suffix in figure_formats:
                write_whole(folder / f"{block.key}.{suffix}", picture(block, suffix))
    outline = {
        "format": FORMAT,
        "title": _text(chapter.title),
        "summary": [_text(sentence) for sentence in chapter.summary],
        "blocks": [_outline(block) for block in chapter.blocks],
    }
    write_whole(folder / "chapter.json", json.dumps(outline, ensure_ascii=False))


def picture(block: Figure, suffix: str) -> bytes:
    """The same figure always gives the same bytes: no date, and no random ids."""
    import matplotlib

    buffer = io.BytesIO()
    metadata = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}.get(suffix)
    with matplotlib.rc_context({"svg.hashsalt": "bathtub", "svg.fonttype": "none", "pdf.fonttype": 42}):
        block.figure.savefig(buffer, format=suffix, metadata=metadata)
    # Laying a figure out takes as long as drawing it, and once is enough.
    block.figure.set_layout_engine("none")
    return buffer.getvalue()


def _text(text: str) -> Any:
    return {"tex": str(text)} if isinstance(text, Tex) else text


def _outline(block: Block) -> dict[str, Any]:
    match block:
        case str():
            return _outline(Text(block))
        case Text():
            return {"kind": "text", "text": _text(block.text), "tone": block.tone}
        case Heading():
            return {"kind": "heading", "text": _text(block.text)}
        case Bullets():
            return {"kind": "bullets", "items": [_text(item) for item in block.items]}
        case Formula():
            return {"kind": "formula", "latex": block.latex}
        case Figure():
            return {"kind": "figure", "key": block.key, "caption": _text(block.caption), "alt": block.alt}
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
            }
