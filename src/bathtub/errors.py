"""The error that stands for bad input, and the wording that several checks share."""

import inspect
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class InputError(ValueError):
    """The user's input cannot be used. The message says what is wrong, where, and what to do."""


class KeywordError(InputError, TypeError):
    """A misspelt keyword. It is a TypeError too, as Python's own would be."""


def checked_keywords(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Decorates what users call, so that a misspelt keyword is answered with the nearest right one."""
    known = [name for name in inspect.signature(function).parameters if name not in ("self", "cls")]

    @wraps(function)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        for name in keywords:
            if name not in known:
                raise KeywordError(unknown("keyword", name, known))
        return function(*arguments, **keywords)

    return checked


def unknown(kind: str, name: object, choices: Iterable[str]) -> str:
    """A sentence that names a wrong choice and the nearest valid one."""
    valid = list(choices)
    nearest = get_close_matches(str(name).lower(), valid, n=1, cutoff=0.0)
    if not nearest:
        return f"Unknown {kind} {name!r}."
    return f"Unknown {kind} {name!r}. The nearest is {nearest[0]!r}; the choices are {', '.join(valid)}."
