import numpy as np
import pytest

import bathtub
from bathtub.arrays import quietly
from bathtub.data.sample import Sample
from bathtub.models.population.likelihood import PopulationLikelihood


@pytest.mark.parametrize("name", ["weibull", "generalised_lomax", "additive_weibull"])
@quietly
def test_intervals_that_share_their_ends_have_the_likelihood_of_their_parts(name):
    lower, upper = np.triu_indices(25, 1) * np.array(0.4)
    data = bathtub.Lifetimes.between(lower, upper)
    parts = [bathtub.Lifetimes.between(lower[start::5], upper[start::5]) for start in range(5)]
    assert len(Sample.of(data).interval.shared_ends) == 25
    assert all(Sample.of(part).interval.shared_ends is None for part in parts)

    family = bathtub.family(name)
    theta = np.random.default_rng(1).normal(0, 0.3, (3, len(family.parameters)))
    whole, *pieces = (
        PopulationLikelihood(family, Sample.of(each), 10.0)(theta, np.zeros(3, int)) for each in (data, *parts)
    )
    for found, *terms in zip(whole, *pieces, strict=True):
        assert np.isfinite(found).all()
        assert found == pytest.approx(sum(terms), rel=1e-9)
