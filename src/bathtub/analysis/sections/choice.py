"""Which models lead, what they answer, and what speaks against trusting them."""

import json
from typing import Any

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.sections import Numbers
from bathtub.assess.rounding import rounding_caution
from bathtub.decide.answers import COLUMNS

# Models within this much of one another's AIC are hard to tell apart.
CLOSE = 2.0
# With fewer failures than this, the bootstrap's intervals are too narrow.
FEW_FAILURES = 10
# If a smaller share than this fails within the ages seen, most of life is extrapolated.
MOSTLY_UNSEEN = 0.5
# Leaders disagree on a life when one's estimate is this many times another's.
DISAGREEMENT = 1.5
_NOT_BATHTUBS = ("constant", "increasing", "decreasing", "unimodal")


def numbers(analysis: Analysis) -> Numbers:
    """`leaders` lists the families by name, the recommended one first. Without one, there is no `choice`."""
    ranking = analysis.ranking
    found = {
        "fits": ranking.assign(params=ranking["params"].map(json.dumps)),
        "answers": _all_answers(analysis),
        "labels": {name: fit.family.label for name, fit in analysis.by_name.items()},
        "leaders": [model.fit.family.name for model in analysis.leaders],
    }
    if analysis.leaders:
        found |= {"choice": _choice(analysis), "doubts": _doubts(analysis), "lives": _lives(analysis)}
    return found


def _all_answers(analysis: Analysis) -> pd.DataFrame:
    """Every leader's answers and forecast, in one table."""
    rows = []
    for i, model in enumerate(analysis.leaders):
        name = model.fit.family.name
        rows += [(name, *row) for row in analysis.answers[i].itertuples(index=False)]
        if analysis.forecasts:
            f = analysis.forecasts[i]
            rows.append((name, "expected_failures", f.horizon, f.expected, f.lower, f.upper, f.extrapolated))
    return pd.DataFrame(rows, columns=["family", *COLUMNS])


def _choice(analysis: Analysis) -> dict[str, Any]:
    """`passing` are the candidates that no test of fit rejects, and `close` those about as good as the chosen one."""
    chosen, table = analysis.leaders[0].fit, analysis.candidates
    return {
        "recommended": not table.empty,
        "rejected": analysis.goodness[chosen.family.name].rejected,
        "passing": [name for name in table["family"] if not analysis.goodness[name].rejected],
        "close": table["family"][(table["aic"] <= chosen.aic + CLOSE) & ~table["recommended"]].tolist(),
        "given": analysis.leaders[0].given,
    }


def _doubts(analysis: Analysis) -> dict[str, Any]:
    data, model = analysis.data, analysis.leaders[0]
    seen = float(model.law.cdf(data.oldest))
    own_shape = model.fit.distribution.continuous.hazard_shape().name
    return {
        "rounding": rounding_caution(data),
        "few_failures": data.failures < FEW_FAILURES,
        "oldest": data.oldest,
        "share_seen": seen,
        "mostly_unseen": seen < MOSTLY_UNSEEN,
        "model_shape": own_shape,
        "no_bathtub": own_shape in _NOT_BATHTUBS,
        "scalable": model.fit.family.scalable,
    }


def _lives(analysis: Analysis) -> dict[str, Any]:
    """The B-life to speak of, which is the nearest to B10, and the first life on which the leaders disagree."""
    percent = min(analysis.questions.b_lives, key=lambda value: abs(value - 10), default=None)
    lives: list[tuple[str, float | None]] = [] if percent is None else [("b_life", percent)]
    for quantity, at in [*lives, ("mean_life", None)]:
        values = [analysis.estimate(quantity, at, leader) for leader in range(len(analysis.leaders))]
        if max(values) > DISAGREEMENT * min(values):
            return {"percent": percent, "disagreement": {"at": at, "least": min(values), "most": max(values)}}
    return {"percent": percent, "disagreement": None}
