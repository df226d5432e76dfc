"""Each group's own lives and advice."""

from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import with_interval

_POLICIES = {"burn_in": ("Burn in?", "for"), "replacement": ("Replace?", "at")}
_LIVES = ("B10 life", "Median life")
_VERDICTS = {"do_not": "no", "cannot_tell": "cannot tell"}


def write(numbers: Numbers, presentation: Presentation) -> Part:
    table = numbers["group_advice"]
    frame = pd.DataFrame(map(_cells, table.to_dict("records"))).fillna("–")
    caption = "Each group's own lives and advice, with 95% intervals that allow for the choice of model."
    if "groups" in numbers:
        frame, caption = frame.drop(columns=["Units", "Failed", *_LIVES], errors="ignore"), "Each group's own advice."
        if len(frame.columns) == 1:
            return Part()
    if "policy" in numbers:
        caption += f" A failure costs {numbers['policy']['ratio']:.3g} times a planned replacement."
    if numbers.get("conditions", {}).get("count", 0) > 1:
        caption += " The other covariates are those of the headline."
    if presentation.unit:
        caption += f" Times are in {presentation.unit}."
    if numbers["group_advice_omitted"]:
        caption += f" The {numbers['group_advice_omitted']:,} smallest groups are left out."
    return Part([Heading("What should be done for each group?"), Table("group_advice", caption, frame, download=table)])


def life_cells(row: dict[str, Any]) -> list[str]:
    parts = ("", "_lower", "_upper", "_extrapolated")
    return [with_interval(*(row[life + part] for part in parts)) for life in ("b10", "median")]


def _cells(row: dict[str, Any]) -> dict[str, Any]:
    cells = {"Group": row["group"], "Units": row["units"], "Failed": row["failed"]}
    if row["reason"]:
        return cells | {"B10 life": row["reason"]}
    cells |= zip(_LIVES, life_cells(row), strict=True)
    for name, (heading, word) in _POLICIES.items():
        if row.get(name) == "do":
            cells[heading] = f"{word} {number(row[f'{name}_age'], 3)}, to gain {row[f'{name}_gain']:.0%}"
        elif row.get(name) in _VERDICTS:
            cells[heading] = _VERDICTS[row[name]]
    return cells
