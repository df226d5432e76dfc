"""How the families were ranked and tested. The ranking itself is among the numbers of the choice of models."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.assess.goodness import QUICK
from bathtub.assess.ranking import RULE
from bathtub.inference.stand_in import NOTE, needs_stand_in
from bathtub.models.scheme import Scheme


def numbers(analysis: Analysis) -> Numbers:
    """`bootstrap` counts, for each family with an estimate, the resamples that had none, and all."""
    if not analysis.goodness:
        return {"ranking_rule": RULE, "bootstrap": None}
    failed = {name: (tests.failed, tests.failed + tests.used) for name, tests in analysis.goodness.items()}
    if analysis.data.covariates:
        note = "The tests compare the residuals with their exponential. " + NOTE * any(
            needs_stand_in(f) for f in analysis.fits if f.params
        )
    else:
        note = Scheme.of(analysis.data).note
    if analysis.data.modes:
        note += " Each family is fitted to every mode, and the modes' statistics are added."
    bootstrap = {
        "resamples": analysis.resamples,
        "others": min(analysis.resamples, QUICK),
        "failed": failed,
        "note": note.strip(),
    }
    return {"ranking_rule": RULE, "bootstrap": bootstrap}
