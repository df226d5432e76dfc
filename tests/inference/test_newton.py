"""The optimiser on its own."""

import numpy as np

from bathtub.optimise.newton import Sparing, maximise


def test_sparing_derivatives_leaves_the_path_as_it_is():
    calls = []

    def value(theta, sets):
        return -1e4 * (theta[:, 0] - 0.001) ** 2

    def too_flat(theta, sets):
        """The curvature is understated, as beside a ridge, so the first steps overshoot."""
        calls.append(theta)
        return value(theta, sets), -2e4 * (theta - 0.001), -np.ones((1, 1, 1))

    problem = (np.zeros((1, 1)), np.zeros(1, dtype=int), -5.0, 5.0, 12)
    plain, every_step = maximise(too_flat, *problem), len(calls)
    calls.clear()
    spared = maximise(Sparing(too_flat, value), *problem)
    assert spared.theta == plain.theta
    assert spared.value == plain.value > value(*problem[:2])
    assert len(calls) < every_step
