"""The answers that allow for the choice of model, and each model's share in them."""

from dataclasses import asdict

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.decide.uncertainty import first_age


def numbers(analysis: Analysis) -> Numbers:
    """`lead_life` is the B-life to speak of first, the nearest to B10."""
    data = analysis.seen
    return {
        "headline": analysis.headline_table,
        "weights": analysis.weights.reset_index(),
        "questions": asdict(analysis.questions),
        "lead_life": min(analysis.questions.b_lives, key=lambda value: abs(value - 10), default=None),
        "seen": {"units": data.n, "failures": data.failures, "given": first_age(data), "oldest": data.oldest},
    }
