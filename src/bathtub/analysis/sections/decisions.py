"""The questions as they were put. Their answers are among the numbers of the choice of models."""

from dataclasses import asdict

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.sections import Numbers


def numbers(analysis: Analysis) -> Numbers:
    return {"questions": asdict(analysis.questions)}
