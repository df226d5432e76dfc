"""Advice on burn-in and on planned replacement: do it, don't, or these data cannot tell."""

import math
from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Figure, Heading, Table
from bathtub.exhibits.numbers import number, percent
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import age, answer, marked, sureness, time

_VERDICTS = {"do": "do it", "do_not": "don't", "cannot_tell": "cannot tell"}


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "policy" not in numbers:
        return Part()
    unit, advice, ratio = presentation.unit, numbers["advice"], numbers["policy"]["ratio"]
    said = [("No unit was watched from new, so the data cannot say whether burn-in pays", "")]
    for row in advice[advice["policy"] == "burn_in"].itertuples():
        said = [_burn_in(numbers, row, unit)]
    for row in advice[(advice["policy"] == "replacement") & (advice["at"] == ratio)].itertuples():
        verdict, why = _replacement(numbers, row, unit)
        if numbers["questions"]["planned_cost"] is None:
            verdict = f"If a failure costs {ratio:g} times a planned replacement, {verdict[0].lower()}{verdict[1:]}"
        said.append((verdict, why))
    figure = Figure(
        "policies",
        f"The expected gain, with its 95% band, when a failure costs {ratio:.3g} times a planned replacement. A dot is "
        "the choice that does best across the plausible laws. Grey ages lie beyond the data.",
        "The gain from burn-in against its length, and the saving from planned replacement against its age.",
    )
    return Part(
        [Heading("What should be done?"), figure, _table(numbers, unit)],
        [f"{verdict}. {why}".strip() for verdict, why in said],
        [f"{verdict}." for verdict, why in said if why],
    )


def _burn_in(numbers: Numbers, row: Any, unit: str) -> tuple[str, str]:
    """The verdict, and the reasons for it."""
    mission = numbers["questions"]["mission"]
    aim = f"the reliability for a mission of {time(mission, unit)}" if mission else "the mean life"
    if row.verdict == "do_not":
        limit = f"{numbers['policy']['negligible']:.0%}"
        return (
            "Do not burn in",
            f"It would improve {aim} by under {limit}, if at all ({sureness(row.confidence)} sure).",
        )
    length = answer(numbers, "burn_in_time")
    if row.verdict == "cannot_tell":
        bet = "The best bet is none."
        if row.age > 0:
            bet = f"The best bet, {age(length, unit, interval=False)}, changes {aim} by {_gain(row)}."
        return "These data cannot tell whether burn-in pays", f"{bet} {_more(row)}"
    lost, before, after = (answer(numbers, f"burn_in_{name}")["estimate"] for name in ("lost", "before", "after"))
    change = f"from {percent(before)} to {percent(after)}" if mission else f"by {_gain(row)}"
    why = (
        f"That costs {percent(lost)} of the units and lifts {aim} {change}; a gain is {sureness(row.confidence)} sure."
    )
    if numbers["policy"]["endless"]:
        why += " A longer burn-in would be better still, so its cost must set its length."
        return f"Burn in, for up to {age(length, unit, interval=False)}", why
    return f"Burn in for {age(length, unit)}", why


def _replacement(numbers: Numbers, row: Any, unit: str) -> tuple[str, str]:
    policy, best = numbers["policy"], answer(numbers, "replacement_age", row.at)
    limit = f"{policy['negligible']:.0%}"
    if row.verdict == "do_not":
        return (
            "Run to failure",
            f"Planned replacement would save under {limit}, if anything ({sureness(row.confidence)} sure).",
        )
    if row.verdict == "do":
        when = f"{time(numbers['seen']['given'], unit)} or sooner" if policy["overdue"] else age(best, unit)
        why = f"That saves {_gain(row)} on running to failure; a saving is {sureness(row.confidence)} sure."
        return f"Replace at {when}", why
    if row.not_before:
        verdict = f"Plan no replacement up to {time(row.not_before, unit)}, the oldest age seen"
        return verdict, "Whether it pays later, these data cannot tell: only older units can show that."
    bet = "The best bet is to run to failure."
    if math.isnan(row.more_failures):
        bet = "Its best age would lie too far beyond the data to be trusted."
    elif row.age < math.inf and row.gain <= 0:
        bet = f"The safest bet is to replace no sooner than {age(best, unit, interval=False)}."
    elif row.age < math.inf:
        bet = f"The best bet, to replace at {age(best, unit, interval=False)}, saves {_gain(row)}."
    return "These data cannot tell whether planned replacement pays", f"{bet} {_more(row)}"


def _gain(row: Any) -> str:
    gain, lower, upper = (
        f"{100 * share:z.{int(abs(share) < 0.01)}f}%" for share in (row.gain, row.gain_lower, row.gain_upper)
    )
    return f"{gain} ({lower} to {upper})".replace("-", "−")


def _more(row: Any) -> str:
    if math.isnan(row.more_failures):
        return "Only older units can settle it."
    if row.more_failures == math.inf:
        return "It is so close a call that many times more failures would be needed."
    return f"Roughly {row.more_failures:,.0f} more failures would settle it."


def _table(numbers: Numbers, unit: str) -> Table:
    columns = ["Policy", "Advice", "How sure", f"Best age ({unit})" if unit else "Best age", "Expected gain"]
    rows = [_cells(row, numbers["seen"]["oldest"]) for row in numbers["advice"].itertuples()]
    caption = "The advice. It is firm only where 95% of the plausible laws agree."
    return Table("policy_advice", caption, pd.DataFrame(rows, columns=[*columns, "What would settle it"]))


def _cells(row: Any, oldest: float) -> tuple[str, ...]:
    policy, choice, gain = f"Replace, if a failure costs {row.at:.3g}×", "never", "–"
    if row.policy == "burn_in":
        policy, choice = "Burn in", "none"
    if 0 < row.age < math.inf:
        choice, gain = marked(number(row.age, 3), row.age > oldest), _gain(row)
    if row.verdict != "cannot_tell":
        return policy, _VERDICTS[row.verdict], sureness(row.confidence), choice, gain, "–"
    needed = "many more failures" if row.more_failures == math.inf else f"{row.more_failures:,.0f} more failures"
    return policy, _VERDICTS[row.verdict], "–", choice, gain, "older units" if math.isnan(row.more_failures) else needed
