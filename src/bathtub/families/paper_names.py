"""The discrete distributions of Nair, Sankaran and Ramesh and of Sarhan, each as one of our families on cells.

A survival formula is P(X ≥ x) on floor cells, and P(X > x) on ceil cells.
"""

from typing import Any

from numpy import exp, inf, log

from bathtub.families import continuous
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.family import CellFamily, Family
from bathtub.families.notation import Notation
from bathtub.families.parameters import Parameter, bounded, positive, real

Q, ALPHA, BETA = bounded("q"), positive("alpha"), positive("beta")
_C = Parameter("c", 1.0, inf)


def q_of(scale: Any, shape: Any) -> Any:
    """The chance of surviving the first unit of time, under a Weibull."""
    return exp(-(scale**-shape))


def scale_of(q: Any, shape: Any) -> Any:
    return (-log(q)) ** (-1 / shape)


def named(name: str, family: Family, notation: Notation, cells: str = "floor") -> CellFamily:
    return CellFamily.of(family, name=name, title=name, notation=notation, cells=cells)


DW = named(
    "DW",
    continuous.weibull,
    Notation(
        (Q, BETA),
        lambda shape, scale: (q_of(scale, shape), shape),
        lambda q, beta: (beta, scale_of(q, beta)),
        r"q^{x^\beta}",
    ),
)
DMW = named(
    "DMW",
    continuous.modified_weibull,
    Notation(
        (Q, BETA, _C),
        lambda shape, scale, growth: (q_of(scale, shape), shape, exp(growth)),
        lambda q, beta, c: (beta, scale_of(q, beta), log(c)),
        r"q^{x^\beta c^x}",
    ),
)
DADDW = named(
    "DAddW",
    continuous.additive_weibull,
    Notation(
        (bounded("q1"), ALPHA, bounded("q2"), BETA),
        lambda shape1, scale1, shape2, scale2: (q_of(scale1, shape1), shape1, q_of(scale2, shape2), shape2),
        lambda q1, alpha, q2, beta: (alpha, scale_of(q1, alpha), beta, scale_of(q2, beta)),
        r"q_1^{x^\alpha} q_2^{x^\beta}",
    ),
)
DMWE = named(
    "DMWE",
    continuous.modified_weibull_extension,
    Notation(
        (Q, ALPHA, BETA),
        lambda rate, scale, shape: (exp(-rate), scale, shape),
        lambda q, alpha, beta: (-log(q), alpha, beta),
        r"q^{\alpha(\exp((x/\alpha)^\beta) - 1)}",
    ),
)
DRMW = named(
    "DRMW",
    continuous.reduced_modified_weibull,
    Notation(
        (Q, positive("b"), _C),
        lambda scale, weight, growth: (q_of(scale, 0.5), weight, exp(growth)),
        lambda q, b, c: (scale_of(q, 0.5), b, log(c)),
        r"q^{\sqrt{x}(1 + b c^x)}",
    ),
)
DTPBT = named(
    "DTPBT",
    continuous.chen,
    Notation(
        (Q, BETA),
        lambda rate, shape: (exp(-rate), shape),
        lambda q, beta: (-log(q), beta),
        r"q^{\exp(x^\beta) - 1}",
    ),
    cells="ceil",
)
DQHM = named(
    "DQHM",
    continuous.quadratic_hazard,
    Notation(
        (positive("a"), real("b"), positive("c")),
        Quadratic.of,
        lambda a, b, c: tuple(Quadratic(a, b, c).params.values()),
        r"\exp(-ax - bx^2/2 - cx^3/3)",
    ),
)

PAPER_NAMES = (DW, DMW, DADDW, DMWE, DRMW, DTPBT, DQHM)
