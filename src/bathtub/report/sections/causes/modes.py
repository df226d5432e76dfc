"""Why units fail: each mode's share, when it leads, and the life to be gained without it."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.data.lifetimes import UNKNOWN_MODE
from bathtub.exhibits import Block, Figure, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import counted, is_out_of_reach, listed, marked, sureness, time, with_interval

# A sentence names no more modes than this.
_MOST_NAMED = 3
# A mode is said to lead only where this share of the laws agrees, at some age.
_LIKELY = 0.8
_FEW_FAILURES = 3
_SIDES = ("", "_lower", "_upper")


def write(numbers: Numbers, presentation: Presentation) -> Part:
    caption = (
        "Left: the share of units that each mode has taken, from the data alone (steps, with their 95% band) and "
        f"fitted (smooth). Right: each mode's hazard, with its 95% band. {numbers['incidence_note']}"
    )
    figure = Figure(
        "mode_curves", caption.strip(), "The cumulative incidence and the hazard of each mode, against age."
    )
    blocks: list[Block] = [Heading("Why do units fail?"), figure]
    if "modes" not in numbers:
        return Part(blocks)
    modes, unit = numbers["modes"].sort_values("failures", ascending=False, kind="stable"), presentation.unit
    lead, gain = _leading(numbers, unit), _best_gain(numbers, modes, unit)
    answers = [f"{_kinds(modes)} {lead}".strip(), *filter(None, [gain])]
    return Part(
        [*blocks, _table(numbers, modes, unit)],
        answers,
        [lead or _kinds(modes)],
        list(_cautions(modes, numbers["coarse_modes"])),
    )


def _kind(row: Any) -> str:
    if math.isnan(row.shape):
        return ""
    if row.shape_upper < 1 or row.shape_lower > 1:
        return "early failures" if row.shape < 1 else "wear-out"
    return (
        "probably early failures" if row.shape < 0.8 else "probably wear-out" if row.shape > 1.5 else "no clear trend"
    )


def _kinds(modes: pd.DataFrame) -> str:
    phrases = []
    for row in modes[:_MOST_NAMED].itertuples():
        shape = f" (Weibull shape {number(row.shape, 2)}: {_kind(row)})" if _kind(row) else ""
        phrases.append(
            f"{row.failures:,} {'of unknown cause' if row.mode == UNKNOWN_MODE else f'from {row.mode}'}{shape}"
        )
    if len(modes) > _MOST_NAMED:
        phrases.append(
            f"{modes['failures'][_MOST_NAMED:].sum():,} from {counted(len(modes) - _MOST_NAMED, 'other mode')}"
        )
    return f"The failures are {listed(phrases)}."


def _leading(numbers: Numbers, unit: str) -> str:
    stretches = numbers["leading"]
    if len(numbers["modes"]) < 2:
        return ""
    if max(stretch["sure"] for stretch in stretches) < _LIKELY:
        return "No mode clearly leads at any age."
    first = stretches[0]
    if len(stretches) == 1:
        return f"The likeliest cause is {first['mode']} at every age seen."
    phrases = [f"{first['mode']} at first"]
    for stretch in stretches[1:]:
        lower, upper = stretch["from_lower"], stretch["from_upper"]
        limits = f" ({number(lower, 2)} to {number(upper, 2)})" if lower > 0 and upper < math.inf else ""
        doubt = f" (only {sureness(stretch['sure'])} sure)" if stretch["sure"] < _LIKELY else ""
        phrases.append(f"{stretch['mode']} from about {time(stretch['from'], unit, 2)}{limits or doubt}")
    return f"The likeliest cause is {listed(phrases)}."


def _best_gain(numbers: Numbers, modes: pd.DataFrame, unit: str) -> str:
    named = modes[modes["mode"] != UNKNOWN_MODE]
    if "b10" not in modes or named.empty:
        return ""
    row = named.loc[named["b10_gain"].idxmax()]
    before = time(numbers["b10_with_all_modes"], unit)
    return f"To design out {row['mode']} would lift B10 the most, from {before} to {_life(numbers, row, 'b10')}."


def _life(numbers: Numbers, row: Any, name: str) -> str:
    estimate, lower, upper = (row[name + side] for side in _SIDES)
    if is_out_of_reach(upper, numbers["seen"]["oldest"]):
        least = f"at least {number(lower, 3)}"
        beyond = is_out_of_reach(estimate, numbers["seen"]["oldest"])
        return (
            marked(least, True) if beyond else f"{marked(number(estimate, 3), row[f'{name}_extrapolated'])} ({least})"
        )
    return with_interval(estimate, lower, upper, row[f"{name}_extrapolated"])


def _cautions(modes: pd.DataFrame, coarse: bool) -> Iterator[str]:
    if coarse:
        yield (
            "The inspections are so far apart that they hardly show when one mode cut another short, and the later "
            "lives come out too long. For the unit's own life, run again without the modes."
        )
    if len(modes) > 1:
        yield (
            "The answers take the modes as independent, which no such data can check. It matters most for the life "
            "without a mode: if the same weak units are prone to both, less would be gained."
        )
    if unknown := modes["failures"][modes["mode"] == UNKNOWN_MODE].sum():
        yield (
            f"No cause is given for {counted(unknown, 'failure')}. Such failures count as a mode of their own, so the "
            "unit's life is right, but the named modes' shares are too low."
        )
    if few := [mode for mode in modes["mode"][modes["failures"] < _FEW_FAILURES] if mode != UNKNOWN_MODE]:
        yield f"With so few failures from {listed(few)}, little is known of how that risk changes with age."


def _table(numbers: Numbers, modes: pd.DataFrame, unit: str) -> Table:
    rows = []
    for row in modes.to_dict("records"):
        cells = {"Mode (failures)": f"{row['mode']} ({row['failures']:,})"}
        cells["Share taken"] = with_interval(row["taken"], row["taken_lower"], row["taken_upper"], share=True)
        shape, lower, upper = (number(row["shape" + side], 2) for side in _SIDES)
        cells["Weibull shape"] = "–" if math.isnan(row["shape"]) else f"{shape} ({lower} to {upper})"
        if "b10" in row:
            cells["B10 without it"], cells["Mean life without it"] = (
                _life(numbers, row, "b10"),
                _life(numbers, row, "mean"),
            )
        rows.append(cells)
    caption = (
        "Each mode's share of all units by the age of the last failure, and the unit's life if that mode were designed "
        f"out, with 95% intervals.{f' Times are in {unit}.' if unit else ''}"
    )
    return Table("modes", caption, pd.DataFrame(rows), download=modes)
