"""What the covariates do, in words and as coefficients."""

import math
from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Bullets, Heading, Table
from bathtub.exhibits.numbers import number, p_value
from bathtub.report.effects import sentences
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import listed, with_interval

# More effects than this crowd out the other answers, so only the surest stand among them.
_MOST_ANSWERS = 3


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "effects" not in numbers:
        return Part()
    effects, table = numbers["effects"], numbers["coefficients"]
    said = sentences(effects)
    surest = sorted(np.argsort(effects["p_value"].to_numpy(), kind="stable")[:_MOST_ANSWERS])
    families = "the " + listed(list(dict.fromkeys(numbers["effect_families"].values())))
    caption = (
        f"The coefficients under {families}, with 95% intervals. One on time is the change in log life for a unit of "
        "its term. p is the likelihood-ratio test of the covariate. Cox's model assumes no family, and gives the log "
        f"of a hazard ratio: a term that lengthens life has a negative one. {numbers['cox_note']}"
    )
    frame = pd.DataFrame(map(_cells, table.itertuples()))
    frame = frame.loc[:, (frame != "–").any() & (frame != "").any()]
    if table["acts_on"].nunique() == 1:
        frame, caption = (
            frame.drop(columns="Acts on"),
            caption.replace("coefficients", f"coefficients on {table['acts_on'].iloc[0]}", 1),
        )
    blocks: list[Block] = [Heading("What do the covariates do?")]
    blocks += [Bullets(said)] if len(said) > len(surest) else []
    answers = [said[i] for i in surest]
    return Part([*blocks, Table("effects", caption.strip(), frame)], answers, answers[:1])


def _span(lower: float, upper: float) -> str:
    return "–" if math.isnan(lower + upper) and not math.isinf(lower) else f"{number(lower, 3)} to {number(upper, 3)}"


def _cells(row: Any) -> dict[str, str]:
    return {
        "Mode": row.mode,
        "Term": row.term,
        "Acts on": row.acts_on,
        "Estimate": number(row.estimate, 3),
        "Wald": _span(row.wald_lower, row.wald_upper),
        "Profile": _span(row.profile_lower, row.profile_upper),
        "p": "–" if math.isnan(row.p_value) else p_value(row.p_value).removeprefix("p ").removeprefix("= "),
        "Cox": "–" if math.isnan(row.cox) else with_interval(row.cox, row.cox_lower, row.cox_upper),
    }
