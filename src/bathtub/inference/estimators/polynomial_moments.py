"""Csenki's (2015) moment estimator of a polynomial failure rate, for any degree, with its delta-method errors.

His equations say that Σₖ kʲ (failures at k − rₖ × units at risk at k) = 0 for each j below the degree. They are solved
here for r = 1 − (1 − k/n) q(k), with q in Legendre polynomials, because powers of k are ill conditioned.

`counts` holds the failures at 0, 1, ..., n along its last axis; earlier axes are a batch of samples.
"""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from numpy.typing import ArrayLike
from scipy.special import ndtr

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.families.discrete.polynomial_rate import (
    PolynomialRate,
    check_degree,
    coefficients_of,
    polynomial_family,
    polynomial_law,
    rates,
    to_heights,
)
from bathtub.families.family import Family
from bathtub.inference.estimators.lattice_least_squares import tally
from bathtub.inference.estimators.method import Estimator, Scope
from bathtub.inference.intervals import normal_reach
from bathtub.inference.refit import Refitter
from bathtub.models.population.likelihood import PopulationLikelihood
from bathtub.models.population.model import Population


@dataclass(frozen=True)
class MomentEstimates:
    """The coefficients from the constant upwards. They need not give a hazard: see `polynomial_rate.is_hazard`.

    They are NaN for a sample that reaches fewer ages than the degree, which leaves the equations singular.
    """

    coefficients: Array
    covariance: Array

    @property
    def standard_errors(self) -> Array:
        return np.sqrt(np.diagonal(self.covariance, axis1=-2, axis2=-1))

    def intervals(self, level: float = 0.95) -> Array:
        """The lower and upper bound of each coefficient, along a last axis."""
        return self.coefficients[..., None] + self.standard_errors[..., None] * normal_reach(level)


def lattice_counts(times: ArrayLike, last: int, units: Array | None = None) -> Array:
    """The failures at each age of the lattice, in a complete sample. Each time may stand for several `units`."""
    times = np.ravel(np.asarray(times, dtype=float))
    if len(strays := times[~np.isin(times, np.arange(last + 1))]):
        raise InputError(f"The lifetime {strays[0]:g} is not a whole number from 0 to {last}.")
    return np.bincount(times.astype(int), units, minlength=last + 1)


def moment_estimates(counts: ArrayLike, degree: int, errors_at: Array | None = None) -> MomentEstimates:
    """The estimates, and their covariance by the delta method.

    Given the units at risk, the failures at each age are binomial, here with the fitted hazard, or with that of the
    coefficients `errors_at`. The sample covariance of the moments has the same limit, but its intervals are too short.
    """
    counts = np.asarray(counts, dtype=float)
    if not (np.isfinite(counts) & (counts >= 0)).all():
        raise InputError("The counts of failures must be finite and not negative.")
    last = counts.shape[-1] - 1
    basis, taper, to_powers = _design(degree, last)
    at_risk = _at_risk(counts)
    singular = (at_risk[..., degree - 1] == 0)[..., None, None]
    gram = (basis.T * (at_risk * taper)[..., None, :]) @ basis
    inverse = np.where(singular, np.nan, np.linalg.inv(np.where(singular, np.eye(degree), gram)))
    # How far each coefficient moves for one more failure at each age.
    influence = basis @ inverse @ to_powers
    coefficients = np.eye(degree + 1)[0] - ((at_risk - counts)[..., None] * influence).sum(axis=-2)
    hazard = rates(coefficients if errors_at is None else errors_at, last).clip(0, 1)
    variances = at_risk * hazard * (1 - hazard)
    return MomentEstimates(coefficients, (influence * variances[..., None]).swapaxes(-1, -2) @ influence)


@quietly
def top_p_value(counts: ArrayLike, degree: int) -> Any:
    """The two-sided test that the top coefficient is zero. Its standard error is taken under that hypothesis."""
    if degree < 2:
        raise InputError("The test needs a degree of 2 or more: a constant hazard that ends on 1 is 1 throughout.")
    estimates = moment_estimates(counts, degree, errors_at=moment_estimates(counts, degree - 1).coefficients)
    return 2 * ndtr(-np.abs(estimates.coefficients[..., -1] / estimates.standard_errors[..., -1]))


def _counts(likelihood: PopulationLikelihood) -> Array:
    return tally(likelihood.sample.interval, likelihood.sets, cast(PolynomialRate, likelihood.family).last + 1)


def _estimates(likelihood: PopulationLikelihood) -> Array:
    family = cast(PolynomialRate, likelihood.family)
    return moment_estimates(_counts(likelihood), family.degree).coefficients @ to_heights(family.degree, family.last).T


def delta_covariance(likelihood: PopulationLikelihood) -> Array:
    """Of the moment estimates of the family's own parameters: (sets, degree, degree)."""
    family = cast(PolynomialRate, likelihood.family)
    change = to_heights(family.degree, family.last)
    return change @ moment_estimates(_counts(likelihood), family.degree).covariance @ change.T


MOMENTS = Estimator(
    "moments",
    "Csenki's moments",
    formula=_estimates,
    scope=Scope(
        lambda family: isinstance(family, PolynomialRate),
        "Csenki's family, which is defined by polynomial_hazard and end",
        failures="cells",
        running=False,
    ),
)


@dataclass(frozen=True)
class TopCoefficientTest:
    """The moment `estimate` of the coefficient of the highest power, and the two-sided `p_value` of its being 0."""

    degree: int
    estimate: float
    p_value: float


def top_coefficient(data: Lifetimes, family: Family) -> TopCoefficientTest:
    if reason := MOMENTS.objection_to(family) or MOMENTS.scope.objection(data):
        raise InputError(f"There is no test of the top coefficient. {reason}")
    degree, last = cast(PolynomialRate, family).degree, cast(PolynomialRate, family).last
    counts = lattice_counts(data.lower, last, data.count)
    estimate = moment_estimates(counts, degree).coefficients[-1]
    return TopCoefficientTest(degree, float(estimate), float(top_p_value(counts, degree)))


def limiting_covariances(coefficients: ArrayLike, last: int) -> tuple[Array, Array]:
    """The limit of sample size × covariance: for the moment estimates, and for maximum likelihood."""
    degree = np.size(coefficients) - 1
    masses = polynomial_law(coefficients, last).pmf(np.arange(last + 1))
    basis, taper, to_powers = _design(degree, last)
    hazard, slopes = rates(coefficients, last)[:-1], (basis * taper[:, None])[:-1]
    information = (slopes.T * _at_risk(masses)[:-1] / (hazard * (1 - hazard))) @ slopes
    return moment_estimates(masses, degree).covariance, to_powers.T @ np.linalg.solve(information, to_powers)


def likelihood_estimates(counts: ArrayLike, degree: int) -> Array:
    """The maximum likelihood coefficients for each row of `counts`. The log-likelihood is concave in them.

    They are NaN where it has no interior maximum, because the best hazard touches 0 or 1.
    """
    counts = np.atleast_2d(counts)
    last = counts.shape[1] - 1
    family, lattice = polynomial_family(degree, last), Lifetimes(np.arange(last + 1), cells="floor")
    start = np.linspace(0.1, 1, degree + 1)[:-1]
    model = Population(family, lattice)
    refits = Refitter(model, start, restarts=0)(model.resampled(counts), patience=0)
    return np.where(refits.interior[:, None], coefficients_of(refits.values, last), np.nan)


def _at_risk(counts: Array) -> Array:
    return np.cumsum(counts[..., ::-1], axis=-1)[..., ::-1]


def _design(degree: int, last: int) -> tuple[Array, Array, Array]:
    """Legendre polynomials at each age, the taper 1 − k/n, and the coefficients of each one times the taper."""
    check_degree(degree, last)
    ages = np.arange(last + 1.0)
    members = [Legendre.basis(j, domain=[0, last]) for j in range(degree)]
    to_powers = np.zeros((degree, degree + 1))
    for j, member in enumerate(members):
        to_powers[j, : j + 2] = (member.convert(kind=Polynomial) * Polynomial([1, -1 / last])).coef
    return np.column_stack([member(ages) for member in members]), 1 - ages / last, to_powers
