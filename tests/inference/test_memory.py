"""Memory follows the rows, not the number of families or of resamples."""

import tracemalloc

import numpy as np
import pytest

import bathtub


def peak(job):
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def censored(rows):
    random = np.random.default_rng(1)
    return bathtub.Lifetimes(100 * random.weibull(1.5, rows), random.random(rows) < 0.7)


@pytest.mark.slow
def test_all_families_need_under_100_bytes_a_row():
    rows = 500_000
    bathtub.compare(censored(1000))
    data = censored(rows)
    assert peak(lambda: bathtub.compare(data)) < 100 * rows


def test_ten_times_the_resamples_need_no_more_memory():
    fit = bathtub.fit(censored(1000), "weibull")
    few, many = (peak(lambda count=count: fit.bootstrap(count).estimates) for count in (1000, 10_000))
    assert many < 1.2 * few
