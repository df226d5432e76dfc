"""How often the likelihood-ratio tests reject a true null on a boundary: python benchmarks/ratio_test_size.py"""

import numpy as np

from bathtub.data import Lifetimes
from bathtub.families.catalogue import lookup
from bathtub.families.typed.definition import define
from bathtub.inference.fit import fit
from bathtub.inference.nesting import ratio_test

SAMPLES, UNITS, RESAMPLES = 300, 50, 59

typed = define("typed", dict.fromkeys("ask", "positive"), cumulative_hazard="a*t + (t/s)**k")
for null, larger, shape in (("exponential", lookup("gompertz"), 1), ("exponential", typed, 1), ("weibull", typed, 2)):
    random, p_values = np.random.default_rng(1), []
    for seed in range(SAMPLES):
        data = Lifetimes(random.weibull(shape, UNITS))
        fits = fit(data, lookup(null)), fit(data, larger)
        if fits[1].params:
            p_values.append((ratio_test(*fits).p_value, ratio_test(*fits, RESAMPLES, seed).p_value))
    chi_square, bootstrap = (np.array(p_values) <= 0.05).mean(axis=0)
    print(f"{null} in {larger.name}: χ² {chi_square:.1%}, bootstrap {bootstrap:.1%}, of {len(p_values)}", flush=True)
