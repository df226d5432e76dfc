"""The paper's formulas that need a correction."""

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.exhibits import Table, Tex

_ROWS = (
    ("Section 1", "DAddW has five parameters", "It has four, as in Table 1"),
    ("Section 2.2", r"$\beta_0 = \ln(2e - 1)/\ln 2$", r"$\beta_0 = \ln\ln(2e - 1)/\ln 2$"),
    ("Proposition 1(i)", r"$k(x, \beta)$ falls with $x$", r"Only for $\beta \ge 1/5$"),
    ("Proposition 1(iii)", r"$k(x, \beta)$ is concave in $\beta$", r"Not near $\beta = 0$, for $x \ge 3$"),
    (
        "Equation (2.8)",
        r"$\lfloor (\ln[1 + \ln(1-p)/\ln q])^{1/\beta} \rfloor$",
        r"$\lceil (\ln[1 + \ln(1-p)/\ln q])^{1/\beta} \rceil$",
    ),
    (Tex("Section 4.2, $L_{11}$"), r"$-n/q^2 + \ldots$", r"$+n/q^2 + \ldots$"),
    (
        Tex("Section 4.2, $w_{qq}$"),
        r"$r(x) e^{x^\beta} [r(x) e^{x^\beta} - 1]$",
        r"$r(x) e^{x^\beta} [e^{x^\beta} - 1]$, and so at $x - 1$",
    ),
    (
        Tex(r"Section 4.2, $w_{q\beta}$"),
        r"$r(x) e^{2x^\beta} \ln x$ and $w_\beta/\ln q$",
        r"$r(x) e^{2x^\beta} x^\beta \ln x$ and $w_\beta/(\ln q)^2$",
    ),
)


def table() -> Table:
    return Table(
        "corrections",
        "Formulas and statements to correct. They were read from text extracted from the PDF, so a lost sign, "
        "logarithm or bracket may be the fault of the extraction.",
        pd.DataFrame([[Tex(cell) for cell in row] for row in _ROWS], columns=["where", "as printed", "corrected"]),
    )


@np.errstate(all="ignore")
def information(data: Lifetimes, q: float, beta: float, corrected: bool) -> Array:
    """The observed information of section 4.2, by its formulas as printed or as corrected."""
    x = np.stack((data.lower, data.upper))
    power, log_x, log_q = x**beta, np.log(np.maximum(x, 1)), np.log(q)
    grown = np.exp(power)
    r = q**grown

    def across(term: Array) -> Array:
        return term[0] - term[1]

    w, w_q, w_b = across(r), across(r * grown) / q, across(r * grown * power * log_x) * log_q
    w_bb = across(r * grown * power * log_x**2 * (1 + power * (1 + grown * log_q))) * log_q
    if corrected:
        w_qq = across(r * grown * (grown - 1)) / q**2
        w_qb = log_q / q * (across(r * grown**2 * power * log_x) + w_b / log_q**2)
    else:
        w_qq = across(r * grown * (r * grown - 1)) / q**2
        w_qb = log_q / q * (across(r * grown**2 * log_x) + w_b / log_q)
    slopes = np.array([w_q, w_b]) / w
    hessian = (np.array([[w_qq, w_qb], [w_qb, w_bb]]) / w - slopes[:, None] * slopes) @ data.count
    hessian[0, 0] += (1 if corrected else -1) * data.n / q**2
    return -hessian


@np.errstate(all="ignore")
def printed_standard_errors(data: Lifetimes, q: float, beta: float) -> Array:
    (qq, qb), (_, bb) = information(data, q, beta, corrected=False)
    return np.sqrt(np.array([bb, qq]) / (qq * bb - qb**2))
