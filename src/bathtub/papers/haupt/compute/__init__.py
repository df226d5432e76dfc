"""The numbers of the paper's two parts."""

from bathtub.papers import Numbers
from bathtub.papers.haupt.compute import estimation, laws
from bathtub.papers.sources import Sources


def compute(sources: Sources) -> Numbers:
    return {"laws": laws.section(), "estimation": estimation.section(sources)}
