"""The repair times, and the availability."""

import math

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Figure, Heading
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import answer, listed, rows_of, time, with_interval


def write(numbers: Numbers, presentation: Presentation) -> Part:
    about = numbers["outages"]
    unit = "hours" if about["per_unit"] > 1 else presentation.unit

    def taken(quantity: str, at: float | None = None) -> str:
        estimate, lower, upper = answer(numbers, quantity, at)[["estimate", "lower", "upper"]] * about["per_unit"]
        limits = f"at least {number(lower, 3)}" if math.isinf(upper) else f"{number(lower, 3)} to {number(upper, 3)}"
        return f"{time(estimate, unit)} ({limits})"

    sentence = f"An outage lasts {taken('mean_repair_time')} on average."
    for row in rows_of(numbers, "availability").itertuples():
        sentence += f" The availability is {with_interval(row.estimate, row.lower, row.upper, share=True)}."
    text = f"Half are over within {taken('repair_time', 50)}, and nine in ten within {taken('repair_time', 90)}."
    caption = f"The {about['count']:,} outages after a failure, from its start to the return to service."
    if about["family"]:
        values = listed([f"{name} {number(value, 3)}" for name, value in about["params"].items()])
        caption += f" Of four usual families the {about['family']} fits best, with {values}."
    figure = Figure("repair_times", caption, "The share of outages that are over, against their length.")
    return Part([Heading("How long do repairs take?"), text, figure], [sentence])
