from fractions import Fraction
from math import perm, prod

import numpy as np
import pytest
import sympy
from sympy import Rational

from bathtub.errors import InputError
from bathtub.families.discrete.polynomial_algebra import (
    Z,
    chain_pgf,
    equation_right_side,
    exact_rates,
    moment_formulas,
    stirling_weights,
    transition_matrix,
)
from bathtub.families.discrete.polynomial_rate import coefficients_of, polynomial_law

LAWS = [
    ([Rational(1, 10), Rational(9, 70)], 7),
    ([Rational(2, 17), Rational(-1, 34), Rational(1, 272)], 20),
    ([Rational(1, 5), Rational(-1, 50), Rational(-1, 100), Rational(1, 500)], 10),
    ([Rational(1, 10), 0, 0, 0, Rational(9, 6250)], 5),
]


def masses(coefficients, last):
    rates = [Fraction(str(sum(a * k**i for i, a in enumerate(coefficients)))) for k in range(last + 1)]
    return [rate * prod(1 - earlier for earlier in rates[:k]) for k, rate in enumerate(rates)]


@pytest.mark.parametrize(("coefficients", "last"), LAWS)
def test_the_law_and_the_chain_have_the_product_masses(coefficients, last):
    expected, floats = masses(coefficients, last), np.array(coefficients, dtype=float)
    law = polynomial_law(floats, last)
    assert law.pmf(np.arange(last + 3)) == pytest.approx([*map(float, expected), 0, 0], rel=1e-10)
    assert law.mean() == pytest.approx(float(sum(k * p for k, p in enumerate(expected))))
    assert coefficients_of(list(law.params.values()), last) == pytest.approx(floats)
    assert chain_pgf(transition_matrix(exact_rates(coefficients, last))).all_coeffs()[::-1] == expected


@pytest.mark.parametrize(("coefficients", "last"), LAWS)
def test_the_equation_holds_for_the_right_coefficients_only(coefficients, last):
    pgf = sympy.Poly(masses(coefficients, last)[::-1], Z)
    assert (equation_right_side(coefficients, pgf, last) - pgf).is_zero
    assert not (equation_right_side(coefficients[::-1], pgf, last) - pgf).is_zero


@pytest.mark.parametrize(("coefficients", "last"), LAWS[:3])
def test_the_formulas_return_the_coefficients_from_exact_moments(coefficients, last):
    formulas = moment_formulas(len(coefficients) - 1)
    moments = {
        symbol: Rational(sum(perm(k, order) * p for k, p in enumerate(masses(coefficients, last))))
        for order, symbol in enumerate(formulas.moments, 1)
    }

    def value(terms):
        return sum(term.xreplace(moments) * last**j for j, term in enumerate(terms))

    assert [value(row) / value(formulas.denominator) for row in formulas.numerators] == coefficients


@pytest.mark.parametrize("degree", range(6))
def test_proposition_1_for_every_age(degree):
    k, coefficients = sympy.Symbol("k"), sympy.symbols(f"a0:{degree + 1}")
    rate = sum(a * k**i for i, a in enumerate(coefficients))
    for weights, power in zip(stirling_weights(coefficients), (k, k - 1), strict=True):
        assert sympy.expand(sum(w * sympy.ff(power, i) for i, w in enumerate(weights)) - rate) == 0


@pytest.mark.parametrize(
    ("coefficients", "last", "words"),
    [([0.1, 0.01], 10, "must be 1"), ([0.1, -0.21, 0.03], 10, "outside"), ([1.0], 5, "degree")],
)
def test_coefficients_that_give_no_law_are_refused(coefficients, last, words):
    with pytest.raises(InputError, match=words):
        polynomial_law(coefficients, last)


def test_a_chain_must_end_and_never_return():
    half = Rational(1, 2)
    with pytest.raises(InputError, match="must be 1"):
        transition_matrix([half, half])
    with pytest.raises(InputError, match="return"):
        chain_pgf(sympy.Matrix([[half, half], [0, 1]]))
