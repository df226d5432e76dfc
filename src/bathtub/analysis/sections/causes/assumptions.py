"""Whether what the regression assumes holds, and the pictures that show it."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.levels import by_level, residual_points
from bathtub.assess.assumptions import Check, Checks
from bathtub.models.covariates.design import described

# More modes than this do not fit on a page of pictures.
MOST_DRAWN = 3


def numbers(analysis: Analysis) -> Numbers:
    """Every table has a column `mode`. There are none without a fit."""
    if not analysis.checks:
        return {}
    rows = [{"mode": mode, **_row(own, check)} for mode, own in analysis.checks.items() for check in own.all]
    fits = {mode: analysis.checks[mode].fit for mode in drawn_modes(analysis)}
    conditions = [
        _conditions(own).assign(mode=mode)
        for mode, own in analysis.checks.items()
        if own.design.has_few_settings and own.design.ranges
    ]
    return {
        "checks": rows,
        "test_conditions": pd.concat(conditions, ignore_index=True) if conditions else None,
        "levels": pd.concat([by_level(fit).assign(mode=mode) for mode, fit in fits.items()], ignore_index=True),
        "residuals": pd.concat(
            [residual_points(fit).assign(mode=mode) for mode, fit in fits.items()], ignore_index=True
        ),
    }


def drawn_modes(analysis: Analysis) -> list[str]:
    return sorted(analysis.checks, key=lambda mode: -analysis.checks[mode].data.failures)[:MOST_DRAWN]


def _row(checks: Checks, check: Check) -> dict[str, Any]:
    """With a `culprit`, `b10` holds that life at the conditions with it and without it, under the same family."""
    row = asdict(check)
    if check.culprit is not None:
        row["culprit"] = described(check.culprit)
        rest = checks.without(check.culprit)
        if rest and rest.params:
            row["b10"] = [float(fit.model.distribution(fit.values).ppf(0.1)) for fit in (checks.fit, rest)]
    return row


def _conditions(checks: Checks) -> pd.DataFrame:
    """Each test condition's failures, its fitted lives, and its `acceleration`: B10 at the conditions over its own."""
    fit, data, (first, setting) = checks.fit, checks.data, checks.design.settings
    laws = fit.model.laws(fit.values, {name: column[first] for name, column in data.columns.items()})
    b10, median = (np.broadcast_to(laws.ppf(share), len(first)) for share in (0.1, 0.5))
    return pd.DataFrame(
        {
            "condition": [described(checks.design.conditions_of(row)) for row in first],
            "units": np.bincount(setting, data.count).astype(int),
            "failed": np.bincount(setting, data.count * ~data.running).astype(int),
            "b10": b10,
            "median": median,
            "oldest": [np.where(data.running, data.lower, data.upper)[setting == i].max() for i in range(len(first))],
            "acceleration": fit.model.distribution(fit.values).ppf(0.1) / b10,
        }
    )
