"""What each term acts on: time, the hazard, or one of the family's parameters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError, unknown
from bathtub.families.family import Family
from bathtub.families.spline import Spline
from bathtub.families.typical import typical_values
from bathtub.models.coordinates import Coordinates
from bathtub.models.covariates.design import Design, Term
from bathtub.models.covariates.scaled import FACTORS, Scaled

# One target for all, or the targets of some covariates or terms by name.
ActsOn = str | Sequence[str] | Mapping[str, Any] | None

NOTHING = "none"
# Changes of H that cancel to within this share of their size are one and the same change.
_SAME_CHANGE = 1e-6
_PROBED_LEVELS = np.geomspace(0.01, 4, 24)


def targets_of(design: Design, acts_on: ActsOn) -> list[tuple[str, ...]]:
    """For each term. A covariate that is not mentioned acts on time, and a square as its covariate's first target."""
    if not isinstance(acts_on, Mapping):
        return [_listed("time" if acts_on is None else acts_on)] * len(design.terms)
    known = dict.fromkeys([*design.covariates, *(term.name for term in design.terms)])
    for name in acts_on.keys() - known.keys():
        raise InputError(f"In `acts_on`: {unknown('covariate', name, known)}")

    def own(term: Term) -> tuple[str, ...]:
        inherited = _listed(acts_on.get(term.covariate.name, "time"))
        return _listed(acts_on[term.name]) if term.name in acts_on else inherited[: 1 if term.is_square else None]

    return [own(term) for term in design.terms]


def _listed(targets: Any) -> tuple[str, ...]:
    names = targets.split(",") if isinstance(targets, str) else targets
    if not isinstance(names, Sequence) or not names or not all(isinstance(name, str) for name in names):
        raise InputError(f"A covariate acts on time, hazard or the name of a parameter, not on {targets!r}.")
    return tuple(dict.fromkeys(name.strip() for name in names if name.strip() != NOTHING))


@dataclass(frozen=True)
class Block:
    """The `terms` that act on one `target`. Their sum, weighted by the coordinates in `place`, moves the coordinates
    of a unit's law in a `direction`. The rows `offsets` of the design are added to it with the weight `offset`.

    Where the family can absorb a constant added to that sum, the terms are `centred` on the reference, which changes
    only the meaning of the family's parameters. Elsewhere the model depends on the origin, and that stays at zero.
    """

    target: str
    terms: Array
    place: slice
    direction: Array
    centred: bool
    offsets: Array
    offset: float


class Actions:
    """The `blocks` of a model, and the family of a unit's own `law`. `refusal` says why the model cannot be fitted."""

    def __init__(self, family: Family, design: Design, acts_on: ActsOn) -> None:
        self.family, self.design, self.targets = family, design, targets_of(design, acts_on)
        used = dict.fromkeys(target for targets in self.targets for target in targets)
        self.refusal = self._refusal(list(used))
        used = {} if self.refusal else used
        self.on_parameters = any(target not in FACTORS for target in used)
        scalings = tuple(name for name in FACTORS if name in used and not (name == "time" and _moves_in_time(family)))
        self.law = Scaled.of(family, scalings) if scalings else family
        self.blocks: list[Block] = []
        for target in used:
            self.blocks.append(self._block(target, self.blocks[-1].place.stop if self.blocks else len(family.names)))

    @cached_property
    def coefficients(self) -> list[tuple[str, Term, str]]:
        """The name, term and target of each. A term's second coefficient bears its target's name too, as in
        ksi:shape."""
        found = []
        for block in self.blocks:
            for i in block.terms:
                term, is_first = self.design.terms[i], self.targets[i][0] == block.target
                found.append((term.name if is_first else f"{term.name}:{block.target}", term, block.target))
        return found

    def _block(self, target: str, start: int) -> Block:
        family, design = self.family, self.design
        terms = np.flatnonzero([target in targets for targets in self.targets])
        if target == "time" and _moves_in_time(family):
            direction = np.array([parameter.time_power for parameter in self.law.parameters], dtype=float)
        else:
            direction = (np.array(self.law.names) == FACTORS.get(target, target)) * 1.0
        # The smooth curve takes any shape at the reference.
        is_free = isinstance(family, Spline)
        # Eyring's law divides the life by the absolute temperature.
        if target == "time":
            centred, offset = is_free or _moves_in_time(family) or (family.scalable and not self.on_parameters), -1.0
        elif target == "hazard":
            centred, offset = is_free or (not self.on_parameters and _absorbs_a_hazard_factor(family)), 1.0
        else:
            power = family.parameters[family.names.index(target)].time_power
            centred, offset = True, -float(power) if isinstance(power, int | float) else 0.0
        own = {design.terms[i].name for i in terms if self.targets[i][0] == target}
        offsets = len(design.terms) + np.flatnonzero([covariate.name in own for covariate in design.eyring])
        return Block(target, terms, slice(start, start + len(terms)), direction, centred, offsets, offset)

    def _refusal(self, used: list[str]) -> str:
        family = self.family
        if family.support.discrete:
            return "Covariates need a continuous family. On whole numbers, use one with --cells floor or ceil."
        for target in used:
            if target not in (*FACTORS, *family.names):
                choices = ", ".join(["time", "hazard", *family.names])
                return f"The {family.label} has no parameter {target!r} for a covariate to act on. It has: {choices}."
        for targets, term in dict(zip(self.targets[::-1], self.design.terms[::-1], strict=True)).items():
            if len(targets) > 1 and not isinstance(family, Spline) and _are_confounded(family, targets):
                return (
                    f"In the {family.label}, acting on {' and on '.join(targets)} change the law in the same way, so "
                    f"the effects of {term.name} cannot be told apart. Leave one of them out."
                )
        return ""

    @cached_property
    def strained(self) -> Block | None:
        """The block on the hazard, if the family must make up for its factor by going far into its own tail."""
        blocks = [block for block in self.blocks if block.target == "hazard" and not block.centred]
        return blocks[0] if blocks and not _absorbs_a_hazard_factor(self.family) else None

    def factors(self, coordinates: Coordinates) -> Array:
        """What brings each parameter of `law` from the model's unit of time to the data's."""
        k = len(self.family.names)
        return np.append(coordinates.factors[:k], np.ones(len(self.law.names) - k))

    def design_of(self, block: Block, matrix: Array) -> Array:
        """The block's terms among the rows of `matrix`: (…, rows of the design, units)."""
        whole = len(block.terms) == matrix.shape[-2]
        own = matrix if whole else matrix[..., block.terms, :]
        return own if block.centred else own + self.design.centres[block.terms, None]

    def offset_of(self, block: Block, matrix: Array) -> Array | float:
        if not len(block.offsets):
            return 0.0
        origin = 0.0 if block.centred else self.design.centres[block.offsets].sum()
        return block.offset * (matrix[..., block.offsets, :].sum(axis=-2) + origin)

    def columns(self, theta: Array, matrix: Array) -> list[Array]:
        """The coordinates of `law`, for `theta`: (problems, parameters) and `matrix`: (problems or 1, design, units).

        Each is (problems, units), or (problems, 1) if no covariate moves it.
        """
        k = len(self.family.names)
        columns = [theta[:, i, None] if i < k else np.zeros((len(theta), 1)) for i in range(len(self.law.names))]
        for block in self.blocks:
            own, beta = self.design_of(block, matrix), theta[:, block.place]
            shift = beta @ own[0] if len(own) == 1 else (beta[:, None] @ own)[:, 0]
            if len(block.offsets):
                shift += self.offset_of(block, matrix)
            for i, rate in enumerate(block.direction.tolist()):
                if rate:
                    columns[i] = columns[i] + (shift if rate == 1 else rate * shift)
        return columns


def _moves_in_time(family: Family) -> bool:
    """Whether a factor on time just adds a multiple of its logarithm to each coordinate."""
    return family.scalable and all(
        isinstance(p.time_power, int | float) and (p.time_power == 0 or (p.lower, p.upper) == (0, np.inf))
        for p in family.parameters
    )


def _absorbs_a_hazard_factor(family: Family) -> bool:
    """Whether some change in the parameters multiplies the hazard by a constant, as one in a Weibull's scale does."""
    return _are_confounded(family, ("hazard",), beside=tuple(family.names))


@quietly
def _are_confounded(family: Family, targets: tuple[str, ...], beside: tuple[str, ...] = ()) -> bool:
    """Whether a small change in one target does to H what some change in the others, or in those `beside` them,
    does."""
    values = typical_values(family)[0]
    theta = [
        parameter.coordinate(np.array([[value]])) for parameter, value in zip(family.parameters, values, strict=True)
    ]
    law = family.at(values)
    ages = law.age_at(_PROBED_LEVELS * min(law.cumulative_hazard(np.inf) / 5, 1.0))[None]
    level, *slopes = (
        np.broadcast_to(a, ages.shape)[0] for a in family.derivatives("cumulative_hazard")(ages, np.log(ages), *theta)
    )
    changes = dict(zip(family.names, slopes, strict=False)) | {"hazard": level, "time": ages[0] * law.hazard(ages[0])}
    changes = {name: change / level / np.linalg.norm(change / level) for name, change in changes.items()}
    for target in targets:
        others = np.column_stack([changes[name] for name in (*targets, *beside) if name != target])
        left = changes[target] - others @ np.linalg.lstsq(others, changes[target], rcond=1e-9)[0]
        if np.linalg.norm(left) < _SAME_CHANGE:
            return True
    return False
