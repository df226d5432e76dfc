"""Fitted laws beside their data: the curves of the figures, and the counts in classes of Tables 1 to 3."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from bathtub.arrays import Array
from bathtub.assess.classes import chi_square
from bathtub.data import Lifetimes
from bathtub.inference.estimators.lattice_least_squares import curve_from_hazard, target
from bathtub.nonparametric.curves import hazard_curve
from bathtub.papers import Numbers
from bathtub.papers.printed import Printed

# Enough for a curve to look smooth.
_POINTS = 250


def curves(data: Lifetimes, laws: Mapping[str, Any], cumulative: str = "cumulative_hazard") -> pd.DataFrame:
    """The survival, hazard and cumulative hazard of the series "data", and of each law.

    The data's hazard is binned: cell by cell it is zero wherever no unit failed, and far too high elsewhere. Each of
    its values holds from its x to the next.
    """
    binned = hazard_curve(data)
    parts = [("data", "hazard", binned.edges, np.append(-np.expm1(-binned.hazard), np.nan))]
    for curve in ("survival", cumulative):
        seen = target(data, curve)
        parts.append(("data", curve, seen.x, seen.y))
    x = np.arange(int(data.lower.max()) + 1)
    shown = np.unique(np.linspace(0, x[-1], _POINTS).astype(int))
    for name, law in laws.items():
        hazard = law.hazard(x)
        parts += [
            (name, curve, shown, curve_from_hazard(curve, hazard)[shown])
            for curve in ("survival", "hazard", cumulative)
        ]
    return pd.concat(pd.DataFrame({"series": name, "curve": curve, "x": x, "value": y}) for name, curve, x, y in parts)


def frequencies(
    item: str, data: Lifetimes, starts: Sequence[int], laws: Mapping[str, Any], estimated: int, printed: Printed
) -> Numbers:
    """The χ² test of each law, and that of the printed counts.

    `starts` holds the least value of each class, and `estimated` counts the fitted parameters.
    """
    tests = {name: chi_square(data, law, starts, estimated) for name, law in laws.items()}
    first = next(iter(tests.values()))
    classes = first.classes
    rows = {row: np.array([printed(item, f"{row} {name}") for name in classes]) for row in ("observed", "expected")}
    swapped = np.array_equal(rows["expected"], first.observed)
    whole = rows["observed" if swapped else "expected"]
    statistic = float(((first.observed - whole) ** 2 / whole).sum())
    return {
        "classes": classes,
        "tests": {name: vars(test) | {"apportioned": _apportioned(test.expected)} for name, test in tests.items()},
        "swapped": swapped,
        "printed counts": {
            "statistic": statistic,
            "p_value": chdtrc(first.degrees, statistic),
            "p_value, one more degree": chdtrc(first.degrees + 1, statistic),
        },
    }


def _apportioned(expected: Array) -> Array:
    """Whole numbers with the same total: the largest remainders are rounded up, and the others down."""
    whole = np.floor(expected)
    spare = round(float((expected - whole).sum()))
    whole[np.argsort(whole - expected, kind="stable")[:spare]] += 1
    return whole
