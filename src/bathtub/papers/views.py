"""The papers' discrete distributions, each as other parameters for one of our families on cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy import exp, log, sqrt

from bathtub.families import continuous
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete.inverse_rayleigh import discrete_inverse_rayleigh
from bathtub.families.family import Family
from bathtub.inference.fit import Estimate

Conversion = Callable[..., Sequence[Any]]


@dataclass(frozen=True)
class View:
    """`to_paper` takes the family's parameters in order, and `from_paper` those in `names`.

    `survival` is P(X >= x) on floor cells, and P(X > x) on ceil cells, in LaTeX.
    """

    label: str
    family: Family
    names: tuple[str, ...]
    survival: str
    to_paper: Conversion
    from_paper: Conversion

    def estimates(self, fit: Estimate) -> dict[str, float]:
        """NaN where the fit has no estimate."""
        with np.errstate(all="ignore"):
            values = self.to_paper(*fit.values) if fit.params else [np.nan] * len(self.names)
        return dict(zip(self.names, map(float, values), strict=True))

    def standard_errors(self, fit: Estimate) -> dict[str, float]:
        """By the delta method; NaN for whatever depends on a parameter that has run to an edge."""
        if not fit.params:
            return dict.fromkeys(self.names, np.nan)
        covariance, errors = fit.covariance.to_numpy(), []
        # A complex step takes no difference, so it keeps its digits when q is within rounding of 1.
        steps = 1e-20 * fit.values
        with np.errstate(all="ignore"):
            jacobian = np.imag([self.to_paper(*point) for point in fit.values + 1j * np.diag(steps)]).T / steps
            for slopes in jacobian:
                used, size = slopes != 0, np.abs(slopes).max()
                # The square of a slope such as 1e-170 would underflow.
                unit = slopes[used] / size
                errors.append(float(size * sqrt(unit @ covariance[np.ix_(used, used)] @ unit)))
        return dict(zip(self.names, errors, strict=True))

    def distribution(self, cells: str = "floor", **values: float) -> Any:
        """The law at a paper's values. They are not checked, since some printed ones lie outside the family."""
        return self.family.at(np.array(self.from_paper(*(values[name] for name in self.names)))).on_cells(cells)


def _q(scale: Any, shape: Any) -> Any:
    return exp(-(scale**-shape))


def _scale(q: Any, shape: Any) -> Any:
    return (-log(q)) ** (-1 / shape)


DW = View(
    "DW",
    continuous.weibull,
    ("q", "beta"),
    r"q^{x^\beta}",
    lambda shape, scale: (_q(scale, shape), shape),
    lambda q, beta: (beta, _scale(q, beta)),
)
DMW = View(
    "DMW",
    continuous.modified_weibull,
    ("q", "beta", "c"),
    r"q^{x^\beta c^x}",
    lambda shape, scale, growth: (_q(scale, shape), shape, exp(growth)),
    lambda q, beta, c: (beta, _scale(q, beta), log(c)),
)
DMW_SARHAN = replace(DMW, names=("q", "beta", "alpha"), survival=r"q^{x^\beta \alpha^x}")
DADDW = View(
    "DAddW",
    continuous.additive_weibull,
    ("q1", "alpha", "q2", "beta"),
    r"q_1^{x^\alpha} q_2^{x^\beta}",
    lambda shape1, scale1, shape2, scale2: (_q(scale1, shape1), shape1, _q(scale2, shape2), shape2),
    lambda q1, alpha, q2, beta: (alpha, _scale(q1, alpha), beta, _scale(q2, beta)),
)
DADDW_SARHAN = View(
    "DAddW",
    continuous.additive_weibull,
    ("q", "beta", "theta", "gamma"),
    r"q^{x^\beta + \theta x^\gamma}",
    lambda shape1, scale1, shape2, scale2: (_q(scale1, shape1), shape1, scale1**shape1 * scale2**-shape2, shape2),
    lambda q, beta, theta, gamma: (beta, _scale(q, beta), gamma, (-theta * log(q)) ** (-1 / gamma)),
)
DMWE = View(
    "DMWE",
    continuous.modified_weibull_extension,
    ("q", "alpha", "beta"),
    r"q^{\alpha(\exp((x/\alpha)^\beta) - 1)}",
    lambda rate, scale, shape: (exp(-rate), scale, shape),
    lambda q, alpha, beta: (-log(q), alpha, beta),
)
DRMW = View(
    "DRMW",
    continuous.reduced_modified_weibull,
    ("q", "b", "c"),
    r"q^{\sqrt{x}(1 + b c^x)}",
    lambda scale, weight, growth: (_q(scale, 0.5), weight, exp(growth)),
    lambda q, b, c: (_scale(q, 0.5), b, log(c)),
)
DTPBT = View(
    "DTPBT",
    continuous.chen,
    ("q", "beta"),
    r"q^{\exp(x^\beta) - 1}",
    lambda rate, shape: (exp(-rate), shape),
    lambda q, beta: (-log(q), beta),
)
DQHM = View(
    "DQHM",
    continuous.quadratic_hazard,
    ("a", "b", "c"),
    r"\exp(-ax - bx^2/2 - cx^3/3)",
    Quadratic.of,
    lambda a, b, c: (a, b + 2 * sqrt(a * c), c),
)
LOG_LOGISTIC = View(
    "discrete log-logistic",
    continuous.loglogistic,
    ("alpha", "c"),
    r"1/(1 + c x^\alpha)",
    lambda shape, scale: (shape, scale**-shape),
    lambda alpha, c: (alpha, c ** (-1 / alpha)),
)
INVERSE_WEIBULL = View(
    "discrete inverse Weibull",
    continuous.inverse_weibull,
    ("q", "beta"),
    r"1 - q^{x^{-\beta}}",
    lambda shape, scale: (_q(scale, -shape), shape),
    lambda q, beta: (beta, _scale(q, -beta)),
)
INVERSE_RAYLEIGH = View(
    "discrete inverse Rayleigh",
    discrete_inverse_rayleigh,
    ("q",),
    r"1 - q^{x^{-2}}",
    lambda scale: (_q(scale, -2),),
    lambda q: (_scale(q, -2),),
)
