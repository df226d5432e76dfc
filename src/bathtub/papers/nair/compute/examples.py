"""The examples that fit a model by least squares: 2.1, 2.2, 3.2 and 5.1."""

from typing import cast

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.data import Lifetimes
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import discrete_exponential_quadratic, discrete_hjorth, discrete_quadratic_hazard
from bathtub.families.laws.discretised import Discretised
from bathtub.families.shapes.score import shape_from_score
from bathtub.inference.estimators import fit_by
from bathtub.inference.estimators.lattice_least_squares import least_squares_on, quadratic_regression, target
from bathtub.inference.fit import fit
from bathtub.models.population.model import Population
from bathtub.papers import Numbers
from bathtub.papers.nair.compute.beside_data import curves, frequencies
from bathtub.papers.printed import Printed
from bathtub.papers.views import LOG_LOGISTIC

# The least value of each class.
_TABLE_1 = (0, 8, 31, 66, 72)
_TABLE_2 = (0, 101, 151, 201, 251, 301, 401)
_TABLE_3 = (0, 5, 19, 51, 68, 85)


def quadratic_hazard(data: Lifetimes, printed: Printed) -> Numbers:
    """Example 2.1: h(x) = a₁x² + b₁x + c₁, fitted to the running sum of the data's hazard."""
    aim = target(data, "summed_hazard")
    found, likeliest = (
        fit_by(Population(discrete_quadratic_hazard, data), "hazard_least_squares"),
        fit(data, discrete_quadratic_hazard),
    )
    hazard, (free, free_error) = Quadratic.of(**found.params), quadratic_regression(aim)
    x = np.arange(data.lower.max() + 1)
    rows = [
        (method, *reversed(q), error, np.polyval(q[::-1], x).min())
        for method, q, error in (
            ("least squares, hazard kept non-negative", hazard, aim.error(found.distribution)),
            ("least squares, unconstrained", free, free_error),
            ("maximum likelihood", Quadratic.of(**likeliest.params), aim.error(likeliest.distribution)),
        )
    ]
    laws = {"least squares": found.distribution, "maximum likelihood": likeliest.distribution}
    return {
        "estimates": pd.DataFrame(rows, columns=["method", "a1", "b1", "c1", "error", "lowest hazard"]),
        "x0": hazard.level_step,
        "counts": frequencies("table_1", data, _TABLE_1, {"stated": found.distribution}, 3, printed),
        "curves": curves(data, laws, "summed_hazard"),
    }


def line_and_curve(data: Lifetimes) -> pd.DataFrame:
    """Example 2.2: h(x) = αx + θ / (1 + βx), fitted to the data's hazard in every cell."""
    aim, likeliest = target(data, "hazard", over="cells"), fit(data, discrete_hjorth)
    first = aim.y[0]
    model = Population(discrete_hjorth, data, {"initial": first} if 0 < first < 1 else None)
    found = fit_by(model, least_squares_on("hazard", over="cells"))
    method = "least squares, θ as observed" if 0 < first < 1 else "least squares"
    rows = []
    for name, each in ((method, found), ("maximum likelihood", likeliest)):
        if not each.params:
            continue
        law = each.distribution
        estimates = [law.params[parameter] for parameter in ("wear", "decay", "initial")]
        rows.append((name, *estimates, aim.error(law), shape_from_score(cast(Discretised, law)).name))
    return pd.DataFrame(rows, columns=["method", "alpha", "beta", "theta", "error", "shape"])


def _relative(model: Array, seen: Array) -> tuple[Array, Array, Array]:
    """Ŝ/S − 1, and its derivatives by S. The paper speaks of the plain distance, but its estimates minimise this."""
    return seen / model - 1, -seen / model**2, 2 * seen / model**3


def log_logistic(data: Lifetimes, printed: Printed) -> Numbers:
    """Example 3.2: S(x) = 1 / (1 + cxᵅ), fitted to the data's survival."""
    family = LOG_LOGISTIC.family
    plain, relative = target(data, "survival", over="units"), target(data, "survival")
    methods = least_squares_on("survival", over="units"), least_squares_on("survival", residual=_relative)
    stated, used = (fit_by(Population(family, data), method).distribution for method in methods)
    laws = {"least squares on S": stated, "relative least squares": used}
    rows = [
        (name, *LOG_LOGISTIC.notation.to_paper(**law.params), plain.error(law), relative.error(law, _relative))
        for name, law in (laws | {"maximum likelihood": fit(data, family).distribution}).items()
    ]
    return {
        "estimates": pd.DataFrame(rows, columns=["method", "alpha", "c", "error in S", "relative error"]),
        "shape": vars(stated.hazard_shape()),
        "counts": frequencies("table_2", data, _TABLE_2, {"stated": stated, "used": used}, 2, printed),
        "curves": curves(data, laws),
    }


def convex_hazard(data: Lifetimes, printed: Printed) -> Numbers:
    """Example 5.1: −log(1 − h(x)) = ax² + bx + c, by the stated regression and by least squares on S."""
    family = discrete_exponential_quadratic
    step, survival = target(data, "step"), target(data, "survival")
    stated, used = (
        fit_by(Population(family, data), least_squares_on(aim.curve)).distribution for aim in (step, survival)
    )
    laws = {
        "regression, hazard kept non-negative": stated,
        "least squares on S": used,
        "maximum likelihood": fit(data, family).distribution,
    }
    free, free_error = quadratic_regression(step)
    rows = [("regression, unconstrained", *reversed(free), free.level_step, free_error, np.nan)]
    for name, law in laws.items():
        quadratic = Quadratic.of(**law.params)
        rows.append((name, *reversed(quadratic), quadratic.level_step, step.error(law), survival.error(law)))
    return {
        "estimates": pd.DataFrame(rows, columns=["method", "a", "b", "c", "x0", "error in −log(1 − h)", "error in S"]),
        "counts": frequencies("table_3", data, _TABLE_3, {"stated": stated, "used": used}, 3, printed),
        "curves": curves(data, {"least squares on S": used, "regression": stated}),
    }
