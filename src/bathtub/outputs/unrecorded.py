"""Knows our files by their content where a folder has no record of them, as the first release kept none.

A chapter.json lists the tables and figures beside it, and holds their content.
"""

import json
import re
import zipfile
from pathlib import Path
from typing import Any

_HEADERS = {
    "fits.csv": b"family,k,loglik,aic,aicc,bic,status,delta_aic,weight,",
    "answers.csv": b"family,quantity,at,estimate,lower,upper,extrapolated\n",
    "audit.csv": b"paper,item,label,printed,recomputed,verdict,reason\n",
}
# A chapter holds a longer table only in part.
_MOST_EMBEDDED_ROWS = 5000
# The lines of a tabular besides its rows: begin, end, the heading and three rules.
_FRAME_LINES = 6


def recognised(path: Path) -> bool:
    try:
        return _passed_between_rules(path) or _shown_in_chapter(path)
    except (OSError, ValueError, LookupError, TypeError, zipfile.BadZipFile):
        return False


def _passed_between_rules(path: Path) -> bool:
    if path.name == "chapter.json":
        return bool(_stored(path).keys() >= {"title", "summary", "blocks"})
    if path.name == "estimates.json":
        return all(fit.keys() >= {"family", "params", "interior"} for fit in map(dict, _stored(path)["fits"]))
    if path.name == "lifetimes.npz":
        with zipfile.ZipFile(path) as archive:
            return {"about.npy", "lower_0.npy", "count_0.npy"} <= set(archive.namelist())
    if path.parent.name in ("resamples", "simulation") and re.fullmatch(r"\d+-of-\d+\.parquet", path.name):
        return _starts(path, b"PAR1")
    return path.name == "audit.csv" and _starts(path, _HEADERS[path.name])


def _shown_in_chapter(path: Path) -> bool:
    blocks = {block["key"]: block for block in _stored(path.with_name("chapter.json"))["blocks"] if "key" in block}
    if path.stem not in blocks:
        return _starts(path, _HEADERS[path.name])
    block, content = blocks[path.stem], path.read_bytes()
    match block["kind"], path.suffix:
        case "figure", ".svg":
            return bool(content.decode() == block["svg"])
        case "figure", ".pdf":
            # We leave out the date, which anyone else's figure has.
            return b"/Producer (Matplotlib" in content and b"/CreationDate" not in content
        case "table", ".csv":
            text, header = content.decode(), block["csv"].partition("\n")[0]
            return text == block["csv"] or (text.count("\n") > _MOST_EMBEDDED_ROWS and text.startswith(header))
        case "table", ".tex":
            return _is_tabular_of(content.decode(), block["rows"])
    return False


def _is_tabular_of(text: str, rows: list[list[Any]]) -> bool:
    lines = text.splitlines()
    if not text.startswith(r"\begin{tabular}") or len(lines) != len(rows) + _FRAME_LINES:
        return False
    return all(_shows(line, cell) for row, line in zip(rows, lines[4:], strict=False) for cell in row)


def _shows(line: str, cell: Any) -> bool:
    """LaTeX spells a plain word or number as it is. Of any other cell, it keeps at least the letters and digits."""
    text = cell if isinstance(cell, str) else cell["tex"]
    if re.fullmatch(r"[A-Za-z0-9.]+", text):
        return text in line.removesuffix(r" \\").split(" & ")
    return all(word in line for word in re.findall(r"[A-Za-z0-9]+", text))


def _stored(path: Path) -> dict[str, Any]:
    stored = dict(json.loads(path.read_bytes())) if path.is_file() else {}
    if stored["format"] != 1:
        raise ValueError("Another format.")
    return stored


def _starts(path: Path, start: bytes) -> bool:
    with path.open("rb") as file:
        return file.read(len(start)) == start
