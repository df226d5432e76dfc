"""The advice on burn-in and on planned replacement, and what each would gain at every age."""

from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.curves import HEADLINE, points
from bathtub.analysis.headline import ADVICE_COLUMNS, Headline
from bathtub.arrays import Array, quietly
from bathtub.decide.advice import FAR, NEGLIGIBLE

# A best age this near to the first or the last that was tried is no optimum.
_AT_THE_END = 0.01
# If a smaller share than this fails within the data, all that matters to replacement lies beyond them.
_BARELY_BEGUN = 0.1


def numbers(analysis: Analysis) -> Numbers:
    """`overdue` means that the best age to replace is no later than the first that was watched, and `endless` that a
    longer burn-in is always better."""
    headline = analysis.headline
    if headline is None:
        return {"advice": pd.DataFrame(columns=ADVICE_COLUMNS)}
    planned, failure = analysis.costs
    plan = headline.replacements[failure / planned]
    policy: dict[str, Any] = {
        "ratio": failure / planned,
        "negligible": NEGLIGIBLE,
        "overdue": plan.age[0] < (1 + _AT_THE_END) * headline.draws.given,
    }
    if headline.burn_in:
        longest = headline.adviser.burn_in_lengths[-1]
        policy["endless"] = headline.burn_in.age[0] > (1 - _AT_THE_END) * longest
    return {"advice": headline.advice, "policy": policy, "policies": _curves(headline, planned, failure)}


@quietly
def _curves(headline: Headline, planned: float, failure: float) -> pd.DataFrame:
    """The expected gain of `burn_in` against its length, and of `replacement` against its age, as percentages.
    `best_…` hold the choices that do best, and `oldest` the end of the data."""
    adviser, oldest, parts = headline.adviser, headline.draws.data.oldest, []

    def add(panel: str, ages: Array, gains: Array, best: float, reach: float) -> None:
        shown = ages <= reach
        expected = np.median(gains[:, shown], axis=0)
        limits = headline.draws.interval(expected, gains[:, shown])
        parts.append(points(panel, *HEADLINE, ages[shown], 100 * expected, *(100 * limit for limit in limits)))
        if 0 < best <= reach:
            parts.append(points(f"best_{panel}", *HEADLINE, best, 100 * np.interp(best, ages[shown], expected)))

    if headline.burn_in:
        lengths, best = adviser.burn_in_lengths, headline.burn_in.age[0]
        gains = adviser.burn_in_gains(headline.questions.mission)[2]
        add("burn_in", lengths, gains, best, max(6 * best, lengths[-1] / 3))
    best = headline.replacements[failure / planned].age[0]
    reach = max(oldest, 1.5 * best if best < adviser.trusted_up_to else 0)
    if headline.draws.law.cdf(oldest) < _BARELY_BEGUN:
        reach = max(reach, FAR * oldest)
    add("replacement", adviser.ages, adviser.replacement_savings(planned, failure)[2], best, 1.001 * reach)
    return pd.concat([*parts, points("oldest", "data", "", oldest, np.nan)], ignore_index=True)
