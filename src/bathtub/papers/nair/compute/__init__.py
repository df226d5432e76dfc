"""The numbers of each of the paper's sections."""

import numpy as np

from bathtub.data import Lifetimes
from bathtub.papers import PAPERS, Numbers
from bathtub.papers.nair.compute import dqhm, examples, models
from bathtub.papers.sources import Sources


def compute(sources: Sources) -> Numbers:
    times = {name: sources.times(name) for name in PAPERS["nair"].datasets}
    data = {name: Lifetimes(np.floor(ages), cells="floor") for name, ages in times.items()}
    printed = sources.printed("nair")
    return {
        "times": times,
        "reviewed": models.reviewed(),
        "example_2.1": examples.quadratic_hazard(data["aarset"], printed),
        "example_2.2": examples.line_and_curve(data["aarset"]),
        "figure_2": models.line_and_curve(),
        "example_3.2": examples.log_logistic(data["leukaemia"], printed),
        "over_survival": models.over_survival(),
        "combined": models.combined(),
        "condition_12": models.below_the_bound(),
        "example_5.1": examples.convex_hazard(data["aarset"], printed),
        "dqhm": dqhm.section(data["devices"], sources.printed("sarhan")),
    }
