"""Sarhan: A two-parameter discrete distribution with a bathtub hazard shape. Its DTPBT is Chen's on ceil cells."""

from bathtub.exhibits import Chapter, Heading, Tex
from bathtub.papers.sarhan import comparison, corrections, estimation, intervals, properties, simulation
from bathtub.papers.sarhan.simulation import simulate
from bathtub.papers.sources import Sources

__all__ = ["reproduce", "simulate"]


def reproduce(sources: Sources) -> Chapter:
    times = {"Aarset": sources.times("aarset"), "devices": sources.times("devices")}
    fits = comparison.fit_all(times)
    own = {name: fits[name, "DTPBT", "ceil"] for name in times}
    rows = simulate(sources.folder, sources.seed) if sources.simulated is None else sources.simulated
    ranking, ranks = comparison.section(fits, sources.audit)
    widths, bounds = intervals.section(own, sources.audit)
    bias, study = simulation.section(rows, sources.audit, sources.seed)
    blocks = [
        Tex(
            "Ammar M. Sarhan, “A two-parameter discrete distribution with a bathtub hazard shape”. The paper rounds "
            r"Chen's continuous lifetime up to a whole number, which gives the DTPBT with $P(X > x) = "
            r"q^{\exp(x^\beta) - 1}$ for $x = 1, 2, \ldots$ It estimates $q$ and $\beta$ in three ways, on Aarset's "
            "data and on Wang's electronic devices, and compares the three by simulation."
        ),
        Heading("The shape of the hazard"),
        *properties.section(sources.audit),
        Heading("The DTPBT and its rivals"),
        *ranks,
        Heading("Likelihood intervals and regions"),
        *bounds,
        Heading("Three estimators and their bootstrap"),
        *estimation.section(times, sources.audit, sources.seed),
        Heading("The simulation"),
        *study,
        Heading("Corrections"),
        corrections.table(),
    ]
    return Chapter("Sarhan: a two-parameter discrete bathtub", [ranking, widths, bias], blocks)
