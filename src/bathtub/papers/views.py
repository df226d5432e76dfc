"""The papers' discrete distributions as their tables show them, with those that have no public name."""

from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
from numpy import log

from bathtub.families import continuous, paper_names
from bathtub.families.discrete.inverse_rayleigh import discrete_inverse_rayleigh
from bathtub.families.family import Family
from bathtub.families.notation import Notation
from bathtub.families.paper_names import ALPHA, BETA, Q, q_of, scale_of
from bathtub.families.parameters import positive
from bathtub.inference.fit import Estimate


@dataclass(frozen=True)
class View:
    """A family in a notation, which is its own unless the paper writes it in another way."""

    label: str
    family: Family
    notation: Notation

    @classmethod
    def of(cls, family: Family) -> "View":
        return cls(family.name, family, cast(Notation, family.notation))

    @property
    def names(self) -> list[str]:
        return self.notation.names

    def estimates(self, fit: Estimate) -> dict[str, float]:
        """NaN where the fit has no estimate."""
        return self._by_name(self.notation.values(fit.values) if fit.params else np.nan)

    def standard_errors(self, fit: Estimate) -> dict[str, float]:
        errors = self.notation.standard_errors(fit.values, fit.covariance.to_numpy()) if fit.params else np.nan
        return self._by_name(errors)

    def _by_name(self, values: Any) -> dict[str, float]:
        return dict(zip(self.names, np.broadcast_to(values, len(self.names)).tolist(), strict=True))

    def distribution(self, cells: str = "floor", **values: float) -> Any:
        """The law at a paper's values. They are not checked, since some printed ones lie outside the family."""
        own = self.notation.from_paper(*(values[name] for name in self.names))
        return self.family.at(np.array(own)).on_cells(cells)


DW, DMW, DADDW, DMWE, DRMW, DTPBT, DQHM = map(View.of, paper_names.PAPER_NAMES)
DMW_SARHAN = replace(DMW, notation=replace(DMW.notation, parameters=(Q, BETA, ALPHA), survival=r"q^{x^\beta \alpha^x}"))
DADDW_SARHAN = replace(
    DADDW,
    notation=Notation(
        (Q, BETA, positive("theta"), positive("gamma")),
        lambda shape1, scale1, shape2, scale2: (q_of(scale1, shape1), shape1, scale1**shape1 * scale2**-shape2, shape2),
        lambda q, beta, theta, gamma: (beta, scale_of(q, beta), gamma, (-theta * log(q)) ** (-1 / gamma)),
        r"q^{x^\beta + \theta x^\gamma}",
    ),
)
LOG_LOGISTIC = View(
    "discrete log-logistic",
    continuous.loglogistic,
    Notation(
        (ALPHA, positive("c")),
        lambda shape, scale: (shape, scale**-shape),
        lambda alpha, c: (alpha, c ** (-1 / alpha)),
        r"1/(1 + c x^\alpha)",
    ),
)
INVERSE_WEIBULL = View(
    "discrete inverse Weibull",
    continuous.inverse_weibull,
    Notation(
        (Q, BETA),
        lambda shape, scale: (q_of(scale, -shape), shape),
        lambda q, beta: (beta, scale_of(q, -beta)),
        r"1 - q^{x^{-\beta}}",
    ),
)
INVERSE_RAYLEIGH = View(
    "discrete inverse Rayleigh",
    discrete_inverse_rayleigh,
    Notation((Q,), lambda scale: (q_of(scale, -2),), lambda q: (scale_of(q, -2),), r"1 - q^{x^{-2}}"),
)
