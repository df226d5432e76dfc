"""Writes a chapter to a folder: each table and figure under its key, and chapter.json, which the report reads."""

import io
import json
from pathlib import Path
from typing import Any

from bathtub.exhibits.chapter import Block, Bullets, Chapter, Figure, Formula, Heading, Prose, Table, Tex, Text
from bathtub.exhibits.tables import cells, to_csv, to_latex
from bathtub.files import write_whole

FORMAT = 1
_MOST_EMBEDDED_ROWS = 5000


def save(chapter: Chapter, folder: str | Path, figure_formats: tuple[str, ...] = ("svg", "pdf")) -> dict[str, Any]:
    """chapter.json holds all that the report needs, and is written last."""
    folder = Path(folder)
    keys = {block.key for block in chapter.blocks if isinstance(block, Table | Figure)}
    for stale in [path for suffix in ("tex", "svg") for path in folder.glob(f"*.{suffix}") if path.stem not in keys]:
        for suffix in (".csv", ".tex", ".svg", ".pdf"):
            stale.with_suffix(suffix).unlink(missing_ok=True)
    stored = outline(chapter)
    for block, entry in zip(chapter.blocks, stored["blocks"], strict=True):
        if isinstance(block, Table):
            write_whole(folder / f"{block.key}.csv", to_csv(block.whole))
            write_whole(folder / f"{block.key}.tex", to_latex(block))
        elif isinstance(block, Figure):
            for suffix in figure_formats:
                write_whole(
                    folder / f"{block.key}.{suffix}", entry["svg"] if suffix == "svg" else picture(block, suffix)
                )
    write_whole(folder / "chapter.json", json.dumps(stored, ensure_ascii=False))
    return stored


def outline(chapter: Chapter) -> dict[str, Any]:
    """The chapter as plain data, with its tables rounded and its figures drawn."""
    return {
        "format": FORMAT,
        "title": _text(chapter.title),
        "summary": [_text(sentence) for sentence in chapter.summary],
        "blocks": [_outline(block) for block in chapter.blocks],
    }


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
            return {
                "kind": "figure",
                "key": block.key,
                "caption": _text(block.caption),
                "alt": block.alt,
                "svg": picture(block, "svg").decode(),
            }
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
