"""The audit by item. A count of numbers misleads, since one slip can spoil dozens and one formula can hold dozens."""

import re
from collections import Counter

import pandas as pd

from bathtub.papers.audit import VERDICTS, Audit, Finding
from bathtub.papers.contents import CONTENTS

# The verdict on an item that prints no number, such as a figure.
REBUILT = "rebuilt"
COLUMNS = ["paper", "item", "verdict", *VERDICTS, "cause", "conclusion", "detail"]
_KINDS = ("table", "figure", "example")


def by_item(audit: Audit) -> pd.DataFrame:
    """A row for each table, figure and example, and for each other place that prints a result.

    Its verdict is the worst among its numbers, and its cause is the commonest among those with that verdict. Its
    `conclusion` "stands" or "changes"; it is empty where the paper draws none.
    """
    findings: dict[str, list[Finding]] = {item: [] for item in (*CONTENTS[audit.paper].own, *audit.conclusions)}
    for (item, _), finding in audit.findings.items():
        findings.setdefault(item, []).append(finding)
    rows = []
    for item in sorted(findings, key=_place):
        counts = Counter(finding.verdict for finding in findings[item])
        verdict = max(counts, key=VERDICTS.index, default=REBUILT)
        causes = Counter(finding.cause for finding in findings[item] if finding.verdict == verdict)
        cause = causes.most_common(1)[0][0] if causes else audit.remarks.get(item, "")
        conclusion, detail = "", ""
        if item in audit.conclusions:
            stands, detail = audit.conclusions[item]
            conclusion = "stands" if stands else "changes"
        rows.append((audit.paper, item, verdict, *(counts[name] for name in VERDICTS), cause, conclusion, detail))
    return pd.DataFrame(rows, columns=COLUMNS)


def _place(item: str) -> tuple[int, str, list[int]]:
    kind = item.partition("_")[0]
    return (_KINDS.index(kind) if kind in _KINDS else len(_KINDS)), kind, list(map(int, re.findall(r"\d+", item)))
