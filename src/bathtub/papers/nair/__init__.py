"""Nair, Sankaran and Ramesh: ways to build a discrete bathtub hazard, and the discretised quadratic hazard model."""

from bathtub.exhibits import Chapter
from bathtub.papers.nair import borrowed, discretised, dqhm, from_score, listings, over_survival
from bathtub.papers.nair.corrections import corrections
from bathtub.papers.sources import Sources


def reproduce(sources: Sources) -> Chapter:
    ratio, ratio_finding = over_survival.section(sources)
    other, other_finding = borrowed.section(sources)
    model, model_finding = dqhm.section(sources)
    blocks = [
        "N. Unnikrishnan Nair, P. G. Sankaran and Nidhi P. Ramesh, “Discrete distributions with bathtub-shaped hazard "
        "rates”. The paper offers several ways to build a bathtub hazard for a lifetime that is a whole number, and "
        "studies one of the results in depth. Throughout, x is the whole part of the age, S(x) is P(X ≥ x), and the "
        "hazard h(x) is P(X = x) / S(x).",
        *listings.reviewed(),
        *from_score.section(sources),
        *discretised.section(sources),
        *ratio,
        *other,
        *model,
        *listings.data_sets(sources),
        *corrections(),
    ]
    title = "Nair, Sankaran and Ramesh: discrete bathtub hazards"
    return Chapter(title, [model_finding, ratio_finding, other_finding], blocks)
