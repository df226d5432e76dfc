"""The recommended family, for a reader who needs one formula, and each leading family's own answers."""

from collections.abc import Iterator

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Heading, Table
from bathtub.report.answer_table import LIVES, column, policy_headings
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import BEYOND, leader_labels, listed

# A sentence names no more families than this.
_MOST_NAMED = 4


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if not numbers["leaders"]:
        return Part()
    headings, by_family = LIVES | policy_headings(numbers), numbers["answers"].groupby("family", sort=False)
    frame = pd.DataFrame({numbers["labels"][name]: column(numbers, rows, headings) for name, rows in by_family})
    times = f" Times are in {presentation.unit}." if presentation.unit else ""
    caption = (
        "Each leading family's own answers. Their 95% intervals take that family as right, and so are too narrow "
        f"unless it is known to be.{times} {BEYOND} marks extrapolation."
    )
    verdict = _recommendation(numbers)
    blocks: list[Block] = [Heading("What would one family say?"), " ".join([verdict, *_remarks(numbers)])]
    return Part([*blocks, Table("decisions", caption, frame.reset_index())], [verdict])


def _recommendation(numbers: Numbers) -> str:
    choice, label = numbers["choice"], leader_labels(numbers)[0]
    if choice["recommended"]:
        return (
            f"If you need one formula, the recommended model is the {label}{' for each mode' * ('modes' in numbers)}."
        )
    if choice["any_candidate"]:
        return f"No single family is recommended: the {label} is the closest, but it fails a test of fit."
    return f"No single family is recommended. {numbers['fits']['caution'].iloc[0]}"


def _remarks(numbers: Numbers) -> Iterator[str]:
    choice, label = numbers["choice"], leader_labels(numbers)[0]
    if close := [numbers["labels"][name] for name in choice["close"]]:
        if len(close) > _MOST_NAMED:
            close = [*close[: _MOST_NAMED - 1], f"{len(close) - _MOST_NAMED + 1} more"]
        yield f"The data cannot tell the {label} apart from the {listed(close)}."
    if not choice["scalable"]:
        yield f"The {label} family has no scale, so its fit holds for this unit of time only."
