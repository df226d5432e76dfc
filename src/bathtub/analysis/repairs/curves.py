"""The points of a log's figures. A table has `panel`, `series`, `x`, `y`, `lower` and `upper`.

A panel whose name ends in _model holds the plausible processes' curve. `series` is a part's name.
"""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import scipy

from bathtub.arrays import Array, quietly
from bathtub.assess.averaging import cumulative_hazards
from bathtub.data import Repairs
from bathtub.decide.repairs.outlook import Outlook
from bathtub.nonparametric.curves import survival_curve
from bathtub.nonparametric.mean_cumulative import MeanCumulative

# A figure has seven colours.
MOST_PARTS = 7
_MOST_STEPS, _POINTS, _MOST_BINS = 400, 60, 20


def points(
    panel: str, series: str, x: Array, y: Array, lower: Array | float = np.nan, upper: Array | float = np.nan
) -> pd.DataFrame:
    return pd.DataFrame({"panel": panel, "series": series, "x": x, "y": y, "lower": lower, "upper": upper})


def drawn_parts(log: Repairs) -> dict[str, Repairs]:
    """Those with the most failures, in their own order."""
    kept = sorted(log.by_part, key=lambda name: -log.by_part[name].failures)[:MOST_PARTS]
    return {name: own for name, own in log.by_part.items() if name in kept and own.failures}


def course(log: Repairs, outlooks: Mapping[str, Outlook], renewed: bool) -> pd.DataFrame:
    """The mean cumulative function; and beside it the rate of failures or, for parts that are renewed, the survival."""
    tables = []
    for part, own in drawn_parts(log).items():
        curve, outlook = MeanCumulative.of(own), outlooks.get(part)
        _, lower, upper = curve.band(len(own.first), 0.95)
        steps = [
            np.concatenate(([0.0], values[_thinned(len(values))], values[-1:])) for values in (curve.mean, lower, upper)
        ]
        ages = np.concatenate(([own.begin.min()], curve.time[_thinned(len(curve.time))], [own.oldest]))
        tables.append(points("mean", part, ages, *steps))
        if outlook:
            tables.append(_mean_model(part, outlook))
        tables += _survival(part, own, outlook) if renewed else [_binned_rate(part, own), *rate(part, outlook)]
    return pd.concat(tables, ignore_index=True)


def _thinned(size: int) -> Array:
    return np.unique(np.linspace(0, size - 1, _MOST_STEPS).round().astype(int))


def _seen(log: Repairs) -> Array:
    return np.linspace(log.begin.min(), log.oldest, _POINTS + 1)


def _mean_model(part: str, outlook: Outlook) -> pd.DataFrame:
    ages = _seen(outlook.log)
    mean = outlook.mean_by(ages)
    return points("mean_model", part, ages, outlook.processes.estimate(mean - mean[:, :1]))


def rate(part: str, outlook: Outlook | None) -> Iterator[pd.DataFrame]:
    if outlook:
        ages = _seen(outlook.log)[1:]
        yield points("rate_model", part, ages, *outlook.processes.summary(outlook.rate(ages)))


@quietly
def _binned_rate(part: str, log: Repairs) -> pd.DataFrame:
    """Failures over the time at risk, in bins with equal numbers of failures, as steps with Poisson limits."""
    ages = log.end[log.failed]
    cuts = np.quantile(ages, np.linspace(0, 1, int(np.clip(np.sqrt(len(ages)), 1, _MOST_BINS)) + 1)[1:-1])
    edges = np.unique([log.begin.min(), *cuts, log.oldest])
    exposure = np.diff([np.clip(edge, log.begin[log.first], log.end[log.last]).sum() for edge in edges])
    counts = np.bincount(np.maximum(edges.searchsorted(ages) - 1, 0), minlength=len(exposure))
    limits = np.nan_to_num(scipy.special.gammaincinv(counts, 0.025)), scipy.special.gammaincinv(counts + 1, 0.975)
    return points("rate", part, edges.repeat(2)[1:-1], *((values / exposure).repeat(2) for values in (counts, *limits)))


def _survival(part: str, log: Repairs, outlook: Outlook | None) -> list[pd.DataFrame]:
    curve = survival_curve(log.gaps)
    kept = _thinned(len(curve.time))
    tables = [points("survival", part, np.append(0.0, curve.time[kept]), np.append(1.0, curve.survival[kept]))]
    if outlook:
        ages = np.linspace(0, log.lengths.max(), 2 * _POINTS)
        estimate, least, most = outlook.processes.summary(cumulative_hazards(outlook.processes.members, ages))
        survival = np.exp(-np.array([estimate, most, least]))
        tables.append(points("survival_model", part, ages, *survival))
    return tables
