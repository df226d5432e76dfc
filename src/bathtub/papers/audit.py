"""Compares each printed number with the recomputed one. The verdict is computed, never typed."""

import math
from collections.abc import Mapping
from decimal import Decimal

import pandas as pd

from bathtub.papers.printed import Printed

VERDICTS = ("reproduced", "within_noise", "explained", "differs")
COLUMNS = ["paper", "item", "label", "printed", "recomputed", "verdict", "reason"]
# The one allowance for an optimiser that stopped a little short, relative to the printed value.
TOLERANCE = 1e-4


class Audit:
    """The printed numbers of one paper, and the verdict on each."""

    def __init__(self, paper: str, printed: Printed) -> None:
        self.paper, self.printed = paper, printed
        self._rows: dict[tuple[str, str], tuple[float, str, str]] = {}

    def check(
        self,
        item: str,
        label: str,
        recomputed: float,
        *,
        spread: tuple[float, float] | None = None,
        slips: Mapping[str, float | tuple[float, float]] | None = None,
        tried: str = "",
    ) -> str:
        """Records the verdict on one number, and returns it.

        `recomputed` follows the paper's stated method. `spread` is the simulated range of a random result. `slips`
        maps a sentence that describes a slip or an unstated convention to the value, or range, that it gives.
        `tried` is for a number that differs: what was tried, and what is known.
        """
        verdict, reason = _verdict(self.printed.texts[item, label], float(recomputed), spread, slips or {}, tried)
        self._rows[item, label] = (float(recomputed), verdict, reason)
        return verdict

    def frame(self) -> pd.DataFrame:
        if unchecked := [key for key in self.printed.texts if key not in self._rows]:
            raise ValueError(f"{self.paper}: nothing recomputes {unchecked[:5]}.")
        rows = [(self.paper, *key, text, *self._rows[key]) for key, text in self.printed.texts.items()]
        return pd.DataFrame(rows, columns=COLUMNS)


def _verdict(
    text: str,
    value: float,
    spread: tuple[float, float] | None,
    slips: Mapping[str, float | tuple[float, float]],
    tried: str,
) -> tuple[str, str]:
    if how := _agreement(text, value):
        return "reproduced", how
    if spread is not None and _inside(text, spread):
        return "within_noise", f"A random result, inside its simulated spread of {spread[0]:.4g} to {spread[1]:.4g}."
    if spread is None and _truncated(text, value) and float(text) not in slips.values():
        return "explained", "The last digit was cut off, not rounded."
    for sentence, slip in slips.items():
        if isinstance(slip, tuple):
            if _inside(text, slip):
                return "explained", f"{sentence} That gives a spread of {slip[0]:.4g} to {slip[1]:.4g}."
        elif _agreement(text, slip) or _truncated(text, slip):
            return "explained", f"{sentence} That gives {slip:.6g}{'' if _agreement(text, slip) else ', then cut off'}."
    attempts = [f"Outside the simulated spread of {spread[0]:.4g} to {spread[1]:.4g}."] if spread else []
    attempts += [tried or "The paper's stated method does not give it."]
    attempts += [f"Tried without success: {sentence}" for sentence in slips if not tried]
    return "differs", " ".join(attempts)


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


def _truncated(text: str, value: float) -> bool:
    return 0 < (value - float(text)) * math.copysign(1, float(text)) < _last_digit(text)


def _inside(text: str, spread: tuple[float, float]) -> bool:
    return spread[0] - _last_digit(text) / 2 <= float(text) <= spread[1] + _last_digit(text) / 2
