"""Whether the groups differ, with each one's curves and lives."""

from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Heading, Table, Text
from bathtub.exhibits.numbers import number, p_value
from bathtub.report.sections import Part, Presentation
from bathtub.report.sections.group_decisions import life_cells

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
    lives = (
        {row["group"]: row for row in numbers["group_advice"].to_dict("records")} if "group_advice" in numbers else {}
    )
    rows = [_cells(row, lives.get(row["group"])) for row in numbers["groups"].to_dict("records")]
    blocks: list[Block] = [
        Heading("Do the groups differ?"),
        Text(f"{sentence} {test['note']}".strip(), "answer"),
        Figure("group_curves", caption, "Survival and hazard against age, for each group."),
        Table(
            "groups",
            f"Each group's lives, with 95% intervals that allow for the choice of model, and its {family}.",
            pd.DataFrame(rows, columns=_COLUMNS),
        ),
    ]
    return Part(blocks, [sentence], [f"{verdict}."])


def _cells(row: dict[str, Any], own: dict[str, Any] | None) -> tuple[Any, ...]:
    lives = life_cells(own) if own and not own["reason"] else ["–", "–"]
    values = ", ".join(f"{parameter} {number(value, 3)}" for parameter, value in row["params"].items())
    return row["group"], row["units"], row["failed"], *lives, row["status"], values or row["reason"]
