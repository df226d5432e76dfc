"""Headers that a program wrote, and whose meaning is therefore fixed."""

from bathtub.reading import vocabulary as v
from bathtub.reading.columns.roles.record import Roles


def own_output(roles: Roles) -> None:
    """What `bathtub read` prints is taken at its word, even where counts run 1, 2, 3 or entry ages are 0 and 1."""
    if [column.name for column in roles.table.columns] == ["lower", "upper", "entry", "count"]:
        roles.take("entry", lambda column: column.name == "entry")
        roles.take("count", lambda column: column.name == "count")


def surpyval(roles: Roles) -> None:
    named = {column.name.lower(): column for column in roles.table.columns}
    if not ("x" in named or {"xl", "xr"} <= set(named)) or roles.columns.get("time") not in (None, named.get("x")):
        return
    if "x" in named and (not set(named) & {"c", "n", "tl", "tr"} or roles.free(lambda c: c.words & v.TIME)):
        return
    roles.surpyval = True
    bounds = {"lower": "xl", "upper": "xr"} if {"xl", "xr"} <= set(named) and not roles.has("time") else {"time": "x"}
    for role, name in (bounds | {"status": "c", "count": "n", "entry": "tl", "truncation": "tr"}).items():
        if name in named and roles.is_open(role) and named[name] in roles.free():
            roles.columns[role] = named[name]
    if "t" in named and roles.is_open("entry") and named["t"] in roles.free():
        roles.columns["entry"] = named["t"]
