"""Cox and Snell's residuals: each unit's cumulative hazard at its own age. Under the right model they are
exponential."""

from __future__ import annotations

from typing import cast

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.assess.distances import ProductLimitGaps, ks_distance
from bathtub.data import Lifetimes
from bathtub.data.coarsening import POLISH_BINS, coarsen
from bathtub.data.sample import Sample, Term
from bathtub.families.continuous.exponential import exponential
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.fit import Estimate
from bathtub.models.covariates.design import Design, as_columns
from bathtub.models.covariates.likelihood import RegressionLikelihood
from bathtub.models.covariates.model import Regression
from bathtub.models.covariates.samples import TermOfRows
from bathtub.models.interface import Likelihood

_STANDARD = exponential.at(np.ones(1))
# A cumulative hazard is kept within these, so that its logarithm and its survival are floats.
_LEAST, _MOST = 1e-300, 700.0


@quietly
def residuals(fit: Estimate) -> tuple[Array, Array, Array]:
    """The cumulative hazard at the `lower`, `upper` and `entry` age of each row of the data."""
    data = fit.data
    laws = fit.model.laws(fit.values, data.columns)
    lower, upper, entry = (
        np.where(ages > 0, np.nan_to_num(laws.cumulative_hazard(ages), nan=_MOST).clip(_LEAST, _MOST), 0.0)
        for ages in (data.lower, np.where(data.running, data.lower, data.upper), data.entry)
    )
    return lower, np.where(data.running, np.inf, np.maximum(upper, lower)), np.minimum(entry, lower)


@quietly
def carried(fit: Estimate) -> Lifetimes:
    """The data as one population at the fit's conditions: each age becomes the one at which such a unit would have had
    the same cumulative hazard. Where covariates act on time, that is the age times the acceleration factor."""
    design = Design.of(fit.data)
    # A level with no failure has no finite acceleration factor, so the baseline stands in for it.
    unfailed = {
        name: design.reference[name]
        for name, level in design.levels_without_failure
        if fit.model.conditions[name] == level
    }
    return carried_to(fit, fit.model.laws(fit.values, as_columns({**fit.model.conditions, **unfailed})))


@quietly
def carried_to(fit: Estimate, law: Distribution) -> Lifetimes:
    data, own = fit.data, []
    for levels, ages in zip(residuals(fit), (data.lower, data.upper, data.entry), strict=True):
        moved, real = ages.copy(), (ages > 0) & (ages < np.inf)
        if real.any():
            # Rounding keeps ages that were tied, and were moved alike, tied.
            found = np.exp(np.log(law.age_at(levels[real])).round(10))
            moved[real] = np.where((found > 0) & (found < np.inf), found, ages[real])
        own.append(moved)
    lower, upper, entry = own
    return Lifetimes.from_rows(lower, np.maximum(upper, lower), np.minimum(entry, lower), data.count)


def residual_distance(fit: Estimate) -> float:
    """Kolmogorov and Smirnov's, between the residuals and their exponential."""
    lower, upper, entry = residuals(fit)
    failed = upper < np.inf
    ages = np.where(failed, np.maximum(_median_within(lower, upper), _LEAST), lower)
    return ks_distance(coarsen(Lifetimes(ages, failed, fit.data.count, entry), POLISH_BINS), _STANDARD)


@quietly
def _median_within(lower: Array, upper: Array) -> Array:
    return lower - np.log1p(np.expm1(lower - upper) / 2)


class ResidualTests:
    """The three statistics of fit between the residuals and their exponential, for a regression's data and for data
    simulated like them. A failure in an interval stands at its median there."""

    @quietly
    def __init__(self, fit: Estimate) -> None:
        self.values, likelihood = fit.values[None], cast(Regression, fit.model).likelihood()
        own = self._residuals(likelihood, self.values)
        classes = int(np.clip(fit.data.failures // 5, 2, 10))
        self.cuts = _STANDARD.ppf(np.arange(1, classes) / classes * _STANDARD.cdf(own.exact.age.max()))
        self.observed = self.of_refits(likelihood, self.values)

    @quietly
    def of_refits(self, likelihood: Likelihood, estimates: Array) -> Array:
        """Of shape (sets, tests); NaN where a data set has no estimate."""
        missing = np.isnan(estimates).any(axis=1, keepdims=True)
        gaps = ProductLimitGaps(
            self._residuals(cast(RegressionLikelihood, likelihood), np.where(missing, self.values, estimates)),
            _STANDARD,
        )
        found = np.column_stack((gaps.kolmogorov_smirnov(), gaps.anderson_darling(), gaps.chi_square(self.cuts)))
        return np.where(missing, np.nan, found)

    @staticmethod
    def _residuals(likelihood: RegressionLikelihood, estimates: Array) -> Sample:
        sample, theta, sets = likelihood.sample, likelihood.coordinates.of(estimates), np.arange(len(estimates))

        def moved(term: Term, ages: Array | None = None) -> Term:
            laws = likelihood.laws(theta, cast(TermOfRows, term).design(sets, slice(None)))
            levels = (
                laws.cumulative_hazard(term.age if ages is None else ages) if len(term) else np.empty((len(sets), 0))
            )
            return Term(
                np.nan_to_num(levels, nan=_MOST).clip(_LEAST, _MOST), np.broadcast_to(term.weight, levels.shape)
            )

        exact, start, end = moved(sample.exact), moved(sample.interval), moved(sample.interval, sample.interval.upper)
        middle = _median_within(start.age, end.age)
        failed = Term(np.hstack((exact.age, middle)), np.hstack((exact.weight, start.weight)))
        nothing = np.empty((1, 0))
        return Sample(
            sample.size, failed, moved(sample.survived), moved(sample.entered), Term(nothing, nothing, nothing)
        )
