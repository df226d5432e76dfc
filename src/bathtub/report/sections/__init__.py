"""The words and tables of each section in `analysis.contents.SECTIONS`. They show stored numbers and compute none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from bathtub.exhibits import Block, Figure


@dataclass(frozen=True)
class Presentation:
    """The keys of a data set that change only its words. No computing rule sees them."""

    title: str
    unit: str = ""
    description: str = ""

    @classmethod
    def among(cls, settings: Mapping[str, Any]) -> "Presentation":
        return cls(**{field.name: settings[field.name] for field in fields(cls) if field.name in settings})


@dataclass(frozen=True)
class Part:
    """What a section adds to the chapter. Its `answers` and `cautions` open the chapter, and `brief` gives the answers
    in a few words, for the first screen of a report with many chapters. `glance` is a small figure to stand beside
    them."""

    blocks: Sequence[Block] = ()
    answers: Sequence[str] = ()
    brief: Sequence[str] = ()
    cautions: Sequence[str] = ()
    glance: Figure | None = None
    # These go before all the answers.
    warnings: Sequence[str] = ()
