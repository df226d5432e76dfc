"""Tests of what a regression assumes: its life–stress law, a common shape, and proportional hazards.

The first two compare the model with a larger one by their likelihoods.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np
from scipy.special import chdtrc

from bathtub.arrays import Array
from bathtub.assess.cox import Cox
from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.fit import Estimate
from bathtub.models.covariates.design import Conditions
from bathtub.models.covariates.model import Regression

# The chance that any of a right model's checks fails.
SIGNIFICANCE = 0.05
# A test condition needs this many failures to show a shape of its own.
_FAILURES_FOR_A_SHAPE = 3
# Two log-likelihoods this close are those of one model, written in two ways.
_SAME_FIT = 1e-3
# In these families, a factor on time is also one on the hazard.
_BOTH_WAYS = ("weibull", "exponential")
# No name from a file holds a line break, so these cannot be a user's column.
_ADDED = "\nadded "


@dataclass(frozen=True)
class Check:
    """`assumption` is "law", "shape" or "proportional", and `covariate` the one that is tested, if it is just one.

    A check is `assumed` if the fitted model rests on it, and not just Cox's. Where the law `fails`, `culprit` may be
    the value of a stress, or the test condition, that alone explains that.
    """

    assumption: str
    covariate: str
    statistic: float
    degrees: int
    p_value: float
    assumed: bool = True
    fails: bool = False
    culprit: Conditions | None = None


class Checks:
    """Of the fit of a regression that has an estimate."""

    def __init__(self, fit: Estimate, significance: float = SIGNIFICANCE) -> None:
        self.significance = significance
        self.fit, self.model, self.data = fit, cast(Regression, fit.model), fit.data
        self.design = self.model.design
        self.targets = {term.name: own for term, own in zip(self.design.terms, self.model.actions.targets, strict=True)}
        # Whatever is added to the law acts on what the first of the terms does.
        self.target = next(own[0] for own in self.targets.values() if own)

    @cached_property
    def cox(self) -> Cox:
        return Cox.of(self.data)

    @cached_property
    def all(self) -> list[Check]:
        """Each fails at an equal share of the significance."""
        checks = [check for check in (*self._law(), self._shape(), *self._proportional()) if check]
        level = self.significance / max(sum(check.assumed for check in checks), 1)
        checks = [replace(check, fails=check.p_value < level) for check in checks]
        return [
            replace(c, culprit=self._culprit(level)) if c.fails and c.assumption == "law" and not c.covariate else c
            for c in checks
        ]

    def _larger(self, added: Mapping[str, Array]) -> Estimate:
        """The fit with more terms."""
        columns = {_ADDED + name: column for name, column in added.items()}
        data = _with(
            self.data, self.data.columns | columns, {**self.data.covariates, **dict.fromkeys(columns, "linear")}
        )
        acts_on = {name: own or "none" for name, own in self.targets.items()} | dict.fromkeys(columns, self.target)
        return Estimate.of(Regression(self.model.family, data, acts_on, self.model.fixed))

    def _law(self) -> Iterator[Check | None]:
        """Against a life of its own for each test condition; or, with too many of those, against a square."""
        if self.design.has_few_settings:
            added = {str(number): (self.design.settings[1] == number) * 1.0 for number in self._unexplained_settings}
            yield _compared("law", "", self.fit, self._larger(added)) if added else None
            return
        for i, term in enumerate(self.design.terms):
            if term.covariate.is_numeric and not term.covariate.squared and self.targets[term.name]:
                try:
                    yield _compared("law", term.name, self.fit, self._larger({"square": self.design.matrix[i] ** 2}))
                except InputError:
                    # A column with two values has no curve to show.
                    continue

    @cached_property
    def _unexplained_settings(self) -> list[int]:
        """Test conditions whose own coefficients, with the model's, leave every condition's life free."""
        first = self.design.settings[0]
        everything, numbers = np.vstack((np.ones(len(first)), self.design.matrix[: len(self.targets), first])), []
        for number, own in enumerate(np.eye(len(first))):
            if np.linalg.matrix_rank(np.vstack((everything, own)), 1e-7) > np.linalg.matrix_rank(everything, 1e-7):
                everything = np.vstack((everything, own))
                numbers.append(number)
        return numbers

    def _has(self, conditions: Conditions) -> Array:
        """Which rows have these values of some covariates."""
        return np.all([self.data.columns[name] == value for name, value in conditions.items()], axis=0)

    def _culprit(self, level: float) -> Conditions | None:
        """The one whose own life leaves a law that fits. If a stress has just three values, any of them would do that,
        and so none can be blamed."""
        first, setting = self.design.settings
        suspects = [self.design.conditions_of(row) for row in first]
        if len(self.design.columns) > 1:
            suspects += [
                {name: value} for name in self.design.ranges for value in np.unique(self.data.columns[name]).tolist()
            ]
        freed = []
        for suspect in suspects:
            try:
                freed.append((suspect, self._larger({"one": self._has(suspect) * 1.0})))
            except InputError:
                # The model already gives these units a life of their own.
                continue
        freed = sorted((pair for pair in freed if pair[1].params), key=lambda pair: -pair[1].loglik)
        if len(freed) < 2 or freed[0][1].loglik - freed[1][1].loglik < _SAME_FIT:
            return None
        whole = self._larger({str(number): (setting == number) * 1.0 for number in self._unexplained_settings})
        rest = _compared("law", "", freed[0][1], whole)
        return freed[0][0] if rest and rest.p_value >= level else None

    def without(self, culprit: Conditions) -> Estimate | None:
        """The fit without the units that have these values."""
        try:
            model = Regression(
                self.model.family, self.data.subset(~self._has(culprit)), self.model.acts_on, self.model.fixed
            )
            return Estimate.of(model.at(self.model.conditions))
        except InputError:
            return None

    def _shape(self) -> Check | None:
        """Against a shape of its own for each test condition, each with its own life; or one that follows the terms."""
        family = weibull if len(self.model.family.names) == 1 else self.model.family
        shapes = [p.name for p in family.parameters if p.time_power == 0] or family.names[-1:]
        moved = {target for own in self.targets.values() for target in own}
        shapes = [name for name in shapes if name not in moved and name not in self.model.fixed]
        if not shapes or not family.scalable:
            return None
        data, targets = self.data, {name: own for name, own in self.targets.items() if own}
        if self.design.has_few_settings and len(moved) == 1:
            setting = self.design.settings[1]
            enough = np.bincount(setting, data.count * ~data.running) >= _FAILURES_FOR_A_SHAPE
            if enough.sum() < 2:
                return None
            data = _with(data, {"setting": setting}, {"setting": "factor"}).subset(enough[setting])
            targets = {"setting": (self.target,)}
        idle: dict[str, Any] = {name: "none" for name in self.targets if data is self.data}
        common, separate = (
            Estimate.of(Regression(family, data, idle | {name: (*own, *more) for name, own in targets.items()}))
            for more in ((), shapes)
        )
        return _compared("shape", "", common, separate)

    def _proportional(self) -> Iterator[Check]:
        for name, row in self.cox.proportional.dropna().iterrows():
            own = {t for term in self.design.terms if term.covariate.name == name for t in self.targets[term.name]}
            assumed = own == {"hazard"} or (own in ({"time"}, {"scale"}) and self.model.family.name in _BOTH_WAYS)
            yield Check("proportional", str(name), row["statistic"], int(row["degrees"]), row["p_value"], assumed)


def _with(data: Lifetimes, columns: Mapping[str, Array], covariates: Mapping[str, str]) -> Lifetimes:
    return Lifetimes.from_rows(data.lower, data.upper, data.entry, data.count, data.cells, columns, covariates)


def _compared(assumption: str, covariate: str, smaller: Estimate, larger: Estimate) -> Check | None:
    """The likelihood ratio, times Bartlett's factor for a linear model of as many points as there are failures.

    Without that factor, a test of a few dozen failures rejects a right model twice as often as it should.
    """
    degrees, failures = larger.k - smaller.k, larger.data.failures
    if not (smaller.params and larger.params) or failures <= larger.k:
        return None
    statistic = 2 * max(larger.loglik - smaller.loglik, 0.0) * (failures - larger.k + degrees / 2) / failures
    return Check(assumption, covariate, statistic, degrees, float(chdtrc(degrees, statistic)))
