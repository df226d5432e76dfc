"""How many running units will fail, and which are most at risk."""

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.data.covariates import shown
from bathtub.exhibits import Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import answer, marked, with_interval

_MOST_AGES, _MOST_COVARIATES = 15, 3


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "running_units" not in numbers:
        return Part()
    outlook, units = answer(numbers, "expected_failures"), numbers["running_units"]
    horizon, count = outlook["at"], outlook["estimate"]
    unit = presentation.unit or ("time unit" if horizon == 1 else "time units")
    expected = marked(number(count, 3 if count > 100 else 2), outlook["extrapolated"])
    start = f"Of the {units['units'].sum():,} still running, expect {expected}"
    interval = f"({number(outlook['lower'], 9)} to {number(outlook['upper'], 9)})"
    own = ", each at its own covariates" * ("conditions" in numbers)
    end = f"to fail in the next {horizon:,.10g} {unit}{own}."
    sentence = f"{start} {interval} {end}"
    return Part([Heading("What will the running units do?"), _riskiest(units, horizon)], [sentence], [sentence])


def _riskiest(units: pd.DataFrame, horizon: float) -> Table:
    riskiest = units.sort_values(["chance", "age"], ascending=False)[:_MOST_AGES]
    rows = [
        (
            row.age,
            row.units,
            with_interval(row.chance, row.chance_lower, row.chance_upper, row.chance_extrapolated, share=True),
            with_interval(
                row.median_remaining_life,
                row.median_remaining_life_lower,
                row.median_remaining_life_upper,
                row.remaining_life_extrapolated,
            ),
        )
        for row in riskiest.itertuples()
    ]
    columns = ["Age", "Units", f"Chance of failing within {horizon:,g}", "Median remaining life"]
    frame = pd.DataFrame(rows, columns=columns)
    own = [name for name in units if name.startswith("at ")]
    for name in reversed(own[:_MOST_COVARIATES]):
        frame.insert(1, f"At {name[3:]}", riskiest[name].map(shown).to_numpy())
    which = "The running units" if len(riskiest) == len(units) else f"The {_MOST_AGES} ages of running units"
    caption = f"{which} most at risk, with 95% intervals."
    return Table("running_units", caption, frame, download=units)
