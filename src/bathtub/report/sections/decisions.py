"""The table of each leading model's answers."""

from typing import Any

import pandas as pd

from bathtub.analysis.sections import Numbers
from bathtub.exhibits import Heading, Table
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import BEYOND, with_interval


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if not numbers["leaders"]:
        return Part()
    labels, answers = _labels(numbers), numbers["answers"]
    shares = ["reliability", "burn_in_lost", *(["burn_in_after"] if numbers["questions"]["mission"] else [])]
    frame = pd.DataFrame()
    for name, rows in answers[answers["quantity"].isin(list(labels))].groupby("family", sort=False):
        frame["Quantity"] = [labels[row.quantity].format(at=row.at) for row in rows.itertuples()]
        frame[numbers["labels"][name]] = [_cell(row, row.quantity in shares) for row in rows.itertuples()]
    times = f" Times are in {presentation.unit}." if presentation.unit else ""
    caption = f"The answers under each leading model, with 95% intervals.{times} {BEYOND} marks extrapolation."
    # The figure of the policies has a heading, under which this table belongs too.
    heading = [] if "policies" in numbers else [Heading("What do the models say?")]
    return Part([*heading, Table("decisions", caption, frame)])


def _labels(numbers: Numbers) -> dict[str, str]:
    """The quantities to show, each with its heading."""
    labels = {
        "b_life": "B{at:g} life",
        "mean_life": "Mean life",
        "reliability": "Reliability at age {at:,g}",
        "lowest_hazard_age": "Age of lowest hazard, of those seen",
        "expected_failures": "Failures in the next {at:,g}",
    }
    if "policies" not in numbers["sections"]:
        return labels
    mission = numbers["questions"]["mission"]
    merit = f"Reliability for a mission of {mission:g}" if mission else "Mean life"
    labels |= {
        "burn_in_time": "Burn-in time",
        "burn_in_after": f"{merit} after burn-in",
        "burn_in_lost": "Units lost in burn-in",
    }
    if numbers["questions"]["planned_cost"] is None:
        return labels | {"replacement_age": "Replacement age, if a failure costs {at:g}×"}
    return labels | {
        "replacement_age": "Replacement age",
        "replacement_rate": "Cost per unit of time",
        "run_to_failure_rate": "The same, running to failure",
    }


def _cell(row: Any, share: bool) -> str:
    cell = with_interval(row.estimate, row.lower, row.upper, row.extrapolated, share)
    if row.quantity == "replacement_age":
        cell = cell.replace("∞", "never")
    # An interval that is a single value adds nothing to it.
    value, _, interval = cell.partition(" (")
    bare = value.rstrip(BEYOND)
    return value if interval == f"{bare} to {bare})" else cell
