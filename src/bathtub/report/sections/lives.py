"""The lives, a small picture of the hazard, and the cautions that go with them."""

from collections.abc import Iterator

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Table
from bathtub.exhibits.numbers import percent
from bathtub.report.answer_table import LIVES, column
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import BEYOND, answer, counted, is_out_of_reach, life, listed, time

# A sentence names no more models than this.
_MOST_NAMED = 4


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "doubts" not in numbers:
        none = "These data give no estimate."
        return Part(answers=[f"{none} {numbers['fits']['reason'].iloc[0]}"], brief=[none])
    unit = presentation.unit
    first = _b_life(numbers, unit)
    brief = ["The times look rounded, which biases these figures."] if numbers["doubts"]["rounding"] else []
    times = f" Times are in {unit}." if unit else ""
    cells = column(numbers, numbers["headline"], LIVES).rename("Estimate (95% interval)")
    blocks: list[Block] = [
        _basis(numbers),
        Table(
            "lives", f"Lives and reliabilities. B10 is the age by which 10% have failed.{times}", cells.reset_index()
        ),
    ]
    return Part(
        blocks,
        answers=[f"{first} {_mean_life(numbers, unit)}".strip()],
        brief=[*brief, first or _mean_life(numbers, unit)],
        cautions=list(_cautions(numbers, unit)),
        glance=Figure("hazard", "The hazard, with its 95% band.", "The failure rate against age.", small=True),
    )


def _b_life(numbers: Numbers, unit: str) -> str:
    share, seen = numbers["lead_life"], numbers["seen"]
    if share is None:
        return ""
    row = answer(numbers, "b_life", share)
    those = f" of the units that reach {time(seen['given'], unit)}" if seen["given"] else ""
    if is_out_of_reach(row["estimate"], seen["oldest"]):
        return f"The age by which {share:g}%{those} fail lies {life(row, unit, seen['oldest'])}."
    return f"{share:g}%{those} fail by {life(row, unit, seen['oldest'])}."


def _mean_life(numbers: Numbers, unit: str) -> str:
    row, oldest = answer(numbers, "mean_life"), numbers["seen"]["oldest"]
    return f"The mean life {'lies' if is_out_of_reach(row['estimate'], oldest) else 'is'} {life(row, unit, oldest)}."


def _basis(numbers: Numbers) -> str:
    """What the intervals allow for."""
    weights, labels = numbers["weights"], numbers["member_labels"]
    used = weights[weights["weight"] > 0]
    shares = [f"{labels[row.family]} ({row.weight:.0%})" for row in used.itertuples()]
    if numbers["questions"]["known_shape"] is not None:
        basis = "take the Weibull, and the shape that was given, as right"
    elif len(numbers["fits"]) == 1 and len(used) == 1 and used["family"].iloc[0] in numbers["labels"]:
        basis = f"take the {labels[used['family'].iloc[0]]} as right, as it is the only family that was named"
    else:
        if len(shares) > _MOST_NAMED:
            shares[_MOST_NAMED - 1 :] = [f"{len(shares) - _MOST_NAMED + 1} more families"]
        basis = f"allow for the choice of model: they pool the {listed(shares)}"
    return f"Brackets hold 95% intervals. They {basis}. {BEYOND} marks extrapolation beyond the data."


def _cautions(numbers: Numbers, unit: str) -> Iterator[str]:
    doubts, seen = numbers["doubts"], numbers["seen"]
    if doubts["rounding"]:
        yield doubts["rounding"]
    if doubts["few_failures"]:
        yield f"With only {counted(seen['failures'], 'failure')}, go by the intervals, not by the estimates."
        if numbers["questions"]["known_shape"] is None and not numbers.keys() & {"conditions", "incidence"}:
            yield "If you know this kind of unit's Weibull shape, --known-shape would narrow them."
    if doubts["mostly_unseen"]:
        yield (
            f"Only {percent(doubts['share_seen'])} fail by the oldest age seen, {time(seen['oldest'], unit)}, "
            f"so the figures marked {BEYOND} rest on how the hazard goes on, which no unit has shown."
        )
    if seen["given"]:
        first = time(seen["given"], unit)
        yield f"No unit was watched before {first}, so all figures are for units that reach that age."
