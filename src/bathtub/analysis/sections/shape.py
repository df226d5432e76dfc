"""The verdict on the hazard's shape, which assumes no family."""

from dataclasses import asdict

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.nonparametric.hazard_shape import shape


def numbers(analysis: Analysis) -> Numbers:
    return {"shape": asdict(shape(analysis.seen, analysis.seed))}
