"""The chapter."""

from bathtub.exhibits import Chapter, Heading, Tex
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.sarhan.show import comparison, corrections, estimation, intervals, properties, simulation


def chapter(numbers: Numbers, audit: Audit) -> Chapter:
    ranking, ranks = comparison.section(numbers["comparison"], audit)
    widths, bounds = intervals.section(numbers["intervals"], audit)
    bias, study = simulation.section(numbers["simulation"], audit)
    blocks = [
        Tex(
            "Ammar M. Sarhan, “A two-parameter discrete distribution with a bathtub hazard shape”. The paper rounds "
            r"Chen's continuous lifetime up to a whole number, which gives the DTPBT with $P(X > x) = "
            r"q^{\exp(x^\beta) - 1}$ for $x = 1, 2, \ldots$ It estimates $q$ and $\beta$ in three ways, on Aarset's "
            "data and on Wang's electronic devices, and compares the three by simulation."
        ),
        Heading("The shape of the hazard"),
        *properties.section(numbers["properties"], audit),
        Heading("The DTPBT and its rivals"),
        *ranks,
        Heading("Likelihood intervals and regions"),
        *bounds,
        Heading("Three estimators and their bootstrap"),
        *estimation.section(numbers["estimation"], audit),
        Heading("The simulation"),
        *study,
        Heading("Corrections"),
        corrections.table(),
    ]
    return Chapter("Sarhan: a two-parameter discrete bathtub", [ranking, widths, bias], blocks)
