"""The chapter, in the order of the paper's sections."""

from bathtub.exhibits import Chapter
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.nair.show import borrowed, discretised, dqhm, from_score, listings, over_survival
from bathtub.papers.nair.show.corrections import corrections


def chapter(numbers: Numbers, audit: Audit) -> Chapter:
    ratio, ratio_finding = over_survival.section(numbers["over_survival"], audit)
    other, other_finding = borrowed.section(numbers["example_5.1"], numbers["combined"], numbers["condition_12"], audit)
    model, model_finding = dqhm.section(numbers["dqhm"], audit)
    blocks = [
        "N. Unnikrishnan Nair, P. G. Sankaran and Nidhi P. Ramesh, “Discrete distributions with bathtub-shaped hazard "
        "rates”. The paper offers several ways to build a bathtub hazard for a lifetime that is a whole number, and "
        "studies one of the results in depth. Throughout, x is the whole part of the age, S(x) is P(X ≥ x), and the "
        "hazard h(x) is P(X = x) / S(x).",
        *listings.reviewed(numbers["reviewed"]),
        *from_score.section(numbers, audit),
        *discretised.section(numbers["example_3.2"], audit),
        *ratio,
        *other,
        *model,
        *listings.data_sets(numbers["times"], audit),
        *corrections(),
    ]
    title = "Nair, Sankaran and Ramesh: discrete bathtub hazards"
    return Chapter(title, [model_finding, ratio_finding, other_finding], blocks)
