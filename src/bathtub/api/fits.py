"""One family's fit, with all that can be asked of it."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

import pandas as pd
from numpy.typing import ArrayLike

from bathtub.api.causes import WithCauses
from bathtub.assess import goodness
from bathtub.assess.classes import ChiSquare, chi_square_of
from bathtub.assess.residuals import carried
from bathtub.data import Lifetimes
from bathtub.decide import answers, fleet
from bathtub.decide.questions import Questions
from bathtub.decide.uncertainty import Draws
from bathtub.decide.warranty import check_for_returns, returns
from bathtub.errors import InputError, checked_keywords
from bathtub.families.catalogue import lookup
from bathtub.families.cells import on_implied_cells
from bathtub.families.family import Family
from bathtub.inference.estimators.fitted import MethodEstimate
from bathtub.inference.estimators.polynomial_moments import TopCoefficientTest, top_coefficient

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Fit(WithCauses):
    """A family at its maximum likelihood. Its intervals take the family as right; those of `analyse` do not.

    Attributes
    ----------
    params : dict of str to float
        The estimates, and any parameters that were fixed.
    loglik, aic, aicc, bic : float
    status : {"ok", "boundary", "local", "none"}
        An interior maximum; a best value on an edge, or a family that collapses to a simpler one; a maximum that only
        a spike beats; or no estimate, in which case `params` is empty and `loglik` is NaN.
    reason : str
        Explains every status but "ok".
    interior : bool
        Whether every regular parameter is at a proper maximum.
    distribution
        The fitted law, with scipy's methods such as `sf` and `ppf`, and `hazard`.
    coefficients : DataFrame
        Of the covariates. See also `at`, `effects`, `ratio_tests`, `reference` and `intercepts`.
    modes : dict of str to Fit
        Each failure mode's own fit. Their parameters stand in `params` as "wear:shape".

    Examples
    --------
    >>> import bathtub
    >>> fit = bathtub.fit([12, 30, 44, 61, 95], "exponential")
    >>> fit.status, round(fit.distribution.mean().item(), 1)
    ('ok', 48.4)
    """

    @checked_keywords
    def goodness(self, resamples: int = 499, seed: int = 1) -> pd.DataFrame:
        """Tests of fit, with p-values from a parametric bootstrap.

        Parameters
        ----------
        resamples, seed : int
            How many data sets are simulated from the fit, and from which seed.

        Returns
        -------
        DataFrame
            The `statistic` and `p_value` of Kolmogorov–Smirnov (ks), Anderson–Darling (ad) and χ² (chi2).

        Examples
        --------
        >>> import bathtub
        >>> bathtub.fit(range(50, 100), "exponential").goodness(resamples=99)["p_value"].tolist()
        [0.01, 0.01, 0.01]
        """
        self.require_estimate()
        tests = goodness.Goodness.of(goodness.resample(self, resamples, seed))
        return pd.DataFrame({"statistic": tests.statistics, "p_value": tests.p_values})

    @checked_keywords
    def decisions(
        self,
        *,
        b_lives: Sequence[float] = (1, 10, 50),
        ages: Sequence[float] = (),
        mission: float | None = None,
        planned_cost: float | None = None,
        failure_cost: float | None = None,
        horizon: float | None = None,
        resamples: int = 499,
        seed: int = 1,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """Lives, reliabilities, burn-in and replacement under this family, each with an interval.

        Parameters
        ----------
        b_lives, ages, mission, planned_cost, failure_cost
            The questions, as for `analyse`. A `horizon` is answered by `forecast`.
        resamples, seed, level
            The size and seed of the parametric bootstrap, and the confidence level.

        Returns
        -------
        DataFrame
            `quantity`, `at`, `estimate`, `lower`, `upper` and `extrapolated`.

        Examples
        --------
        >>> import bathtub
        >>> table = bathtub.fit([12, 30, 44, 61, 95], "exponential").decisions(b_lives=[10], resamples=99)
        >>> table.loc[0, "quantity"], round(table.loc[0, "estimate"].item(), 2)
        ('b_life', 5.1)
        """
        self.require_conditions()
        questions = Questions(b_lives, ages, mission, planned_cost, failure_cost, horizon)
        return answers.answers(Draws.of(self, resamples, seed, level), questions)

    @checked_keywords
    def forecast(self, horizon: float, *, resamples: int = 499, seed: int = 1, level: float = 0.95) -> fleet.Forecast:
        """How many of the running units will fail within the horizon, and their remaining lives.

        Parameters
        ----------
        horizon : float
            How far ahead, in the data's unit of time.
        resamples, seed, level
            The size and seed of the parametric bootstrap, and the confidence level.

        Returns
        -------
        Forecast
            The `expected` count, its prediction interval from `lower` to `upper`, and a table of the `units`.

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([50, 100], failed=[1, 0], count=[10, 95])
        >>> round(bathtub.fit(data, "exponential").forecast(100, resamples=99).expected, 1)
        9.0
        """
        return fleet.forecast(Draws.of(self, resamples, seed, level), horizon, seed)

    @checked_keywords
    def returns(
        self,
        warranty: float | None = None,
        horizon: float | None = None,
        *,
        resamples: int = 499,
        seed: int = 1,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """The warranty returns to expect from the running units, in each coming period of one unit of time.

        Parameters
        ----------
        warranty : float, optional
            The age up to which a unit that fails is returned. By default there is no limit.
        horizon : float, optional
            How many periods. By default, until every warranty has ended.
        resamples, seed, level
            The size and seed of the parametric bootstrap, and the confidence level.

        Returns
        -------
        DataFrame
            For each `period`: the `expected` returns and their running `total`, each with prediction limits.

        Examples
        --------
        >>> import bathtub
        >>> data = bathtub.Lifetimes([5, 10], failed=[1, 0], count=[10, 95])
        >>> bathtub.fit(data, "exponential").returns(warranty=12, resamples=99)["expected"].round(2).tolist()
        [0.95, 0.94]
        """
        check_for_returns(self.data)
        questions = Questions(warranty=warranty, horizon=horizon)
        return returns(Draws.of(self, resamples, seed, level), questions.warranty, questions.horizon, seed)

    @checked_keywords
    def bands(self, ages: ArrayLike, *, resamples: int = 499, seed: int = 1, level: float = 0.95) -> pd.DataFrame:
        """The survival and the hazard, in continuous time, with pointwise intervals.

        Parameters
        ----------
        ages : array_like
        resamples, seed, level
            The size and seed of the parametric bootstrap, and the confidence level.

        Returns
        -------
        DataFrame
            By age: `survival` and `hazard`, each with `_lower` and `_upper`.

        Examples
        --------
        >>> import bathtub
        >>> bathtub.fit([12, 30, 44, 61, 95], "exponential").bands([10], resamples=99)["survival"].round(3).tolist()
        [0.813]
        """
        self.require_conditions()
        return answers.bands(Draws.of(self, resamples, seed, level), ages)

    @checked_keywords
    def plot(self, unit: str = "") -> Figure:
        """The fitted survival and hazard over the data's own.

        Parameters
        ----------
        unit : str
            The unit of time, for the labels.

        Returns
        -------
        matplotlib.figure.Figure
        """
        self.require_estimate()
        return plot_fits([self], unit)

    @checked_keywords
    def chi_square(self, classes: ArrayLike | None = None) -> ChiSquare:
        """The failures in classes of age, observed beside expected, and the χ² test on them.

        Its p-value is approximate, and rather too small. Those of `goodness` allow for the estimation exactly.

        Parameters
        ----------
        classes : array_like, optional
            The age at which each class starts. By default there are up to ten, which each expect about five or more.

        Returns
        -------
        ChiSquare
            With `.table`, `.statistic`, `.degrees` and `.p_value`.

        Examples
        --------
        >>> import bathtub
        >>> bathtub.fit(range(1, 100), "exponential").chi_square([0, 30, 60])
              class  observed  expected
               0-30        29     44.67
              30-60        30     24.51
        60 and over        40     29.82
        χ² = 10.20 on 1 df, p = 0.0014
        """
        return chi_square_of(self, classes)

    def _repr_html_(self) -> str:
        heading = f"<b>{escape(self.family.label)}</b> on {self.data}. Status: {self.status}. {escape(self.reason)}"
        if not self.params:
            return f"<p>{heading}</p>"
        table = pd.DataFrame({"estimate": self.params, "standard error": self.standard_errors})
        return f"<p>{heading}<br>Log-likelihood {self.loglik:.4f}, AIC {self.aic:.2f}</p>{table.to_html()}"


class MethodFit(MethodEstimate, Fit):
    """A Fit by another method than maximum likelihood. Its intervals come from a bootstrap of that method.

    Attributes
    ----------
    method : str
    loglik : float
        At the estimate: −inf if an observation is impossible there, and NaN if it is no distribution.
    status : {"ok", "boundary", "impossible", "none"}
        An impossible estimate, such as an end point below a failure, keeps its `params`, and `reason` says why.

    Examples
    --------
    >>> import bathtub
    >>> fit = bathtub.fit([10, 11, 12, 13, 14, 100], "haupt_schabe", method="probability_plot")
    >>> fit.status, fit.reason
    ('impossible', 'Its end point, 66.3911, lies below an age that a unit reached, 100.')
    """

    def goodness(self, resamples: int = 499, seed: int = 1) -> pd.DataFrame:
        """Refuses, since the tests refit by maximum likelihood."""
        raise InputError("These tests belong to maximum likelihood. Fit without `method`, or use chi_square().")


def plot_fits(fits: Sequence[Fit], unit: str) -> Figure:
    from bathtub.analysis import curves
    from bathtub.models.covariates.design import described
    from bathtub.plots.curves import survival_and_hazard
    from bathtub.plots.style import literal

    fits = [fit.under(fit.model.conditions) if fit.data.covariates else fit for fit in fits]
    data = carried(fits[0]) if fits[0].data.covariates else fits[0].data
    figure = survival_and_hazard(curves.survival_and_hazard(data, fits), unit)
    if conditions := fits[0].model.conditions:
        figure.suptitle(literal(f"With each unit's age carried to {described(conditions)}"), fontsize=9)
    return figure


@checked_keywords
def top_coefficient_test(data: Lifetimes | ArrayLike, family: str | Family) -> TopCoefficientTest:
    """Tests whether the failure rate of Csenki's family needs its highest power.

    Parameters
    ----------
    data : Lifetimes or array_like
        Whole numbers, with every unit failed.
    family : str or Family
        One made by `family(name, polynomial_hazard=DEGREE, end=N)`, with a degree of 2 or more.

    Returns
    -------
    TopCoefficientTest
        The moment `estimate` of the top coefficient, and the `p_value` of its being zero.

    Examples
    --------
    >>> import bathtub
    >>> bend = bathtub.family("bend", polynomial_hazard=2, end=4)
    >>> data = bathtub.Lifetimes([0, 1, 2, 3, 4], count=[40, 6, 5, 20, 29], cells="floor")
    >>> bathtub.top_coefficient_test(data, bend).p_value < 0.001
    True
    """
    return top_coefficient(on_implied_cells(data, [family]), lookup(family))
