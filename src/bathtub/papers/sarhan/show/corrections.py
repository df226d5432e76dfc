"""The paper's formulas that need a correction."""

import pandas as pd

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
