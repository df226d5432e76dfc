import numpy as np
import pytest
from places import ROOT, times
from reproduced import altered, reproduced
from scipy import stats
from scipy.integrate import quad
from scipy.special import gamma

from bathtub.families.catalogue import lookup
from bathtub.families.shapes.shape_rules import glaser_shape


def run(folder):
    return reproduced("ong", folder)[1:3]


def lomax(beta, alpha, nu):
    return lookup("generalised_lomax")(scale=beta, tail=alpha, shape=nu)


def test_the_fits_and_turns_match_an_independent_computation():
    exhibits, audit = run(ROOT / "data")
    assert {"figure_1", "figure_2", "corrections"} <= exhibits.keys()
    assert set(audit["verdict"]) == {"explained"}
    assert audit["recomputed"].tolist() == pytest.approx([0.613, 1.471, 3.765], abs=5e-4)
    whole, listed, gaussian = (row for _, row in exhibits["fits"].frame.iterrows())
    assert whole[["beta", "alpha", "nu"]].tolist() == pytest.approx([0.448869, 1.383158, 4.46697], rel=1e-5)
    assert listed[["n", "beta", "alpha", "nu"]].tolist() == pytest.approx([45, 0.613, 1.471, 3.765], abs=5e-4)
    assert gaussian[["mu", "lambda"]].tolist() == pytest.approx([3.60652, 1.65885], abs=5e-6)
    assert (whole["loglik"], gaussian["loglik"]) == pytest.approx((-100.0838, -99.0593), abs=5e-5)
    turns = exhibits["shapes"].frame.loc[0, ["eta turns at", "hazard turns at"]]
    assert turns.tolist() == pytest.approx([1.5013, 0.9186], abs=5e-5)


@pytest.mark.parametrize(
    "others", [np.delete(times("transceiver"), 2), times("transceiver") ** 2, times("aarset"), times("haupt")]
)
def test_other_data_move_the_verdicts(tmp_path, others):
    assert set(run(altered(tmp_path, transceiver=others))[1]["verdict"]) == {"differs"}


def test_the_mixing_density():
    beta, alpha, nu, x = 0.7, 1.4, 3.0, 2.0

    def mixed(rate):
        mixing = beta**alpha * rate ** (alpha - 1) * np.exp(-beta * rate) / gamma(alpha)
        return stats.gamma.pdf(x, nu, scale=1 / rate) * mixing

    assert lomax(beta, alpha, nu).pdf(x) == pytest.approx(quad(mixed, 0, np.inf)[0])


@pytest.mark.parametrize(("nu", "shape", "limit"), [(0.5, "decreasing", np.inf), (1.3, "unimodal", 0)])
def test_the_shape_follows_the_density_at_zero_not_at_infinity(nu, shape, limit):
    law = lomax(2.0, 1.5, nu)
    assert (glaser_shape(law).hazard.name, law.pdf(0.0)) == (shape, limit)
    assert law.pdf(1e12) < 1e-20


def test_the_hazard_falls_at_nu_1():
    assert glaser_shape(lomax(2.0, 1.5, 1.0)).hazard.name == "decreasing"


def test_where_eta_turns():
    beta, alpha, nu = 2.0, 1.5, 6.0
    expected = beta * np.sqrt(nu - 1) / (np.sqrt(alpha + nu) - np.sqrt(nu - 1))
    assert glaser_shape(lomax(beta, alpha, nu)).eta.change_points == pytest.approx([expected], rel=1e-4)
