"""For each row of the table of corrections: the printed form fails, and the corrected one holds."""

import numpy as np
import pytest
import sympy
from scipy import special

from bathtub.data import Lifetimes
from bathtub.families.constructions import series
from bathtub.families.continuous import exponential
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import (
    discrete_exponential_quadratic,
    discrete_hjorth,
    discrete_power_law,
    discrete_quadratic_hazard,
)
from bathtub.families.shapes.score import score_excess
from bathtub.families.shapes.survival_ratio import survival_ratio
from bathtub.inference.refit import Refitter
from bathtub.models.population.model import Population
from bathtub.papers import views
from bathtub.papers.nair.compute.models import waring
from bathtub.papers.nair.show.corrections import ROWS

X = np.arange(1.0, 30)
CHECKS = {}


def backs(*rows):
    return lambda check: CHECKS.update(dict.fromkeys(rows, check))


def mends(truth, printed, corrected):
    assert truth == pytest.approx(corrected)
    assert truth != pytest.approx(printed, rel=0.01)


@pytest.mark.parametrize("row", [row[0] for row in ROWS])
def test_the_correction(row):
    CHECKS[row]()


@backs("Power law")
def _():
    with np.errstate(divide="ignore"):
        printed = X**-0.5 / (np.arange(30.0) ** -0.5).sum()
    mends(discrete_power_law(shape=-0.5, end=29).on_cells("ceil").pmf(X), printed, X**-0.5 / (X**-0.5).sum())


@backs("Inverse Weibull")
def _():
    mends(views.INVERSE_WEIBULL.distribution("ceil", q=0.3, beta=2).sf(X), 1 - 0.3**X**2, 1 - 0.3**X**-2)


@backs("DMW")
def _():
    mends(views.DMW.distribution(q=0.9, beta=0.5, c=1.1).sf(X - 1), 0.9**X**0.5 * 1.1**X, 0.9 ** (X**0.5 * 1.1**X))


@backs("DMWE")
def _():
    growth = np.expm1((X / 5) ** 0.5)
    mends(views.DMWE.distribution(q=0.9, alpha=5, beta=0.5).sf(X - 1), 0.9 * 5**growth, 0.9 ** (5 * growth))


@backs("DRMW")
def _():
    for b, c in ((1, 1.6), (1, 1.7), (0.1, 2.8), (0.1, 3), (5, 1.45), (5, 1.5)):
        rising = b * c * (c - 2**0.5) > 2**0.5 - 1
        assert views.DRMW.distribution(q=0.99, b=b, c=c).hazard_shape().name == ("increasing" if rising else "bathtub")


@backs("Equation (5)")
def _():
    hazard, curve = np.cumsum([0.1, *(4e-4 * np.arange(29) - 0.004)]), 2e-4 * X * (X - 1) + 0.1
    mends(hazard[1:], curve - 0.004 * (X - 1), curve - 0.004 * X)


@backs("Example 2.1, domain", "Example 3.1")
def _():
    a, c, t = 0.09, 0.0004, np.linspace(0, 30, 301)
    assert (a - 1.999 * (a * c) ** 0.5 * t + c * t**2).min() > 0 > (a - 2.001 * (a * c) ** 0.5 * t + c * t**2).min()
    assert isinstance((c * (a - 1)) ** 0.5, complex)


@backs("Example 2.1, linear case")
def _():
    law = discrete_quadratic_hazard(**Quadratic(0.1, 0.2, 0).params).on_cells("floor")
    mends(np.flatnonzero(law.pmf(np.arange(20))).max(), -0.1 / 0.2, np.ceil(0.9 / 0.2))


@backs("Example 2.2, a(x)", "Example 2.2, change point")
def _():
    alpha, beta, theta = 0.002, 0.5, 0.2
    law = discrete_hjorth(initial=theta, decay=beta, wear=alpha).on_cells("floor")
    fall, hazard = theta * beta / ((1 + beta * X) * (1 + beta * (X + 1))), law.hazard(X)
    mends(score_excess(law, X), alpha - fall * hazard, (alpha - fall) / hazard)
    root = np.roots([beta**2, beta * (2 + beta), 1 + beta - theta * beta / alpha]).max()
    assert X[hazard.argmin()] == np.ceil(root)
    assert np.iscomplex(np.roots([beta, alpha, theta])).all()


@backs("Example 4.1")
def _():
    found = survival_ratio(waring(1.32, 0.46), 30)
    assert found.ratio[:3] == pytest.approx([0.65, 1.06, 1.18], abs=0.005)
    assert (found.breach, found.ratio.argmax()) == (1, np.ceil(4.823))
    assert (special.poch(2.1, X) / special.poch(3, X) >= 0.9 / (3 + X)).all()


@backs("Example 4.2")
def _():
    breach = survival_ratio(views.DW.distribution(q=0.9, beta=0.5), 10_000).breach
    hazard = [1 - 0.9 ** ((x + 1) ** 0.5 - x**0.5) for x in (breach - 1, breach)]
    assert hazard[0] <= 0.9 ** (breach - 1) ** 0.5 and hazard[1] > 0.9**breach**0.5


@backs("Equation (12)", r"Example 5.1, $-\log S$")
def _():
    a, c = 1e-4, 0.05
    for b, shape in ((-0.9 * a, "increasing"), (-1.1 * a, "bathtub"), (-0.004, "bathtub")):
        law = discrete_exponential_quadratic(**Quadratic(c, b, a).params).on_cells("floor")
        assert law.hazard_shape().name == shape
    printed = a * X**3 / 3 + (a - b) * X**2 / 2 + (a - 3 * b - 6 * c) * X / 6
    corrected = a * X**3 / 3 + (b - a) * X**2 / 2 + (a - 3 * b + 6 * c) * X / 6
    mends(np.cumsum(a * (X - 1) ** 2 + b * (X - 1) + c), printed, corrected)


@backs("Series systems")
def _():
    system = series("pair", exponential, exponential)(scale1=-1 / np.log(0.7), scale2=-1 / np.log(0.6))
    mends(system.on_cells("floor").hazard(3), 0.3 + 0.4, 0.3 + 0.4 - 0.12)


@backs("DQHM, change point")
def _():
    whole, between = Quadratic(0.05, -0.004, 0.0002).distribution(), Quadratic(0.05, -0.004, 0.00017).distribution()
    mends(whole.hazard(10) - whole.hazard(9), 1 - np.exp(-1), 0)
    assert X[between.hazard(X).argmin()] == np.ceil(0.004 / 0.00034 - 1)


@backs("DQHM with c = 0")
def _():
    power = 0.05 + 0.005 + 0.01 * X
    mends(Quadratic(0.05, 0.01, 0).distribution().hazard(X), 1 - np.exp(power), 1 - np.exp(-power))


@backs("Theorem 4")
def _():
    model = Quadratic(0.05, -0.004, 0.0002)
    assert model.scaled(2).distribution().pmf(1) > 0.01
    assert model.scaled(0.5).distribution().pmf(X) == pytest.approx(
        sum(model.distribution().pmf(2 * X + i) for i in (0, 1))
    )


@backs("Score for a")
def _():
    a, x = sympy.Symbol("a"), 4
    g = a + 0.1
    slope = float((-a * x + sympy.log(1 - sympy.exp(-g))).diff(a).subs(a, 0.2))
    mends(slope, x * (x + 1 - np.exp(0.3)) / np.expm1(0.3), (x + 1 - x * np.exp(0.3)) / np.expm1(0.3))


@backs("Section 6.3")
def _():
    truth, n, x = Quadratic(0.05, -0.004, 0.0002), 2500, np.arange(60.0)
    start, end = (np.column_stack((t, t**2 / 2, t**3 / 3)) for t in (x, x + 1))
    before, after = np.exp(-start @ truth), np.exp(-end @ truth)
    mass, slopes = before - after, end * after[:, None] - start * before[:, None]
    inverse = np.linalg.inv(slopes.T @ (slopes / mass[:, None]))
    cells, counts = Lifetimes(x, cells="floor"), np.random.default_rng(1).multinomial(n, mass / mass.sum(), 400)
    model = Population(views.DQHM.family, cells)
    refits = Refitter(model, np.array(list(truth.params.values())), restarts=0)(model.resampled(counts))
    assert n * np.var(Quadratic.of(*refits.values.T), axis=1) / np.diag(inverse) == pytest.approx([1, 1, 1], rel=0.25)
