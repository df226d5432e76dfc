"""Families by name, and new ones."""

from collections.abc import Mapping
from typing import Any

from bathtub.families.catalogue import lookup
from bathtub.families.family import Family


def family(name: str, *, parameters: Mapping[str, Any] | None = None, **definition: Any) -> Family:
    """The family of this name; or, given a definition, a new one that is known by that name from then on.

    Parameters
    ----------
    name : str
    parameters : mapping, optional
        For a formula: each parameter's domain, which is "positive", "real" or two bounds.
    **definition
        One formula: `cumulative_hazard`, `survival` or `hazard` in t, `discrete_hazard` in x, `ttt` in u, or
        `score_excess` in x and h. Or one construction on other families: `mixture`, `series`, `over_survival`,
        `limited_failure` or `failure_free`. Or Csenki's family: the degree `polynomial_hazard`, and the last age `end`.

    Returns
    -------
    Family
        Pass it to `fit`, or call it with values of its parameters to get a distribution.

    Examples
    --------
    >>> import bathtub
    >>> rayleigh = bathtub.family("rayleigh", cumulative_hazard="(t/s)**2", parameters={"s": "positive"})
    >>> round(bathtub.fit([3, 4, 5, 10], rayleigh).params["s"], 4)
    6.1237
    >>> line = bathtub.family("line", polynomial_hazard=1, end=3)
    >>> line(a0=0.25, a1=0.25).hazard([0, 1, 2, 3]).round(2).tolist()
    [0.25, 0.5, 0.75, 1.0]
    """
    if not definition and parameters is None:
        return lookup(name)
    from bathtub.families.typed.definition import define

    return define(name, parameters, **definition)
