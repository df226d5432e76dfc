import numpy as np
import pandas as pd
import pytest

import bathtub


@pytest.fixture
def saved(tmp_path):
    def save(text, name="log.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


@pytest.fixture(scope="session")
def weibull_log():
    """Makes a log of machines with a Weibull hazard of scale 1,000, under Kijima's first or second rule."""

    def make(machines, end, shape, q=1.0, whole=False, seed=1, factors=None):
        random, rows = np.random.default_rng(seed), []
        for machine in range(machines):
            age = virtual = 0.0
            while True:
                needed = random.exponential() / (1 if factors is None else factors[machine])
                life = 1000 * ((virtual / 1000) ** shape + needed) ** (1 / shape) - virtual
                if (age := age + life) > end:
                    break
                rows.append((machine, age, "failed"))
                virtual = q * (virtual + life) if whole else virtual + q * life
            rows.append((machine, end, "end"))
        return bathtub.read_repairs(pd.DataFrame(rows, columns=["machine", "hours", "status"]))

    return make
