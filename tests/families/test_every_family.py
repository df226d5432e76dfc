"""One suite for all the built-in continuous families."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from places import times
from scipy import integrate, stats

import bathtub
from bathtub.data.sample import Sample
from bathtub.families.continuous import CONTINUOUS
from bathtub.models.population.likelihood import PopulationLikelihood

pytestmark = pytest.mark.parametrize("family", CONTINUOUS, ids=lambda family: family.name)
places_in_range = st.lists(st.floats(0, 1), min_size=5, max_size=5)
SHARES = np.array([0.01, 0.2, 0.5, 0.8, 0.99])


def law_at(family, places):
    values = [
        low * (high / low) ** place
        for (low, high), place in zip((p.typical for p in family.parameters), places, strict=False)
    ]
    return family.at(np.array(values))


@given(places=places_in_range)
def test_the_pieces_agree(family, places):
    law = law_at(family, places)
    ages = law.ppf(SHARES)
    assert law.sf(ages) + law.cdf(ages) == pytest.approx(1)
    assert law.pdf(ages) == pytest.approx(law.hazard(ages) * law.sf(ages), rel=1e-9)
    step = 1e-6 * ages
    slope = (law.cumulative_hazard(ages + step) - law.cumulative_hazard(ages - step)) / (2 * step)
    assert law.hazard(ages) == pytest.approx(slope, rel=1e-5)
    assert (law.sf(0), law.sf(-1), law.sf(np.inf), law.pdf(-1), law.ppf(0)) == (1, 1, 0, 0, 0)


@given(places=places_in_range)
def test_quantiles_invert_far_into_both_tails(family, places):
    law = law_at(family, places)
    small = np.array([1e-25, 1e-12, 1e-3, 0.5])
    assert law.cdf(law.ppf(small)) == pytest.approx(small, rel=1e-8, abs=0)
    # Near an end point, neighbouring floats differ too much in survival for a far tail to invert.
    small = small[2:] if family.support.end else small
    assert law.sf(law.isf(small)) == pytest.approx(small, rel=1e-8, abs=0)


@settings(max_examples=4)
@given(places=places_in_range)
def test_moments_match_adaptive_quadrature(family, places):
    law = law_at(family, places)
    edges = np.log(law.age_at(np.array([1e-13, 1e-3, 0.5, 2, 10, 25 if family.support.end else 200])))

    def integral(order, start=-np.inf):
        def integrand(x):
            return order * np.exp(order * x - law.cumulative_hazard(np.exp(x)))

        cuts = np.maximum(edges, start)
        return sum(integrate.quad(integrand, a, b)[0] for a, b in pairwise(cuts))

    tail_index = law.params["shape"] if family.name in ("loglogistic", "inverse_weibull") else np.inf
    for order in (1, 2):
        if tail_index <= order:
            assert law.moment(order) == np.inf
        elif tail_index > order + 0.3:
            assert law.moment(order) == pytest.approx(np.exp(order * edges[0]) + integral(order), rel=1e-5)
    if tail_index > 1.3:
        median = law.median()
        assert law.mean_residual_life(median) == pytest.approx(2 * integral(1, np.log(median)), rel=1e-5)


@settings(max_examples=10)
@given(places=places_in_range)
def test_derivatives_match_finite_differences_on_every_kind_of_row(family, places):
    law = law_at(family, places)
    a, b, c, d = law.ppf([0.1, 0.3, 0.6, 0.9])
    data = bathtub.Lifetimes.between(
        [a, c, b, 0, b, d], [a, c, np.inf, b, d, np.inf], [2, 1, 3, 1, 2, 1], [0, a, 0, 0, a, b]
    )
    likelihood = PopulationLikelihood(family, Sample.of(data), data.oldest)
    theta = likelihood.coordinates.of(np.array([list(law.params.values())]))
    size, step = theta.shape[1], 1e-5
    with np.errstate(all="ignore"):
        value, gradient, hessian = likelihood(theta, np.zeros(1, int))
        up, down = (likelihood(theta + sign * step * np.eye(size), np.zeros(size, int)) for sign in (1, -1))
    by_hand = 2 * law.logpdf(a) + law.logpdf(c) + 3 * law.logsf(b) + law.logsf(d) + np.log(law.cdf(b))
    by_hand += 2 * np.log(law.sf(b) - law.sf(d)) - 3 * law.logsf(a) - law.logsf(b)
    assert value[0] == pytest.approx(by_hand, rel=1e-9, abs=1e-9)
    assert gradient[0] == pytest.approx((up[0] - down[0]) / (2 * step), rel=1e-4, abs=1e-5)
    assert hessian[0] == pytest.approx((up[1] - down[1]) / (2 * step), rel=1e-3, abs=1e-3)


def test_samples_follow_the_law_and_a_fit_recovers_the_truth(family):
    law = law_at(family, [0.4, 0.6, 0.5, 0.45, 0.55])
    sample = law.rvs(4000, random_state=1)
    assert stats.kstest(sample, law.cdf).pvalue > 0.001
    fit = bathtub.fit(bathtub.Lifetimes(sample), family)
    assert 0 <= 2 * (fit.loglik - law.logpdf(sample).sum()) < stats.chi2.isf(1e-4, fit.k + 1)
    assert fit.distribution.ppf(SHARES[1:4]) == pytest.approx(law.ppf(SHARES[1:4]), rel=0.12)


@pytest.mark.parametrize("cells", ["floor", "ceil", "nearest"])
def test_on_cells_the_law_is_that_of_the_rounded_lifetime(family, cells):
    continuous = bathtub.fit(bathtub.Lifetimes(times("transceiver")), family).distribution
    law, values = continuous.on_cells(cells), np.arange(15.0)
    start = values + {"floor": 0, "ceil": -1, "nearest": -0.5}[cells]
    assert law.pmf(values) == pytest.approx(continuous.cdf(start + 1) - continuous.cdf(start), abs=1e-14)
    assert law.cdf(values) == pytest.approx(law.pmf(values).cumsum())
    assert law.hazard(values) == pytest.approx(law.pmf(values) / law.sf(values - 1))
    assert law.ppf(law.cdf(values[1:])).tolist() == values[1:].tolist()
    assert law.pmf(2.5) == 0


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_a_change_of_unit_changes_only_the_scale(family, factor):
    first, second = (bathtub.fit(bathtub.Lifetimes(times("aarset") * f), family) for f in (1, factor))
    if not family.scalable:
        assert abs(second.loglik + 50 * np.log(factor) - first.loglik) > 1
        assert "unit of time" in first.reason
        return
    assert second.status == first.status
    assert second.loglik + 50 * np.log(factor) == pytest.approx(first.loglik, abs=1e-4)
    if first.interior:
        powers = np.array([parameter.time_power for parameter in family.parameters])
        assert second.values == pytest.approx(first.values * factor**powers, rel=1e-4, abs=0)
