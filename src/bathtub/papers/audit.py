"""Compares each printed number with the recomputed one. The verdict is computed, never typed."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

import pandas as pd

from bathtub.papers.printed import Printed

# From the best to the worst.
VERDICTS = ("reproduced", "within_noise", "explained", "differs")
COLUMNS = ["paper", "item", "label", "printed", "recomputed", "verdict", "reason"]
# The one allowance for an optimiser that stopped a little short, relative to the printed value.
TOLERANCE = 1e-4
_UNKNOWN = "The paper's stated method does not give it."


class Finding(NamedTuple):
    """`cause` is the reason without this number's own details, so that many numbers can share it."""

    verdict: str
    reason: str
    cause: str = ""


class Conclusion(NamedTuple):
    """Whether what the paper concludes from an item `stands`, and a sentence on it."""

    stands: bool
    sentence: str


class Audit:
    """The printed numbers of one paper, the verdict on each, and what follows for the paper's conclusions."""

    def __init__(self, paper: str, printed: Printed) -> None:
        self.paper, self.printed = paper, printed
        self.findings: dict[tuple[str, str], Finding] = {}
        self.conclusions: dict[str, Conclusion] = {}
        self.remarks: dict[str, str] = {}
        self._recomputed: dict[tuple[str, str], float] = {}

    def check(
        self,
        item: str,
        label: str,
        recomputed: float,
        *,
        spread: tuple[float, float] | None = None,
        slips: Mapping[str, float] | None = None,
        cause: str = _UNKNOWN,
        tried: str = "",
    ) -> str:
        """Records the verdict on one number, and returns it.

        `recomputed` follows the paper's stated method. `spread` is the simulated range of a random result. `slips`
        maps the description of a slip or an unstated convention to the value that it gives; its first sentence is the
        cause. For a number that differs, `cause` is the likely cause, and `tried` adds what was tried.
        """
        text = self.printed.texts[item, label]
        finding = _earned(text, float(recomputed), spread, slips or {})
        if finding is None:
            outside = f"Outside the simulated spread of {spread[0]:.4g} to {spread[1]:.4g}." if spread else ""
            finding = Finding("differs", " ".join(filter(None, [outside, cause, tried])), cause)
        self._recomputed[item, label], self.findings[item, label] = float(recomputed), finding
        return finding.verdict

    def incomparable(self, item: str, label: str, recomputed: float, cause: str, tried: str = "") -> None:
        """Records a number that is known to come from another method than ours, so that agreement would be chance."""
        self._recomputed[item, label] = float(recomputed)
        self.findings[item, label] = Finding("differs", f"{cause} {tried}".strip(), cause)

    def conclude(self, item: str, stands: bool, sentence: str) -> None:
        self.conclusions[item] = Conclusion(bool(stands), sentence)

    def remark(self, item: str, sentence: str) -> None:
        """How an item that prints no number was made again."""
        self.remarks[item] = sentence

    def frame(self) -> pd.DataFrame:
        if unchecked := [key for key in self.printed.texts if key not in self.findings]:
            raise ValueError(f"{self.paper}: nothing recomputes {unchecked[:5]}.")
        rows = [
            (self.paper, *key, text, self._recomputed[key], self.findings[key].verdict, self.findings[key].reason)
            for key, text in self.printed.texts.items()
        ]
        return pd.DataFrame(rows, columns=COLUMNS)


def cut_off(value: float, decimals: int) -> float:
    """For a slip: the value with its later digits dropped."""
    return math.trunc(value * 10**decimals) / 10**decimals if math.isfinite(value) else value


def _earned(text: str, value: float, spread: tuple[float, float] | None, slips: Mapping[str, float]) -> Finding | None:
    """A random result that equals ours does so by luck, so it is within noise at best."""
    if spread is None and (how := _agreement(text, value)):
        return Finding("reproduced", how)
    if spread is not None and _inside(text, spread):
        reason = f"A random result, inside its simulated spread of {spread[0]:.4g} to {spread[1]:.4g}."
        return Finding("within_noise", reason, "The paper's numbers come from a random draw.")
    for sentence, slip in slips.items():
        if _agreement(text, slip):
            first, stop, _ = sentence.partition(". ")
            return Finding("explained", f"{sentence} That gives {slip:.6g}.", first + stop.strip())
    return None


def _last_digit(text: str) -> float:
    exponent = Decimal(text).as_tuple().exponent
    return 10.0**exponent if isinstance(exponent, int) else math.nan


def _agreement(text: str, value: float) -> str:
    printed = float(text)
    if math.isnan(printed) and math.isnan(value):
        return "No value exists here either."
    if abs(value - printed) <= _last_digit(text) * (0.5 + 1e-9):
        return "Equal to the printed rounding."
    if abs(value - printed) <= TOLERANCE * abs(printed):
        return f"Within the optimiser tolerance of {TOLERANCE:g} of the value."
    return ""


def _inside(text: str, spread: tuple[float, float]) -> bool:
    return spread[0] - _last_digit(text) / 2 <= float(text) <= spread[1] + _last_digit(text) / 2
