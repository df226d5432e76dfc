"""A covariate's effect, as a sentence."""

import math
from typing import Any

import numpy as np
import pandas as pd

from bathtub.exhibits.numbers import number, p_value

_SIGNIFICANCE = 0.05


def sentences(effects: pd.DataFrame) -> list[str]:
    """One for each row of `analysis.effects.Effects.table`. A column `mode` may say to which mode each belongs."""
    found = []
    for row in effects.to_dict("records"):
        text = " ".join(filter(None, [_comparison(row), _coefficient(row)]))
        found.append(f"For the mode {row['mode']}: {text[0].lower()}{text[1:]}" if row.get("mode") else text)
    return found


def _digits(value: float) -> str:
    """A ratio near 1 needs a third digit to show its distance from 1."""
    return number(value, 3 if 1 <= abs(value) < 2 or abs(value) >= 100 else 2)


def _comparison(row: dict[str, Any]) -> str:
    with np.errstate(over="ignore"):
        changes = np.array([row["change"], row["lower"], row["upper"]])
        ratio, lower, upper = map(_digits, changes if row["link"] == "identity" else np.exp(changes))
    limits = f" ({lower} to {upper})" if not math.isnan(row["lower"] + row["upper"]) else ""
    if math.isinf(row["change"]):
        ratio, limits = f"at least {lower}" if row["change"] > 0 else f"at most {upper}", ""
        if "–" in ratio:
            return f"The effect of {row['covariate']} = {row['end']} has no finite estimate."
    where = "with" if row["kind"] == "factor" else "at"
    these, those = f"{where} {row['covariate']} = {row['end']}", f"{where} {row['start']}"
    if row["target"] == "time":
        text = f"Units {these} last {ratio} times as long{limits} as those {those}"
    elif row["target"] == "hazard":
        text = f"Units {these} have {ratio} times the hazard{limits} of those {those}"
    else:
        name = row["target"] + (f", which belongs to the {row['part']}," if row["part"] else "")
        name = f"the odds of {name} are" if row["link"] == "logit" else f"{name} is"
        size = f"{ratio} more{limits} than" if row["link"] == "identity" else f"{ratio} times{limits} that"
        text = f"For units {these}, {name} {size} for those {those}"
    text += ", with the other covariates as above" * bool(row["depends"])
    if row["p_value"] >= _SIGNIFICANCE:
        return f"{text}: no clear effect ({p_value(row['p_value'])})."
    is_stress = row["kind"] not in ("factor", "linear") and row["target"] == "time" and row["change"] > 0
    return f"{text}: that is the acceleration factor." if is_stress else f"{text}."


def _coefficient(row: dict[str, Any]) -> str:
    """Where a coefficient has a name of its own."""
    values = [row.get(key, math.nan) for key in ("coefficient", "coefficient_lower", "coefficient_upper")]
    if not math.isfinite(sum(values)) or row["target"] != "time":
        return ""
    value, lower, upper = (number(x, 3 if abs(values[0]) >= 1 else 2) for x in values)
    if row["kind"].startswith(("arrhenius", "eyring")):
        return f"The activation energy is {value} eV ({lower} to {upper})."
    return f"Life goes as {row['covariate']} to the power {value} ({lower} to {upper})." if row["kind"] == "log" else ""
