"""Chapters of text, formulas, tables and figures, and the files that they are stored in."""

from bathtub.exhibits.chapter import Block, Bullets, Chapter, Figure, Formula, Heading, Prose, Table, Tex, Text

__all__ = ["Block", "Bullets", "Chapter", "Figure", "Formula", "Heading", "Prose", "Table", "Tex", "Text"]
