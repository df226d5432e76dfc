"""Maximum likelihood for one family on one data set, and what the result says about itself."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.errors import InputError, unknown
from bathtub.families.family import Family
from bathtub.inference import intervals
from bathtub.inference.bootstrap import Bootstrap, run_bootstrap
from bathtub.inference.maximum import find_maximum
from bathtub.inference.search import SearchResult
from bathtub.inference.status import judge, obstacle
from bathtub.models.population.likelihood import Likelihood

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Fit:
    """A family at its maximum likelihood.

    `status` is `ok` (an interior maximum), `boundary` (the best value lies on an edge, or the family collapses to a
    simpler one), `local` (the likelihood is higher only on a spike) or `none` (no estimate exists: `params` is empty
    and the log-likelihood is NaN). `reason` explains all but `ok`. `interior` says whether every regular
    parameter is at a proper maximum.
    """

    family: Family
    data: Lifetimes
    params: dict[str, float]
    loglik: float
    status: str
    reason: str
    interior: bool = False
    _search: tuple[Likelihood, SearchResult] | None = field(default=None, repr=False)

    @property
    def k(self) -> int:
        """The number of parameters."""
        return len(self.family.parameters)

    @property
    def aic(self) -> float:
        return 2 * self.k - 2 * self.loglik

    @property
    def aicc(self) -> float:
        """AIC corrected for a small sample; infinite unless there are at least k + 2 units."""
        spare = self.data.n - self.k - 1
        return self.aic + (2 * self.k * (self.k + 1) / spare if spare > 0 else np.inf)

    @property
    def bic(self) -> float:
        return float(self.k * np.log(self.data.n) - 2 * self.loglik)

    @property
    def values(self) -> Array:
        """The estimates, in the order of the family's parameters."""
        self._require_estimate()
        return np.array(list(self.params.values()))

    @cached_property
    def distribution(self) -> Any:
        """The fitted law: continuous, or of whole numbers if the data are on cells."""
        return self.family.at(self.values).on_cells(self.data.cells)

    def _require_estimate(self) -> None:
        if self.status == "none":
            raise InputError(f"There is no estimate for {self.family.name}. {self.reason}")

    @quietly
    def _found(self) -> tuple[Likelihood, SearchResult]:
        """The search's own result. A fit that was read from a file does not have it, and repeats the search."""
        self._require_estimate()
        return self._search or find_maximum(self.family, self.data)

    @property
    def covariance(self) -> pd.DataFrame:
        """The inverse of the observed information; NaN for a parameter that has run to an edge."""
        import pandas as pd

        likelihood, summit = self._found()
        slopes = likelihood.coordinates.slopes(summit.peaks.theta[0])
        with np.errstate(over="ignore", invalid="ignore"):
            matrix = intervals.covariance(likelihood, summit.peaks)[0] * np.outer(slopes, slopes)
        return pd.DataFrame(matrix, index=self.family.names, columns=self.family.names)

    @property
    def standard_errors(self) -> dict[str, float]:
        likelihood, summit = self._found()
        with np.errstate(over="ignore", invalid="ignore"):
            errors = intervals.standard_errors(likelihood, summit.peaks)[0]
        return dict(zip(self.family.names, errors.tolist(), strict=True))

    def intervals(self, method: str = "profile", level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, by `profile` likelihood or by `wald` on the log or logit scale.

        A profile that never falls far enough gives the edge of the parameter's domain, such as 0 or inf.
        """
        methods = {"profile": intervals.profile, "wald": intervals.wald}
        if method not in methods:
            raise InputError(unknown("kind of interval", method, methods))
        likelihood, summit = self._found()
        bounds = methods[method](likelihood, summit.peaks, intervals.checked_level(level))[0]
        return intervals.as_frame(self.family.names, bounds)

    def bootstrap(self, resamples: int = 1000, seed: int = 1, method: str | None = None) -> Bootstrap:
        """Refit to `resamples` data sets, drawn by `resampling` the units or from the fitted law (`parametric`).

        The default is resampling, except for a family with an end point, for which resampling is inconsistent.
        """
        return run_bootstrap(self.family, self.data, self.values, resamples, seed, method)

    def __repr__(self) -> str:
        if self.status == "none":
            return f"<Fit of {self.family.name}: none. {self.reason}>"
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"<Fit of {self.family.name}({values}): loglik {self.loglik:.4f}, {self.status}>"


@quietly
def fit(data: Lifetimes, family: Family) -> Fit:
    """The maximum likelihood fit. A family that cannot be fitted gives status `none`, never an exception."""
    if reason := obstacle(family, data):
        return Fit(family, data, {}, np.nan, "none", reason)
    likelihood, summit = find_maximum(family, data)
    status, reason = judge(likelihood, summit, data)
    if status == "none":
        return Fit(family, data, {}, np.nan, status, reason)
    params = dict(zip(family.names, summit.values(likelihood)[0].tolist(), strict=True))
    return Fit(
        family,
        data,
        params,
        float(summit.peaks.value[0]),
        status,
        reason,
        bool(summit.interior[0]),
        (likelihood, summit),
    )
