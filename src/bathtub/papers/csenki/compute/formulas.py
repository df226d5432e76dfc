"""Section 4: the coefficients in terms of factorial moments, in the paper's symbols and scaling."""

from math import factorial

import sympy
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from bathtub.families.discrete.polynomial_algebra import Z, moment_formulas
from bathtub.papers import Numbers

DEGREES = (1, 2, 3)


def hospital_steps(degree: int) -> int:
    """How often l'Hospital's rule is needed: the order of the pole at z = 1 in the determinant of the paper's system.

    Equation (8) is G = Σ aᵢ θⁱ (1 − zG)/(1 − z), with θ = z d/dz. Any G that is not 1 at z = 1 shows the full pole.
    """
    field = QQ.frac_field(Z)
    z = field.gens[0]
    powers = [(1 - 2 * z) / (1 - z)]
    for _ in range(2 * degree - 1):
        powers.append(z * powers[-1].diff(z))
    minor = DomainMatrix([powers[j + 1 : j + degree + 1] for j in range(degree)], (degree, degree), field)
    return int(minor.det().denom.degree())


def in_papers_scale(degree: int, steps: int) -> dict[str, sympy.Expr]:
    """Each γ and κ. Differentiating N times multiplies them all by N!, and the paper's sign is (−1)^(N/2)."""
    formulas = moment_formulas(degree)
    named = {f"gamma_{i},{j}": term for i, row in enumerate(formulas.numerators) for j, term in enumerate(row)}
    named |= {f"kappa_{j}": term for j, term in enumerate(formulas.denominator)}
    return {name: sympy.expand((-1) ** (steps // 2) * factorial(steps) * term) for name, term in named.items()}


def estimator(degree: int) -> Numbers:
    """For each γ and κ: its `terms` in LaTeX, and the `multiples` of its products of moments, such as "g1^2 g2"."""
    steps = hospital_steps(degree)
    polynomials = in_papers_scale(degree, steps)
    return {
        "degree": degree,
        "steps": steps,
        "terms": {name: list(map(sympy.latex, each.as_ordered_terms())) for name, each in polynomials.items()},
        "multiples": {name: _multiples(each) for name, each in polynomials.items()},
    }


def _multiples(polynomial: sympy.Expr) -> dict[str, float]:
    multiples = polynomial.as_coefficients_dict() if polynomial else {1: 0}
    return {str(product).replace("**", "^").replace("*", " "): float(value) for product, value in multiples.items()}
