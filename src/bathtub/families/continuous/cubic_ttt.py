"""Haupt and Schäbe's two laws, whose scaled TTT transform is a cubic and whose quantile is a quadratic.

Law (4) is the family `haupt_schabe`, with β ≥ 0. Law (5) has γ ≥ 1, and the formulas here hold for it with β = −γ.
For β between −1 and 0 neither is a continuous lifetime.
"""

from math import comb, inf
from typing import Any

from sympy import exp, log, sqrt

from bathtub.families.continuous.haupt_schabe import haupt_schabe
from bathtub.families.family import Family
from bathtub.families.formulas import Forms
from bathtub.families.notation import Notation
from bathtub.families.parameters import Parameter, age, positive
from bathtub.families.support import Support
from bathtub.symbolic.functions import depletion, expm1


def transform(u: Any, beta: Any) -> Any:
    """The cubic with slope ∝ (1 − u)(β + u) that runs from 0 to 1."""
    return u * (6 * beta + 3 * (1 - beta) * u - 2 * u**2) / (3 * beta + 1)


def quantile(share: Any, beta: Any, end: Any) -> Any:
    return end * share * (share + 2 * beta) / (1 + 2 * beta)


def moment(order: int, beta: Any, end: Any) -> Any:
    """E[X^order], the integral of the quantile's power over all shares."""
    total = sum(comb(order, i) * (2 * beta) ** (order - i) / (order + i + 1) for i in range(order + 1))
    return total * (end / (1 + 2 * beta)) ** order


def _root(t: Any, shape: Any, end: Any) -> Any:
    # exp(-depletion(x)) is 1 - x, held at 0 past the end.
    return sqrt(shape**2 + (1 + 2 * shape) * exp(-depletion(t / end)))


# Law (5) with γ = 1 + shape. It is the law of T − X for X under law (4), and its hazard always rises.
# The density has a pole at the end when the shape is 0, so the likelihood of exact failures is unbounded.
mirrored_haupt_schabe = Family(
    "mirrored_haupt_schabe",
    [positive("shape", typical=(0.1, 1.0)), age("end")],
    lambda t, shape, end: (
        depletion(t / end) - depletion(-expm1(-depletion(t / end)) / (1 + shape + _root(t, shape, end)))
    ),
    title="mirrored Haupt–Schäbe",
    forms=Forms(log_density=lambda t, shape, end: log(shape + 0.5) - log(end) - log(_root(t, shape, end))),
    notation=Notation(
        (Parameter("gamma", 1.0, inf), age("T")),
        lambda shape, end: (1 + shape, end),
        lambda gamma, end: (gamma - 1, end),
    ),
    search=haupt_schabe.search,
    support=Support(end="end"),
)
