import mpmath
import numpy as np
import pytest
from places import ROOT, times
from reproduced import altered, reproduced, stored_numbers

from bathtub.data import Lifetimes
from bathtub.papers.sarhan.compute import as_printed, estimation, properties
from bathtub.papers.views import DADDW_SARHAN, DTPBT


def run(folder):
    _, items, audit, _ = reproduced("sarhan", folder)
    return items, audit.set_index(["item", "label"])


@pytest.fixture(scope="module")
def paper():
    return run(ROOT / "data")


def test_every_item_is_there(paper):
    assert {f"table_{i}" for i in range(1, 7)} | {f"figure_{i}" for i in range(1, 6)} <= paper[0].keys()


def test_the_three_estimates(paper):
    expected = [(0.95701, 0.28316), (0.96377, 0.30369), (0.975804, 0.335178)]
    expected += [(0.97689, 0.24837), (0.98293, 0.26771), (0.989888, 0.288682)]
    assert paper[0]["estimates"].frame[["q", "beta"]].to_numpy() == pytest.approx(np.array(expected), abs=6e-6)
    errors = paper[0]["table_2"].frame.query("model == 'DTPBT'")["se"].tolist()
    assert errors == pytest.approx([0.00989, 0.02204, 0.00728, 0.02421], abs=6e-6)


def test_on_equal_cells_the_dtpbt_is_fourth_and_first(paper):
    table = paper[0]["table_2_equal_cells"].frame
    aarset = [-229.8728, -219.5087, -203.7866, -240.0981, -204.4477]
    devices = [-109.6079, -108.8448, -108.0057, -110.4261, -108.6850]
    assert table["loglik_ceil"].tolist() == pytest.approx(aarset + devices, abs=1e-4)
    assert table.query("model == 'DTPBT'")[["rank_floor", "rank_ceil"]].to_numpy().tolist() == [[4, 4], [1, 1]]


def test_the_printed_intervals_are_slices_and_the_profiles_are_wider(paper):
    profiles = paper[0]["table_3_profiles"].frame.query("method == 'profile'")
    expected = np.array([(0.94865, 0.98966, 0.29049, 0.37684), (0.96310, 0.99781, 0.23793, 0.33317)])
    assert profiles[["q_lower", "q_upper", "beta_lower", "beta_upper"]].to_numpy() == pytest.approx(expected, abs=2e-5)
    assert set(paper[1].loc["table_3"].filter(regex="LI.*er$", axis=0)["verdict"]) == {"explained"}


def test_the_drmw_is_on_ceil_cells_at_a_lower_maximum():
    rows = stored_numbers("sarhan")["comparison"]["estimates"].query("model == 'DRMW'")
    assert set(rows["cells"]) == {"ceil"}
    assert (rows["bic"] + 2 * rows["shortfall"]).unique() == pytest.approx([503.488, 241.850], abs=1e-3)
    assert rows["se_at_printed"].iloc[:3].tolist() == pytest.approx([0.01995, 0.7488, 0.1769], rel=3e-4)


def test_the_forward_differences_are_those_of_nlm():
    """The expected values are R's: nlm(minus_loglik, c(0.9769, 0.2484), hessian = TRUE) on the devices."""
    loglik = as_printed.loglik_of(DTPBT, Lifetimes(times("devices"), cells="ceil"))
    stop = as_printed.forward_maximum(loglik, np.array([0.989888, 0.288682]))
    assert stop == pytest.approx([0.9898820018, 0.2886624226], abs=1e-7)
    assert as_printed.forward_standard_errors(loglik, stop) == pytest.approx([0.0066612488, 0.0223087988], rel=1e-4)


def test_the_errors_and_wald_intervals_are_explained_without_a_printed_error(paper):
    rows = paper[1].reset_index()
    rows = rows[rows["label"].str.contains("DTPBT .* se|asymptotic")]
    assert "differs" not in set(rows["verdict"])
    assert rows["reason"].str.contains("forward|repeated|Equal to").all()


def test_every_least_squares_number_differs_with_its_likely_cause(paper):
    rows = paper[1].reset_index().query("label.str.contains(' LS ')")
    assert len(rows) == 88 and set(rows["verdict"]) == {"differs"}
    assert rows["reason"].str.contains("in place of S").all()
    slipped = stored_numbers("sarhan")["estimation"]["slipped least squares"]
    found = [value for estimates in slipped.values() for value in estimates.values()]
    assert found == pytest.approx([0.9721, 0.3129, 0.9852, 0.2731], abs=5e-5)


def test_the_distances(paper):
    table = paper[0]["table_5_supremum"].frame.query("method == 'ML'")
    assert table["at_points"].tolist() == pytest.approx([0.1508, 0.0981], abs=1e-4)

    def supremum(name, q, beta):
        x = np.arange(1.0, 1000)
        return np.abs((times(name)[:, None] > x).mean(axis=0) - q ** np.expm1(x**beta)).max()

    at_maxima = [supremum("aarset", 0.975804, 0.335178), supremum("devices", 0.989888, 0.288682)]
    assert table["supremum"].tolist() == pytest.approx(at_maxima, abs=1e-5)
    at_printed = [supremum("aarset", 0.9758, 0.3352), supremum("devices", 0.9899, 0.2887)]
    assert at_printed == pytest.approx([0.1669, 0.1021], abs=1e-4)


def test_table_6_agrees_but_for_least_squares(paper):
    verdicts = paper[1].loc["table_6", "verdict"]
    assert "differs" not in set(verdicts.filter(regex="n=(40|100|145) (ML|QE)"))
    assert set(verdicts.filter(regex="n=145 LS")) == {"differs"}
    errors = paper[0]["table_6_errors_beta"].frame.query("n == 145 and method == 'LS'")
    assert errors["bias"].abs().max() < 0.01


def test_altered_data_move_the_numbers_and_the_verdicts(paper, tmp_path, monkeypatch):
    monkeypatch.setattr(estimation, "RESAMPLES", 100)
    _, audit = run(altered(tmp_path, aarset=1.5 * times("aarset")[5:]))
    assert paper[1].loc[("table_2", "Aarset DTPBT q"), "verdict"] == "reproduced"
    assert audit.loc[("table_2", "Aarset DTPBT q"), "verdict"] == "differs"
    assert audit.loc[("table_2", "devices DTPBT q"), "verdict"] == "reproduced"


def test_correction_the_daddw_has_four_parameters():
    assert len(DADDW_SARHAN.family.parameters) == 4


def test_correction_the_threshold_needs_two_logarithms():
    assert properties.threshold() == pytest.approx(np.log(np.log(2 * np.e - 1)) / np.log(2))
    shapes = [DTPBT.distribution("ceil", q=0.9, beta=beta).hazard_shape().name for beta in (0.575, 0.576)]
    assert shapes == ["bathtub", "increasing"]


@mpmath.workdps(50)
def test_correction_proposition_1():
    def k(x, beta):
        return sum(weight * mpmath.exp(mpmath.mpf(x + step) ** beta) for weight, step in ((2, 0), (-1, -1), (-1, 1)))

    turn = round(properties.first_rise(0.19))
    assert k(turn - 3, 0.19) > k(turn - 2, 0.19)
    assert k(turn + 2, 0.19) < k(turn + 3, 0.19)
    assert all(k(x + 1, 0.2) < k(x, 0.2) for x in np.geomspace(1, 1e7, 200).astype(int).tolist())
    assert all(mpmath.diff(lambda beta, x=x: k(x, beta), 0.001, 2) > 0 for x in (3, 4, 10, 100))


def test_correction_the_quantile_is_a_ceiling():
    q, beta, p, x = 0.9, 0.4, np.linspace(0.05, 0.95, 19), np.arange(1, 200)
    least = x[(1 - q ** np.expm1(x**beta)).searchsorted(p)]
    assert np.ceil(np.log(1 + np.log(1 - p) / np.log(q)) ** (1 / beta)).tolist() == least.tolist()
    assert DTPBT.distribution("ceil", q=q, beta=beta).ppf(p).tolist() == least.tolist()


@np.errstate(all="ignore")
def information(data, q, beta, corrected):
    """The observed information of section 4.2, by its formulas as printed or as corrected."""
    x = np.stack((data.lower, data.upper))
    power, log_x, log_q = x**beta, np.log(np.maximum(x, 1)), np.log(q)
    grown = np.exp(power)
    r = q**grown

    def across(term):
        return term[0] - term[1]

    w, w_q, w_b = across(r), across(r * grown) / q, across(r * grown * power * log_x) * log_q
    w_bb = across(r * grown * power * log_x**2 * (1 + power * (1 + grown * log_q))) * log_q
    if corrected:
        w_qq = across(r * grown * (grown - 1)) / q**2
        w_qb = log_q / q * (across(r * grown**2 * power * log_x) + w_b / log_q**2)
    else:
        w_qq = across(r * grown * (r * grown - 1)) / q**2
        w_qb = log_q / q * (across(r * grown**2 * log_x) + w_b / log_q)
    slopes = np.array([w_q, w_b]) / w
    hessian = (np.array([[w_qq, w_qb], [w_qb, w_bb]]) / w - slopes[:, None] * slopes) @ data.count
    hessian[0, 0] += (1 if corrected else -1) * data.n / q**2
    return -hessian


def test_correction_the_second_derivatives():
    def loglik(q, beta):
        cells = [mpmath.mpf(x) for x in np.ceil(times("aarset"))]
        return sum(mpmath.log(q ** mpmath.expm1((x - 1) ** beta) - q ** mpmath.expm1(x**beta)) for x in cells)

    point, data = (0.97, 0.33), Lifetimes(times("aarset"), cells="ceil")
    exact = np.array([-float(mpmath.diff(loglik, point, orders)) for orders in ((2, 0), (1, 1), (0, 2))])
    right, printed = (information(data, *point, fixed)[np.triu_indices(2)] for fixed in (True, False))
    assert right == pytest.approx(exact)
    assert np.isclose(printed, exact, rtol=1e-3).tolist() == [False, False, True]
