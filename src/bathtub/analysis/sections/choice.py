"""Which single families lead, and what each of them answers."""

import json
from typing import Any

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.assess.ranking import CLOSE
from bathtub.decide.answers import COLUMNS


def numbers(analysis: Analysis) -> Numbers:
    """`leaders` lists the families by name, the recommended one first. Without one, there is no `choice`."""
    ranking = analysis.ranking
    found = {
        "fits": ranking.assign(params=ranking["params"].map(json.dumps)),
        "answers": _all_answers(analysis),
        "labels": {name: fit.family.label for name, fit in analysis.by_name.items()},
        "leaders": [fit.family.name for fit in analysis.leaders],
    }
    return found | {"choice": _choice(analysis)} if analysis.leaders else found


def _all_answers(analysis: Analysis) -> pd.DataFrame:
    """Every leader's answers and forecast, in one table."""
    rows = []
    for i, fit in enumerate(analysis.leaders):
        rows += [(fit.family.name, *row) for row in analysis.answers[i].itertuples(index=False)]
        if analysis.forecasts:
            rows.append((fit.family.name, *analysis.forecasts[i].row))
    return pd.DataFrame(rows, columns=["family", *COLUMNS])


def _choice(analysis: Analysis) -> dict[str, Any]:
    """`close` are the other candidates that are about as good as the first leader."""
    first, table = analysis.leaders[0], analysis.candidates
    others = table[table["family"] != first.family.name]
    return {
        "any_candidate": not table.empty,
        "recommended": bool(table["recommended"].any()),
        "close": others["family"][others["aic"] <= first.aic + CLOSE].tolist(),
        "scalable": first.family.scalable,
    }
