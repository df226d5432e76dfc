"""What the owner of a data set asks of it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from bathtub.data import Lifetimes
from bathtub.errors import InputError


@dataclass(frozen=True)
class Questions:
    """`b_lives` are percentages failed, and `ages` those at which to give the reliability. A `mission` changes the aim
    of burn-in. `horizon` is how far ahead to forecast the running units. `known_shape` is what the owner knows of a
    Weibull's shape: a number, or a range. Up to the age `warranty`, a unit that fails is returned."""

    b_lives: Sequence[float] = (1, 10, 50)
    ages: Sequence[float] = ()
    mission: float | None = None
    planned_cost: float | None = None
    failure_cost: float | None = None
    horizon: float | None = None
    known_shape: float | tuple[float, float] | None = None
    warranty: float | None = None

    def __post_init__(self) -> None:
        for name in KEYS:
            object.__setattr__(self, name, _plain(name, getattr(self, name)))
        if not all(0 < percent < 100 for percent in self.b_lives):
            raise InputError(f"A B-life is a percentage between 0 and 100, such as 10, not {list(self.b_lives)}.")
        for name in KEYS[1:]:
            given = getattr(self, name)
            for value in given if isinstance(given, tuple) else [given]:
                if value is not None and not 0 < value < math.inf:
                    raise InputError(f"{name} must be positive, not {value}.")
        if (self.planned_cost is None) != (self.failure_cost is None):
            raise InputError("Give both planned_cost (--planned-cost) and failure_cost (--failure-cost), or neither.")
        if isinstance(shape := self.known_shape, tuple) and not (len(shape) == 2 and shape[0] < shape[1]):
            raise InputError(
                "known_shape is one number, such as 2.5, or a range from low to high, such as [2, 5], "
                f"not {list(shape)}."
            )

    @classmethod
    def among(cls, settings: Mapping[str, Any]) -> "Questions":
        return cls(**{key: settings[key] for key in KEYS if settings.get(key) is not None})

    @property
    def costs(self) -> list[tuple[float, float]]:
        """The given costs; or, for want of them, a failure that costs 2, 5 or 20 planned replacements."""
        if self.planned_cost is None or self.failure_cost is None:
            return [(1, 2), (1, 5), (1, 20)]
        return [(self.planned_cost, self.failure_cost)]

    def for_data(self, data: Lifetimes) -> "Questions":
        """With round numbers on the scale of the data for the ages and the horizon, where those were not given."""
        first, span = data.entry.min(), (data.oldest - data.entry.min()) or data.oldest
        ages = self.ages or sorted({float(f"{first + rounded_down(share * span):.2g}") for share in (0.1, 0.3, 0.8)})
        # A forecast for less than the time between inspections could never be checked.
        inspected = (data.upper - data.lower).min(where=~data.running, initial=span)
        return replace(self, ages=ages, horizon=self.horizon or rounded_down(max(0.15 * span, inspected)))


KEYS = tuple(field.name for field in fields(Questions))


def check_for_log(settings: Mapping[str, Any]) -> None:
    """Refuses what can be asked only of lifetimes."""
    for key in ("mission", "known_shape", "warranty", "at", "method", "classes", "shape_rules"):
        if settings.get(key) not in (None, "ml", False):
            advice = " Name the Weibull as the family, and fix its shape." * (key == "known_shape")
            raise InputError(f"--{key.replace('_', '-')} ({key}) does not apply to a log of repairs.{advice}")


def _plain(name: str, value: Any) -> Any:
    """Python's own numbers, or a tuple of them, from whatever holds them. They can then be stored and compared."""
    is_list = name in ("b_lives", "ages")
    if value is None:
        return () if is_list else None
    numbers = np.asarray(list(value) if isinstance(value, Iterable) and not isinstance(value, str) else value)
    if numbers.dtype.kind not in "iuf" or numbers.ndim > (is_list or name == "known_shape"):
        raise InputError(f"{name} must be {'a list of numbers' if is_list else 'a number'}, not {value!r}.")
    return tuple(numbers.ravel().tolist()) if is_list or numbers.ndim else numbers.item()


def rounded_down(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return power * max(step for step in (0.5, 1, 2, 5) if step * power <= value)
