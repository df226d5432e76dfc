"""The estimators by name: four for any family, and five from the papers."""

from __future__ import annotations

import copyreg

from bathtub.data import Lifetimes
from bathtub.errors import InputError, unknown
from bathtub.families.catalogue import lookup
from bathtub.families.family import Family
from bathtub.inference.bootstrap import Bootstrap, run_bootstrap
from bathtub.inference.estimators import criteria
from bathtub.inference.estimators.fitted import MethodEstimate
from bathtub.inference.estimators.lattice_least_squares import least_squares_on
from bathtub.inference.estimators.method import Estimator, Scope
from bathtub.inference.estimators.polynomial_moments import MOMENTS
from bathtub.inference.estimators.probability_plot import PROBABILITY_PLOT
from bathtub.inference.estimators.two_stage import TWO_STAGE
from bathtub.inference.fit import Estimate
from bathtub.models.interface import Model
from bathtub.models.population.model import Population

ML = Estimator("ml", "maximum likelihood", scope=Scope(failures="any", late=True))
# For any family.
ESTIMATORS = {
    each.name: each
    for each in (
        ML,
        Estimator("least_squares", "least squares", criteria.least_squares),
        Estimator("quantiles", "quantile matching", criteria.quantiles),
        Estimator("spacings", "product of spacings", criteria.spacings),
    )
}
_TWO_PARAMETERS = Scope(
    lambda family: len(family.parameters) == 2, "families with two parameters", failures="single", running=False
)
_ROUNDING = (
    "This method leaves out the rounding to whole numbers, so it is biased where a life spans few cells, and its "
    "intervals do not allow for that. The method quantiles does."
)
METHODS = ESTIMATORS | {
    each.name: each
    for each in (
        Estimator("quartiles", "Sarhan's quartiles", criteria.quartiles, scope=_TWO_PARAMETERS, on_cells=_ROUNDING),
        PROBABILITY_PLOT,
        MOMENTS,
        least_squares_on("summed_hazard", name="hazard_least_squares"),
        TWO_STAGE,
    )
}


def estimator(method: str | Estimator) -> Estimator:
    if isinstance(method, Estimator):
        return method
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(unknown("estimator", method, METHODS))
    return METHODS[method]


# An estimator's functions cannot be pickled, so a pickle holds its name.
copyreg.pickle(Estimator, lambda each: (estimator, (each.name,)))


def fit_by(model: Model, method: str | Estimator) -> Estimate:
    """What `bathtub.fit` computes. A method that does not suit the model gives the status `none`, with the reason."""
    chosen = estimator(method)
    return Estimate.of(model) if chosen is ML else MethodEstimate.by(chosen, model)


def estimate(data: Lifetimes, family: str | Family, method: str | Estimator = "ml") -> dict[str, float]:
    """The parameters by any of METHODS. It raises InputError if there are none."""
    return _required(data, family, method).params


def bootstrap(
    data: Lifetimes, family: str | Family, method: str | Estimator = "ml", resamples: int = 1000, seed: int = 1
) -> Bootstrap:
    """The bootstrap of any estimator. Under one seed, all estimators see the same resamples of the units."""
    found = _required(data, family, method)
    if isinstance(found, MethodEstimate):
        return found.bootstrap(resamples, seed)
    return run_bootstrap(found.model, found.values, resamples, seed, None, ML)


def _required(data: Lifetimes, family: str | Family, method: str | Estimator) -> Estimate:
    found = fit_by(Population(lookup(family), data), method)
    if found.status == "none":
        raise InputError(f"There is no estimate for {found.model.name} by {estimator(method).label}. {found.reason}")
    return found
