"""The example's chain, the algebra of the proof and of the estimators, and the simulation."""

import numpy as np
import pandas as pd
import sympy

from bathtub.families.discrete.polynomial_algebra import exact_rates, transition_matrix
from bathtub.papers import Numbers
from bathtub.papers.csenki.compute import formulas, proof, sampling
from bathtub.papers.csenki.compute.example import COEFFICIENTS, LAST
from bathtub.papers.sources import Sources


def compute(sources: Sources) -> Numbers:
    rates = exact_rates(COEFFICIENTS, LAST)
    matrix = np.array(transition_matrix(rates), dtype=float)
    source, target = matrix.nonzero()
    return {
        "rate": sympy.latex(sum(a * sympy.Symbol("k") ** i for i, a in enumerate(COEFFICIENTS))),
        "last": LAST,
        "lowest": rates.index(min(rates)),
        "chain": pd.DataFrame({"from": source, "to": target, "chance": matrix[source, target]}),
        "proof": proof.section(),
        "estimators": [formulas.estimator(degree) for degree in formulas.DEGREES],
        "sampling": sampling.study(sources.seed),
    }
