"""What the data say with no family assumed."""

from collections.abc import Mapping

from numpy.typing import ArrayLike

from bathtub.data import Lifetimes
from bathtub.data.lifetimes import as_lifetimes
from bathtub.errors import InputError, checked_keywords
from bathtub.nonparametric import curves, hazard_shape, log_rank


@checked_keywords
def survival_curve(data: Lifetimes | ArrayLike, level: float = 0.95) -> curves.SurvivalCurve:
    """The Kaplan–Meier curve, or Turnbull's if any failure is an interval.

    Parameters
    ----------
    data : Lifetimes or array_like
        Plain numbers are ages at failure.
    level : float
        The confidence of the pointwise band.

    Returns
    -------
    SurvivalCurve
        The arrays `time`, `survival`, `lower` and `upper`, and a `note` on anything that limits them.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.survival_curve([1, 2, 3, 4]).survival.round(2).tolist()
    [0.75, 0.5, 0.25, 0.0]
    """
    return curves.survival_curve(as_lifetimes(data), level)


@checked_keywords
def hazard_curve(data: Lifetimes | ArrayLike, level: float = 0.95) -> curves.HazardCurve:
    """The hazard in bins of age: failures over the time at risk.

    Parameters
    ----------
    data : Lifetimes or array_like
        Plain numbers are ages at failure.
    level : float
        The confidence of each bin's limits.

    Returns
    -------
    HazardCurve
        The bins' `edges`, and the `hazard` in each with its `lower` and `upper` limit.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.hazard_curve([1, 2, 3, 4]).hazard.tolist()
    [0.4]
    """
    return curves.hazard_curve(as_lifetimes(data), level)


@checked_keywords
def ttt_curve(data: Lifetimes | ArrayLike, level: float = 0.95, seed: int = 1) -> curves.TTTCurve:
    """The scaled total time on test. A constant hazard follows the diagonal; a bathtub starts below it and ends above.

    Parameters
    ----------
    data : Lifetimes or array_like
        Plain numbers are ages at failure.
    level : float
        The confidence of the pointwise band.
    seed : int
        The band is simulated.

    Returns
    -------
    TTTCurve
        The `scaled` time on test at each `share` of the failures, with `lower` and `upper`.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.ttt_curve([1, 2, 3, 4]).scaled.round(2).tolist()
    [0.0, 0.4, 0.7, 0.9, 1.0]
    """
    return curves.ttt_curve(as_lifetimes(data), level, seed)


@checked_keywords
def shape(data: Lifetimes | ArrayLike, seed: int = 1) -> hazard_shape.Shape:
    """Tests whether the hazard is a bathtub, unimodal, increasing or decreasing.

    Parameters
    ----------
    data : Lifetimes or array_like
        Plain numbers are ages at failure.
    seed : int
        The p-value is simulated.

    Returns
    -------
    Shape
        The `verdict`, which may be "undetermined", with its `p_value` and `reason`.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.shape(range(50, 100)).verdict
    'increasing'
    """
    return hazard_shape.shape(as_lifetimes(data), seed)


@checked_keywords
def difference(groups: Lifetimes | Mapping[str, Lifetimes | ArrayLike]) -> log_rank.Difference:
    """Tests whether groups share one hazard: by the log-rank test, or its counterpart for overlapping intervals.

    Parameters
    ----------
    groups : Lifetimes or mapping
        Data that have groups, or each group's data by its name.

    Returns
    -------
    Difference
        The χ² `statistic`, its `degrees` of freedom, the `p_value` and the `method`.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.difference({"old": range(1, 21), "new": range(15, 35)}).p_value < 0.001
    True
    """
    members = groups.groups if isinstance(groups, Lifetimes) else groups
    if not isinstance(members, Mapping):
        raise InputError('Give data that have groups, or each group by name, as in {"old": first, "new": second}.')
    return log_rank.difference({name: as_lifetimes(data) for name, data in members.items()})
