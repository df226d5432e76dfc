import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

import pytest  # noqa: E402
from hypothesis import HealthCheck, settings  # noqa: E402

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def observed():
    """Makes a sample of a law, by default a Weibull, as it would be seen under one way of observing."""
    import numpy as np

    import bathtub

    def observe(kind, random, size, law=None):
        law = law or bathtub.family("weibull")(shape=1.6, scale=10.0)
        entry = random.uniform(0, 6, size) * (kind == "late")
        lives = law.age_at(law.cumulative_hazard(entry) + random.exponential(size=size))
        if kind in ("inspected", "overlapping"):
            start = random.uniform(0, 3, size) * (kind == "overlapping")
            lower = np.clip(start + 3 * np.floor((lives - start) / 3), None, start + 15)
            return bathtub.Lifetimes.between(np.maximum(lower, 0), np.where(lives > start + 15, np.inf, lower + 3)), law
        limits = np.full(size, np.inf) if kind == "complete" else entry + random.integers(1, 25, size)
        cells = "ceil" if kind == "cells" else "exact"
        return bathtub.Lifetimes(np.minimum(lives, limits), lives <= limits, entry=entry, cells=cells), law

    return observe
