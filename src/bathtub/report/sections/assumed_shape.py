"""What holds at an assumed Weibull shape, and how much of the answer a known shape decides."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Heading, Table
from bathtub.exhibits.numbers import number, p_value, percent
from bathtub.report.answer_table import LIVES
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import BEYOND, answer, marked, time, with_interval

_SHAPES = "A shape under 1 means early failures, 1 a constant hazard, 2 gradual wear and 4 sharp wear-out."


def write(numbers: Numbers, presentation: Presentation) -> Part:
    unit = presentation.unit
    blocks: list[Block] = [Heading("What holds at an assumed shape?"), _SHAPES, _bounds(numbers, unit)]
    if not numbers["seen"]["failures"]:
        said = list(_without_failures(numbers, unit))
        caution = "The bounds take the life to be a Weibull of these shapes, which data with no failure cannot check."
        return Part(blocks, said, said[:2], [caution])
    if "known_shape" not in numbers:
        return Part(blocks)
    influence, assumed = numbers["known_shape"], _assumed(numbers["questions"]["known_shape"])
    cautions = []
    if influence["refuted"]:
        cautions.append(
            f"The data contradict {assumed} ({p_value(influence['p_value'])}): they favour "
            f"{number(influence['own'], 2)}. Do not act on these answers until that is explained."
        )
    return Part(
        blocks, [_influence(influence, assumed, unit)], [f"This takes {assumed} as known.", *cautions], cautions
    )


def _assumed(known: Any) -> str:
    return (
        f"a Weibull shape between {known[0]:g} and {known[1]:g}"
        if isinstance(known, list)
        else f"a Weibull shape of {known:g}"
    )


def _influence(influence: dict[str, Any], assumed: str, unit: str) -> str:
    shape = influence["shape"]
    if shape[1] == shape[2]:
        share = "It alone decides how the hazard changes with age, and the data give only its level."
    else:
        share = (
            f"That gives {influence['decides']:.0%} of what is known of the shape, which comes out as "
            f"{with_interval(*shape)}."
        )
    sentence = f"These answers take {assumed} as known. {share}"
    if influence["without"] is None:
        return sentence
    lives = [f"{with_interval(*influence[key])} {unit}".strip() for key in ("with", "without")]
    return f"{sentence} With it B10 is {lives[0]}; from the data alone it would be {lives[1]}."


def _without_failures(numbers: Numbers, unit: str) -> Iterator[str]:
    seen, share, known = numbers["seen"], numbers["lead_life"], numbers["questions"]["known_shape"]
    yield f"None of the {seen['units']:,} units has failed, so the data give bounds and no estimates."
    bounds = numbers["bounds"]
    if known is None:
        known = [bounds["shape"].min(), bounds["shape"].max()]
    quantity, name = ("mean_life", "the mean life") if share is None else ("b_life", f"B{share:g}")
    row = answer(numbers, quantity, share)
    those = f" of the units that reach {time(seen['given'], unit)}" if seen["given"] else ""
    least = marked(time(row["lower"], unit, digits=4), row["extrapolated"])
    yield f"For {_assumed(known)}, {name}{those} is at least {least}, with 95% confidence."
    yield "With no failure, the data can advise neither burn-in nor planned replacement."


def _bounds(numbers: Numbers, unit: str) -> Table:
    frame = pd.DataFrame()
    for shape, rows in numbers["bounds"].groupby("shape", sort=False):
        frame["Quantity"] = [LIVES[row.quantity].format(at=row.at) for row in rows.itertuples()]
        frame[f"Shape {shape:g}"] = [marked(_bound(row), row.extrapolated) for row in rows.itertuples()]
    times = f" Times are in {unit}." if unit else ""
    caption = (
        "One-sided 95% bounds for a Weibull of each shape (Weibayes). The bound on failures is on their expected "
        f"number.{times} {BEYOND} marks extrapolation."
    )
    return Table("assumed_shapes", caption, frame)


def _bound(row: Any) -> str:
    if row.quantity == "expected_failures":
        return f"≤ {number(row.upper, 2)}"
    return f"≥ {percent(row.lower) if row.quantity == 'reliability' else number(row.lower, 4)}"
