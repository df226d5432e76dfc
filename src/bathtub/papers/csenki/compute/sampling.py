"""Table 1 beside the estimator's sampling distribution, and the properties that the paper leaves open."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.families.discrete.polynomial_rate import is_hazard, polynomial_family, polynomial_law
from bathtub.inference.estimators import fit_by
from bathtub.inference.estimators.polynomial_moments import (
    MomentEstimates,
    likelihood_estimates,
    limiting_covariances,
    moment_estimates,
    top_p_value,
)
from bathtub.models.population.model import Population
from bathtub.papers import Numbers
from bathtub.papers.csenki.compute.example import COEFFICIENTS, LAST, SIZES
from bathtub.randomness import stream

REPLICATES, LIKELIHOOD_REPLICATES = 10_000, 2000
TRUTH = np.array(COEFFICIENTS, dtype=float)
NAMES = ["a0", "a1", "a2"]
# The share of the example's a₂ in each law that the test is tried on.
BENDS = (0.0, 0.1, 0.25, 1.0)


@dataclass(frozen=True)
class Draws:
    """`counts`: (replicates, ages), for samples of one size."""

    size: int
    counts: Array
    estimates: MomentEstimates

    def range(self, level: float) -> Array:
        return np.nanquantile(self.estimates.coefficients, [0.5 - level / 2, 0.5 + level / 2], axis=0).T

    @property
    def rmse(self) -> Array:
        return np.sqrt(np.nanmean((self.estimates.coefficients - TRUTH) ** 2, axis=0))


def study(seed: int) -> Numbers:
    """An array has a row for each sample size, or a column for each coefficient, or both."""
    samples = _samples(TRUTH, seed, "example")
    draws = [Draws(size, counts, moment_estimates(counts, 2)) for size, counts in zip(SIZES, samples, strict=True)]
    bounds = np.array([draw.estimates.intervals() for draw in draws])
    return {
        "sizes": SIZES,
        "replicates": REPLICATES,
        "truth": TRUTH,
        "one sample": np.array([_fitted(draw.counts[0]) for draw in draws]),
        "exact": moment_estimates(polynomial_law(TRUTH, LAST).pmf(np.arange(LAST + 1)), 2).coefficients,
        "spread": pd.concat(map(_spread, draws)),
        "convergence": _convergence(draws),
        "coverage": ((bounds[..., 0] <= TRUTH) & (bounds[..., 1] >= TRUTH)).mean(axis=1),
        "rejections": _rejections(seed),
        "efficiency": _efficiency(draws),
    }


def _samples(coefficients: Array, seed: int, purpose: object) -> list[Array]:
    masses = polynomial_law(coefficients, LAST).pmf(np.arange(LAST + 1))
    return [stream(seed, "csenki", purpose, size).multinomial(size, masses, REPLICATES) for size in SIZES]


def _fitted(counts: Array) -> list[float]:
    """The coefficients from one sample, as a user would get them."""
    data = Lifetimes(np.arange(LAST + 1), count=counts, cells="floor")
    found = fit_by(Population(polynomial_family(2, LAST), data), "moments")
    return list(found.paper_params.values()) if found.params else [np.nan] * len(NAMES)


def _spread(draw: Draws) -> pd.DataFrame:
    means = [np.nanmean(column) for column in draw.estimates.coefficients.T]
    quantiles = dict(
        zip(("2.5%", "97.5%", "0.05%", "99.95%"), (*draw.range(0.95).T, *draw.range(0.999).T), strict=True)
    )
    return pd.DataFrame({"size": draw.size, "coefficient": NAMES, "mean": means, **quantiles})


def _convergence(draws: list[Draws]) -> Numbers:
    """`limit` is the limit of the error times √size, and `exponents` are the slopes of log error on log size."""
    errors = np.array([draw.rmse for draw in draws])
    return {
        "errors": errors,
        "limit": np.sqrt(limiting_covariances(TRUTH, LAST)[0].diagonal()),
        "exponents": np.polyfit(np.log(SIZES[1:]), np.log(errors[1:]), 1)[0],
        "not a hazard": [1 - is_hazard(draw.estimates.coefficients, LAST).mean() for draw in draws],
    }


def _rejections(seed: int) -> pd.DataFrame:
    """How often the 5% test of a₂ = 0 rejects, for laws that bend from a straight line to the example."""
    straight = np.array([TRUTH[0], (1 - TRUTH[0]) / LAST, 0.0])
    columns = {}
    for bend in BENDS:
        samples = _samples(straight + bend * (TRUTH - straight), seed, bend)
        columns[f"a2 = {bend * TRUTH[2]:.3g}"] = [(top_p_value(counts, 2) < 0.05).mean() for counts in samples]
    return pd.DataFrame({"size": SIZES, **columns})


def _efficiency(draws: list[Draws]) -> Numbers:
    """The mean squared error of maximum likelihood over that of the moments, where both have an estimate."""
    ratios, missing = [], []
    for draw in draws:
        best = likelihood_estimates(draw.counts[:LIKELIHOOD_REPLICATES], 2)
        found = ~np.isnan(best).any(axis=1)
        pair = np.array([best, draw.estimates.coefficients[:LIKELIHOOD_REPLICATES]])[:, found]
        errors = ((pair - TRUTH) ** 2).mean(axis=1)
        ratios.append(errors[0] / errors[1])
        missing.append(int((~found).sum()))
    moments, likelihood = limiting_covariances(TRUTH, LAST)
    return {
        "replicates": LIKELIHOOD_REPLICATES,
        "ratios": np.array(ratios),
        "no interior maximum": missing,
        "limit": likelihood.diagonal() / moments.diagonal(),
    }
