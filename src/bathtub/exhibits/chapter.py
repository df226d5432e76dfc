"""What a chapter is made of. A plain string is always shown as typed; only `Tex` may hold mathematics."""

from __future__ import annotations

from collections import UserString
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas as pd


class Tex(UserString):
    """Our own prose, in which $...$ is LaTeX mathematics. Never wrap a user's text in it.

    It is not a `str`, because pandas would store a column of those as plain text.
    """


Prose = str | Tex


@dataclass(frozen=True)
class Heading:
    text: Prose


@dataclass(frozen=True)
class Text:
    """A paragraph. `tone` is plain, `answer` for the sentence that matters most, or `caution`."""

    text: Prose
    tone: str = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Prose]
    tone: str = "plain"


@dataclass(frozen=True)
class Formula:
    """Displayed mathematics, in LaTeX without the dollars."""

    latex: str


@dataclass(frozen=True)
class Table:
    """Stored as KEY.csv with every digit, and as KEY.tex rounded as in the report. The frame's index is not kept.

    A number is shown to four significant digits, unless `formats` gives its column a format such as ".2f".
    `headers` gives a column another heading for display. `folded` hides a long table until the reader opens it.
    `download` is the whole table, for the CSV, where `frame` shows only a part of it. A table with no rows is
    stored, but left off the page.
    """

    key: str
    caption: Prose
    frame: pd.DataFrame
    formats: Mapping[str, str] = field(default_factory=dict)
    headers: Mapping[str, Prose] = field(default_factory=dict)
    folded: bool = False
    download: pd.DataFrame | None = None

    @property
    def whole(self) -> pd.DataFrame:
        return self.frame if self.download is None else self.download


@dataclass(frozen=True)
class Figure:
    """Stored as KEY.svg and KEY.pdf, with its `numbers` as KEY.csv. `alt` tells a reader who cannot see it what it
    shows. Without `figure`, another rule draws KEY.svg, so that a new caption draws nothing again. A `small` one stands
    beside the text that follows it."""

    key: str
    caption: Prose
    alt: str
    figure: matplotlib.figure.Figure | None = None
    numbers: pd.DataFrame | None = None
    small: bool = False


Block = Prose | Heading | Text | Bullets | Formula | Table | Figure


@dataclass(frozen=True)
class Chapter:
    """A string among the blocks is a paragraph. `summary` holds the sentences for the report's first screen."""

    title: str
    summary: Sequence[Prose]
    blocks: Sequence[Block]
