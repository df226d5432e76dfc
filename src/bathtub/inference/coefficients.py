"""What a fit says of its covariates: coefficients, intercepts, and likelihood-ratio tests."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from bathtub.arrays import Array, quietly
from bathtub.inference import intervals
from bathtub.inference.fit import Estimate
from bathtub.inference.maximum import find_maximum, polish
from bathtub.models.covariates.model import Regression
from bathtub.models.modes.series import qualified
from bathtub.models.of_lifetimes import require_covariates

COLUMNS = ["estimate", "standard_error", "lower", "upper"]


def by_mode(fit: Estimate, table_of: Callable[[Estimate, Regression], pd.DataFrame]) -> pd.DataFrame:
    """A regression's table; or those of all the modes, with each row named as in "wear:volts"."""
    require_covariates(fit.data, "This")
    fit.require_estimate()
    if isinstance(fit.model, Regression):
        return table_of(fit, fit.model)
    tables = [
        table_of(part, part.model).rename(index=lambda name, mode=mode: qualified(mode, name))
        for mode, part in fit.modes.items()
        if isinstance(part.model, Regression)
    ]
    return pd.concat(tables) if tables else pd.DataFrame(columns=COLUMNS, dtype=float)


def coefficients(fit: Estimate, model: Regression, method: str = "wald") -> pd.DataFrame:
    k = len(model.family.names)
    table = np.column_stack((fit.values, list(fit.standard_errors.values()), fit.intervals(method).to_numpy()))
    return pd.DataFrame(table[k:], pd.Index([name for name, _, _ in model.actions.coefficients], name="term"), COLUMNS)


@quietly
def combination(fit: Estimate, weights: Array) -> tuple[float, float]:
    """A weighted sum of the coordinates, and its standard error."""
    used = weights != 0
    covariance = intervals.covariance(fit.maximum)[0][np.ix_(used, used)]
    return float(weights @ fit.maximum.optima.theta[0]), float(np.sqrt(weights[used] @ covariance @ weights[used]))


@quietly
def intercepts(fit: Estimate, model: Regression) -> pd.DataFrame:
    """The coordinates of a unit's law where every term is zero, in the data's unit, as other programs report them."""
    actions, design, coordinates = model.actions, model.design, model.coordinates
    size, k = len(model.names), len(model.family.names)
    # The law's coordinates are linear in the model's, so their values at zero and at each unit vector give that map.
    mapped = np.hstack(actions.columns(np.eye(size + 1, size, -1), -design.centres[None, :, None]))
    rows = {}
    for i, parameter in enumerate(actions.law.parameters):
        value, error = combination(fit, mapped[1:, i] - mapped[0, i])
        value, factor = value + mapped[0, i], coordinates.factors[i] if i < k else 1.0
        if parameter.lower == -np.inf:
            rows[parameter.name] = value * factor, error * factor
        elif error != 0 or i < k:
            rows[f"{'log' if parameter.upper == np.inf else 'logit'} {parameter.name}"] = value + np.log(factor), error
    estimate, errors = np.array(list(rows.values())).T
    reach = ndtri(0.975) * errors
    table = np.column_stack((estimate, errors, estimate - reach, estimate + reach))
    return pd.DataFrame(table, pd.Index(rows, name="parameter"), COLUMNS)


@quietly
def ratio_tests(fit: Estimate, model: Regression) -> pd.DataFrame:
    """Each covariate is left out in turn, with its square and with the products in which it takes part."""
    terms = dict(
        zip(model.names[len(model.family.names) :], (t for _, t, _ in model.actions.coefficients), strict=True)
    )
    left_out = {
        covariate: [name for name, term in terms.items() if covariate in (term.covariate.name, *term.covariate.parts)]
        for covariate in model.design.covariates
    }
    left_out |= {term.name: [name] for name, term in terms.items() if term.is_square}
    rows = {}
    for covariate, names in left_out.items():
        if names := [name for name in names if name not in model.fixed]:
            smaller = Regression(model.family, model.data, model.acts_on, model.fixed | dict.fromkeys(names, 0.0))
            best = max(find_maximum(smaller).loglik[0], polish(smaller.likelihood(), fit.maximum.optima, 20).value[0])
            statistic = max(2 * (fit.loglik - best), 0.0)
            rows[covariate] = statistic, len(names), chdtrc(len(names), statistic)
    table = pd.DataFrame(list(rows.values()), list(rows), ["statistic", "degrees", "p_value"])
    return table.rename_axis("covariate")
