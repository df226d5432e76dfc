"""The likelihood in the paper's own parameters: at its printed estimates, and as its software would treat it."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize, root

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.papers.views import View

Loglik = Callable[[Array], float]

# R's nlm takes its gradient and its Hessian by forward differences, with these steps for a parameter below 1.
_NLM_GRADIENT_STEP, _NLM_STEP = 1e-6, 1e-4
# Of a parameter's distance from 0 or 1. Central differences then hold about six digits.
_CENTRAL_STEP = 1e-3


def loglik_of(view: View, data: Lifetimes) -> Loglik:
    """NaN where the values give no law, or make an observation impossible."""
    records = data.upper if data.cells == "ceil" else data.lower

    @quietly
    def loglik(values: Array) -> float:
        law = view.distribution(data.cells, **dict(zip(view.names, values, strict=True)))
        total = float(data.count @ law.logpmf(records))
        return total if np.isfinite(total) else np.nan

    return loglik


def standard_errors(loglik: Loglik, values: Array) -> Array:
    """From the observed information at any point, a maximum or not."""
    return _errors(loglik, values, _CENTRAL_STEP * np.minimum(values, np.abs(1 - values)), back=0.5)


def forward_maximum(loglik: Loglik, maximum: Array) -> Array:
    """Where R's nlm aims: the zero of the forward-difference gradient, which is off in the fifth decimal."""

    def gradient(values: Array) -> Array:
        ahead = [loglik(values + step) for step in _NLM_GRADIENT_STEP * np.eye(len(values))]
        return (np.array(ahead) - loglik(values)) / _NLM_GRADIENT_STEP

    return root(gradient, maximum).x


def forward_standard_errors(loglik: Loglik, values: Array) -> Array:
    """As R's nlm would give them."""
    return _errors(loglik, values, np.full(len(values), _NLM_STEP), back=0.0)


@quietly
def _errors(loglik: Loglik, values: Array, steps: Array, back: float) -> Array:
    """∂²l/∂u∂v ≈ (l(x+u+v) − l(x+u) − l(x+v) + l(x)) / |u||v|, where x lies `back` (u + v) behind the values."""

    def second_difference(u: Array, v: Array) -> float:
        x = values - back * (u + v)
        return loglik(x + u + v) - loglik(x + u) - loglik(x + v) + loglik(x)

    differences = np.array([[second_difference(u, v) for u in np.diag(steps)] for v in np.diag(steps)])
    if not np.isfinite(differences).all() or np.linalg.eigvalsh(-differences).min() <= 0:
        return np.full(len(values), np.nan)
    return steps * np.sqrt(np.linalg.inv(-differences).diagonal())


def nearest_maximum(loglik: Loglik, values: Array) -> Array:
    """Where a climb from the values ends. It may leave our family, as the DRMW does where c < 1."""
    if np.isnan(loglik(values)):
        return np.full(len(values), np.nan)

    def loss(logs: Array) -> float:
        return -np.nan_to_num(loglik(values * np.exp(logs)), nan=-np.inf)

    simplex = np.vstack((np.zeros(len(values)), -0.01 * np.eye(len(values))))
    options = {"initial_simplex": simplex, "xatol": np.inf, "fatol": 1e-9}
    return values * np.exp(minimize(loss, simplex[0], method="Nelder-Mead", options=options).x)
