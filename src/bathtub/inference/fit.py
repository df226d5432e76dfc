"""Maximum likelihood for one model, and what the result says about itself."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.data import Lifetimes
from bathtub.errors import InputError, checked_keywords, unknown
from bathtub.families.family import CellFamily, Family
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.inference import intervals
from bathtub.inference.bootstrap import KINDS, Bootstrap, notation_of, run_bootstrap
from bathtub.inference.maximum import Maxima, find_maximum, side_by_side
from bathtub.inference.profiles import profile
from bathtub.inference.status import judge, judge_parts
from bathtub.models.interface import Model
from bathtub.models.population.model import Population

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """A model at its maximum likelihood, with what is known of its parameters. `bathtub.Fit` describes the fields."""

    family: Family
    data: Lifetimes
    params: dict[str, float]
    loglik: float
    status: str
    reason: str
    interior: bool = False
    _model: Model | None = field(default=None, repr=False)
    _maximum: Maxima | None = field(default=None, repr=False)
    modes: Mapping[str, Self] = field(default_factory=dict, repr=False)

    @classmethod
    @quietly
    def of(cls, model: Model) -> Self:
        """A model that cannot be fitted gives the status `none`, never an exception."""
        status, reason = "none", model.obstacle()
        if model.parts and not reason:
            return cls.of_parts(model, {name: cls.of(part) for name, part in model.parts.items()})
        if not reason:
            maximum = find_maximum(model)
            status, reason = judge(model, maximum)
        if status == "none":
            return cls(model.family, model.data, {}, np.nan, status, reason, _model=model)
        params = dict(zip(model.names, maximum.values[0].tolist(), strict=True))
        loglik, interior = float(maximum.loglik[0]), bool(maximum.interior[0])
        return cls(model.family, model.data, params, loglik, status, reason, interior, model, maximum)

    @classmethod
    def of_parts(cls, model: Model, parts: Mapping[str, Self]) -> Self:
        """The fit of a model that is made of parts, from theirs."""
        status, reason = judge_parts({name: (part.status, part.reason) for name, part in parts.items()})
        values = [value for part in parts.values() for value in part.params.values()]
        params = {} if status == "none" else dict(zip(model.names, values, strict=True))
        loglik, interior = sum(part.loglik for part in parts.values()), all(part.interior for part in parts.values())
        reason = " ".join([*model.remarks, reason]).strip()
        return cls(model.family, model.data, params, loglik, status, reason, interior, model, modes=parts)

    def under(self, conditions: Mapping[str, Any]) -> Self:
        """The same fit, whose distribution is that of a unit with these covariates."""
        model = self.model.at(conditions)
        modes = {name: replace(part, _model=model.parts[name]) for name, part in self.modes.items()}
        return replace(self, _model=model, modes=modes)

    @cached_property
    def model(self) -> Model:
        """One population, unless the fit was made from another model."""
        return self._model or Population(self.family, self.data)

    @cached_property
    def maximum(self) -> Maxima:
        """The search's own result. A fit that was read from a file does not have it, and repeats the search."""
        self.require_estimate()
        if self.modes:
            return side_by_side(self.model.likelihood(), [part.maximum for part in self.modes.values()])
        return self._maximum or find_maximum(self.model)

    def require_estimate(self) -> None:
        if self.status == "none":
            raise InputError(f"There is no estimate for {self.model.name}. {self.reason}")

    @property
    def method(self) -> str:
        """The name of the estimator."""
        return "ml"

    @property
    def k(self) -> int:
        """The number of parameters that were estimated."""
        return len(self.model.parameters) - len(self.model.fixed)

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2k − 2 loglik."""
        return 2 * self.k - 2 * self.loglik

    @property
    def aicc(self) -> float:
        """AIC corrected for a small sample; infinite unless there are at least k + 2 units."""
        spare = self.data.n - self.k - 1
        return self.aic + (2 * self.k * (self.k + 1) / spare if spare > 0 else np.inf)

    @property
    def bic(self) -> float:
        """Schwarz's criterion, k log(units) − 2 loglik."""
        return float(self.k * np.log(self.data.n) - 2 * self.loglik)

    @property
    def values(self) -> Array:
        """The estimates, in the order of `params`."""
        self.require_estimate()
        return np.array(list(self.params.values()))

    @cached_property
    def distribution(self) -> Distribution | Discretised[Distribution]:
        """The fitted law: continuous, or of whole numbers if the data are on cells."""
        return self.model.distribution(self.values).on_cells(self.data.cells)

    @property
    @quietly
    def covariance(self) -> pd.DataFrame:
        """The inverse of the observed information; NaN for a parameter that has run to an edge."""
        import pandas as pd

        slopes = self.maximum.likelihood.coordinates.slopes(self.maximum.optima.theta[0])
        matrix = intervals.covariance(self.maximum)[0] * np.outer(slopes, slopes)
        return pd.DataFrame(matrix, index=self.model.names, columns=self.model.names)

    @property
    def standard_errors(self) -> dict[str, float]:
        """By parameter: NaN for one that has run to an edge, and 0 for one that was fixed."""
        return dict(zip(self.model.names, intervals.standard_errors(self.maximum)[0].tolist(), strict=True))

    @checked_keywords
    def intervals(self, method: str = "profile", level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals for the parameters.

        Parameters
        ----------
        method : {"profile", "wald"}
            By profile likelihood, or symmetric on the log or logit scale. A profile that never falls far enough
            gives the edge of the parameter's domain, such as 0 or inf.
        level : float
            The confidence level.

        Returns
        -------
        DataFrame
            `lower` and `upper`, by parameter.

        Examples
        --------
        >>> import bathtub
        >>> fit = bathtub.fit([12, 30, 44, 61, 95], "exponential")
        >>> fit.intervals("wald").round(1).to_numpy().tolist()
        [[20.1, 116.3]]
        """
        if method not in ("profile", "wald"):
            raise InputError(unknown("kind of interval", method, ("profile", "wald")))
        level = intervals.checked_level(level)
        if self.modes:
            each = [part.intervals(method, level).to_numpy() for part in self.modes.values()]
            return intervals.as_frame(self.model.names, np.vstack(each))
        bounds = intervals.wald(self.maximum, level) if method == "wald" else profile(self.model, self.maximum, level)
        return intervals.as_frame(self.model.names, bounds[0])

    @checked_keywords
    def bootstrap(self, resamples: int = 1000, seed: int = 1, method: str | None = None) -> Bootstrap:
        """Fits the model again to many data sets like this one.

        Parameters
        ----------
        resamples : int
            How many data sets.
        seed : int
            The same seed gives the same result.
        method : {"resampling", "parametric"}, optional
            Draw the units with replacement, or simulate from the fit with the data's own censoring. The default is
            resampling, except for a family with an end point, for which resampling is inconsistent.

        Returns
        -------
        Bootstrap
            With `.estimates`, `.intervals()` and `.failed`.

        Examples
        --------
        >>> import bathtub
        >>> bathtub.fit([12, 30, 44, 61, 95], "weibull").bootstrap(50, method="parametric").estimates.shape
        (50, 2)
        """
        return run_bootstrap(self.model, self.values, resamples, seed, method, interior=self.interior)

    def refits(self, resamples: int, seed: int) -> Array:
        """The bootstrap behind the intervals of whatever is derived from the fit: (resamples, parameters)."""
        return self.bootstrap(resamples, seed, "parametric").values

    @property
    def paper_params(self) -> dict[str, float]:
        """The estimates in the parameters of the family's paper, such as Sarhan's q and beta."""
        notation = notation_of(self.model)
        return dict(zip(notation.names, notation.values(self.values).tolist(), strict=True))

    @property
    def usual_intervals(self) -> str:
        """The kind that `in_paper` gives by default. The estimate of an end point is not normal."""
        return "percentile" if self.model.irregular.any() else "delta"

    @checked_keywords
    def in_paper(
        self, intervals: str | None = None, level: float = 0.95, *, resamples: int = 1000, seed: int = 1
    ) -> pd.DataFrame:
        """The fit in the parameters of the family's paper.

        Parameters
        ----------
        intervals : {"delta", "percentile", "pivotal", "normal"}, optional
            By the delta method, on the log or logit scale where a parameter is bounded; or from the bootstrap. The
            default is "delta" for `moments` and for maximum likelihood without an end point, and else "percentile".
        level : float
            The confidence level.
        resamples, seed : int
            The size and seed of the bootstrap.

        Returns
        -------
        DataFrame
            `estimate`, `standard_error`, `lower` and `upper`, by parameter.

        Examples
        --------
        >>> import bathtub
        >>> days = [5, 11, 21, 31, 46, 75, 98, 122, 145, 165, 196, 224, 245, 293, 321, 330, 350, 420]
        >>> bathtub.fit(days, "DTPBT").in_paper().round(4)[["estimate", "standard_error"]].to_numpy().tolist()
        [[0.9899, 0.0073], [0.2887, 0.0242]]
        """
        return _in_paper(self, intervals or self.usual_intervals, level, resamples, seed)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle leaves out the search's working arrays, which are made again when needed."""
        return {name: value for name, value in vars(self).items() if name != "maximum"} | {"_maximum": None}

    def __repr__(self) -> str:
        if self.status == "none":
            return f"<Fit of {self.model.name}: none. {self.reason}>"
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        if isinstance(self.family, CellFamily) and self.model.names == self.family.names:
            values += "; in the paper, " + ", ".join(f"{name}={v:.6g}" for name, v in self.paper_params.items())
        by = "" if self.method == "ml" else f" by {self.method}"
        why = f". {self.reason}" if self.status == "impossible" else ""
        return f"<Fit of {self.model.name}({values}){by}: loglik {self.loglik:.4f}, {self.status}{why}>"


def _in_paper(fit: Estimate, kind: str, level: float, resamples: int, seed: int) -> pd.DataFrame:
    notation, kinds = notation_of(fit.model), dict.fromkeys((fit.usual_intervals, *KINDS))
    if kind not in kinds:
        raise InputError(unknown("kind of interval for this fit", kind, kinds))
    values = notation.values(fit.values)
    if kind == "delta":
        errors = notation.standard_errors(fit.values, fit.covariance.to_numpy())
        table = intervals.as_frame(notation.names, notation.bounds(values, errors * intervals.normal_reach(level)[1]))
    else:
        resampled = fit.bootstrap(resamples, seed).in_paper()
        table, errors = resampled.intervals(kind, level), resampled.estimates.dropna().std().to_numpy()
    return table.assign(estimate=values, standard_error=errors)[["estimate", "standard_error", "lower", "upper"]]


def fit(data: Lifetimes, family: Family, fixed: Mapping[str, float] | None = None) -> Estimate:
    """The fit of a family to one population."""
    return Estimate.of(Population(family, data, fixed))
