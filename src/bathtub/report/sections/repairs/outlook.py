"""The present time between failures, the failures to expect, and the lives of parts."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Heading, Table
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import BEYOND, age, count_with_interval, counted, listed, rows_of, time, with_interval

_FEW_FAILURES = 10
# A sentence names no more parts than this.
_MOST_NAMED = 5


def write(numbers: Numbers, presentation: Presentation) -> Part:
    about, failures = numbers["outlook"], numbers["log"]["failures"]
    if not about["estimated"]:
        none = "This log gives no estimate."
        return Part(answers=[f"{none} {numbers['fits']['reason'].iloc[0]}"], brief=[none])
    unit = presentation.unit
    answers = [*_between(numbers, unit), *_coming(numbers, unit)]
    cautions = list(_against_the_recent_past(numbers, unit))
    if visits := about["visits"]:
        cautions.append(
            f"{visits['share']:.0%} of the failures come after exactly {time(visits['length'], unit)}, so they seem to "
            "be found on regular rounds. Trust no life or interval that is shorter than that."
        )
    if failures < _FEW_FAILURES:
        cautions.append(f"With only {counted(failures, 'failure')}, go by the intervals, not by the estimates.")
    if unseen := [part for part in numbers["by_part"]["part"] if part not in about["estimated"]]:
        cautions.append(f"There is no estimate for {listed(unseen[:_MOST_NAMED])}, so the figures leave that out.")
    return Part([Heading("What to expect?"), _basis(numbers), _table(numbers, unit)], answers, answers[:2], cautions)


def _between(numbers: Numbers, unit: str) -> Iterator[str]:
    between = rows_of(numbers, "time_between_failures")
    if not numbers["log"]["parts"]:
        whose = "The machine" if numbers["log"]["machines"] == 1 else "A machine"
        yield from (f"{whose} now fails once in {age(row, unit)}." for _, row in between.iterrows())
        return
    lives = rows_of(numbers, "b_life", 50)
    rows, what = (lives, "The median life is") if len(lives) else (between, "On one machine, a part now fails once in")
    rows = rows.sort_values("estimate", kind="stable")
    each = [f"{age(row, unit)} for {row['part']}" for _, row in rows[:_MOST_NAMED].iterrows()]
    if each:
        yield f"{what} {listed(each)}{', and later for the other parts' * (len(rows) > _MOST_NAMED)}."


def _coming(numbers: Numbers, unit: str) -> Iterator[str]:
    rows, machines = rows_of(numbers, "expected_failures"), numbers["outlook"]["in_service"]
    if rows.empty:
        yield "No machine is still in service, so there is nothing to forecast."
        return
    row = rows.iloc[-1]
    count = count_with_interval(row["estimate"], row["lower"], row["upper"], row["extrapolated"])
    among = f" among the {machines:,} machines" if machines > 1 else ""
    yield f"Expect {count} failures{among} in the next {row['at']:,.10g} {unit or 'time units'}."


def _against_the_recent_past(numbers: Numbers, unit: str) -> Iterator[str]:
    """A trend that the models do not follow shows as a forecast unlike the stretch just gone."""
    recent, verdict = numbers["outlook"]["recent"], numbers["trend"]["verdict"]
    for row in rows_of(numbers, "expected_failures")[-1:].itertuples() if recent is not None else ():
        rising, falling = verdict in ("increasing", "bathtub"), verdict in ("decreasing", "unimodal")
        if (rising and recent > row.upper) or (falling and recent < row.lower):
            yield (
                f"The last {row.at:,.10g} {unit or 'time units'} had {counted(recent, 'failure')}, outside the "
                "forecast's limits: the models average over the whole log, and do not follow its trend. If the early "
                "rows are incomplete, or no longer typical, leave them out."
            )


def _basis(numbers: Numbers) -> str:
    """What the intervals allow for."""
    several = (numbers["weights"]["weight"] > 0).sum() > 1 or len(numbers["fits"]) > len(numbers["by_part"])
    models = "allow for the choice of model" if several else "take the one model that was named as right"
    machines = ", and for differences between the machines" if numbers["outlook"]["resampled"] else ""
    return (
        f"Brackets hold 95% intervals. They {models}{machines}. That of the failures to expect also allows for chance. "
        f"{BEYOND} marks extrapolation beyond the ages seen."
    )


def _label(row: Any, renewed: bool) -> str:
    return {
        "time_between_failures": "Time between failures, now",
        "expected_failures": f"Failures in the next {row.at:,.10g}",
        "mean_failures": f"Failures of one machine by age {row.at:,.10g}",
        "b_life": f"B{row.at:g} life" if renewed else f"B{row.at:g} of the first failure",
    }.get(row.quantity, "")


def _table(numbers: Numbers, unit: str) -> Table:
    """A row for each answer, or with parts a row for each part."""
    cells: dict[str, dict[str, str]] = {}
    for row in numbers["headline"].itertuples():
        if label := _label(row, numbers["outlook"]["renewed"]):
            shown = count_with_interval if row.quantity == "expected_failures" else with_interval
            part = getattr(row, "part", "") or "All"
            cells.setdefault(part, {})[label] = shown(row.estimate, row.lower, row.upper, row.extrapolated)
    frame = pd.DataFrame.from_dict(cells, orient="index").fillna("–")
    if numbers["log"]["parts"]:
        frame = frame.rename_axis("Part").reset_index()
    else:
        frame = (
            frame.T.set_axis(["Estimate (95% interval)"] * len(frame), axis="columns")
            .rename_axis("Answer")
            .reset_index()
        )
    times = f" Times are in {unit}." if unit else ""
    return Table("outlook", f"The answers. A time between failures is that of one machine.{times}", frame)
