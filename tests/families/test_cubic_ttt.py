import numpy as np
import pytest
from scipy.integrate import quad

from bathtub.families.catalogue import lookup
from bathtub.families.continuous import cubic_ttt
from bathtub.families.parameters import positive
from bathtub.families.shapes.ttt import scaled_ttt
from bathtub.families.typed.from_ttt import ttt_family

END = 7.0
AGES = END * np.array([1e-4, 0.1, 0.5, 0.9, 0.9999])
BETAS = [0.05, 0.6, 4.0, -1.05, -3.0]


def printed_cdf(t, beta):
    """The paper's (4), or its (5) with γ = −β."""
    return -beta + np.sign(beta) * np.sqrt(beta**2 + (1 + 2 * beta) * t / END)


def law(beta):
    if beta > 0:
        return lookup("haupt_schabe")(shape=beta, end=END)
    return cubic_ttt.mirrored_haupt_schabe(shape=-beta - 1, end=END)


@pytest.mark.parametrize("beta", BETAS)
def test_the_laws_and_their_quantiles(beta):
    shares = printed_cdf(AGES, beta)
    slope = printed_cdf(AGES + 1e-20j, beta).imag / 1e-20
    assert law(beta).cdf(AGES) == pytest.approx(shares, rel=1e-9)
    assert law(beta).pdf(AGES) == pytest.approx(slope, rel=1e-9)
    assert law(beta).cdf([END, 5 * END]).tolist() == [1, 1]
    assert law(beta).ppf(shares) == pytest.approx(AGES, rel=1e-8)
    assert cubic_ttt.quantile(shares, beta, END) == pytest.approx(AGES, rel=1e-9)


@pytest.mark.parametrize("beta", BETAS)
@pytest.mark.parametrize("order", [1, 2, 5])
def test_moments(beta, order):
    expected = quad(lambda t: order * t ** (order - 1) * (1 - printed_cdf(t, beta)), 0, END)[0]
    assert cubic_ttt.moment(order, beta, END) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("beta", BETAS)
def test_the_transform_is_the_cubic(beta):
    areas = np.array([quad(lambda t: 1 - printed_cdf(t, beta), 0, age)[0] for age in (*AGES, END)])
    shares, expected = printed_cdf(AGES, beta), areas[:-1] / areas[-1]
    assert cubic_ttt.transform(shares, beta) == pytest.approx(expected, rel=1e-7)
    assert scaled_ttt(law(beta), shares) == pytest.approx(expected, rel=1e-6)


def test_the_construction_gives_both_laws():
    fourth = ttt_family("fourth", [positive("beta")], cubic_ttt.transform)
    fifth = ttt_family("fifth", [positive("gamma")], lambda u, gamma: cubic_ttt.transform(u, -gamma))
    assert fourth(beta=0.3, end=END).cdf(AGES) == pytest.approx(printed_cdf(AGES, 0.3), rel=1e-7)
    assert fifth(gamma=1.4, end=END).cdf(AGES) == pytest.approx(printed_cdf(AGES, -1.4), rel=1e-7)


@pytest.mark.parametrize("beta", [-1.01, -2.0, -30.0])
def test_the_hazard_of_law_5_rises(beta):
    assert law(beta).hazard_shape().name == "increasing"
