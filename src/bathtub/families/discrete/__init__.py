"""The built-in families that exist only in discrete time, one to a file."""

from bathtub.families.family import Family

DISCRETE: tuple[Family, ...] = ()
