"""What the covariates do: their coefficients under one family, with Cox's beside them."""

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.effects import Effects
from bathtub.assess.assumptions import Checks
from bathtub.inference.coefficients import coefficients

_COLUMNS = [
    *("mode", "family", "term", "acts_on", "estimate", "standard_error", "wald_lower", "wald_upper"),
    *("profile_lower", "profile_upper", "p_value", "cox", "cox_standard_error", "cox_lower", "cox_upper"),
]


def numbers(analysis: Analysis) -> Numbers:
    """Both tables have a column `mode`, which is empty if the data have none. There are no `effects` without a fit."""
    if not analysis.checks:
        return {"coefficients": pd.DataFrame(columns=_COLUMNS)}
    effects = {mode: Effects(checks.fit) for mode, checks in analysis.checks.items()}
    tables = [_coefficients(effects[mode], checks).assign(mode=mode) for mode, checks in analysis.checks.items()]
    return {
        "coefficients": pd.concat(tables, ignore_index=True)[_COLUMNS],
        "effects": pd.concat([own.table().assign(mode=mode) for mode, own in effects.items()], ignore_index=True),
        "effect_families": {mode: own.fit.family.label for mode, own in effects.items()},
        "cox_note": next(iter(analysis.checks.values())).cox.note,
    }


def _coefficients(effects: Effects, checks: Checks) -> pd.DataFrame:
    """`p_value` is the likelihood-ratio test of the term's covariate, or of a square by itself."""
    table = coefficients(effects.fit, effects.model).rename(columns={"lower": "wald_lower", "upper": "wald_upper"})
    _, terms, table["acts_on"] = zip(*effects.model.actions.coefficients, strict=True)
    for side in ("lower", "upper"):
        table[f"profile_{side}"] = effects.coefficients[side] if effects.method == "profile" else np.nan
    tested = [term.name if term.is_square else term.covariate.name for term in terms]
    table["p_value"] = effects.tests["p_value"].reindex(tested).to_numpy()
    cox = checks.cox.coefficients.reindex(table.index).add_prefix("cox_").rename(columns={"cox_estimate": "cox"})
    return table.join(cox).reset_index().assign(family=effects.fit.family.name)
