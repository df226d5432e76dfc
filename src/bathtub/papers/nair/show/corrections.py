"""The formulas that need mending. Each row has a test."""

import pandas as pd

from bathtub.exhibits import Block, Heading, Table, Tex

ROWS = (
    ("Power law", r"support $0, \dots, b$ for any $\alpha$", r"support $1, \dots, b$ when $\alpha < 0$"),
    ("Inverse Weibull", r"$1 - q^{(x-1)^\beta}$", r"$1 - q^{(x-1)^{-\beta}}$"),
    ("DMW", r"$q^{x^\beta} c^x$", r"$q^{x^\beta c^x}$"),
    ("DMWE", r"$q \alpha^{\exp((x/\alpha)^\beta) - 1}$", r"$q^{\alpha(\exp((x/\alpha)^\beta) - 1)}$"),
    ("DRMW", r"increasing if $bc(c - \sqrt{2}) < \sqrt{2} - 1$", r"increasing if $bc(c - \sqrt{2}) > \sqrt{2} - 1$"),
    ("Equation (5)", r"$\alpha x(x-1)/2 + \beta(x-1) + h(0)$", r"$\alpha x(x-1)/2 + \beta x + h(0)$"),
    ("Example 2.1, domain", r"$b_1 > -2\sqrt{a_1(c_1 - 1)}$", r"$b_1 > -2\sqrt{a_1 c_1}$"),
    ("Example 2.1, linear case", r"the support ends at $-c_1/b_1$", r"it ends at $\lceil (1 - c_1)/b_1 \rceil$"),
    (
        "Example 2.2, a(x)",
        r"$\alpha - \theta\beta h(x) / ((1 + \beta x)(1 + \beta(x+1)))$",
        r"$(\alpha - \theta\beta / ((1 + \beta x)(1 + \beta(x+1)))) / h(x)$",
    ),
    (
        "Example 2.2, change point",
        r"a root of $\beta x^2 + \alpha x + \theta$",
        r"$\alpha(1 + \beta x)(1 + \beta(x+1)) = \theta\beta$",
    ),
    ("Example 3.1", r"$b \geq -\sqrt{2ac}$", r"$b \geq -2\sqrt{ac}$"),
    ("Example 4.1", r"$h(x) \leq S(x)$ for the Waring", r"only for some $a$ and $b$, and not for 1.32 and 0.46"),
    ("Example 4.2", r"$h(x) \leq S(x)$ for the discrete Weibull", r"it fails for large $x$"),
    (
        "Equation (12)",
        r"$b > -a$",
        r"a bathtub needs $b < -a$; with that, $b \geq -2\sqrt{ac}$ is enough, but not needed",
    ),
    (
        "Example 5.1, $-\\log S$",
        r"$ax^3/3 + (a-b)x^2/2 + (a-3b-6c)x/6$",
        r"$ax^3/3 + (b-a)x^2/2 + (a-3b+6c)x/6$",
    ),
    ("Series systems", r"$h = h_1 + h_2$", r"$h = h_1 + h_2 - h_1 h_2$"),
    (
        "DQHM, change point",
        r"$h(x_0 + 1) - h(x_0) = 1 - q$",
        r"it is 0, and $h$ is lowest at $\lceil -b/(2c) - 1 \rceil$",
    ),
    ("DQHM with c = 0", r"$h(x) = 1 - q^{-(a + b/2 + bx)}$", r"$h(x) = 1 - q^{a + b/2 + bx}$"),
    (
        "Theorem 4",
        r"$kX$ is DQHM$(a/k, b/k^2, c/k^3)$",
        r"$\lfloor kX \rfloor$ is, when $1/k$ is a whole number",
    ),
    (
        "Score for a",
        r"$x(x + 1 - e^g)/(e^g - 1)$, where $g = -\log(1 - h(x))$",
        r"$(x + 1 - x e^g)/(e^g - 1)$",
    ),
    (
        "Section 6.3",
        r"$\sqrt{n}(\hat\theta - \theta)$ has covariance $I^{-1}/\sqrt{n}$",
        r"$I^{-1}$, with $I$ for one unit",
    ),
)


def corrections() -> list[Block]:
    frame = pd.DataFrame([[Tex(cell) for cell in row] for row in ROWS], columns=["where", "as printed", "corrected"])
    return [
        Heading("Corrections"),
        "We worked from text extracted from the PDF, so a misplaced exponent, bracket or sign may be the extraction's "
        "fault and not the authors'. That is likeliest for the inverse Weibull, DMW, DMWE and the a(x) of Example 2.2.",
        Table("corrections", "Formulas and conditions, as we found them and as they should read.", frame),
    ]
