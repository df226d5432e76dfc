"""Families by name: the built-in ones, and those that the user has defined."""

from bathtub.errors import InputError, unknown
from bathtub.families.continuous import CONTINUOUS
from bathtub.families.discrete import DISCRETE
from bathtub.families.family import Family

BUILT_IN = {family.name: family for family in (*CONTINUOUS, *DISCRETE)}
DEFAULT = tuple(family.name for family in CONTINUOUS)
_defined: dict[str, Family] = {}


def lookup(family: str | Family) -> Family:
    if isinstance(family, Family):
        return family
    known = BUILT_IN | _defined
    if not isinstance(family, str) or family not in known:
        if (base := str(family).removeprefix("discrete_")) in known:
            raise InputError(f"Unknown family {family!r}. Use {base!r} on whole-number cells: --cells floor or ceil.")
        raise InputError(unknown("family", family, known))
    return known[family]


def register(family: Family) -> Family:
    """Makes a family known by its name, in place of any earlier definition by the user."""
    if family.name in BUILT_IN:
        raise InputError(f"{family.name!r} is the name of a built-in family. Choose another.")
    _defined[family.name] = family
    return family
