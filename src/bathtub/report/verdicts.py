"""The audit, arranged for the page."""

import csv
import math
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from bathtub.exhibits.numbers import number
from bathtub.papers.audit import TOLERANCE, VERDICTS
from bathtub.papers.items import REBUILT

# The sign and the word carry the verdict; colour only repeats it.
SIGNS = dict(zip((*VERDICTS, REBUILT), "✓≈◆✗○", strict=True))
MEANINGS = {
    "reproduced": f"equal to the printed rounding, or within the optimiser tolerance of {TOLERANCE:.2%} of the value",
    "within_noise": "a random result, inside its simulated spread",
    "explained": "reached only through a slip or an unstated convention, which is computed too",
    "differs": "nothing that was tried gives it",
    REBUILT: "made again from the text, with no printed number to compare",
}


@dataclass(frozen=True)
class AuditView:
    rows: list[dict[str, str]]
    csv: str
    by_item: list[dict[str, str]]
    items_csv: str
    signs = SIGNS
    meanings = MEANINGS

    @classmethod
    def read(cls, numbers_path: str, items_path: str) -> "AuditView":
        text, items_text = (Path(path).read_text(encoding="utf-8") for path in (numbers_path, items_path))
        rows, items = (list(csv.DictReader(each.splitlines(keepends=True))) for each in (text, items_text))
        for row in (*rows, *items):
            row["where"] = row["item"].replace("_", " ").capitalize()
        for row in rows:
            row["shown"] = _beside(row["printed"], float(row["recomputed"] or "nan"))
            row["printed"] = row["printed"].replace("-", "−")
        return cls(rows, text, items, items_text)

    def items_of(self, paper: str) -> list[dict[str, str]]:
        return [item for item in self.by_item if item["paper"] == paper]

    def of(self, paper: str, item: str | None = None) -> list[dict[str, str]]:
        return [row for row in self.rows if row["paper"] == paper and item in (None, row["item"])]

    @staticmethod
    def tally(rows: list[dict[str, str]]) -> dict[str, int]:
        counts = Counter(row["verdict"] for row in rows)
        return {verdict: counts[verdict] for verdict in SIGNS}


def _beside(printed: str, value: float) -> str:
    """With one digit more than the paper prints, so that the rounding can be checked."""
    digits = len(Decimal(printed).as_tuple().digits) if math.isfinite(float(printed)) else 3
    if math.isfinite(value) and value == round(value) and abs(value) < 1e12:
        return f"{value:.0f}".replace("-", "−")
    return number(value, max(digits + 1, 3)).replace(",", "")
