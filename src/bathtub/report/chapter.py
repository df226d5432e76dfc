"""A data set's chapter, from its stored numbers: the answers first, the pictures next, the tables last."""

from dataclasses import replace
from importlib import import_module

from bathtub.analysis.contents import Numbers, named
from bathtub.exhibits import Block, Bullets, Chapter, Text
from bathtub.exhibits.store import files_of
from bathtub.exhibits.tables import to_csv
from bathtub.report.sections import Part, Presentation


def chapter(numbers: Numbers, presentation: Presentation) -> Chapter:
    presentation = replace(presentation, unit=presentation.unit or numbers.get("unit", ""))
    modules = [f"bathtub.report.sections.{section.module}" for section in named(numbers["sections"]) if section.worded]
    parts: list[Part] = [import_module(module).write(numbers, presentation) for module in modules]
    blocks: list[Block] = [presentation.description] if presentation.description else []
    blocks += [numbers["description"], *(part.glance for part in parts if part.glance)]
    answers = [text for part in parts for text in part.warnings] + [text for part in parts for text in part.answers]
    blocks.append(Bullets(answers, "answer"))
    if cautions := [caution for part in parts for caution in part.cautions]:
        blocks.append(Text(" ".join(cautions), "caution"))
    blocks += [block for part in parts for block in part.blocks]
    return Chapter(presentation.title, [sentence for part in parts for sentence in part.brief], blocks)


def tables(numbers: Numbers, presentation: Presentation) -> dict[str, bytes]:
    """The files of the data set's tables, and chapter.json, by name."""
    sections = named(numbers["sections"])
    listings = {f"{name}.csv": to_csv(numbers[name]).encode() for section in sections for name in section.listings}
    expected = [name for section in sections for name in section.tables]
    return listings | files_of(chapter(numbers, presentation), expected=expected)
