"""What a log of repairs says with no model assumed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bathtub.data import Repairs
from bathtub.errors import InputError, checked_keywords, unknown
from bathtub.nonparametric import trend as trends
from bathtub.nonparametric.mean_cumulative import MeanCumulative

if TYPE_CHECKING:
    import pandas as pd


def _as_log(log: object) -> Repairs:
    if not isinstance(log, Repairs):
        raise InputError("This takes a log of repairs. Read one with bathtub.read_repairs(...), and pass the result.")
    return log


@checked_keywords
def mean_cumulative(log: Repairs, level: float = 0.95, variance: str = "robust") -> pd.DataFrame:
    """The mean number of failures of one machine by each age (Nelson, 1995).

    Parameters
    ----------
    log : Repairs
        From `read_repairs`. With parts, the mean is for one part of one machine; `log.by_part` has each part's log.
    level : float
        The confidence of the pointwise limits.
    variance : {"robust", "poisson"}
        Lawless and Nadeau's, which holds when machines differ; or that of a Poisson process, which a log of one machine
        always gets. With under ten machines, the robust limits are no narrower than the Poisson ones.

    Returns
    -------
    DataFrame
        At each age at which there was a failure: `time`, `mean`, `standard_error`, `lower` and `upper`.

    Examples
    --------
    >>> import pandas as pd
    >>> import bathtub
    >>> log = bathtub.read_repairs(pd.DataFrame({"machine": list("AAB"), "hours": [400, 900, 700]}), as_of=1000)
    >>> bathtub.mean_cumulative(log)["mean"].tolist()
    [0.5, 1.0, 1.5]
    """
    import pandas as pd

    from bathtub.inference.intervals import checked_level

    if variance not in ("robust", "poisson"):
        raise InputError(unknown("variance", variance, ("robust", "poisson")))
    curve = MeanCumulative.of(_as_log(log))
    error, lower, upper = curve.band(len(log.first), checked_level(level), variance)
    return pd.DataFrame(
        {"time": curve.time, "mean": curve.mean, "standard_error": error, "lower": lower, "upper": upper}
    )


@checked_keywords
def trend(log: Repairs, seed: int = 1) -> trends.Trend:
    """Tests whether failures grow more frequent with age, rarer, or first the one and then the other.

    The verdict keeps its 5% level when machines differ from one another, and allows for failures that come in bursts.

    Parameters
    ----------
    log : Repairs
        From `read_repairs`.
    seed : int
        What counts as a clear fall or rise is simulated.

    Returns
    -------
    Trend
        The `verdict` (bathtub, increasing, decreasing, unimodal or undetermined) with its `p_value`; and the usual
        tests, `laplace` and `mil_hdbk`, with theirs.

    Examples
    --------
    >>> import pandas as pd
    >>> import bathtub
    >>> ages = [1000 * (i / 30) ** 0.4 for i in range(1, 31)]
    >>> found = bathtub.trend(bathtub.read_repairs(pd.DataFrame({"hours": ages}), system="single"))
    >>> found.verdict, round(found.laplace, 1)
    ('increasing', 4.1)
    """
    return trends.trend(_as_log(log), seed)
