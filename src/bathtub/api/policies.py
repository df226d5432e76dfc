"""The best burn-in time and replacement age under a known law."""

from typing import Any

from bathtub.decide.policies import BurnIn, Policies, Replacement
from bathtub.errors import InputError, checked_keywords
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.inference.fit import Estimate


def as_distribution(value: Any) -> Distribution | Discretised[Distribution]:
    """A fit stands for its distribution."""
    law = value.distribution if isinstance(value, Estimate) else value
    if not isinstance(law, Distribution | Discretised):
        raise InputError(
            f'Expected a fit, such as bathtub.fit(data, "weibull"), or a distribution, not {type(value).__name__}.'
        )
    return law


@checked_keywords
def burn_in(distribution: Estimate | Distribution | Discretised[Distribution], mission: float | None = None) -> BurnIn:
    """The burn-in time that gives the longest mean residual life, or the best reliability for a mission.

    It takes the law as known. `analyse` gives advice that allows for doubt about it.

    Parameters
    ----------
    distribution : Estimate or distribution
    mission : float, optional
        The length of the mission. Without it, the aim is the mean residual life.

    Returns
    -------
    BurnIn
        `time`, which is 0 for "do not burn in"; the aim `before` and `after`; and the share `lost`.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.burn_in(bathtub.family("weibull")(shape=2.5, scale=1000)).time
    0.0
    """
    return Policies(as_distribution(distribution)).burn_in(mission)


@checked_keywords
def replacement(
    distribution: Estimate | Distribution | Discretised[Distribution], planned_cost: float, failure_cost: float
) -> Replacement:
    """The replacement age of least cost per unit of time.

    It takes the law as known. `analyse` gives advice that allows for doubt about it.

    Parameters
    ----------
    distribution : Estimate or distribution
    planned_cost : float
        The cost of a planned replacement.
    failure_cost : float
        The whole cost of a failure, its replacement included.

    Returns
    -------
    Replacement
        `age`, which is inf for "run to failure"; its `cost_rate`; and the `run_to_failure_rate`.

    Examples
    --------
    >>> import bathtub
    >>> law = bathtub.family("weibull")(shape=2.5, scale=1000)
    >>> round(bathtub.replacement(law, planned_cost=1, failure_cost=5).age, 2)
    493.05
    """
    return Policies(as_distribution(distribution)).replacement(planned_cost, failure_cost)
