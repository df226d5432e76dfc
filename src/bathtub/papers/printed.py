"""The numbers that a paper prints, with the digits that it prints."""

import csv
from pathlib import Path

import pandas as pd


def read_printed(path: Path) -> pd.DataFrame:
    """The columns item, label and printed, all as text."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = pd.DataFrame(list(csv.DictReader(file)), columns=["item", "label", "printed"])
    if rows.duplicated(["item", "label"]).any():
        raise ValueError(f"{path.name} has two rows with the same item and label.")
    return rows


class Printed:
    """Called with an item and a label, it gives the number. `texts` has each as it was printed."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self.texts: dict[tuple[str, str], str] = {(item, label): text for item, label, text in rows.to_numpy()}

    def __call__(self, item: str, label: str) -> float:
        return float(self.texts[item, label])
