"""Whether the machines are improving, wearing out, or both."""

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Block, Figure, Heading, Table
from bathtub.exhibits.numbers import p_value
from bathtub.report.sections import Part, Presentation

_AGEING = {
    "bathtub": "The rate of failures is a bathtub: it falls at first, and rises later",
    "unimodal": "The rate of failures rises at first, and falls later",
    "increasing": "{} wearing out: failures grow more frequent with age",
    "decreasing": "{} improving: failures grow rarer with age",
}
# Where ages do not count from new, or parts are renewed, a trend need not come from age.
_OVER_TIME = {
    "increasing": "Failures have grown more frequent in the course of the log",
    "decreasing": "Failures have grown rarer in the course of the log",
}
_LEVEL = 0.05


def write(numbers: Numbers, presentation: Presentation) -> Part:
    trend, log, renewed = numbers["trend"], numbers["log"], numbers["outlook"]["renewed"]
    if not log["failures"]:
        return Part(cautions=numbers["log_cautions"])
    if trend["verdict"] == "undetermined":
        verdict = "The rate of failures shows no clear trend"
    else:
        wording = _AGEING | ({} if log["from_new"] and not renewed else _OVER_TIME)
        verdict = wording[trend["verdict"]].format("The machine is" if log["machines"] == 1 else "The machines are")
    beside = "the survival of each part" if renewed else "its slope, the rate of failures, in bins"
    caption = f"The mean number of failures for one machine, and {beside}. Smooth curves are the pooled models'."
    if not log["from_new"]:
        caption += " Age counts from each record's first event."
    blocks: list[Block] = [
        Heading("Improving, or wearing out?"),
        f"{verdict}. {_explanation(trend, log)}",
        Figure("course", f"{caption} Bands hold 95% limits.", f"Failures against age. {verdict}."),
        _tests(trend),
    ]
    what = "survival of each part" if renewed else "rate of failures"
    glance = Figure("rate", f"The {what}, with its 95% band.", f"The {what} against age.", small=True)
    sentence = f"{verdict} ({p_value(trend['p_value'])})." if trend["p_value"] < 1 else f"{verdict}."
    return Part(blocks, [sentence], [f"{verdict}."], numbers["log_cautions"], glance if "rate" in numbers else None)


def _explanation(trend: Numbers, log: Numbers) -> str:
    text = "This verdict assumes no model."
    if log["records"] > 1:
        text += " It holds even if some machines fail more often than others."
    classical = min(trend["laplace_p"], trend["mil_hdbk_p"]) <= _LEVEL
    if trend["verdict"] in ("bathtub", "unimodal") and not classical:
        text += " The two usual tests below see nothing, because a fall and a rise cancel in them."
    elif trend["verdict"] == "undetermined" and classical:
        text += (
            " A usual test below does find a trend, so there may be one. But it looks for one shape only, and takes "
            "no account of failures that come in bursts."
        )
    return text


def _tests(trend: Numbers) -> Table:
    rows = [
        ("Laplace", trend["laplace"], "above 0", trend["laplace_p"]),
        (
            "MIL-HDBK-189",
            trend["mil_hdbk"],
            f"below {trend['mil_hdbk_df']:,}, its degrees of freedom",
            trend["mil_hdbk_p"],
        ),
    ]
    frame = pd.DataFrame(rows, columns=["Test", "Statistic", "Wear makes it", "p"])
    return Table("trend_tests", "The usual tests of a steady trend, two-sided.", frame, {"p": ".2g"})
