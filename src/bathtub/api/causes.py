"""Why units fail: what can be asked of a fit with covariates or modes, Cox's model, and the cumulative incidence."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bathtub.assess.cox import Cox
from bathtub.data import Lifetimes
from bathtub.data.lifetimes import as_lifetimes
from bathtub.decide.modes import incidence
from bathtub.errors import InputError, checked_keywords
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.inference import coefficients, lives
from bathtub.inference.fit import Estimate
from bathtub.inference.intervals import checked_level
from bathtub.models.covariates.design import Design
from bathtub.models.of_lifetimes import regressions, require_covariates
from bathtub.nonparametric.incidence import incidence_table

# The fitted incidence is summed over this many steps of log age, which leaves an error under one part in a million.
_STEPS = 20_000


class WithCauses(Estimate):
    """The part of `Fit` that concerns covariates and modes."""

    def at(self, conditions: dict[str, Any] | None = None, /, **named: Any) -> Self:
        """The same fit, for a unit with these covariates. It has `distribution`, `decisions()`, `bands()` and
        `b_life()`.

        Parameters
        ----------
        conditions : dict, optional
            Values by name, for a column whose name is no Python name.
        **named
            A number, or a factor's level, for each covariate.

        Returns
        -------
        Fit

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([90, 110, 9, 11], columns={"volts": [10, 10, 20, 20]}, covariates={"volts": "log"})
        >>> round(bathtub.fit(data, "exponential").at(volts=5).distribution.mean().item())
        1000
        """
        self.require_estimate()
        return self.under(named if conditions is None else conditions | named if named else conditions)

    def require_conditions(self) -> None:
        if self.model.conditions and not self.model.stated:
            example = ", ".join(f"{name}={value!r}" for name, value in self.model.conditions.items())
            raise InputError(f"The life depends on the covariates. Say for which you want it, as in fit.at({example}).")

    @cached_property
    def distribution(self) -> Distribution | Discretised[Distribution]:
        """The fitted law: continuous, or of whole numbers if the data are on cells. With covariates, use `at` first."""
        self.require_conditions()
        return super().distribution

    @property
    def coefficients(self) -> pd.DataFrame:
        """By term: `estimate`, `standard_error`, and Wald's 95% `lower` and `upper`. `intervals()` has the profile's.

        A numeric term has its column's name, a level is "supplier=B", and with modes a row is "wear:volts".

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([90, 110, 9, 11], columns={"volts": [10, 10, 20, 20]}, covariates={"volts": "log"})
        >>> bathtub.fit(data, "exponential").coefficients["estimate"].round(2).to_dict()
        {'volts': -3.32}
        """
        return coefficients.by_mode(self, coefficients.coefficients)

    @property
    def reference(self) -> dict[str, Any]:
        """The covariates, in the middle of the data, at which `params` gives the family's own parameters."""
        require_covariates(self.data, "`reference`")
        if self.modes:
            return {
                mode: dict(Design.of(part.data).reference) for mode, part in self.modes.items() if part.data.covariates
            }
        return dict(Design.of(self.data).reference)

    @property
    def intercepts(self) -> pd.DataFrame:
        """The logarithm of each parameter where every term is zero, as other programs report it, like
        `coefficients`."""
        return coefficients.by_mode(self, coefficients.intercepts)

    def ratio_tests(self) -> pd.DataFrame:
        """The likelihood-ratio test of leaving out each covariate, with its square and its products.

        Returns
        -------
        DataFrame
            The χ² `statistic`, its `degrees` of freedom and the `p_value`, by covariate.

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([90, 110, 9, 11], columns={"volts": [10, 10, 20, 20]}, covariates={"volts": "log"})
        >>> bathtub.fit(data, "exponential").ratio_tests()["p_value"].round(3).tolist()
        [0.035]
        """
        return coefficients.by_mode(self, coefficients.ratio_tests)

    def effects(self) -> list[str]:
        """What each covariate does, in words, with 95% intervals.

        Returns
        -------
        list of str

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([90, 110, 9, 11], columns={"make": list("AABB")}, covariates={"make": "factor"})
        >>> bathtub.fit(data, "exponential").effects()
        ['Units with make = B last 0.10 times as long (0.012 to 0.83) as those with A.']
        """
        from bathtub.analysis.effects import Effects
        from bathtub.report.effects import sentences

        require_covariates(self.data, "`effects`")
        self.require_estimate()
        parts = [(mode, self.modes.get(mode, self)) for mode in regressions(self.model)]
        return [text for mode, part in parts for text in sentences(Effects(part).table().assign(mode=mode))]

    @checked_keywords
    def b_life(self, percent: float = 10, method: str = "profile", level: float = 0.95) -> tuple[float, float, float]:
        """The age by which a percentage has failed, with an interval that needs no bootstrap.

        Parameters
        ----------
        percent : float
        method : {"profile", "wald"}
            By profile likelihood, or symmetric in log age.
        level : float
            The confidence level.

        Returns
        -------
        estimate, lower, upper : float
            The limits are NaN unless the maximum is an interior and regular one.

        Examples
        --------
        >>> import bathtub
        >>> [round(age, 1) for age in bathtub.fit([12, 30, 44, 61, 95], "exponential").b_life(10, "wald")]
        [5.1, 2.1, 12.3]
        """
        self.require_estimate()
        self.require_conditions()
        return lives.b_life(self, percent, method, level)

    @checked_keywords
    def incidence(self, ages: ArrayLike) -> pd.DataFrame:
        """The fitted share of units that each mode has taken by each age.

        Parameters
        ----------
        ages : array_like

        Returns
        -------
        DataFrame
            By age, a column for each mode.

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([10, 20, 30, 40], columns={"cause": list("abbb")}, mode="cause")
        >>> bathtub.fit(data, "exponential").incidence([1000]).round(3).to_numpy().tolist()
        [[0.25, 0.75]]
        """
        _require_modes(self.data)
        self.require_estimate()
        self.require_conditions()
        index = pd.Index(np.atleast_1d(ages), dtype=float, name="age")
        first, last = self.model.distribution(self.values).age_at(np.array([1e-12, 40.0])).clip(1e-300, 1e300)
        grid = np.union1d(np.geomspace(first, last, _STEPS), index)
        shares = incidence(
            [part.model.distribution(part.values).cumulative_hazard(grid) for part in self.modes.values()]
        )
        return pd.DataFrame(shares[:, grid.searchsorted(index)].T, index, list(self.modes))


def _require_modes(data: Lifetimes) -> None:
    if data.mode is None:
        raise InputError('These data have no modes of failure. Name their column when reading, as in mode="cause".')
    if not data.failures:
        raise InputError("No unit has failed, so no mode has taken any.")


@checked_keywords
def incidence_curve(data: Lifetimes, level: float = 0.95) -> pd.DataFrame:
    """The share of units that each mode has taken by each age of failure (Aalen–Johansen). It assumes no family.

    Parameters
    ----------
    data : Lifetimes
        With modes. A failure in an interval counts at its end; or at its middle, if the intervals overlap.
    level : float
        The confidence of the pointwise band.

    Returns
    -------
    DataFrame
        `time`, `mode`, `incidence`, `lower` and `upper`.

    Examples
    --------
    >>> import bathtub
    >>> data = bathtub.Lifetimes([10, 20, 30, 40], columns={"cause": list("abbb")}, mode="cause")
    >>> bathtub.incidence_curve(data).groupby("mode")["incidence"].max().round(2).to_dict()
    {'a': 0.25, 'b': 0.75}
    """
    _require_modes(as_lifetimes(data))
    return incidence_table(data, checked_level(level))


@checked_keywords
def cox(data: Lifetimes, ties: str = "efron") -> Cox:
    """Cox's proportional hazards, as a check on a regression that assumes no family.

    Parameters
    ----------
    data : Lifetimes
        With covariates. All failures count, so for one mode pass `data.modes[name]`. A failure in an interval counts
        at its end; or at its middle, if the intervals overlap.
    ties : {"efron", "breslow"}

    Returns
    -------
    Cox
        With `.coefficients`, `.loglik`, and the tests of `.proportional` hazards.

    Examples
    --------
    >>> import bathtub
    >>> data = bathtub.Lifetimes([1, 2, 3], columns={"make": list("BAB")}, covariates={"make": "factor"})
    >>> bathtub.cox(data).coefficients["estimate"].round(3).to_dict()
    {'make=B': -0.347}
    """
    require_covariates(as_lifetimes(data), "Cox's model")
    return Cox.of(data, ties)
