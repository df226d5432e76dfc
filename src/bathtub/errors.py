"""The error that stands for bad input, and the wording that several checks share."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The user's input cannot be used. The message says what is wrong, where, and what to do."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> str:
    """A sentence that names a wrong choice and the nearest valid one."""
    valid = list(choices)
    nearest = get_close_matches(str(name).lower(), valid, n=1, cutoff=0.0)
    if not nearest:
        return f"Unknown {kind} {name!r}."
    return f"Unknown {kind} {name!r}. The nearest is {nearest[0]!r}; the choices are {', '.join(valid)}."
