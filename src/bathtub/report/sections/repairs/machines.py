"""Which machines fail more often than chance allows."""

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import listed

_MOST_NAMED, _MOST_LISTED = 5, 10


def write(numbers: Numbers, presentation: Presentation) -> Part:
    table, drawn = numbers["by_machine"], numbers["machines_drawn"]
    caption = "Each machine's record, with a mark at every failure."
    if drawn < (table["time_in_service"] > 0).sum():
        caption = f"The records of the {drawn} machines with the greatest excess of failures, with a mark at each."
    if numbers["events"]["dated"].iloc[0] and not numbers["log"]["from_new"]:
        caption += " A ring is the first event, which only starts the record."
    figure = Figure("events", caption, "A line for each machine, with its failures along it.")
    if len(table) == 1:
        return Part([Heading("The failures"), figure])
    worst = table[table["stands_out"]]
    names = [
        f"{row.machine} ({row.failures:,} failures, against {number(row.expected, 2 + (row.expected >= 100))} expected)"
        for row in worst[:_MOST_NAMED].itertuples()
    ]
    if len(worst) > _MOST_NAMED:
        names.append(f"{len(worst) - _MOST_NAMED:,} more")
    sentence = "No machine fails more often than chance allows."
    if names:
        subject = f"Machine {names[0]} fails" if len(worst) == 1 else f"Machines {listed(names)} fail"
        sentence = f"{subject} more often than chance allows."
    blocks: list[Block] = [Heading("Which machines fail most?"), figure, _table(table, presentation.unit)]
    return Part(blocks, [sentence] if numbers["log"]["failures"] else [])


def _table(table: pd.DataFrame, unit: str) -> Table:
    shown = table[: max(_MOST_LISTED, min(int(table["stands_out"].sum()), 5 * _MOST_LISTED))]
    headings = {"machine": "Machine", "time_in_service": f"Time in service{f' ({unit})' * bool(unit)}"}
    headings |= {"failures": "Failures", "expected": "Expected", "p_value": "p"}
    caption = (
        "The machines with the greatest excess. “Expected” is what the fleet had over the same ages. The p-values "
        "allow for the number of machines, so a fleet of like machines has a 5% chance at most of any below 0.05."
    )
    frame = shown[list(headings)].rename(columns=headings)
    return Table("machines", caption, frame, {"Expected": ".1f", "p": ".2g"}, download=table)
