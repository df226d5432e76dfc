"""Whether a log's failures grow rarer or more frequent, and the curves that show it."""

from dataclasses import asdict
from typing import Any

from bathtub.analysis.contents import Numbers
from bathtub.analysis.repairs import curves
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.nonparametric.trend import trend


def numbers(analysis: LogAnalysis) -> Numbers:
    log = analysis.data
    about = {"machines": len(log.systems), "parts": len(log.parts), "failures": log.failures, "oldest": log.oldest}
    about |= {"records": len(log.first), "from_new": log.from_new}
    found: dict[str, Any] = {"trend": asdict(trend(log, analysis.seed)), "log": about, "log_cautions": log.cautions}
    if log.failures:
        found["course"] = curves.course(log, analysis.outlooks, analysis.outcome.renewed)
        own = found["course"][found["course"]["panel"].isin(["rate_model", "survival_model"])]
        found |= {"rate": own} if len(own) else {}
    return found
