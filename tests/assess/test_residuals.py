import numpy as np
import pytest

import bathtub
from bathtub import Lifetimes
from bathtub.assess.distances import ks_distance
from bathtub.assess.expected_shares import ExpectedShareGaps
from bathtub.data.sample import Sample
from bathtub.models.scheme import Scheme

LAW = bathtub.family("weibull")(shape=1.6, scale=10.0)


@pytest.mark.parametrize("entry", [[0, 0, 0, 0, 0], [0, 2, 1, 0, 3], [1, 2, 1, 1, 3]])
def test_the_gap_is_the_mean_of_what_each_unit_adds_to_the_laws_expectation(entry):
    data = Lifetimes.between([1, 2, 4, 6, 5], [5, 9, 7, np.inf, np.inf], count=[1, 2, 1, 3, 1], entry=entry)
    scheme = Scheme.of(data)

    def failed_by_each_edge(lower, upper):
        return ((LAW.cdf(scheme.edges[:, None]) - LAW.cdf(lower)) / (LAW.cdf(upper) - LAW.cdf(lower))).clip(0, 1)

    each = failed_by_each_edge(data.lower, data.upper) - failed_by_each_edge(data.entry, np.inf)
    gaps = np.average(each, axis=1, weights=data.count)
    assert ExpectedShareGaps(Sample.of(data), LAW, scheme).gaps[0] == pytest.approx(gaps)
    assert ks_distance(data, LAW) == pytest.approx(np.abs(gaps).max())


def test_the_last_unit_at_risk_does_not_decide_the_distance():
    random = np.random.default_rng(1)
    lives, start = LAW.age_at(random.exponential(size=20_000)), random.uniform(0, 3, 20_000)
    lower = np.minimum(start + 3 * np.floor((lives - start) / 3), start + 3)
    upper = np.where(lives > start + 3, np.inf, lower + 3)
    data = Lifetimes.between(np.append(lower.clip(0), 5), np.append(upper, 8))
    assert ks_distance(data, LAW) < 0.01
