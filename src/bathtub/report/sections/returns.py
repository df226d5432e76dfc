"""The warranty returns to come."""

import math
from collections.abc import Iterator

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import count_with_interval

_PLACES = {"within": "somewhere within its {}", "end": "at the end of its {}"}
# The other convention is worth a caution if it moves the forecast by more than this share.
_MATTERS = 0.1
_MOST_UNFOLDED = 15


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "warranty" not in numbers:
        return Part()
    table, about = numbers["returns"], numbers["warranty"]
    period = about["period"] or presentation.unit.removesuffix("s") or "period"
    answers = list(_answers(table, about, period))
    blocks: list[Block] = [
        Heading("How many will come back?"),
        "The limits are 95% prediction intervals: they allow for chance, and for what is not known of the life. A unit "
        "comes back once at most, and only shipments that are in the data count.",
        Figure(
            "returns_by_period",
            f"The returns in each {period}: those that were counted, and those to expect, with 95% limits.",
            "Bars of the returns so far, followed by the forecast and its limits.",
        ),
        _by_period(table, period),
    ]
    if "conventions" in numbers:
        blocks.append(_conventions(numbers["conventions"], about["returns_at"], period))
    return Part(blocks, answers, answers[:2], list(_cautions(numbers, period)))


def _answers(table: pd.DataFrame, about: Numbers, period: str) -> Iterator[str]:
    if not about["covered"]:
        yield f"No unit is still under a warranty of {about['length']:g} {period}s, so no more returns are due."
        return
    first, last = table.iloc[0], table.iloc[-1]
    count = count_with_interval(first["expected"], first["lower"], first["upper"], first["extrapolated"])
    yield f"Expect {count} returns in {first['period'] if about['period'] else f'the next {period}'}."
    total = count_with_interval(last["total"], last["total_lower"], last["total_upper"], table["extrapolated"].any())
    span = f"{len(table)} {period}s" + (f", to {last['period']}" if about["period"] else "")
    if about["complete"]:
        yield (
            f"Of the {about['covered']:,} units under a warranty of {about['length']:g} {period}s, expect {total} to "
            "come back before it ends."
        )
    elif len(table) > 1:
        yield f"Expect {total} in all over the next {span}."
    if about["returns_at"]:
        yield f"Each return is taken to lie {_PLACES[about['returns_at']].format(period)}."


def _cautions(numbers: Numbers, period: str) -> Iterator[str]:
    about = numbers["warranty"]
    if "conventions" in numbers:
        by_place = numbers["conventions"].set_index("returns_at")["next"]
        own = about["returns_at"]
        other = "end" if own == "within" else "within"
        if abs(by_place[other] - by_place[own]) > _MATTERS * by_place[own]:
            whose = ", as Weibull++ does" if other == "end" else ""
            yield (
                f"That convention matters here: putting each return {_PLACES[other].format(period)}{whose} "
                f"(--returns-at {other}), moves the Weibull's forecast for the next {period} from "
                f"{number(by_place[own], 3)} to {number(by_place[other], 3)}."
            )
    if math.isinf(about["length"]):
        yield f"No unit is taken to leave its warranty: give its length in {period}s with --warranty."
    elif about["unwatched"]:
        yield (
            "No return is older than the warranty, yet older units count as having survived. If their failures were "
            "not recorded, leave those cells blank, or the forecast will be too low."
        )


def _by_period(table: pd.DataFrame, period: str) -> Table:
    rows = [
        (
            row.period,
            count_with_interval(row.expected, row.lower, row.upper, row.extrapolated),
            count_with_interval(row.total, row.total_lower, row.total_upper, row.extrapolated),
        )
        for row in table.itertuples()
    ]
    frame = pd.DataFrame(rows, columns=[period.capitalize(), "Returns", "Running total"])
    caption = "The returns to expect, with 95% prediction intervals."
    return Table("returns_to_come", caption, frame, folded=len(frame) > _MOST_UNFOLDED, download=table)


def _conventions(table: pd.DataFrame, own: str, period: str) -> Table:
    places = [_PLACES[at].format(period) + " ★" * (at == own) for at in table["returns_at"]]
    frame = pd.DataFrame({"A return lies": places, "Shape": table["shape"], "Scale": table["scale"]})
    frame[f"Returns in the next {period}"] = table["next"]
    return Table("conventions", "The Weibull alone, under each convention. ★ is the one that this report uses.", frame)
