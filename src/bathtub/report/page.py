"""Stored chapters in, one self-contained HTML page out."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from latex2mathml.converter import convert
from markupsafe import Markup, escape

from bathtub.papers import PAPERS
from bathtub.report.provenance import Provenance
from bathtub.report.verdicts import AuditView

Stored = Mapping[str, dict[str, Any]]
# Later data sets keep their answers and main tables. Their figures would make the page too large to mail.
MOST_FULL_CHAPTERS = 20
_KEPT_TABLES = ("outlook", "returns_to_come", "lives", "decisions", "ranking")


@dataclass
class Section:
    """A chapter as the template needs it. Each table, figure and heading among its blocks has an `anchor`.

    `keys` maps the key of each table and figure to its anchor.
    """

    anchor: str
    number: int
    name: str
    short: Any
    title: Any
    summary: list[Any]
    blocks: list[dict[str, Any]]
    shortened: bool = False
    keys: dict[str, str] = field(default_factory=dict)


def render(
    templates: Path, origin: Provenance, datasets: Stored, papers: Stored, studies: Stored, audit: Sequence[str] = ()
) -> str:
    """`audit` names the files of the audit by number and by item, if there are papers."""
    sections: list[Section] = []
    anchors = {"audit", "findings", "answers", "contents", "config"}

    def add(prefix: str, name: str, chapter: dict[str, Any], short: Any = None, shortened: bool = False) -> Section:
        sections.append(_section(prefix, name, chapter, short, len(sections) + 1, shortened, anchors))
        return sections[-1]

    parts = {
        "datasets": [add("data-", *item, shortened=i >= MOST_FULL_CHAPTERS) for i, item in enumerate(datasets.items())],
        "papers": [add("", key, chapter, PAPERS[key].authors) for key, chapter in papers.items()],
        "studies": [add("study-", *item) for item in studies.items()],
    }
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(templates),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(prose=prose, plain=plain, displayed=displayed, data_uri=data_uri, svg_size=svg_size)
    return environment.get_template("index.html.j2").render(
        **parts,
        origin=add("", "provenance", origin.chapter),
        config=origin.config,
        audit=AuditView.read(*audit) if audit else None,
    )


def _section(
    prefix: str, name: str, chapter: dict[str, Any], short: Any, number: int, shortened: bool, anchors: set[str]
) -> Section:
    def claim(anchor: str) -> str:
        anchor = re.sub(r"[^a-z0-9]+", "-", anchor.lower()).strip("-")
        while anchor in anchors:
            anchor += "-again"
        anchors.add(anchor)
        return anchor

    section = Section(
        claim(prefix + name),
        number,
        name,
        short or chapter["title"],
        chapter["title"],
        chapter["summary"],
        [],
        shortened,
    )
    counts: Counter[str] = Counter()
    for block in chapter["blocks"]:
        kind = block["kind"]
        if shortened and not (block.get("key") in _KEPT_TABLES or block.get("tone", "plain") != "plain"):
            continue
        if kind in ("table", "figure") and not block.get("small"):
            own = re.fullmatch(rf"{kind}_(\d+)", block["key"]) if not prefix else None
            counts[kind] += not own
            label = f"{kind.title()} {own[1]} of the paper" if own else f"{kind.title()} {number}.{counts[kind]}"
            block = block | {"label": label, "anchor": claim(f"{section.anchor}-{block['key']}")}
            section.keys[block["key"]] = block["anchor"]
        section.blocks.append(block)
    return section


def prose(text: Any) -> Markup:
    """A string is escaped. Our own prose, stored as {"tex": ...}, has its $...$ typeset."""
    if isinstance(text, str):
        return escape(text)
    return Markup().join(_mathml(part, "inline") if i % 2 else part for i, part in enumerate(text["tex"].split("$")))


def plain(text: Any) -> str:
    return text if isinstance(text, str) else text["tex"].replace("$", "")


def displayed(latex: str) -> Markup:
    return _mathml(latex, "block")


def _mathml(latex: str, display: str) -> Markup:
    return Markup(convert(latex, display=display).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))


def data_uri(content: str, kind: str) -> str:
    """Percent-encoded only where it must be, which is a quarter smaller than base64."""
    if kind == "image/svg+xml":
        content = re.sub(r"\s*\n\s*", " ", content[content.index("<svg") :])
        # Hundredths of a point are finer than any screen or printer.
        content = re.sub(r' d="[^"]*"', lambda path: re.sub(r"(\.\d\d)\d+", r"\1", path[0]), content)
    return f"data:{kind};charset=utf-8," + quote(content, safe=" /:=;,()!*+@$")


def svg_size(svg: str) -> tuple[int, int]:
    """In pixels, so that the browser keeps room for a picture that it has not drawn yet."""
    box = re.search(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', svg)
    width, height = map(float, box.groups()) if box else (518.0, 300.0)
    return round(1.5 * width), round(1.5 * height)
