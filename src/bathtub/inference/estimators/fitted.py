"""One data set's fit by a method other than plain maximum likelihood."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, cast

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError, checked_keywords, unknown
from bathtub.families.discrete.polynomial_rate import PolynomialRate, coefficients_of, rates
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.families.typical import is_valid
from bathtub.inference.bootstrap import KINDS, Bootstrap, run_bootstrap
from bathtub.inference.estimators.method import Estimates, Estimator, Solutions
from bathtub.inference.estimators.polynomial_moments import MOMENTS, delta_covariance
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import as_frame, normal_reach
from bathtub.inference.maximum import Maxima
from bathtub.inference.refit import Refitter
from bathtub.models.interface import Model
from bathtub.models.population.model import Population
from bathtub.models.scheme import Scheme
from bathtub.optimise.newton import maximise

if TYPE_CHECKING:
    import pandas as pd

# A criterion can have other peaks than the likelihood, so its search also starts from this many other points.
_RESTARTS = 16
_EDGE = "The best value lies on an edge of the family, where a parameter reaches its limit."
_NO_ESTIMATE = {
    "none": "The failures have too few distinct ages for {} parameters.",
    "diverged": "A parameter runs to infinity, or these data do not determine it.",
}


def objection(estimator: Estimator, model: Model) -> str:
    """Why the method does not suit the model or its data; empty if it does."""
    if not isinstance(model, Population):
        return "This method is for units that share one law. Covariates, modes and repairs need maximum likelihood."
    if model.fixed and estimator.criterion is None:
        return "This method cannot hold a parameter fixed."
    return estimator.objection_to(model.family) or estimator.scope.objection(model.data)


@dataclass(frozen=True, eq=False, repr=False)
class MethodEstimate(Estimate):
    """`loglik` is the log-likelihood at the estimate. `bathtub.MethodFit` describes the statuses."""

    estimator: Estimator = field(kw_only=True)

    @classmethod
    @quietly
    def by(cls, estimator: Estimator, model: Model) -> Self:
        def result(status: str, reason: str, values: Any = (), loglik: float = np.nan) -> Any:
            params = dict(zip(model.names, map(float, values), strict=False))
            interior = status == "ok"
            return cls(model.family, model.data, params, loglik, status, reason, interior, model, estimator=estimator)

        if reason := objection(estimator, model) or model.obstacle() or _beyond_the_lattice(model):
            return result("none", reason)
        found = _search(estimator, model)
        if found.status[0] in _NO_ESTIMATE:
            return result("none", _NO_ESTIMATE[found.status[0]].format(len(model.names) - len(model.fixed)))
        values = found.values[0]
        if reason := _why_no_law(model, values):
            return result("impossible", reason, values)
        likelihood = model.likelihood()
        loglik = float(likelihood.value(likelihood.coordinates.of(values[None]), np.zeros(1, dtype=int))[0])
        if reason := _why_impossible(model, values, loglik):
            return result("impossible", reason, values, -np.inf)
        caution = estimator.on_cells if model.data.cells != "exact" else ""
        if found.status[0] == "edge":
            return result("boundary", f"{_EDGE} {caution}".strip(), values, loglik)
        return result("ok", caution, values, loglik)

    @property
    def method(self) -> str:
        return self.estimator.name

    @cached_property
    def maximum(self) -> Maxima:
        raise InputError(f"That needs the maximum of the likelihood, and this fit is by {self.estimator.label}.")

    @cached_property
    def distribution(self) -> Distribution | Discretised[Distribution]:
        """The fitted law: continuous, or of whole numbers if the data are on cells."""
        if reason := _why_no_law(self.model, self.values):
            raise InputError(f"This estimate is not a distribution. {reason}")
        return self.model.distribution(self.values).on_cells(self.data.cells)

    @property
    def usual_intervals(self) -> str:
        return "delta" if self.estimator == MOMENTS else "percentile"

    @cached_property
    @quietly
    def covariance(self) -> pd.DataFrame:
        """By the delta method for `moments`, and otherwise from 1,000 resamples."""
        import pandas as pd

        self.require_estimate()
        if self.estimator != MOMENTS:
            return self.bootstrap().estimates.dropna().cov()
        matrix = delta_covariance(cast(Population, self.model).likelihood())[0]
        return pd.DataFrame(matrix, index=self.model.names, columns=self.model.names)

    @property
    def standard_errors(self) -> dict[str, float]:
        """By parameter, from the `covariance`."""
        return dict(zip(self.model.names, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    @checked_keywords
    def intervals(
        self, method: str | None = None, level: float = 0.95, *, resamples: int = 1000, seed: int = 1
    ) -> pd.DataFrame:
        """Confidence intervals for the parameters.

        Parameters
        ----------
        method : {"percentile", "pivotal", "normal", "delta"}, optional
            The first three are from the bootstrap. "delta" belongs to `moments`, and is its default; that of every
            other estimator is "percentile".
        level : float
            The confidence level.
        resamples, seed : int
            The size and seed of the bootstrap.

        Returns
        -------
        DataFrame
            `lower` and `upper`, by parameter.

        Examples
        --------
        >>> import bathtub
        >>> bounds = bathtub.fit(range(1, 100), "exponential", method="quantiles").intervals()
        >>> bool(bounds["lower"].item() < 72 < bounds["upper"].item())
        True
        """
        method, kinds = method or self.usual_intervals, dict.fromkeys((*KINDS, self.usual_intervals))
        if method not in kinds:
            raise InputError(unknown(f"kind of interval for {self.estimator.label}", method, kinds))
        if method != "delta":
            return self.bootstrap(resamples, seed).intervals(method, level)
        errors = np.array(list(self.standard_errors.values()))
        return as_frame(self.model.names, self.values[:, None] + errors[:, None] * normal_reach(level))

    @checked_keywords
    def bootstrap(self, resamples: int = 1000, seed: int = 1, method: str | None = None) -> Bootstrap:
        """Applies the same estimator to many data sets like this one. The parameters are those of `Fit.bootstrap`."""
        if self.estimator.scope.failures != "ranked":
            method = method or "resampling"
        if method == "parametric":
            self._check_simulation()
        found = run_bootstrap(self.model, self.values, resamples, seed, method, self.estimator)
        # An end point in closed form is not tied to the largest failure.
        return replace(found, end_on_data=self.estimator.formula is None)

    def _check_simulation(self) -> None:
        if reason := _why_no_law(self.model, self.values):
            raise InputError(f"Nothing can be simulated from this estimate. {reason} Resample the units instead.")
        if self.estimator.scope.failures != "ranked" and not Scheme.of(self.data).singly:
            raise InputError(
                "So many failures are simulated as counts in intervals, which this method cannot use. Resample the "
                "units instead."
            )

    def refits(self, resamples: int, seed: int) -> Array:
        values = self.bootstrap(resamples, seed).values
        return np.where(is_valid(self.family, values)[:, None], values, np.nan)


def _search(estimator: Estimator, model: Model) -> Estimates | Solutions:
    likelihood = model.likelihood()
    likeliest = Estimate.of(model) if estimator.criterion else None
    start = likeliest.values if likeliest and likeliest.params else _any_start(model)
    found = estimator(Refitter(model, start, restarts=_RESTARTS if likeliest else 0), likelihood)
    if isinstance(found, Solutions) or not found.interior[0] or found.status[0] != "ok":
        return found
    # Newton's method doubles the digits at each step, so three more reach the precision of a float.
    top = found.optima
    polished = maximise(found.likelihood, top.theta, np.zeros(1, dtype=int), top.lower, top.upper, 3, tolerance=1e-15)
    return replace(found, optima=polished)


def _any_start(model: Model) -> Array:
    return np.vstack((model.starts(), model.scattered_starts(1)))[0]


def _beyond_the_lattice(model: Model) -> str:
    family, data = model.family, model.data
    if isinstance(family, PolynomialRate) and data.lower.max() > family.last:
        first = 1 if data.cells == "ceil" else 0
        return f"A lifetime of {data.lower.max() + first:g} lies beyond this family's end. Give it a larger `end`."
    return ""


def _why_no_law(model: Model, values: Array) -> str:
    if isinstance(model.family, PolynomialRate):
        hazard = rates(coefficients_of(values, model.family.last), model.family.last)[:-1]
        for age in np.flatnonzero((hazard <= 0) | (hazard >= 1))[:1]:
            return f"Its failure rate at age {age} is {hazard[age]:.3g}, where a probability is needed."
        return ""
    for parameter, value in zip(model.parameters, values, strict=True):
        if not parameter.lower <= value <= parameter.upper:
            domain = f"{parameter.lower:g} to {parameter.upper:g}".replace("inf", "∞")
            return f"Its {parameter.name} is {value:.4g}, outside the range from {domain} that gives a distribution."
    return ""


def _why_impossible(model: Model, values: Array, loglik: float) -> str:
    end, oldest = model.family.support.last_age(dict(zip(model.names, values, strict=True))), model.data.lower.max()
    if end < oldest:
        return f"Its end point, {end:.6g}, lies below an age that a unit reached, {oldest:.6g}."
    return "" if np.isfinite(loglik) else "Under this estimate, some of the observed lifetimes could not occur."
