"""Families by name: the built-in ones, and those that the user has defined."""

import copyreg
import dataclasses
from collections.abc import Callable
from pickle import PicklingError
from typing import Any
from weakref import WeakKeyDictionary

from bathtub.errors import InputError, unknown
from bathtub.families.constructions import failure_free, limited_failure
from bathtub.families.continuous import CONTINUOUS
from bathtub.families.continuous.cubic_ttt import mirrored_haupt_schabe
from bathtub.families.continuous.log_linear import log_linear
from bathtub.families.continuous.weibull import weibull
from bathtub.families.discrete import DISCRETE
from bathtub.families.discrete.polynomial_rate import PolynomialRate
from bathtub.families.family import CellFamily, Family
from bathtub.families.paper_names import PAPER_NAMES

# A function and its arguments, which make a family again in another process.
Recipe = tuple[Callable[..., Family], tuple[Any, ...]]

BUILT_IN = {family.name: family for family in (*CONTINUOUS, *DISCRETE)}
DEFAULT = tuple(family.name for family in CONTINUOUS)
# Each is fitted to a log under four kinds of repair, so they are few: one or two of each shape.
DEFAULT_FOR_LOGS = ("exponential", "weibull", "log_linear", "lognormal", "modified_weibull", "additive_weibull")
# Fitted when named. A family of the user's may take one of these names, as it could before they were ours.
READY = {
    family.name: family
    for family in (
        dataclasses.replace(failure_free("weibull3", weibull), title="three-parameter Weibull"),
        dataclasses.replace(
            limited_failure("limited_failure_weibull", weibull), title="Weibull with a share that never fails"
        ),
        mirrored_haupt_schabe,
        log_linear,
        *PAPER_NAMES,
    )
}
_defined: dict[str, Family] = {}
_recipes: WeakKeyDictionary[Family, Recipe] = WeakKeyDictionary()


def usual_families(for_a_log: bool) -> tuple[str, ...]:
    return DEFAULT_FOR_LOGS if for_a_log else DEFAULT


def lookup(family: str | Family) -> Family:
    if isinstance(family, Family):
        return family
    known = BUILT_IN | READY | _defined
    if not isinstance(family, str) or family not in known:
        for name in (name for name in known if name.lower() == str(family).lower() and name in READY):
            raise InputError(f"Unknown family {family!r}. It is spelt {name!r}.")
        if (base := str(family).removeprefix("discrete_")) in known:
            raise InputError(f"Unknown family {family!r}. Use {base!r} on whole-number cells: --cells floor or ceil.")
        raise InputError(unknown("family", family, known))
    return known[family]


def register(family: Family, recipe: Recipe, replace: bool = True) -> Family:
    """Makes a family known by its name: in place of an earlier definition by the user, or only if there is none."""
    if family.name in BUILT_IN:
        raise InputError(f"{family.name!r} is the name of a built-in family. Choose another.")
    if replace or family.name not in _defined:
        _defined[family.name] = family
    _recipes[family] = recipe
    return family


def _recipe(family: Family) -> Recipe:
    """Formulas and compiled code cannot be pickled, so a pickle holds the family's name or its definition."""
    if BUILT_IN.get(family.name) is family:
        return lookup, (family.name,)
    if READY.get(family.name) is family:
        return _ready, (family.name,)
    if family not in _recipes:
        raise PicklingError(f"{family!r} is neither built in nor made by bathtub.family, so it cannot be pickled.")
    return _recipes[family]


def _ready(name: str) -> Family:
    return READY[name]


for _kind in (Family, CellFamily, PolynomialRate):
    copyreg.pickle(_kind, _recipe)
