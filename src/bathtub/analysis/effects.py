"""What each covariate does, as the ratio between two of its values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, cast

import numpy as np
import pandas as pd
from scipy.special import ndtri

from bathtub.arrays import Array, quietly
from bathtub.data.covariates import Covariate, shown
from bathtub.inference.coefficients import coefficients, combination, ratio_tests
from bathtub.inference.fit import Estimate
from bathtub.models.covariates.actions import Block
from bathtub.models.covariates.design import as_columns
from bathtub.models.covariates.model import Regression

# Profiles cost several fits for each bound. Beyond this many failures for each parameter they are Wald's to two digits.
_MOST_PROFILED = 100
# With more parameters than this, the profiles would take minutes.
_MOST_PARAMETERS = 25


class Effects:
    """Of a regression's fit that has an estimate, at the model's conditions."""

    def __init__(self, fit: Estimate) -> None:
        self.fit, self.model = fit, cast(Regression, fit.model)
        small = fit.data.failures <= _MOST_PROFILED * fit.k and fit.k <= _MOST_PARAMETERS
        self.method = "profile" if small and self.model.rows * fit.k < 500_000 else "wald"
        self.coefficients = coefficients(fit, self.model, self.method)
        self.tests = ratio_tests(fit, self.model)

    @quietly
    def table(self) -> pd.DataFrame:
        """A row for each covariate, `target`, and level. `change` is that in the target's coordinate as the covariate
        goes from `start` to `end`. Where one `coefficient` gives it, that has its own limits."""
        rows = []
        for covariate in self.model.design.columns:
            for block in self.model.actions.blocks:
                for start, end in self._contrasts(covariate):
                    row = {"covariate": covariate.name, "kind": covariate.kind, "target": block.target}
                    row |= {"start": shown(start), "end": shown(end), **self._target(block)}
                    if change := self._change(covariate, block, start, end):
                        rows.append(row | change | {"p_value": self.tests["p_value"].get(covariate.name, np.nan)})
        return pd.DataFrame(rows)

    def _contrasts(self, covariate: Covariate) -> Iterator[tuple[Any, Any]]:
        """A level against the baseline. A stress, or a stated value, against the tested one that is furthest from
        it."""
        design, name = self.model.design, covariate.name
        if not covariate.is_numeric:
            yield from ((design.levels[name][0], level) for level in design.levels[name][1:])
        elif self.model.stated or design.usual[name] != design.reference[name] or covariate.is_temperature:
            end = self.model.conditions[name]
            yield max(design.ranges[name], key=lambda value: abs(value - end)), end
        else:
            yield design.ranges[name]

    def _target(self, block: Block) -> dict[str, str]:
        """`link` is the scale of the change. `part` names the half of a bathtub to which a parameter belongs."""
        family, link, part = self.model.family, "log", ""
        if block.target in family.names:
            parameter = family.parameters[family.names.index(block.target)]
            link = "identity" if parameter.lower == -np.inf else "log" if parameter.upper == np.inf else "logit"
            if family.name == "additive_weibull" and self.fit.params["shape1"] < 1 < self.fit.params["shape2"]:
                part = "early failures" if block.target.endswith("1") else "wear-out"
        return {"link": link, "part": part}

    def _change(self, covariate: Covariate, block: Block, start: Any, end: Any) -> dict[str, Any] | None:
        model, k = self.model, len(self.model.family.names)
        before, after = (model.design.at(as_columns({**model.conditions, covariate.name: v})) for v in (start, end))
        weights = np.zeros(len(model.names))
        weights[block.place] = (after - before)[block.terms, 0]
        if not weights.any():
            return None
        offset = float(np.sum(model.actions.offset_of(block, after) - model.actions.offset_of(block, before)))
        # A change in a parameter that is not on a log scale counts in the data's unit.
        unit = model.coordinates.factors[block.place][0] * model.design.scales[block.terms[0]]
        found: dict[str, Any] = {
            "depends": any(covariate.name in other.parts for other in model.design.covariates.values())
        }
        limits: Array
        if len(used := weights.nonzero()[0]) == 1:
            own = self.coefficients.iloc[used[0] - k][["estimate", "lower", "upper"]].to_numpy()
            change, *bounds = own * weights[used[0]] / model.coordinates.factors[used[0]]
            limits = np.sort(bounds)
            found |= dict(zip(("coefficient", "coefficient_lower", "coefficient_upper"), own, strict=True))
        else:
            change, error = combination(self.fit, weights)
            limits = change + ndtri(0.975) * error * np.array([-1, 1])
        if np.isinf(limits).sum() == 1 and not self.fit.interior:
            change = limits[np.isinf(limits)][0]
        return found | dict(zip(("change", "lower", "upper"), unit * (np.append(change, limits) + offset), strict=True))
