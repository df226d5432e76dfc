"""Every model of a log, ranked, and the power law in the terms of reliability growth."""

import json

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.analysis.repairs.crow_amsaa import crow_amsaa, is_power_law
from bathtub.assess.repairs.ranking import RULE, model_of_fit


def numbers(analysis: LogAnalysis) -> Numbers:
    ranking, models = analysis.ranking, [model_of_fit(fit) for fit in analysis.fits]
    shares = {part: outlook.processes.shares for part, outlook in analysis.outlooks.items()}
    own = [
        shares.get(row.get("part", ""), {}).get(f"{row['family']}/{row['repair']}", 0.0)
        for _, row in ranking.iterrows()
    ]
    found = {
        "fits": ranking.assign(params=ranking["params"].map(json.dumps), share=own),
        "labels": {model.family.name: model.family.label for model in models},
        "repair_labels": {model.rule.name: model.rule.label for model in models},
        "ranking_rule": RULE,
        "resamples": analysis.resamples,
    }
    growth = [
        crow_amsaa(fit).reset_index().assign(part=model_of_fit(fit).part) for fit in filter(is_power_law, analysis.fits)
    ]
    return found | ({"crow_amsaa": pd.concat(growth, ignore_index=True)} if growth else {})
