"""Tables 1 to 3: observed and expected counts in classes, and the χ² test on them."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Table
from bathtub.exhibits.numbers import p_value
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit, cut_off


class Frequencies:
    """One of the tables. `tests` has the law from the "stated" method, and may have one that the paper "used"."""

    def __init__(self, key: str, counts: Numbers) -> None:
        self.key, self.classes, self.tests = key, counts["classes"], counts["tests"]
        self._swapped, self._as_printed = counts["swapped"], counts["printed counts"]

    def table(self, caption: str, laws: dict[str, str]) -> Table:
        """`laws` maps the heading of each row of expected counts to the name of its test."""
        rows = [["Observed", *self.tests["stated"]["observed"], np.nan, np.nan]]
        for heading, name in laws.items():
            test = self.tests[name]
            rows.append([heading, *test["expected"], test["statistic"], test["p_value"]])
        frame = pd.DataFrame(rows, columns=["class", *self.classes, "chi_square", "p_value"])
        headers = {name: name.replace("-", "–") for name in self.classes} | {"chi_square": "χ²", "p_value": "p"}
        return Table(self.key, caption, frame, {"p_value": ".3f"}, headers)

    def outcome(self, name: str) -> str:
        statistic, degrees, p = (self.tests[name][part] for part in ("statistic", "degrees", "p_value"))
        freedom = f"{degrees} degree{'' if degrees == 1 else 's'} of freedom"
        verdict = "rejects" if p < 0.05 else "does not reject"
        return f"χ² = {statistic:.2f} on {freedom} ({p_value(p)}), which {verdict} the model at the 5% level"

    def check(self, audit: Audit, how: str = "") -> None:
        """`how` is a sentence about the law that the paper used, where that is not the stated one."""
        stated = self.tests["stated"]
        used = self.tests.get("used", stated)
        swap, forced = "The table's two rows are swapped.", "The expected counts are rounded so as to keep their total."
        for i, name in enumerate(self.classes):
            observed, expected = stated["observed"][i], stated["expected"][i]
            ways = {how: used["expected"][i], f"{how} {forced}".strip(): used["apportioned"][i]}
            swapped = {f"{swap} {way}".strip(): value for way, value in ways.items()}
            audit.check(self.key, f"observed {name}", observed, slips=swapped if self._swapped else {})
            audit.check(self.key, f"expected {name}", expected, slips={swap: observed} if self._swapped else ways)

        rounded, whole = "The expected counts are taken as the printed whole numbers", self._as_printed
        slips = {f"{rounded}, and χ² is cut off, as in all three tables.": cut_off(whole["statistic"], 2)}
        audit.check(self.key, "chi-square", stated["statistic"], slips=slips)
        audit.check(self.key, "degrees of freedom", stated["degrees"])
        slips = {
            f"{rounded}.": whole["p_value"],
            f"{rounded}, and the degrees of freedom as one more than stated.": whole["p_value, one more degree"],
        }
        audit.check(self.key, "p-value", stated["p_value"], slips=slips)
        audit.conclude(self.key, used["p_value"] >= 0.05, f"{self.outcome('used' if how else 'stated')}.")
