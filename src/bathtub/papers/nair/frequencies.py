"""Tables 1 to 3: observed and expected counts in classes, and the χ² test on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from bathtub.assess.distances import ChiSquare, chi_square
from bathtub.data import Lifetimes
from bathtub.exhibits import Table
from bathtub.papers.audit import Audit


@dataclass(frozen=True)
class Frequencies:
    """One of the tables. `starts` holds the least value of each class, and `estimated` counts fitted parameters."""

    key: str
    data: Lifetimes
    starts: Sequence[int]
    estimated: int

    @property
    def classes(self) -> list[str]:
        return [*(f"{start}-{after - 1}" for start, after in pairwise(self.starts)), f"{self.starts[-1]} and over"]

    def test(self, law: Any) -> ChiSquare:
        return chi_square(np.repeat(self.data.lower, self.data.count.astype(int)), law, self.starts, self.estimated)

    def table(self, caption: str, laws: dict[str, Any]) -> Table:
        """`laws` maps the heading of each row of expected counts to its law."""
        tests = {heading: self.test(law) for heading, law in laws.items()}
        rows = [["Observed", *next(iter(tests.values())).observed, np.nan, np.nan]]
        rows += [[heading, *test.expected, test.statistic, test.p_value] for heading, test in tests.items()]
        frame = pd.DataFrame(rows, columns=["class", *self.classes, "chi_square", "p_value"])
        headers = {name: name.replace("-", "–") for name in self.classes} | {"chi_square": "χ²", "p_value": "p"}
        return Table(self.key, caption, frame, {"p_value": ".3f"}, headers)

    def check(self, audit: Audit, law: Any, other: tuple[str, Any] | None = None) -> None:
        """`law` comes from the stated method. `other` is a sentence about another law, and that law."""
        stated = self.test(law)
        how, used = (other[0], self.test(other[1])) if other else ("", stated)
        printed = {
            row: np.array([audit.printed(self.key, f"{row} {name}") for name in self.classes])
            for row in ("observed", "expected")
        }
        swapped = np.array_equal(printed["expected"], stated.observed)
        swap = "The table's two rows are swapped."
        for name, observed, expected, alternative in zip(
            self.classes, stated.observed, stated.expected, used.expected, strict=True
        ):
            slips = {f"{swap} {how}".strip(): alternative} if swapped else {}
            audit.check(self.key, f"observed {name}", observed, slips=slips)
            slips = {swap: observed} if swapped else {how: alternative} if how else {}
            audit.check(self.key, f"expected {name}", expected, slips=slips)

        whole = printed["observed" if swapped else "expected"]
        statistic = float(((stated.observed - whole) ** 2 / whole).sum())
        rounded = "The expected counts were taken as the printed whole numbers"
        audit.check(self.key, "chi-square", stated.statistic, slips={f"{rounded}.": statistic})
        audit.check(self.key, "degrees of freedom", stated.degrees)
        slips = {
            f"{rounded}.": chdtrc(stated.degrees, statistic),
            f"{rounded}, and the degrees of freedom as one more than stated.": chdtrc(stated.degrees + 1, statistic),
        }
        audit.check(self.key, "p-value", stated.p_value, slips=slips)


def p_value(test: ChiSquare) -> str:
    return "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.2g}"


def outcome(test: ChiSquare) -> str:
    degrees = f"{test.degrees} degree{'' if test.degrees == 1 else 's'} of freedom"
    verdict = "rejects" if test.p_value < 0.05 else "does not reject"
    return f"χ² = {test.statistic:.2f} on {degrees} ({p_value(test)}), which {verdict} the model at the 5% level"
