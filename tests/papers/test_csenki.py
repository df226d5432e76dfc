import numpy as np
import pytest
import sympy
from reproduced import reproduced, stored_numbers
from scipy import stats
from sympy import Poly, Rational

from bathtub.families.discrete.polynomial_algebra import Z, chain_pgf, exact_rates, transition_matrix
from bathtub.families.discrete.polynomial_rate import polynomial_family
from bathtub.papers.chapters import show_paper
from bathtub.papers.csenki.compute import proof


@pytest.fixture(scope="module")
def result():
    return reproduced("csenki")[1:3]


def test_every_formula_is_reproduced_and_every_draw_is_within_noise(result):
    exhibits, audit = result
    assert {"table_1", "table_2", "figure_1", "corrections"} <= exhibits.keys()
    random = audit["label"].str.contains("sample size")
    assert set(audit["verdict"][random]) == {"within_noise"}
    assert set(audit["verdict"][~random]) == {"reproduced"}
    exact = audit[~random & (audit["item"] != "table_1")]
    assert exact["recomputed"].tolist() == exact["printed"].astype(float).tolist()


def test_a_misprinted_coefficient_would_be_caught():
    numbers = stored_numbers("csenki")
    numbers["printed"] = numbers["printed"].replace("-585446400", "-558446400")
    _, audit = show_paper("csenki", numbers)
    assert audit.frame().query("verdict == 'differs'")["label"].tolist() == ["kappa_3: g3^2"]


def test_each_step_of_the_proof_holds(result):
    steps = result[0]["table_2"].frame
    assert steps["exactly equal"].tolist() == steps["cases"].tolist() == [7] * 6


def test_the_verification_fails_at_the_step_that_a_wrong_input_breaks(monkeypatch):
    coefficients, uniform = [Rational(1, 4), Rational(1, 4)], Poly([Rational(1, 4)] * 4, Z)
    assert [r.is_zero for r in proof.residuals(coefficients, 3, uniform)] == [False, True, True, True, True, False]
    monkeypatch.setattr(proof, "stirling_weights", lambda a: (a, a))
    assert [r.is_zero for r in proof.residuals(coefficients, 3)] == [True, True, False, True, False, True]


def test_equations_19_and_20():
    n, z, coefficients = 5, Z, [Rational(1, 6), Rational(1, 6)]
    g = chain_pgf(transition_matrix(exact_rates(coefficients, n))).as_expr()
    lead = (z**3 - z**2) * g.diff(z)
    below = lead + ((n - 1) * z - n * z**2) * g + (n + 1) * z - n
    above = [lead + (-n * z**2 + (2 * n - 1) * z - n) * g + z, -((z - 1) * g - z + 1)]
    assert [sympy.cancel(top / below) for top in above] == coefficients


def test_the_chapters_coverage_size_and_efficiency(result):
    exhibits, names = result[0], ["a0", "a1", "a2"]
    assert exhibits["coverage"].frame[names][1:].to_numpy() == pytest.approx(0.95, abs=0.015)
    assert exhibits["top_coefficient_test"].frame["a2 = 0"].to_numpy() == pytest.approx(0.05, abs=0.01)
    for key in ("convergence", "efficiency"):
        *_, largest, limit = exhibits[key].frame[names].to_numpy()
        assert largest == pytest.approx(limit, rel=0.1)


def test_the_third_row_of_q_and_the_number_of_parameters():
    rates = [*sympy.symbols("r0:4"), 1]
    assert transition_matrix(rates)[2, 3] == 1 - rates[2]
    assert len(polynomial_family(2, 20).parameters) == 2


def test_the_continuous_law_is_the_minimum_of_one_more_weibull_than_the_degree():
    coefficients, t = [0.1, 0.05, 0.02], 2.0
    parts = [stats.weibull_min.sf(t, j, scale=(j / a) ** (1 / j)) for j, a in enumerate(coefficients, 1)]
    assert np.prod(parts) == pytest.approx(np.exp(-np.polynomial.Polynomial(coefficients).integ()(t)))
