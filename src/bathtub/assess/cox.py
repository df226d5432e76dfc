"""Cox's proportional hazards, which assume no family, and Grambsch and Therneau's (1994) test of that proportion."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.errors import InputError, unknown
from bathtub.models.covariates.design import Design
from bathtub.nonparametric.product_limit import product_limit
from bathtub.nonparametric.risk_sets import RiskSets
from bathtub.optimise import tolerances
from bathtub.optimise.newton import maximise

TIES = ("efron", "breslow")
# Efron's sum over tied failures is a smooth one, so a tie of more than this many is summed at this many points.
_MOST_TIED = 1000


@dataclass(frozen=True, eq=False)
class Cox:
    """Cox's model at its maximum partial likelihood.

    Attributes
    ----------
    coefficients : DataFrame
        By term, the log of its hazard ratio: `estimate`, `standard_error`, and Wald's 95% `lower` and `upper`. They are
        NaN for a term whose coefficient runs to infinity.
    loglik : float
        The log partial likelihood.
    proportional : DataFrame
        By covariate, a test of whether its hazard ratio stays the same with age: `statistic`, `degrees`, `p_value`.
    note : str
        Anything that limits the result.
    """

    coefficients: pd.DataFrame
    loglik: float
    proportional: pd.DataFrame
    note: str

    @classmethod
    @quietly
    def of(cls, data: Lifetimes, ties: str = "efron") -> Cox:
        if ties not in TIES:
            raise InputError(unknown("rule for ties", ties, TIES))
        if not data.failures:
            raise InputError("No unit has failed, and without a failure there is no estimate.")
        design = Design.of(data)
        size, partial = len(design.terms), _PartialLikelihood(data, design.matrix[: len(design.terms)], ties)
        peak = maximise(
            partial, np.zeros((1, size)), np.zeros(1, dtype=int), np.array(-50.0), np.array(50.0), 60, 1e-12
        )
        beta, information = peak.theta[0], -peak.hessian[0]
        # A coefficient on its way to infinity has lost its curvature, and the rest are estimated given that limit.
        variances = np.linalg.inv(information + tolerances.FLAT * np.eye(size)).diagonal()
        finite = variances < 1e-2 / tolerances.FLAT
        error = np.full(size, np.nan)
        error[finite] = np.sqrt(np.linalg.inv(information[np.ix_(finite, finite)]).diagonal())
        estimate, error = np.where(finite, beta, np.nan) / design.scales[:size], error / design.scales[:size]
        reach = ndtri(0.975) * error
        columns = {"estimate": estimate, "standard_error": error, "lower": estimate - reach, "upper": estimate + reach}
        table = pd.DataFrame(columns, index=pd.Index([term.name for term in design.terms], name="term"))
        owners = np.array([term.covariate.name for term in design.terms])
        return cls(table, float(peak.value[0]), partial.proportional(beta, finite, owners), partial.sets.note)


class _PartialLikelihood:
    """Σ x·β over the failures, less Σ log(R − f D). R and D are sums of exp(x·β) over a risk set and over those in it
    that fail, and f runs through 0, 1/d, … (d − 1)/d for the d tied failures under Efron's rule; it is 0 under
    Breslow's.
    """

    def __init__(self, data: Lifetimes, x: Array, ties: str) -> None:
        self.sets, self.count, self.x = RiskSets.of(data), data.count, x
        self.tied = self.sets.failing(data.count)
        points = np.minimum(self.tied, _MOST_TIED if ties == "efron" else 1).astype(int)
        # For each value of f: the age that it belongs to, and how many failures it stands for.
        self.age = np.repeat(np.arange(len(points)), points)
        self.weight = (self.tied / points)[self.age]
        rank = np.arange(len(self.age)) - (points.cumsum() - points)[self.age]
        self.f = ((rank + 0.5) * self.weight - 0.5) / self.tied[self.age] * (ties == "efron")

    def __call__(self, theta: Array, _: Array) -> tuple[Array, Array, Array]:
        if not len(theta):
            return np.empty(0), theta, np.empty((0, *theta.shape[1:] * 2))
        value, score, information = self.weighted(theta[0], np.ones(len(self.tied)))
        usable = np.isfinite(value + information.sum())
        return np.array([value if usable else -np.inf]), score[None], -information[None]

    def weighted(self, beta: Array, g: Array) -> tuple[float, Array, Array]:
        """The value; and the score and the information, with each age of failure's part multiplied by `g`."""
        sets, x, failures = self.sets, self.x, self.count * self.sets.failed
        predictor = beta @ x
        predictor -= predictor.max()
        risk = self.count * np.exp(predictor)
        total = sets.at_risk(risk)[self.age] - self.f * sets.failing(risk)[self.age]

        def by_age(values: Array) -> Array:
            return g * np.bincount(self.age, self.weight * values, len(g))

        # How many failures each row is expected to have had.
        expected = risk * (sets.while_at_risk(by_age(1 / total)) - sets.failed * by_age(self.f / total)[sets.stop - 1])
        at_risk, failing = (np.array([over(risk * row) for row in x]) for over in (sets.at_risk, sets.failing))
        # Σ m mᵀ, where m = (Σ x exp(x·β) over the risk set − f × that over the failures) / (R − f D).
        plain, mixed, tied = (by_age(self.f**power / total**2) for power in range(3))
        means = (at_risk * plain - failing * mixed) @ at_risk.T + (failing * tied - at_risk * mixed) @ failing.T
        value = failures @ predictor - self.weight @ np.log(total)
        return value, x @ (failures * g[sets.stop - 1] - expected), (x * expected) @ x.T - means

    def proportional(self, beta: Array, finite: Array, owners: Array) -> pd.DataFrame:
        """The score test of adding each covariate's terms times g(age), where g is the share failed just before."""
        g = 1 - np.append(1.0, product_limit(self.tied, self.sets.at_risk(self.count))[:-1])
        g = (g - np.average(g, weights=self.tied)) / (g.std() or 1.0)
        (_, _, plain), (_, score, mixed), (_, _, square) = (self.weighted(beta, g**power) for power in range(3))
        variance = square - mixed[:, finite] @ np.linalg.solve(plain[np.ix_(finite, finite)], mixed[finite])
        rows = {}
        for name in dict.fromkeys(owners[finite].tolist()):
            own = finite & (owners == name)
            spread, axes = np.linalg.eigh(variance[np.ix_(own, own)])
            real = spread > tolerances.FLAT
            statistic = float(((score[own] @ axes[:, real]) ** 2 / spread[real]).sum())
            rows[name] = statistic, int(real.sum()), chdtrc(real.sum(), statistic) if real.any() else np.nan
        table = pd.DataFrame(list(rows.values()), list(rows), ["statistic", "degrees", "p_value"])
        return table.rename_axis("covariate")
