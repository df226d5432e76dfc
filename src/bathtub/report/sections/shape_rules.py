"""The shape of a hazard by the score function, Glaser's η and the TTT transform."""

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation

_RULES = {"score": "score function", "glaser": "Glaser's η", "ttt": "TTT transform"}


def write(numbers: Numbers, presentation: Presentation) -> Part:
    return Part([table(numbers["shape_rules"], "family")])


def table(rules: list[Numbers], heading: str) -> Table:
    """`heading` says what each rule's `law` is."""
    rows = [
        (row["law"], _RULES[row["rule"]], row["name"], ", ".join(map(number, row["change_points"])) or "–")
        for row in rules
    ]
    caption = (
        "The shape of the hazard by the papers' rules, until all but a millionth of the units have failed. The score "
        "function is for whole numbers, and the other two for continuous time."
    )
    return Table("shape_rules", caption, pd.DataFrame(rows, columns=[heading, "rule", "hazard shape", "turns at"]))
