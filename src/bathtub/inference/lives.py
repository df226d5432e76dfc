"""Wald and profile-likelihood intervals for a B-life under any model."""

import numpy as np
import scipy

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError, unknown
from bathtub.inference import intervals
from bathtub.inference.fit import Estimate

# The step of the central differences, in standard errors.
_STEP = 1e-3
# A bound that lies further than this many standard errors from the estimate is taken as none.
_FAR = 60.0
_ONLY_SET = np.zeros(1, dtype=int)


@quietly
def b_life(fit: Estimate, percent: float, method: str, level: float) -> tuple[float, float, float]:
    """The estimate and its limits; NaN for those where the maximum is not a regular one."""
    if method not in ("profile", "wald"):
        raise InputError(unknown("kind of interval", method, ("profile", "wald")))
    if not 0 < percent < 100:
        raise InputError(f"A B-life is a percentage between 0 and 100, such as 10, not {percent}.")
    reach = scipy.special.ndtri(0.5 + intervals.checked_level(level) / 2)
    likelihood, peak = fit.maximum.likelihood, fit.maximum.optima.theta[0]
    estimate = float(fit.model.distribution(fit.values).ppf(percent / 100))
    if not fit.interior or intervals.on_corner(fit.maximum).any() or not 0 < estimate < np.inf:
        return estimate, np.nan, np.nan
    # In the coordinates z, with theta = peak + root z, the log-likelihood is about its maximum less |z|²/2.
    variances, axes = np.linalg.eigh(intervals.covariance(fit.maximum)[0])
    root = (axes * np.sqrt(np.abs(variances)))[:, variances > 1e-14 * variances.max()]
    steps = _STEP * np.eye(root.shape[1])

    def log_life(z: Array) -> tuple[float, Array]:
        """And its gradient."""
        points = peak + (z + np.vstack((0 * z, steps, -steps))) @ root.T
        logs = np.log(fit.model.distribution(likelihood.coordinates.values(points)).ppf(percent / 100))[:, 0]
        return logs[0], (logs[1 : 1 + len(z)] - logs[1 + len(z) :]) / (2 * _STEP)

    slope = log_life(np.zeros(len(steps)))[1]
    error = float(np.linalg.norm(slope))
    if method == "wald" or not error:
        return estimate, estimate * float(np.exp(-reach * error)), estimate * float(np.exp(reach * error))

    def bound(sign: int) -> float:
        """The most extreme life among the parameters whose likelihood has fallen by less than reach²/2."""
        within = {
            "type": "ineq",
            "fun": lambda z: max(
                likelihood.value((peak + root @ z)[None], _ONLY_SET)[0] - fit.loglik + reach**2 / 2, -1e6
            ),
            "jac": lambda z: np.nan_to_num(likelihood((peak + root @ z)[None], _ONLY_SET)[1][0] @ root),
        }
        found = scipy.optimize.minimize(
            lambda z: tuple(-sign * part / error for part in log_life(z)),
            0.5 * sign * reach * slope / error,
            jac=True,
            method="SLSQP",
            bounds=[(-_FAR, _FAR)] * len(steps),
            constraints=within,
            options={"ftol": 1e-11, "maxiter": 200},
        )
        if np.abs(found.x).max() > 0.999 * _FAR:
            return float(np.exp(sign * np.inf))
        return float(np.exp(log_life(found.x)[0])) if abs(within["fun"](found.x)) < 1e-4 else np.nan  # type: ignore[operator]

    return estimate, bound(-1), bound(1)
