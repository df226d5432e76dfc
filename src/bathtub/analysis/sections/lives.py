"""What goes with the headline's lives: a small picture of the hazard, its trend, and the reasons for doubt."""

from typing import Any

import numpy as np

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.curves import hazard_at_a_glance
from bathtub.arrays import quietly
from bathtub.assess.ranking import FEW_FAILURES
from bathtub.assess.rounding import rounding_caution
from bathtub.decide.uncertainty import Draws

# If a smaller share than this fails within the ages seen, most of life is extrapolated.
MOSTLY_UNSEEN = 0.5
# A rise or a fall of the hazard is reported when this share of the laws has it: 5% of errors in the two directions.
_SURE_OF_A_TREND = 0.975
# With failures at fewer ages than this, that share would be the prior's doing.
_AGES_FOR_A_TREND = 3


def numbers(analysis: Analysis) -> Numbers:
    """There are none if the data give no estimate."""
    if analysis.headline is None:
        return {}
    data, draws = analysis.seen, analysis.headline.draws
    failed = float(draws.law.cdf(data.oldest))
    return {
        "hazard": hazard_at_a_glance(draws),
        "trend": _trend(draws) if analysis.questions.known_shape is None else None,
        "member_labels": {member.model.name: member.model.family.label for member in analysis.members},
        "doubts": {
            "rounding": rounding_caution(data),
            "few_failures": data.failures < FEW_FAILURES,
            "share_seen": failed,
            "mostly_unseen": failed < MOSTLY_UNSEEN,
        },
    }


@quietly
def _trend(draws: Draws) -> dict[str, Any] | None:
    """Whether the mean hazard is surely higher, or surely lower, in the later of the ages seen than in the earlier."""
    data = draws.data
    first, last = data.entry.min(), data.oldest
    if len(np.unique(data.upper[~data.running])) < _AGES_FOR_A_TREND:
        return None
    # The two stretches meet where half of the failures so far are expected.
    middle = draws.law.ppf((draws.law.cdf(first) + draws.law.cdf(last)) / 2)
    ages = np.array([first, middle, last])
    early, late = (np.diff(draws.laws.cumulative_hazard(ages)) / np.diff(ages)).T
    for direction, share in (("increasing", np.mean(late > early)), ("decreasing", np.mean(late < early))):
        if share >= _SURE_OF_A_TREND:
            return {"direction": direction, "share": share}
    return None
