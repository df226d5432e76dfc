"""The design of the paper's experiment: equation (25), and the sample sizes of Table 1."""

from sympy import Rational

LAST = 20
COEFFICIENTS = (Rational(2, 17), Rational(-1, 34), Rational(1, 272))
SIZES = (10, 50, 100, 500, 1000, 5000, 10_000)
