"""The three shape rules side by side, for any law: ours or scipy's, continuous or of whole numbers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError
from bathtub.families.formulas import Formulas
from bathtub.families.laws.discretised import Discretised
from bathtub.families.laws.distribution import Distribution
from bathtub.families.laws.turning import HazardShape
from bathtub.families.shapes.score import shape_from_score
from bathtub.families.shapes.shape_rules import glaser_shape, ttt_shape
from bathtub.families.support import Support

AnyLaw = Distribution | Discretised


@dataclass(frozen=True)
class _Scipy(Distribution):
    """A frozen law of scipy's, with our methods. One of whole numbers has its cells' edges `shift` above each."""

    frozen: Any = None
    shift: int = 0

    def _evaluate(self, quantity: str, age: Array) -> Array:
        log_survival = self.frozen.logsf(age - self.shift)
        if quantity == "cumulative_hazard":
            return -log_survival
        return self.frozen.logpdf(age) - (log_survival if quantity == "log_hazard" else 0.0)

    @quietly
    def age_at(self, cumulative: ArrayLike) -> Any:
        """scipy's own quantiles fail far out in some continuous laws' tails, so ours are used there."""
        return (
            self.frozen.isf(np.exp(-np.asarray(cumulative)))
            if self.family.support.discrete
            else super().age_at(cumulative)
        )


def from_scipy(frozen: Any) -> AnyLaw:
    first = float(frozen.support()[0])
    if not first >= 0:
        raise InputError(f"A lifetime cannot be negative, and this distribution begins at {first:g}.")
    discrete = hasattr(frozen, "pmf")
    family = Formulas("scipy", (), lambda t: t, support=Support(discrete=discrete))
    law = _Scipy(family, {}, frozen=frozen, shift=int(discrete and first == 0))
    return law.on_cells(("floor" if first == 0 else "ceil") if discrete else "exact")


def of_whole_numbers(law: AnyLaw) -> Discretised:
    """The score needs whole numbers, so a continuous law is put on floor cells."""
    return law if isinstance(law, Discretised) else law.on_cells("floor")


def with_a_density(law: AnyLaw) -> Distribution:
    """Glaser's η and the TTT transform belong to the continuous lifetime behind a whole number."""
    if law.family.support.discrete:
        raise InputError("This distribution exists only on whole numbers, so it has no density. Use its score.")
    return law.continuous


def shapes_by_rule(law: AnyLaw) -> dict[str, HazardShape]:
    """The hazard's shape by each rule that applies: `score` on whole numbers, and `glaser` and `ttt` with a density."""
    shapes = {}
    if isinstance(law, Discretised) or law.family.support.discrete:
        shapes["score"] = shape_from_score(of_whole_numbers(law))
    if not law.family.support.discrete:
        shapes |= {"glaser": glaser_shape(law.continuous).hazard, "ttt": ttt_shape(law.continuous)}
    return shapes
