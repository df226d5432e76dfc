"""How the families were ranked and tested. The ranking itself is among the numbers of the choice of models."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.sections import Numbers
from bathtub.assess.ranking import RULE
from bathtub.models.scheme import Scheme


def numbers(analysis: Analysis) -> Numbers:
    """`bootstrap` counts, for each family with an estimate, the resamples that had none."""
    if not analysis.goodness:
        return {"ranking_rule": RULE, "bootstrap": None}
    failed = {name: tests.failed for name, tests in analysis.goodness.items()}
    bootstrap = {"resamples": analysis.resamples, "failed": failed, "note": Scheme.of(analysis.data).note}
    return {"ranking_rule": RULE, "bootstrap": bootstrap}
