import numpy as np
import pytest
from scipy.optimize import minimize

from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.families.discrete.polynomial_rate import coefficients_of, polynomial_family
from bathtub.inference.estimators.polynomial_moments import (
    lattice_counts,
    likelihood_estimates,
    limiting_covariances,
    moment_estimates,
    top_p_value,
)
from bathtub.inference.fit import fit

BATHTUB = np.array([2 / 17, -1 / 34, 1 / 272])
AGES = np.arange(21)


def masses(coefficients, last=20):
    rates = np.minimum(np.polyval(coefficients[::-1], np.arange(last + 1)), 1)
    return rates * np.append(1, np.cumprod(1 - rates[:-1]))


def samples(coefficients, size, replicates=4000):
    return np.random.default_rng(size).multinomial(size, masses(coefficients), replicates)


def test_the_linear_case_is_the_papers_equation_21():
    times = np.array([0, 1, 1, 2, 4, 4, 7, 9])
    g1, g2 = times.mean(), (times * (times - 1)).mean()
    expected = np.array([g2 + 2 * g1 - 24, -2 * g1]) / (g2 + 2 * g1 - 24 * (g1 + 1))
    assert moment_estimates(lattice_counts(times, 12), 1).coefficients == pytest.approx(expected)


@pytest.mark.parametrize(("degree", "last"), [(1, 20), (3, 20), (6, 20), (8, 40), (4, 300)])
def test_exact_masses_give_the_coefficients_for_any_degree(degree, last):
    truth = np.zeros(degree + 1)
    truth[[0, -1]] = 0.01, 0.99 / last**degree
    scale = float(last) ** np.arange(degree + 1)
    found = moment_estimates(masses(truth, last), degree).coefficients
    assert found * scale == pytest.approx(truth * scale, abs=1e-6)


def test_the_covariance_is_the_delta_methods():
    def solved(p):
        sums = [p @ np.cumsum(AGES**order) for order in range(4)]
        return np.linalg.solve([sums[:3], sums[1:], [1, 20, 400]], [p.sum(), p @ AGES, 1])

    p = masses(BATHTUB)
    slopes = np.array([solved(p + 1e-20j * step).imag / 1e-20 for step in np.eye(21)])
    expected = slopes.T @ (np.diag(p) - np.outer(p, p)) @ slopes
    assert limiting_covariances(BATHTUB, 20)[0] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("size", [100, 2000])
def test_intervals_cover(size):
    lower, upper = np.moveaxis(moment_estimates(samples(BATHTUB, size), 2).intervals(0.9), -1, 0)
    assert ((lower < BATHTUB) & (upper > BATHTUB)).mean(axis=0) == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize("size", [20, 500])
@pytest.mark.parametrize("null", [[0.02, 0.049], [0.4, 0.03], BATHTUB])
def test_the_test_has_its_size(null, size):
    assert (top_p_value(samples(np.array(null), size), len(null)) < 0.05).mean() == pytest.approx(0.05, abs=0.015)


def test_the_test_has_power():
    assert (top_p_value(samples(BATHTUB, 30), 2) < 0.05).mean() > 0.99


@pytest.mark.parametrize("size", [200, 20_000])
def test_both_estimators_reach_their_limiting_variance(size):
    counts = samples(BATHTUB, size)
    estimates = moment_estimates(counts, 2).coefficients, likelihood_estimates(counts, 2)
    for found, limit in zip(estimates, limiting_covariances(BATHTUB, 20), strict=True):
        assert size * ((found - BATHTUB) ** 2).mean(axis=0) == pytest.approx(limit.diagonal(), rel=0.08)


def simplex_maximum(counts):
    def complete(free):
        return np.array([*free, (1 - free[0] - 20 * free[1]) / 400])

    def loss(free):
        p = masses(complete(free))
        return -counts @ np.log(p) if (p > 0).all() else 1e9

    options = {"xatol": 1e-10, "fatol": 1e-12}
    return complete(minimize(loss, BATHTUB[:2], method="Nelder-Mead", options=options).x)


def test_maximum_likelihood_agrees_with_a_simplex_or_lies_on_an_edge():
    counts = samples(BATHTUB, 10, 50)
    found = likelihood_estimates(counts, 2)
    expected = np.array([simplex_maximum(row) for row in counts])
    on_edge = (expected @ np.vander(AGES, 3, increasing=True).T).min(axis=1) < 1e-5
    assert 0 < on_edge.sum() < 15
    assert np.isnan(found).any(axis=1).tolist() == on_edge.tolist()
    assert found[~on_edge] == pytest.approx(expected[~on_edge], abs=1e-4)


def test_the_family_is_fitted_like_any_other():
    counts = samples(BATHTUB, 300, 1)[0]
    found = fit(Lifetimes(np.repeat(AGES, counts), cells="floor"), polynomial_family(2, 20))
    assert found.status == "ok"
    assert coefficients_of(found.values, 20) == pytest.approx(simplex_maximum(counts), abs=1e-6)


def test_a_singular_sample_is_nan_and_spoils_no_other():
    found = moment_estimates([lattice_counts([0, 0, 0], 20), 50 * masses(BATHTUB)], 2).coefficients
    assert np.isnan(found[0]).all()
    assert found[1] == pytest.approx(BATHTUB)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lattice_counts([1, 2.5], 5), "2.5"),
        (lambda: lattice_counts([6], 5), "from 0 to 5"),
        (lambda: moment_estimates([1, -1, 2], 1), "not negative"),
        (lambda: moment_estimates([1, 1, 2], 3), "degree"),
        (lambda: top_p_value([1, 1, 2], 1), "2 or more"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
