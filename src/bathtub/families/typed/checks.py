"""Checks that a typed formula is a lifetime distribution, by trying it at many values of its parameters."""

import warnings
from collections.abc import Sequence
from typing import NoReturn

import numpy as np
import sympy

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.families.family import Family
from bathtub.families.parameters import Parameter
from bathtub.symbolic.compiler import compile_kernel

_DRAWS = 300
_AGES = np.union1d(np.geomspace(1e-8, 1e8, 161), np.linspace(0.1, 20, 200))
_CELLS = np.arange(4.0)


class Trial:
    """A formula in one variable, evaluated at many parameter values. The first draws are the most ordinary."""

    def __init__(self, expression: sympy.Expr, variable: sympy.Symbol, parameters: Sequence[Parameter]) -> None:
        self.parameters, self.variable = parameters, variable
        self.kernel = compile_kernel(expression, [variable, *(parameter.symbol for parameter in parameters)])
        random = np.random.default_rng(0)
        width = np.linspace(0.2, 2.0, _DRAWS)
        self.values = np.column_stack([p.value(width * random.normal(size=_DRAWS)) for p in parameters])

    def __call__(self, points: Array) -> Array:
        result = self.kernel(points, *self.values.T[:, :, None])[0]
        return np.broadcast_to(result, (_DRAWS, points.shape[-1]))

    def refuse(self, problem: str, points: Array, bad: Array) -> NoReturn:
        at = int(bad[0].argmax())
        values = ", ".join(f"{p.name} = {v:.3g}" for p, v in zip(self.parameters, self.values[0], strict=True))
        raise InputError(
            f"{problem} at {self.variable} = {points[at]:.3g}, where it is {self(points)[0, at]:.3g} (with {values}). "
            "No other values of the parameters that were tried do better."
        )

    def require(self, problem: str, points: Array, bad: Array) -> bool:
        """Refuses a formula that is bad at every draw. Returns whether it is bad at some."""
        if bad.any(axis=1).all():
            self.refuse(problem, points, bad)
        return bool(bad.any())


def end_point(trial: Trial) -> str | None:
    """The parameter at which a cumulative hazard grows without limit, if there is one, as T in -log(1 - t/T)."""
    for parameter, values in zip(trial.parameters, trial.values.T, strict=True):
        if parameter.lower == 0 and parameter.time_power == 1:
            near, nearer, nearest = trial(values[:, None] * (1 - np.array([1e-4, 1e-8, 1e-12])))[:20].T
            if ((nearest - nearer > 0.9 * (nearer - near)) & (nearer > 1.2 * near)).all():
                return parameter.name
    return None


def check_cumulative_hazard(trial: Trial, what: str = "The cumulative hazard") -> bool:
    """Returns whether only some values of the parameters are valid."""
    zero = np.array([1e-250])
    start = trial(zero)
    if not (np.abs(start[:30]) < 1e-9).any():
        trial.refuse(f"{what} does not start at 0", np.zeros(1), np.ones((1, 1), dtype=bool))
    cumulatives = trial(_AGES)
    # Once every unit has failed, a formula may overflow into NaN; that is harmless.
    over = np.fmax.accumulate(cumulatives, axis=1) > 30
    falls = np.diff(cumulatives, axis=1, prepend=0.0) < -1e-9 * (1 + np.abs(cumulatives))
    trial.require(f"{what} has no real value", _AGES, np.isnan(cumulatives) & ~over)
    guarded = trial.require(f"{what} falls", _AGES, falls | (np.isnan(cumulatives) & ~over))
    if not (cumulatives > 0).any():
        raise InputError(f"{what} is 0 at every age, so no unit would ever fail.")
    return guarded


def check_hazard(trial: Trial) -> bool:
    near, nearer = trial(np.array([1e-100, 1e-200])).T
    if (nearer * 1e-200 > 0.5 * near * 1e-100)[:30].all():
        raise InputError("The hazard grows like 1/t or faster at t = 0, so the cumulative hazard does not start at 0.")
    return trial.require("The hazard is negative", _AGES, trial(_AGES) < 0)


def check_discrete_hazard(trial: Trial) -> bool:
    """A hazard that reaches 1 later on merely ends the support; one that must exceed it in the first cells is wrong."""
    rates = trial(_CELLS)
    trial.require("The discrete hazard is above 1", _CELLS, rates > 1)
    cells = np.arange(200.0)
    rates = trial(cells)
    ended = np.logical_or.accumulate(rates >= 1, axis=1)
    return trial.require("The discrete hazard is negative or has no value", cells, ~(rates >= 0) & ~ended)


def check_transform(trial: Trial) -> bool:
    ends = np.array([1e-250, 1.0])
    wrong = ~(np.abs(trial(ends) - [0, 1]) < 1e-9)
    if wrong[0].any():
        trial.refuse(
            "A scaled TTT transform runs from 0 at u = 0 to 1 at u = 1. This one does not", ends.round(), wrong
        )
    shares = np.linspace(0.001, 1, 400)
    return trial.require("The TTT transform falls", shares, ~(np.diff(trial(shares), axis=1, prepend=0.0) >= -1e-12))


def warn_if_confounded(family: Family) -> None:
    """Parameters cannot be told apart if some change in them leaves H as it is, at every age and from every point."""
    size, random = len(family.parameters), np.random.default_rng(0)
    ages = np.arange(1.0, 25) if family.support.discrete else np.geomspace(0.05, 5, 24)
    theta = random.normal(-2 * np.linspace(0, 1, 40)[:, None, None], 0.7, (40, size, 1))
    jet = family.derivatives("cumulative_hazard")(ages, np.log(ages), *theta.transpose(1, 0, 2))
    cumulative, *slopes = (np.broadcast_to(layer, (len(theta), len(ages))) for layer in jet[: 1 + size])
    jacobian = np.stack(slopes, axis=2) / cumulative[:, :, None]
    jacobian = np.where(np.isfinite(jacobian).all(axis=2, keepdims=True), jacobian, 0.0)
    _, singular, directions = np.linalg.svd(jacobian)
    ratio = np.nan_to_num(singular[:, -1] / singular[:, 0], nan=-1.0)
    if 0 <= ratio.max() < 1e-8:
        weights = np.abs(directions[ratio.argmax(), singular[ratio.argmax()] < 1e-8 * singular[ratio.argmax(), 0]]).max(
            0
        )
        names = [name for name, weight in zip(family.names, weights, strict=True) if weight > 1e-4]
        warnings.warn(
            f"In the family {family.name}, the parameters {' and '.join(names)} cannot be told apart: "
            "different values give the same distribution. Fix one of them, or merge them.",
            stacklevel=4,
        )
