"""The numbers of each of the paper's sections."""

from bathtub.papers import Numbers
from bathtub.papers.sarhan.compute import comparison, estimation, intervals, properties, simulation
from bathtub.papers.sarhan.simulate import simulate
from bathtub.papers.sources import Sources


def compute(sources: Sources) -> Numbers:
    times = {"Aarset": sources.times("aarset"), "devices": sources.times("devices")}
    fits, printed = comparison.fit_all(times), sources.printed("sarhan")
    rows = simulate(sources.seed) if sources.simulated is None else sources.simulated
    return {
        "properties": properties.section(),
        "comparison": comparison.section(fits, printed),
        "intervals": intervals.section({name: fits[name, "DTPBT", "ceil"] for name in times}),
        "estimation": estimation.section(times, printed, sources.seed),
        "simulation": simulation.section(rows, sources.seed),
    }
