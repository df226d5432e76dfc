"""The papers' rules for the shape of a distribution's hazard. `shape` asks the same of data."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bathtub.api.policies import as_distribution
from bathtub.arrays import Array
from bathtub.errors import InputError, checked_keywords
from bathtub.families.shapes import any_law
from bathtub.families.shapes import score as scores
from bathtub.families.shapes.shape_rules import eta
from bathtub.families.shapes.ttt import scaled_ttt


def _law(value: Any) -> any_law.AnyLaw:
    is_scipys = hasattr(value, "dist") and hasattr(value, "support")
    return any_law.from_scipy(value) if is_scipys else as_distribution(value)


@checked_keywords
def shape_rules(distribution: Any) -> pd.DataFrame:
    """The shape of a hazard by Nair's score function, Glaser's η and the TTT transform.

    The score applies to whole numbers. The other two apply to a continuous law, or the one behind the whole numbers.
    They read the hazard until all but a millionth of the units have failed, and may miss a turn that comes only
    near that point. A distribution's own `hazard_shape()` reads much further.

    Parameters
    ----------
    distribution : Fit, distribution, or frozen distribution of scipy.stats

    Returns
    -------
    DataFrame
        By rule ("score", "glaser", "ttt"): the `shape`, and the ages at which the hazard `turns`.

    Examples
    --------
    >>> import bathtub
    >>> rules = bathtub.shape_rules(bathtub.family("DTPBT")(q=0.9, beta=0.3))
    >>> rules["shape"].to_dict(), rules["turns"]["score"]
    ({'score': 'bathtub', 'glaser': 'bathtub', 'ttt': 'bathtub'}, (17.0,))
    """
    shapes = any_law.shapes_by_rule(_law(distribution))
    rows = [(shape.name, shape.change_points) for shape in shapes.values()]
    return pd.DataFrame(rows, index=pd.Index(list(shapes), name="rule"), columns=["shape", "turns"])


@checked_keywords
def score(distribution: Any, ages: ArrayLike) -> pd.DataFrame:
    """The discrete score function of Nair, Sankaran and Ramesh. A continuous law is put on floor cells.

    Parameters
    ----------
    distribution : Fit, distribution, or frozen distribution of scipy.stats
    ages : array_like of whole numbers

    Returns
    -------
    DataFrame
        By age: the `score` η(x) = 1 − f(x+1)/f(x), and the `excess` a(x) = h(x+1) − η(x). The hazard rises from x to
        x + 1 exactly where the excess is positive. Both are NaN outside the support.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.score(bathtub.family("DW")(q=0.9, beta=1), [0, 5])["score"].round(3).tolist()
    [0.1, 0.1]
    """
    law, x = any_law.of_whole_numbers(_law(distribution)), np.ravel(np.asarray(ages, dtype=float))
    if (x != np.round(x)).any():
        raise InputError("The score is defined at whole numbers. For any age, use glaser_eta.")
    columns = {"score": scores.score(law, x), "excess": scores.score_excess(law, x)}
    return pd.DataFrame(columns, index=pd.Index(x, name="age"))


@checked_keywords
def glaser_eta(distribution: Any, ages: ArrayLike) -> Array:
    """Glaser's η = −f′/f. The hazard rises while it is above η, and falls while it is below.

    Parameters
    ----------
    distribution : Fit, distribution, or frozen distribution of scipy.stats
    ages : array_like
        Inside the support.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> import bathtub
    >>> bathtub.glaser_eta(bathtub.family("gamma")(shape=3, scale=1), [1, 4]).round(6).tolist()
    [-1.0, 0.5]
    """
    return eta(any_law.with_a_density(_law(distribution)), ages)


@checked_keywords
def ttt_transform(distribution: Any, shares: ArrayLike) -> Array:
    """The scaled total-time-on-test transform. The hazard falls where it is convex, and rises where it is concave.

    Parameters
    ----------
    distribution : Fit, distribution, or frozen distribution of scipy.stats
        Its mean must be finite.
    shares : array_like
        Shares of the units that have failed, from 0 to 1.

    Returns
    -------
    ndarray
        The share of the mean life that is used up by then. `ttt_curve` gives the same for data.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.ttt_transform(bathtub.family("exponential")(scale=5), [0.25, 0.5]).round(6).tolist()
    [0.25, 0.5]
    """
    law, shares = any_law.with_a_density(_law(distribution)), np.asarray(shares, dtype=float)
    if not ((shares >= 0) & (shares <= 1)).all():
        raise InputError("The shares must lie from 0 to 1.")
    if not np.isfinite(law.mean()):
        raise InputError("This distribution has no finite mean to scale by. `shape_rules` still gives its shape.")
    return scaled_ttt(law, shares)
