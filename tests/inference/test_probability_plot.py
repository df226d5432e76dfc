import numpy as np
import pytest
from places import times

from bathtub.errors import InputError
from bathtub.inference.estimators.probability_plot import haupt_schabe_line


def test_the_papers_sample():
    found = haupt_schabe_line(times("haupt")[::-1])
    assert (found.intercept, found.slope, found.end) == pytest.approx((157.77, 289.29, 447.06), abs=0.005)
    assert found.shape == pytest.approx(0.2727, abs=5e-5)


@pytest.mark.parametrize("beta", [0.3, -1.5])
def test_large_samples_give_the_truth(beta):
    shares = np.random.default_rng(1).random((200, 2000))
    found = haupt_schabe_line(50 * (shares**2 + 2 * beta * shares) / (1 + 2 * beta))
    assert (np.median(found.shape), np.median(found.end)) == pytest.approx((beta, 50), rel=0.04)


@pytest.mark.parametrize("sample", [[3.0], [0.0, 1.0], [1.0, np.nan]])
def test_a_sample_without_a_line_is_refused(sample):
    with pytest.raises(InputError, match="at least two"):
        haupt_schabe_line(sample)
