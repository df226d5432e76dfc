"""Answers as the rows of a table: each one's heading, and its estimate with its interval."""

from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.report.wording import BEYOND, with_interval

LIVES = {
    "b_life": "B{at:g} life",
    "mean_life": "Mean life",
    "reliability": "Reliability at age {at:,.10g}",
    "expected_failures": "Failures in the next {at:,.10g}",
}


def policy_headings(numbers: Numbers) -> dict[str, str]:
    if "policies" not in numbers["sections"]:
        return {}
    mission = numbers["questions"]["mission"]
    merit = f"Reliability for a mission of {mission:g}" if mission else "Mean life"
    headings = {
        "burn_in_time": "Burn-in time",
        "burn_in_after": f"{merit} after burn-in",
        "burn_in_lost": "Units lost in burn-in",
    }
    if numbers["questions"]["planned_cost"] is None:
        return headings | {"replacement_age": "Replacement age, if a failure costs {at:g}×"}
    return headings | {
        "replacement_age": "Replacement age",
        "replacement_rate": "Cost per unit of time",
        "run_to_failure_rate": "The same, running to failure",
    }


def column(numbers: Numbers, answers: pd.DataFrame, headings: dict[str, str]) -> pd.Series:
    """The cells of the answers that have a heading, indexed by it."""
    shares = ["reliability", "burn_in_lost", *(["burn_in_after"] if numbers["questions"]["mission"] else [])]
    rows = list(answers[answers["quantity"].isin(list(headings))].itertuples())
    index = pd.Index([headings[row.quantity].format(at=row.at) for row in rows], name="Quantity")
    return pd.Series([_cell(row, row.quantity in shares) for row in rows], index, dtype=object)


def _cell(row: Any, share: bool) -> str:
    cell = with_interval(row.estimate, row.lower, row.upper, row.extrapolated, share)
    if row.quantity == "replacement_age":
        cell = cell.replace("∞", "never")
    # An interval that is a single value adds nothing to it.
    value, _, interval = cell.partition(" (")
    bare = value.rstrip(BEYOND)
    return value if interval == f"{bare} to {bare})" else cell
