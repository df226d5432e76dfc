"""The discrete score, the ratio h/S, and the algebra of the quadratic hazard."""

import numpy as np
import pytest
from scipy import special, stats

from bathtub.errors import InputError
from bathtub.families.constructions import over_survival
from bathtub.families.continuous import exponential, loglogistic, weibull
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import discrete_competing_risk, discrete_hjorth, discrete_power_law, discrete_waring
from bathtub.families.shapes.score import score, shape_from_score
from bathtub.families.shapes.survival_ratio import survival_ratio

X = np.arange(30.0)
DQHM = Quadratic(0.05, -0.004, 0.00017)


def test_the_score_of_a_poisson():
    poisson = discrete_competing_risk(chance=1e-15, mean=7.0, power=1.0).on_cells("floor")
    assert score(poisson, X) == pytest.approx(1 - 7 / (X + 1), abs=1e-9)
    assert np.isnan(score(poisson, -1))


@pytest.mark.parametrize(
    ("law", "name"),
    [
        (exponential(scale=8.0), "constant"),
        (weibull(shape=2.0, scale=9.0), "increasing"),
        (discrete_waring(shape=6.0, scale=4.0), "decreasing"),
        (loglogistic(shape=5.0, scale=12.0), "unimodal"),
        (discrete_hjorth(initial=0.3, decay=1.0, wear=0.004), "bathtub"),
        (discrete_power_law(shape=-0.5, end=30), "bathtub"),
        (DQHM.distribution("exact"), "bathtub"),
    ],
)
@pytest.mark.parametrize("cells", ["floor", "ceil"])
def test_theorem_1_finds_the_shape_and_the_turn(law, name, cells):
    law = law.on_cells(cells)
    hazard = law.hazard(X + law.first)
    turn = {"bathtub": (hazard.argmin() + law.first,), "unimodal": (hazard.argmax() + law.first,)}.get(name, ())
    found = shape_from_score(law)
    assert (found.name, found.change_points) == (name, turn)


def test_the_ratio_of_a_waring():
    a, b = 3.0, 2.1
    found = survival_ratio(discrete_waring(shape=a - b, scale=b).on_cells("floor"), 30)
    assert found.ratio == pytest.approx((a - b) / (a + X) * special.poch(a, X) / special.poch(b, X))
    assert (found.breach, found.shape.name) == (None, "unimodal")


def test_the_repeated_ratio_agrees_with_the_repeated_construction():
    x = np.arange(40.0)
    survival = 0.8 ** np.sqrt(x)
    ratio = 1 - 0.8 ** np.sqrt(x + 1) / survival
    family = weibull
    values = {"shape": 0.5, "scale": np.log(0.8) ** -2}
    for _ in range(2):
        ratio = ratio / survival
        survival = np.append(1, np.cumprod(1 - np.minimum(ratio, 1))[:-1])
        family = over_survival("ratio", family, discrete=True)
    found = survival_ratio(weibull(**values).on_cells("floor"), 40, times=2)
    assert found.ratio == pytest.approx(ratio)
    assert found.breach == np.argmax(ratio > 1) > 0
    assert found.beyond == pytest.approx(survival[found.breach], rel=1e-9, abs=0)
    assert family(**values).on_cells("floor").sf(x - 1) == pytest.approx(survival, rel=1e-9, abs=0)


def draws(q, seed):
    x = np.arange(400.0)
    return (
        np.searchsorted(q.a * x + q.b * x**2 / 2 + q.c * x**3 / 3, np.random.default_rng(seed).exponential(size=40_000))
        - 1
    )


def follows(x, q):
    grid = np.arange(x.max() + 1)
    gap = np.abs(np.bincount(x).cumsum() / len(x) - q.distribution().cdf(grid)).max()
    return stats.kstwobign.sf(gap * len(x) ** 0.5) > 0.01


def test_theorems_2_to_4_by_simulation():
    other = Quadratic(0.01, 0.001, 0.00002)
    x = draws(DQHM, 1)
    assert follows(np.minimum(x, draws(other, 2)), DQHM.in_series(other))
    assert follows(x[x >= 9] - 9, DQHM.residual(9))
    assert follows(x // 3, DQHM.scaled(1 / 3))
    assert not follows(3 * x, DQHM.scaled(3))


def test_the_coefficients_must_give_a_hazard():
    assert Quadratic(0.2, 0, 0).distribution().pmf(X) == pytest.approx(stats.geom.pmf(X + 1, -np.expm1(-0.2)))
    with pytest.raises(InputError, match="negative"):
        Quadratic(0.05, -0.006, 0.00017).distribution()
    with pytest.raises(InputError, match="positive"):
        DQHM.scaled(0)
