"""Whether the groups differ, with each one's curves and lives."""

from typing import Any

import pandas as pd

from bathtub.analysis.sections import Numbers
from bathtub.exhibits import Block, Figure, Heading, Table, Text
from bathtub.exhibits.numbers import number, p_value
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import with_interval

_COLUMNS = ["Group", "Units", "Failed", "B10 life", "Median life", "Status", "Estimates"]


def write(numbers: Numbers, presentation: Presentation) -> Part:
    test, counts, family = numbers["group_test"], numbers["group_counts"], numbers["group_family"]
    which = f"The {counts['fitted']} {'largest groups' if counts['fitted'] < counts['all'] else 'groups'}"
    verdict = f"{which} differ" if test["differ"] else f"{which} show no clear difference"
    consequence = ", so the pooled figures describe their mix, not any one group" if test["differ"] else ""
    sentence = f"{verdict} ({test['method']} test, {p_value(test['p_value'])}){consequence}."
    caption = f"Each group's own curves (steps) and its own {family} fit (smooth)."
    if counts["drawn"] < counts["all"]:
        caption += f" Only the {counts['drawn']} largest groups are drawn."
    frame = pd.DataFrame(map(_cells, numbers["groups"].to_dict("records")), columns=_COLUMNS)
    blocks: list[Block] = [
        Heading("Do the groups differ?"),
        Text(f"{sentence} {test['note']}".strip(), "answer"),
        Figure("group_curves", caption, "Survival and hazard against age, for each group."),
        Table("groups", f"The {family} fitted to each group, with 95% intervals.", frame),
    ]
    return Part(blocks, [sentence], [f"{verdict}."])


def _cells(row: dict[str, Any]) -> tuple[Any, ...]:
    lives = ["–", "–"]
    if row["params"]:
        parts = ("", "_lower", "_upper", "_extrapolated")
        lives = [with_interval(*(row[life + part] for part in parts)) for life in ("b10", "median")]
    values = ", ".join(f"{parameter} {number(value, 3)}" for parameter, value in row["params"].items())
    return row["group"], row["units"], row["failed"], *lives, row["status"], values or row["reason"]
