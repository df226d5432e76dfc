"""A log's answers across its plausible processes."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.data import Repairs

# The recent past is quoted only if the machines were watched for this share of it.
_MOSTLY = 0.9
# So many failures, and this share of all, after one and the same time are no chance.
_LEAST_PILE, _PILE = 10, 0.1


def numbers(analysis: LogAnalysis) -> Numbers:
    outcome, outlooks = analysis.outcome, analysis.outlooks
    about: dict[str, Any] = {
        "renewed": outcome.renewed,
        "estimated": list(outlooks),
        "in_service": int((~analysis.data.retired).sum()),
        "resampled": any(outlook.processes.resampled.any() for outlook in outlooks.values()),
        "visits": _visits(analysis.data),
        "recent": _recent(analysis.data, outcome.horizon),
    }
    return {
        "headline": analysis.headline_table,
        "weights": analysis.weights.reset_index(),
        "questions": asdict(analysis.questions),
        "outlook": about,
        "by_part": pd.DataFrame(
            [(part, own.failures, np.sum(own.end - own.begin)) for part, own in analysis.data.by_part.items()],
            columns=["part", "failures", "time_in_service"],
        ),
    }


def _recent(log: Repairs, horizon: float) -> int | None:
    """The failures of the machines in service over the last stretch as long as the horizon, if they were watched."""
    in_service = ~log.retired[log.system]
    late = in_service & (log.end > log.end[log.last][log.record] - horizon)
    watched = np.minimum(log.end[log.last] - log.begin[log.first], horizon)[in_service[log.last]]
    return int((late & log.failed).sum()) if len(watched) and watched.mean() > _MOSTLY * horizon else None


def _visits(log: Repairs) -> dict[str, float] | None:
    """The length of spell on which failures pile up, with next to none sooner, as they do when found on a round."""
    lengths = (log.end - log.begin)[log.failed]
    if len(lengths) < _LEAST_PILE:
        return None
    distinct, counts = np.unique(lengths, return_counts=True)
    commonest, share = distinct[counts.argmax()], counts.max() / len(lengths)
    is_pile = counts.max() >= _LEAST_PILE and share > _PILE and (lengths < commonest).mean() < share / 2
    return {"length": float(commonest), "share": float(share)} if is_pile and commonest > 0 else None
